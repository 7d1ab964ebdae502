"""Time overhaul to a proof on a coordinator's years, beside HiGHS and CP-SAT with optional intervals."""

import argparse
import json
import resource
import signal
import statistics
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from bench.commands.flags import seconds
from bench.errors import BenchmarkError
from bench.fleet import requests
from bench.measure.workshop import ROOT, output_of
from bench.report import text
from bench.suites.peers import REPORTING_SEED, TUNING_SEED

PEERS = {"highs": "HiGHS", "intervals": "CP-SAT, intervals"}
SIZES = [15 + round(45 * index / 19) for index in range(20)]
CONFIDENCE = 0.9
TIMES_AS_FAST = 10


class Case(NamedTuple):
    units: int
    seed: int
    confidence: float

    @property
    def name(self) -> str:
        return f"requests{self.units}-seed{self.seed}" + (f" {self.confidence:.0%}" if self.confidence else "")


class Outcome(NamedTuple):
    seconds: float
    """CPU time. Where there is no proof, the cap."""
    proven: bool
    optimum: list[int] | None = None
    """The priority that is declined and the deviation; none where there is no plan."""

    def __str__(self) -> str:
        return ("" if self.proven else "> ") + text.seconds(self.seconds)


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--binary", type=Path, default=ROOT / "target/release/overhaul", help="default: target/release/overhaul")
    add("--cap", type=seconds, default=60, metavar="SECONDS", help="the time limit of each run (default 60)")
    add("--tuning", action="store_true", help="use the seeds for tuning, and not those for the report")
    add("--peers-only", action="store_true", help="only run the peers, and keep their results for later")
    kept = ROOT / "target/benchmark/results/requests"
    add("--results", type=Path, default=kept, metavar="DIR", help="where the peers' results are kept")


def run(args: argparse.Namespace) -> int:
    first = TUNING_SEED if args.tuning else REPORTING_SEED
    rows, ratios, missed = [], [], 0
    for case in [Case(units, first + index, CONFIDENCE * (index % 2)) for index, units in enumerate(SIZES)]:
        peers: list[Outcome] = []
        for peer in PEERS:
            # Only the better peer counts, so one need not run for longer than another took.
            peers.append(_peer(peer, case, min([args.cap, *(other.seconds for other in peers)]), args.results))
        if args.peers_only:
            continue
        ours, best = _ours(args.binary, case, args.cap), min(peers, key=lambda peer: (not peer.proven, peer.seconds))
        if len({str(outcome.optimum) for outcome in (ours, *peers) if outcome.proven}) > 1:
            raise BenchmarkError(f"the optima of {case.name} differ: {[ours, *peers]}")
        ratios.append(best.seconds / ours.seconds)
        missed += best.proven and not (ours.proven and ours.seconds <= best.seconds)
        optimum = [*map(str, ours.optimum)] if ours.optimum else [text.NONE] * 2
        ratio = ("" if best.proven else "> ") + text.significant(ratios[-1], 2)
        rows.append([case.name, *optimum, *map(str, [ours, *peers]), ratio])
    if rows:
        mean = statistics.geometric_mean(ratios)
        print(text.table(["case", "declined", "deviation", "overhaul", *PEERS.values(), "ratio"], rows), end="\n\n")
        proofs = text.Target("Whatever a peer proves is proven, and no later", f"{missed} missed", not missed)
        speed = text.Target(
            f"The better peer takes {TIMES_AS_FAST} times as long", f"{mean:.0f}", mean >= TIMES_AS_FAST
        )
        print(text.targets([proofs, speed]))
    return 0


def _peer(peer: str, case: Case, cap: float, results: Path) -> Outcome:
    """A result that is kept serves if it is a proof, or had as long."""
    path = results / f"{peer}-{case.units}-{case.seed}.json"
    outcome = Outcome(*json.loads(path.read_text(encoding="utf-8"))) if path.exists() else Outcome(0, proven=False)
    if not outcome.proven and outcome.seconds < cap:
        print(f"{case.name}, {PEERS[peer]}", file=sys.stderr)
        command = [sys.executable, "-m", "bench.peers.requests", peer, *map(str, case), str(cap)]
        answer = output_of(command, also_fine=-signal.SIGPROF)
        outcome = Outcome(proven=True, **json.loads(answer)) if answer else Outcome(cap, proven=False)
        results.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(outcome), encoding="utf-8")
    return outcome if outcome.seconds <= cap or not outcome.proven else Outcome(cap, proven=False)


def _ours(binary: Path, case: Case, cap: float) -> Outcome:
    """The CPU time is that of the whole process."""
    with tempfile.TemporaryDirectory() as folder:
        requests.write(requests.invent(case.units, case.seed), Path(folder))
        command = [str(binary), "solve", folder, "--threads", "1", "--time-limit", str(cap), "--json"]
        command += ["--confidence", f"{case.confidence:.0%}"] if case.confidence else []
        before = _children_seconds()
        result = json.loads(output_of(command, also_fine=3))
        spent = _children_seconds() - before
    optimum = [round(result.get("declined_priority", 0)), round(result["value"])] if result["schedule"] else None
    return Outcome(spent, result["status"] in ("optimal", "infeasible"), optimum)


def _children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
