"""Measure overhaul, beside other solvers, on published and generated systems."""

import argparse
import sys

from bench.commands import fleets, generate, options, peers, production, rates, reading, report, requests, simulate
from bench.errors import BenchmarkError

COMMANDS = {
    "peers": peers,
    "fleets": fleets,
    "requests": requests,
    "options": options,
    "production": production,
    "rates": rates,
    "reading": reading,
    "simulate": simulate,
    "report": report,
    "generate": generate,
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    for name, module in COMMANDS.items():
        module.configure(commands.add_parser(name, help=module.__doc__, description=module.__doc__))
    args = parser.parse_args()
    try:
        return int(COMMANDS[args.command].run(args))
    except (BenchmarkError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("Interrupted. The same command goes on from the runs that have ended.", file=sys.stderr)
        return 130


if __name__ == "__main__":
    sys.exit(main())
