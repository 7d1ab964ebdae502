"""Race PyPSA with HiGHS on the cost of production, and time a grid against its weather years."""

import argparse
import csv
import json
import math
import os
import shutil
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import Any

from bench.errors import BenchmarkError
from bench.measure.process import Observation, observe
from bench.measure.workshop import DATA, ROOT, output_of
from bench.report import text

PARTS = ("weeks", "hours", "areas")
PEER_SECONDS = 120
HOURLY_SECONDS = 60
GRID_SECONDS = 30
TIMES_AS_FAST = 10
MOST_EXTRA_GAP = 0.005
MOST_MEGABYTES = 500
YEARS = 30
DAYS_A_SHIFT = 11
"""Each invented weather year is shifted by this many days more than the last."""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--only", choices=PARTS, action="append", help="run only this part; may be repeated")
    grid = ROOT.parent / "shared/outside/rts-gmlc-areas"
    parser.add_argument("--grid", type=Path, default=grid, help="a system with hourly load and renewables by area")
    default = ROOT / "target/release/overhaul"
    parser.add_argument("--binary", type=Path, default=default, help="default: target/release/overhaul")


def run(args: argparse.Namespace) -> int:
    parts, targets = args.only or PARTS, []
    with tempfile.TemporaryDirectory() as scratch:
        if "weeks" in parts:
            targets.append(_weeks(args.binary, Path(scratch)))
        if "hours" in parts:
            targets.append(_hours(args.binary, Path(scratch)))
        if "areas" in parts and args.grid.is_dir():
            targets += _areas(args.binary, args.grid, Path(scratch))
        elif "areas" in parts:
            print(f"skipped: {args.grid} is absent", file=sys.stderr)
    print(text.targets(targets))
    return 0


def _weeks(binary: Path, scratch: Path) -> text.Target:
    system = DATA / "rts-dispatch"
    seen, ours = _solve(binary, system, "--threads", 1)
    words, solver_seconds = _pypsa(binary, system, scratch / "weeks.csv", PEER_SECONDS, 2 * PEER_SECONDS)
    ratio = f"; {solver_seconds / seen.seconds:.0f} times as long" if solver_seconds else ""
    return text.Target(
        f"`rts-dispatch` is proven {TIMES_AS_FAST} times as fast as by PyPSA's solver",
        f"{_describe(seen, ours)}. PyPSA: {words}{ratio}",
        ours["status"] == "optimal" and solver_seconds >= TIMES_AS_FAST * seen.seconds if solver_seconds else None,
    )


def _hours(binary: Path, scratch: Path) -> text.Target:
    system = shutil.copytree(DATA / "rts-dispatch", scratch / "hourly")
    shutil.copyfile(DATA / "ieee-rts/load.csv", system / "load.csv")
    seen, ours = _solve(binary, system, "--threads", 1, "--time-limit", HOURLY_SECONDS)
    words, _ = _pypsa(binary, system, scratch / "hours.csv", HOURLY_SECONDS, 2 * HOURLY_SECONDS)
    return text.Target(
        f"With IEEE-RTS's 8 736 hours as its load, it is proven within {HOURLY_SECONDS} s",
        f"{_describe(seen, ours)}. PyPSA: {words}",
        ours["status"] == "optimal",
    )


def _areas(binary: Path, grid: Path, scratch: Path) -> list[text.Target]:
    seen, ours = _solve(binary, grid, "--time-limit", GRID_SECONDS)
    years = _with_weather_years(grid, scratch / "years")
    # The time to a fixed gap, since a time limit would make all times equal.
    flags = "--gap", 2 * MOST_EXTRA_GAP * ours["extra_cost"] / ours["value"], "--time-limit", 2 * GRID_SECONDS
    (one, _), (many, result) = _solve(binary, grid, *flags), _solve(binary, years, *flags)
    time, memory = many.seconds / one.seconds, many.megabytes / one.megabytes
    return [
        text.Target(
            f"`{grid.name}`: within {text.percent(MOST_EXTRA_GAP)} of its extra cost in {GRID_SECONDS} s "
            f"and {MOST_MEGABYTES} MB",
            _describe(seen, ours),
            ours["extra_gap"] <= MOST_EXTRA_GAP and seen.megabytes < MOST_MEGABYTES,
        ),
        text.Target(
            f"With {YEARS} weather years, time and memory to a gap of {text.percent(2 * MOST_EXTRA_GAP)} of that "
            f"grow at most {YEARS}-fold",
            f"time {time:.1f}-fold, from {text.seconds(one.seconds)}; "
            f"memory {memory:.1f}-fold, to {many.megabytes:.0f} MB",
            result["stop"] in ("gap", "proven") and max(time, memory) <= YEARS,
        ),
    ]


