"""Time overhaul to a proof, beside HiGHS, CBC, SCIP and CP-SAT on the exported model, and CP-SAT with intervals."""

import argparse
from pathlib import Path

from bench.commands import session
from bench.commands.flags import seconds, some_of
from bench.measure.contenders import CONTENDERS, PEERS
from bench.measure.records import OURS, Run
from bench.suites.peers import GENERATED, QUICK, QUICK_CAP, REPORTED, SETS


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--sets", type=some_of(SETS), default=REPORTED, help=f"some of {','.join(SETS)} (default: not tuning)")
    add("--contenders", type=some_of(CONTENDERS), help=f"some of {','.join(CONTENDERS)} (default: all)")
    add("--cap", type=seconds, metavar="SECONDS", help="the time limit of each run (default 60)")
    add("--generated-cap", type=seconds, metavar="SECONDS", help="the same for generated systems (default: --cap)")
    add("--baseline", type=Path, metavar="BINARY", help="also time another build of overhaul, such as a release")
    session.configure(parser)


def run(args: argparse.Namespace) -> int:
    cap = args.cap or (QUICK_CAP if args.quick else 60)
    contenders = args.contenders or [OURS, *PEERS, *(["baseline"] if args.baseline else [])]
    runs = [
        Run(case, contender, args.threads, args.generated_cap or cap if name in GENERATED else cap)
        for name in args.sets
        for case in SETS[name]
        for contender in contenders
        if (case in QUICK or not args.quick) and CONTENDERS[contender].takes(case)
    ]
    return session.conduct(args, "peers", runs)
