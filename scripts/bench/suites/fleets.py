"""Value, bound and memory against time on large fleets, and the promises that go with them."""

from dataclasses import dataclass, replace

from bench.fleet.generate import Recipe
from bench.measure.records import OURS, Case, Run
from bench.suites.peers import KINDS, REPORTING_SEED

ESKOM = [Case("eskom", "risk"), Case("eskom", "energy")]
OUTSIDE = "rts-gmlc"
GMLC = [Case(OUTSIDE, "risk"), Case(OUTSIDE, "reserve")]
ADEQUACY = [Case(OUTSIDE, "eue"), Case(OUTSIDE, "reserve")]
LOSS_GAPS = {"eue": 0.01, "lole": 0.05}
LOSS = [
    Case(Recipe(45, "week", *kind, seed).name, objective)
    for seed, kind in enumerate(KINDS, REPORTING_SEED + 300)
    for objective in LOSS_GAPS
]
ANNEALED = [Case(system, objective) for system in ("unit21", "ieee-rts") for objective in ("risk", "energy")]
COPIES = {1: ESKOM[0]} | {times: Case(f"eskom-x{times}", "risk") for times in (2, 5, 10)}
METHODS = ("auto", "anneal", "milp")
"""The graph search declines fleets of Eskom's size."""
MIDDLING = Case(Recipe(60, "week", crews=True, groups=True, tight=True, seed=113).name, "energy")
STOPPED = {method: [MIDDLING, COPIES[1], COPIES[10]] for method in METHODS} | {"graph": [MIDDLING]}
"""For each method, cases that keep it busy for longer than it is given."""


@dataclass(frozen=True)
class Fleets:
    """The runs of each part. With a `cap`, longer ones are cut to it, and their targets are not judged."""

    threads: int
    cap: float | None = None

    def run(self, case: Case, seconds: float, method: str = "auto") -> Run:
        return Run(case, OURS, self.threads, min(seconds, self.cap or seconds), method, traced=True)

    def highs(self, case: Case) -> Run:
        return replace(self.run(case, 60), contender="highs")

    def annealings(self, case: Case) -> list[Run]:
        return [replace(self.run(case, 2, "anneal"), seed=seed, traced=False) for seed in range(1, 11)]

    def stops(self, method: str) -> list[Run]:
        runs = [self.run(case, 2, method) for case in STOPPED[method]]
        return [replace(run, interrupt=interrupt) for run in runs for interrupt in (False, True)]

    def parts(self) -> dict[str, list[Run]]:
        return {
            "eskom": [run for case in ESKOM for run in (self.run(case, 0.2), self.run(case, 10), self.highs(case))],
            OUTSIDE: [run for case in GMLC for run in (self.run(case, 10), self.highs(case))],
            "scaling": [*(self.run(case, 10) for case in COPIES.values()), self.run(COPIES[10], 60)],
            "anneal": [run for case in ANNEALED for run in self.annealings(case)],
            "stops": [run for method in STOPPED for run in self.stops(method)],
            "adequacy": [self.run(case, 30) for case in ADEQUACY],
            "loss": [self.run(case, 30) for case in LOSS],
            "methods": [self.run(case, 10, method) for case in ESKOM for method in METHODS],
            "proof": [self.run(case, 60) for case in ESKOM],
        }
