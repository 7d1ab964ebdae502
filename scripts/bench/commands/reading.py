"""Time the reading of long load series, and solve any folders of operators' own files."""

import argparse
import itertools
import json
import math
import os
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

from bench.errors import BenchmarkError
from bench.measure.process import Observation, observe
from bench.measure.workshop import ROOT
from bench.report import text

WEEKS = (130, 261, 522)
STEP = timedelta(minutes=5)
STEPS_A_WEEK = timedelta(weeks=1) // STEP
REPEATS = 3
FEW_SECONDS = 5
MOST_MEGABYTES = 300
LINEAR = 1.25
"""How much faster than the rows time and memory may grow, and still count as linear."""
YEARS, AREAS = 35, 12
WEATHER_SECONDS = 10
WEATHER_MEGABYTES = 1000
LIMIT_BYTES = 256 << 20
REFUSAL_SECONDS = 1
TIME_LIMIT = 10
MOST_GAP = 0.01


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("systems", type=Path, nargs="*", help=f"folders to solve for `reserve` in {TIME_LIMIT} s")
    default = ROOT / "target/release/overhaul"
    parser.add_argument("--binary", type=Path, default=default, help="default: target/release/overhaul")


def run(args: argparse.Namespace) -> int:
    rows, runs = [], []
    with tempfile.TemporaryDirectory() as scratch:
        for weeks in WEEKS:
            size = _write_system(Path(scratch), weeks)
            each = [_observed(args.binary, "inspect", scratch) for _ in range(REPEATS)]
            runs.append(seen := min(each, key=lambda seen: seen.seconds))
            if len(json.loads(seen.stdout)["periods"]) != weeks:
                raise BenchmarkError(f"the series of {weeks} weeks was not read whole")
            figures = text.significant(weeks * STEPS_A_WEEK), f"{size / 1e6:.0f} MB", text.seconds(seen.seconds)
            rows.append([*figures, f"{seen.megabytes:.0f} MB"])
        weather = _weather_years(args.binary, Path(scratch))
    targets = _targets(runs[0], runs[-1]) + weather + [_solved(args.binary, system) for system in args.systems]
    print(text.table(["rows", "file", "time", "peak memory"], rows, 0), text.targets(targets), sep="\n\n")
    return 0


def _write_system(folder: Path, weeks: int) -> int:
    """Writes a system with so many weeks of five-minute load, and gives the size of that file."""
    first = datetime.fromisoformat("2027-01-04")
    (folder / "system.toml").write_text(f"start_date = {first.date()}\n", encoding="utf-8")
    (folder / "units.csv").write_text("unit,count,capacity_mw,duration\nSet,20,500,3\n", encoding="utf-8")
    with (folder / "load.csv").open("w", encoding="utf-8") as file:
        file.write("time,load_mw\n")
        for step in range(weeks * STEPS_A_WEEK):
            file.write(f"{first + step * STEP},{6000 + 900 * math.sin(step / 46) + 700 * math.cos(step / 16700):.2f}\n")
    return (folder / "load.csv").stat().st_size


def _weather_years(binary: Path, folder: Path) -> list[text.Target]:
    """Reads a row for each hour, area and weather year; and then the same file, padded to past the limit."""
    areas = [f"Area {number}" for number in range(1, AREAS + 1)]
    units = "".join(f"{area} set,{area},4,300,3\n" for area in areas)
    ties = "".join(f"{one},{other},400\n" for one, other in itertools.pairwise(areas))
    (folder / "system.toml").write_text("start_date = 2027-01-01\nhorizon = 52\n", encoding="utf-8")
    (folder / "units.csv").write_text(f"unit,area,count,capacity_mw,duration\n{units}", encoding="utf-8")
    (folder / "ties.csv").write_text(f"from,to,capacity_mw\n{ties}", encoding="utf-8")
    load = folder / "load.csv"
    with load.open("w", encoding="utf-8") as file:
        file.write("time,area,weather_year,load_mw,renewable_mw\n")
        for year, hour in itertools.product(range(1985, 1985 + YEARS), range(8760)):
            time = datetime.fromisoformat(f"{year}-01-01") + timedelta(hours=hour)
            mw, wind = 700 - 150 * math.cos((hour - 3) * math.pi / 12), 60 + 50 * math.sin(hour / 31 + year)
            file.writelines(f"{time},{area},{year},{mw + at:.1f},{wind:.1f}\n" for at, area in enumerate(areas))
    size, seen = load.stat().st_size, _observed(binary, "inspect", folder)
    os.truncate(load, LIMIT_BYTES + 1)
    refused = observe([str(binary), "inspect", str(folder)], Path(os.devnull), kill_at=120)
    return [
        text.Target(
            f"{YEARS} weather years by the hour for {AREAS} areas take under {WEATHER_SECONDS} s and 1 GB",
            f"{size / 1e6:.0f} MB in {text.seconds(seen.seconds)}, {seen.megabytes:.0f} MB",
            seen.seconds < WEATHER_SECONDS and seen.megabytes < WEATHER_MEGABYTES,
        ),
        text.Target(
            f"A load of over {LIMIT_BYTES >> 20} MiB is refused within {REFUSAL_SECONDS} s",
            f"exit code {refused.code} after {text.seconds(refused.seconds)}",
            "limit" in " ".join(refused.last_lines) and refused.seconds < REFUSAL_SECONDS,
        ),
    ]


def _targets(small: Observation, large: Observation) -> list[text.Target]:
    times = WEEKS[-1] / WEEKS[0]
    time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
    return [
        text.Target(
            f"Ten years of five-minute load take at most {FEW_SECONDS} s and {MOST_MEGABYTES} MB",
            f"{text.seconds(large.seconds)}, {large.megabytes:.0f} MB",
            large.seconds <= FEW_SECONDS and large.megabytes < MOST_MEGABYTES,
        ),
        text.Target(
            f"With {times:.0f} times the rows, time and memory grow at most {times * LINEAR:.0f}-fold",
            f"time {time:.1f}-fold, memory {memory:.1f}-fold",
            max(time, memory) <= times * LINEAR,
        ),
    ]


def _solved(binary: Path, system: Path) -> text.Target:
    seen = _observed(binary, "solve", system, "--objective", "reserve", "--time-limit", TIME_LIMIT)
    result = json.loads(seen.stdout)
    return text.Target(
        f"{system.name}, `reserve`: a gap of at most {text.percent(MOST_GAP)} in {TIME_LIMIT} s",
        f"{len(result['schedule'])} outages, a gap of {text.percent(result['gap'])} after {text.seconds(seen.seconds)}",
        result["gap"] is not None and result["gap"] <= MOST_GAP,
    )


def _observed(*command: object) -> Observation:
    seen = observe([*map(str, command), "--json"], Path(os.devnull), kill_at=120)
    if seen.code:
        raise BenchmarkError(f"`overhaul {command[1]}` exits with {seen.code}: {' '.join(seen.last_lines)}")
    return seen
