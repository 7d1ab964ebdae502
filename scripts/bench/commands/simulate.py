"""Race the simulation against assetra and a plain hour-by-hour one, and watch its memory as the years grow."""

import argparse
import json
import os
import resource
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bench.errors import BenchmarkError
from bench.measure.process import observe
from bench.measure.workshop import DATA, ROOT
from bench.report import text

TIMES_ASSETRA = 50
TIMES_REFERENCE = 20
STORE_YEARS = 200_000
GRID_YEARS = 20_000
PEER_YEARS = 1000
MOST_GROWTH = 1.1
"""Of the memory, with a hundred times the years."""


@dataclass(frozen=True)
class Play:
    player: str
    system: str
    years: int
    lolh: float
    seconds: float
    """Of the processor."""
    megabytes: float

    @property
    def speed(self) -> float:
        return self.years / self.seconds


def configure(parser: argparse.ArgumentParser) -> None:
    add, shared = parser.add_argument, ROOT.parent / "shared"
    add("--grid", type=Path, default=shared / "outside/rts-gmlc-storage", help="a system with expected/plan.csv")
    add("--reference", type=Path, default=shared / "prototype/stores.py", help="the plain simulation to race on it")
    add("--binary", type=Path, default=ROOT / "target/release/overhaul", help="default: target/release/overhaul")


def run(args: argparse.Namespace) -> int:
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    few, ours = (_ours(args.binary, years, DATA / "rts-store") for years in (STORE_YEARS // 100, STORE_YEARS))
    found, _, megabytes = _timed(sys.executable, "-m", "bench.peers.assetra_years", DATA / "ieee-rts", PEER_YEARS)
    peer = Play("assetra", "ieee-rts", PEER_YEARS, found["lolh"], found["seconds"], megabytes)
    plays, targets = [ours, peer], [_race(ours, peer, TIMES_ASSETRA)]
    if args.grid.is_dir() and args.reference.is_file():
        plan = args.grid / "expected/plan.csv"
        found, *cost = _timed(sys.executable, "-B", args.reference, "simulate", args.grid, PEER_YEARS, plan)
        reference = Play("the reference", args.grid.name, PEER_YEARS, found["lolh"]["value"], *cost)
        plays += [_ours(args.binary, GRID_YEARS, args.grid, plan), reference]
        targets.append(_race(plays[-2], reference, TIMES_REFERENCE))
    else:
        print(f"skipped: {args.grid} or {args.reference} is absent", file=sys.stderr)
    growth = f"{few.megabytes:.1f} MB, then {ours.megabytes:.1f} MB"
    is_level = ours.megabytes <= MOST_GROWTH * few.megabytes
    targets.append(text.Target("With a hundred times the years, memory does not grow", growth, is_level))
    rows = (
        [play.player, play.system, *map(text.significant, (play.years, play.lolh, play.speed, play.megabytes))]
        for play in plays
    )
    header = ["program", "system", "years", "LOLH", "years a second", "peak MB"]
    print(text.table(header, rows, 2), text.targets(targets), sep="\n\n")
    return 0


def _race(ours: Play, peer: Play, least: int) -> text.Target:
    times = ours.speed / peer.speed
    claim = f"On one thread, {ours.system} is played at least {least} times as fast as {peer.system} by {peer.player}"
    return text.Target(claim, f"{times:.0f} times", times >= least)


def _ours(binary: Path, years: int, system: Path, *plan: Path) -> Play:
    """The whole command counts, with the reading of its files and the years without maintenance."""
    found, *cost = _timed(binary, "simulate", system, *plan, "--years", years, "--threads", 1, "--json")
    return Play("overhaul", system.name, found["years"], found["total"]["lolh"]["value"], *cost)


def _timed(*command: object) -> tuple[dict[str, Any], float, float]:
    """What a command prints, its processor seconds, and its peak memory in MB."""
    before = _processor_seconds()
    seen = observe([str(word) for word in command], Path(os.devnull), kill_at=900)
    if seen.code:
        raise BenchmarkError(f"`{' '.join(map(str, command))}` exits with {seen.code}: {' '.join(seen.last_lines)}")
    return json.loads(seen.stdout), _processor_seconds() - before, seen.megabytes


def _processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