def _with_weather_years(grid: Path, folder: Path) -> Path:
    """A copy whose renewables in each weather year are the mean of the original's and of the same, shifted."""
    folder.mkdir()
    for file in grid.iterdir():
        shutil.copyfile(file, folder / file.name)
    areas = defaultdict(list)
    with (grid / "load.csv").open(encoding="utf-8", newline="") as source:
        for row in csv.DictReader(source):
            areas[row["area"]].append(row)
    with (folder / "load.csv").open("w", encoding="utf-8", newline="") as sink:
        writer = csv.writer(sink)
        writer.writerow(["period", "area", "weather_year", "load_mw", "renewable_mw"])
        for year in range(YEARS):
            for area, rows in areas.items():
                for hour, row in enumerate(rows):
                    other = rows[(hour - 24 * DAYS_A_SHIFT * year) % len(rows)]
                    free = (float(row["renewable_mw"]) + float(other["renewable_mw"])) / 2
                    writer.writerow([row["period"], area, year + 1, row["load_mw"], f"{free:.2f}"])
    return folder


def _solve(binary: Path, system: Path, *flags: object) -> tuple[Observation, dict[str, Any]]:
    command = [str(word) for word in (binary, "solve", system, "--objective", "production", *flags, "--json")]
    seen = observe(command, Path(os.devnull), kill_at=300)
    if seen.code:
        raise BenchmarkError(f"`{' '.join(command)}` exits with {seen.code}: {' '.join(seen.last_lines)}")
    return seen, json.loads(seen.stdout)


def _describe(seen: Observation, result: dict[str, Any]) -> str:
    gap = "proven" if result["status"] == "optimal" else f"a gap of {text.percent(result['extra_gap'])}"
    return f"{text.significant(result['value'], 11)}, {gap} in {text.seconds(seen.seconds)}, {seen.megabytes:.0f} MB"


def _pypsa(binary: Path, system: Path, plan: Path, seconds: int, kill_at: int) -> tuple[str, float | None]:
    """What PyPSA reached, and the seconds that its solver took. Our checker scores its schedule."""
    command = [sys.executable, "-m", "bench.peers.pypsa_highs", str(system), str(plan), str(seconds)]
    seen = observe(command, Path(os.devnull), kill_at)
    whole = f"{text.seconds(seen.seconds)}, {seen.megabytes:.0f} MB"
    if seen.killed:
        return f"no schedule, and stopped after {whole}", None
    if seen.code:
        if not any("MemoryError" in line or "bad_alloc" in line for line in seen.last_lines):
            raise BenchmarkError(f"PyPSA exits with {seen.code}: {' '.join(seen.last_lines)}")
        return f"no schedule, and out of memory after {whole}", None
    answer = json.loads(seen.stdout.splitlines()[-1])
    if answer["value"] is None:
        return f"no schedule after {whole}", answer["working"]
    score = json.loads(output_of([str(binary), "check", str(system), str(plan), "--json"]))["scores"]["production"]
    if answer["finished"] and not math.isclose(score, answer["value"], rel_tol=1e-6):
        raise BenchmarkError(f"PyPSA values its schedule at {answer['value']}, and the checker at {score}")
    state = "proven" if answer["finished"] else "not proven"
    solver = text.seconds(answer["working"])
    return f"{text.significant(score, 11)}, {state} in {solver} of its solver ({whole} in all)", answer["working"]
