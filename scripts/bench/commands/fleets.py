"""Record value, bound and memory against time on large fleets, beside plain HiGHS, and judge the targets."""

import argparse
import sys
from pathlib import Path

from bench.commands import session
from bench.commands.flags import seconds, some_of
from bench.measure.records import OURS
from bench.suites.fleets import OUTSIDE, Fleets

QUICK_CAP = 1


def configure(parser: argparse.ArgumentParser) -> None:
    add, parts, contenders = parser.add_argument, list(Fleets(1).parts()), [OURS, "highs"]
    add("--sets", type=some_of(parts), default=parts, help=f"some of {','.join(parts)} (default: all)")
    add("--contenders", type=some_of(contenders), default=contenders, help="overhaul, highs or both (default: both)")
    add("--cap", type=seconds, metavar="SECONDS", help="cut longer runs to this; their targets are then not judged")
    add("--outside", type=Path, metavar="DIR", help=f"the folder that holds {OUTSIDE} (default: ../shared/outside)")
    session.configure(parser)


def run(args: argparse.Namespace) -> int:
    parts = Fleets(args.threads, args.cap or (QUICK_CAP if args.quick else None)).parts()
    runs = [run for name in args.sets for run in parts[name] if run.contender in args.contenders]
    if any(run.case.system == OUTSIDE for run in runs) and not (args.outside / OUTSIDE).is_dir():
        print(f"Skipping {OUTSIDE}, which is not in {args.outside}; see --outside", file=sys.stderr)
        runs = [run for run in runs if run.case.system != OUTSIDE]
        if not runs:
            return 0
    return session.conduct(args, "fleets", runs)
