"""Write a seeded, feasible fleet to a folder."""

import argparse
from pathlib import Path

from bench.commands.flags import positive
from bench.errors import BenchmarkError
from bench.fleet import folder
from bench.fleet.generate import Recipe, generate, multiply


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, help="a new or empty folder")
    parser.add_argument("--seed", type=int, default=0, help="the same seed gives the same files (default 0)")
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("--units", type=positive, metavar="N", help="invent N units; planted.csv is a schedule")
    source.add_argument("--copy", type=Path, metavar="SYSTEM", help="copy a system's folder, such as data/eskom")
    invented = parser.add_argument_group("with --units")
    invented.add_argument("--daily", action="store_true", help="365 days in place of 52 weeks")
    invented.add_argument("--crews", action="store_true", help="crew profiles, and a limit that binds")
    invented.add_argument("--groups", action="store_true", help="at most half of a station may be out")
    invented.add_argument("--tight", action="store_true", help="strong seasons, and 0.5%% of headroom in place of 5%%")
    copied = parser.add_argument_group("with --copy")
    copied.add_argument("--times", type=positive, metavar="K", help="K fleets with perturbed ages and failure rates")


def run(args: argparse.Namespace) -> int:
    if args.folder.exists() and any(args.folder.iterdir()):
        raise BenchmarkError(f"{args.folder} is not empty; name a new folder")
    if bool(args.copy) != bool(args.times):
        raise BenchmarkError("--copy and --times go together")
    if args.copy:
        if args.daily or args.crews or args.groups or args.tight:
            raise BenchmarkError("--daily, --crews, --groups and --tight go with --units, not with --copy")
        system = multiply(folder.read_system(args.copy), args.times, args.seed)
        folder.write_system(system, args.folder)
    else:
        period = "day" if args.daily else "week"
        system, starts = generate(Recipe(args.units, period, args.crews, args.groups, args.tight, args.seed))
        folder.write_system(system, args.folder)
        folder.write_schedule(system, starts, args.folder / "planted.csv")
        with (args.folder / "system.toml").open("a", encoding="utf-8") as settings:
            settings.write('ignore = ["planted.csv"]\n')
    print(f"{args.folder}: {len(system.units)} units, {len(system.outages())} outages, {system.horizon} periods")
    return 0
