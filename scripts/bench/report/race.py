"""The arithmetic of the comparison with peers."""

import statistics
from collections.abc import Iterable

from bench.measure.contenders import CONTENDERS, PEERS
from bench.measure.records import OURS, Case, Result


def charged(result: Result, whole: bool = True) -> float:
    """The seconds to a proof. A run with no proof counts as its cap, which understates what it would need."""
    if not result.proven:
        return result.run.cap
    return min(result.run.cap, result.seconds if whole else result.working)


class Race:
    """One result for each case and contender: that of the newest build, and then of the longest cap."""

    def __init__(self, results: Iterable[Result]) -> None:
        results = sorted(results, key=lambda result: result.ended)
        newest = {result.run.contender: result.version for result in results}
        results.sort(key=lambda result: (result.version == newest[result.run.contender], result.run.cap))
        self.results = {(result.run.case, result.run.contender): result for result in results}

    def get(self, case: Case, contender: str) -> Result | None:
        return self.results.get((case, contender))

    def of(self, contender: str, cases: Iterable[Case]) -> list[Result]:
        return [result for case in cases if (result := self.get(case, contender))]

    def contenders(self, cases: list[Case]) -> list[str]:
        return [name for name in CONTENDERS if self.of(name, cases)]

    def peers(self, case: Case) -> list[Result]:
        return [result for name in PEERS if (result := self.get(case, name))]

    def ratio(self, case: Case, whole: bool = True) -> float | None:
        """The best peer's time over ours. Where nobody has a proof, there is no ratio."""
        ours, peers = self.get(case, OURS), self.peers(case)
        if ours is None or not peers or not any(result.proven for result in [ours, *peers]):
            return None
        # A peer that was given a short cap must not pass for the fastest.
        finishers = [charged(peer, whole) for peer in peers if peer.proven]
        return min(finishers, default=max(peer.run.cap for peer in peers)) / charged(ours)

    def mean_ratio(self, cases: list[Case], whole: bool = True) -> float | None:
        """The geometric mean over the cases that were raced. One that nobody proves counts as a draw."""
        raced = [case for case in cases if self.get(case, OURS) and self.peers(case)]
        return statistics.geometric_mean(self.ratio(case, whole) or 1 for case in raced) if raced else None

    def shortfall(self, case: Case) -> str | None:
        """How a peer does better than overhaul on this case, if one does."""
        ours, peers = self.get(case, OURS), self.peers(case)
        if ours is None:
            return None
        if finishers := [peer for peer in peers if peer.proven]:
            best = min(finishers, key=lambda peer: peer.working)
            title = CONTENDERS[best.run.contender].title
            if not ours.proven:
                return f"{title} proves it, and overhaul does not"
            return (
                f"{title} is {ours.seconds / best.working:.1f} times as fast" if best.working < ours.seconds else None
            )
        better = [p for p in peers if case.beats(p.value, ours.value) or (p.value is not None and ours.value is None)]
        tighter = [p for p in peers if case.beats(ours.bound, p.bound) or (p.bound is not None and ours.bound is None)]
        findings = [
            f"{what} from {', '.join(CONTENDERS[peer.run.contender].title for peer in found)}"
            for what, found in (("a better schedule", better), ("a tighter bound", tighter))
            if found
        ]
        return "; ".join(findings) or None
