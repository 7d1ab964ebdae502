"""Write the tables and charts of the saved results. Exit with 1 where a claim of overhaul's is false or a run broke."""

import argparse
import sys
from pathlib import Path

from bench.measure.workshop import ROOT

RESULTS = ROOT / "target/benchmark/results"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--results", type=Path, metavar="DIR", help="default: target/benchmark/results")


def run(args: argparse.Namespace) -> int:
    # Imported here, so that `generate` and `--help` need no chart library.
    from bench.report import document

    folder = args.results or RESULTS
    report, failures = document.write(folder)
    print(report, end="")
    print(f"The report, its charts and runs.csv are in {folder}", file=sys.stderr)
    for failure in failures:
        print(f"failure: {failure}", file=sys.stderr)
    return 1 if failures else 0
