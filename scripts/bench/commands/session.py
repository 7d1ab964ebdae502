"""What `peers` and `fleets` share: their flags, and the way from a list of runs to a report."""

import argparse
import sys
import tempfile
from pathlib import Path

from bench.commands import report
from bench.commands.flags import positive
from bench.errors import BenchmarkError
from bench.measure import runner
from bench.measure.records import Run
from bench.measure.store import Store
from bench.measure.workshop import ROOT, Workshop


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--binary", type=Path, default=ROOT / "target/release/overhaul", help="default: target/release/overhaul")
    add("--threads", type=positive, default=2, metavar="N", help="the cores of each run (default 2)")
    add("--jobs", type=positive, default=1, metavar="N", help="runs at once, each on cores of its own (default 1)")
    add("--only", default="", metavar="TEXT", help="only the runs whose name holds this, such as 'unit21 risk'")
    add("--redo", action="store_true", help="run again what has a result; another build's results are always redone")
    add("--list", action="store_true", help="list the runs still to do, and stop")
    add("--quick", action="store_true", help="short caps, for a few minutes in all; results are kept apart")
    report.configure(parser)
    parser.set_defaults(outside=ROOT.parent / "shared/outside", baseline=None)


def conduct(args: argparse.Namespace, suite: str, runs: list[Run]) -> int:
    if not args.binary.is_file():
        raise BenchmarkError(f"there is no {args.binary}; build it with `scripts/run.sh --version`, or give --binary")
    runs = [run for run in dict.fromkeys(runs) if args.only in run.name]
    if not runs:
        raise BenchmarkError("these flags select no run")
    args.results = args.results or (report.RESULTS.with_name("quick") if args.quick else report.RESULTS)
    store, cores = Store(args.results / suite), runner.core_sets(args.jobs, args.threads)
    with tempfile.TemporaryDirectory() as scratch:
        shop = Workshop(args.binary.resolve(), args.outside, Path(scratch), args.baseline and args.baseline.resolve())
        missing = runner.pending(shop, store, runs)
        todo = runs if args.redo else missing
        minutes = sum(run.cap for run in todo) / args.jobs / 60
        print(f"{len(todo)} of {len(runs)} runs to do: {minutes:.1f} minutes if all reach their caps", file=sys.stderr)
        if args.list:
            print("".join(f"{run.name}\n" for run in todo), end="")
            return 0
        runner.perform(shop, store, todo, cores)
    return report.run(args)
