"""Time `overhaul rates` on long logs, and the proof of `failures` on IEEE-RTS with plant that wears."""

import argparse
import csv
import json
import os
import shutil
import tempfile
from pathlib import Path

from bench.errors import BenchmarkError
from bench.fleet.log import write_log
from bench.measure.process import Observation, observe
from bench.measure.workshop import DATA, ROOT
from bench.report import text

SIZES = (125_000, 250_000, 500_000)
REPEATS = 3
FEW_SECONDS = 5
LINEAR = 1.25
"""How much faster than the rows time and memory may grow, and still count as linear."""


def configure(parser: argparse.ArgumentParser) -> None:
    default = ROOT / "target/release/overhaul"
    parser.add_argument("--binary", type=Path, default=default, help="default: target/release/overhaul")


def run(args: argparse.Namespace) -> int:
    with tempfile.TemporaryDirectory() as scratch:
        log, rows, runs = Path(scratch, "log.csv"), [], []
        for size in SIZES:
            write_log(log, size)
            runs.append(seen := _fastest([args.binary, "rates", log, "--json"]))
            figures = text.significant(size), f"{log.stat().st_size / 1e6:.0f} MB", text.seconds(seen.seconds)
            rows.append([*figures, f"{seen.megabytes:.0f} MB"])
        wearing = _wearing(DATA / "ieee-rts", Path(scratch, "wearing"))
        solved = _fastest([args.binary, "solve", wearing, "--objective", "failures", "--json"])
    print(
        text.table(["rows", "file", "time", "peak memory"], rows, 0), text.targets(_targets(runs, solved)), sep="\n\n"
    )
    return 0


def _targets(runs: list[Observation], solved: Observation) -> list[text.Target]:
    small, large, times = runs[0], runs[-1], SIZES[-1] // SIZES[0]
    time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
    status = json.loads(solved.stdout)["status"]
    return [
        text.Target(
            f"A log of {text.significant(SIZES[-1])} rows takes at most {FEW_SECONDS} s",
            text.seconds(large.seconds),
            large.seconds <= FEW_SECONDS,
        ),
        text.Target(
            f"With {times} times the rows, time and memory grow at most {times * LINEAR:g}-fold",
            f"time {time:.1f}-fold, memory {memory:.1f}-fold",
            max(time, memory) <= times * LINEAR,
        ),
        text.Target(
            "ieee-rts `failures`, with a shape of 2 and a scale of 1/λ: a proof in 1 s",
            f"{status} after {text.seconds(solved.seconds)}",
            status == "optimal" and solved.seconds < 1,
        ),
    ]


def _fastest(command: list[object]) -> Observation:
    runs = [observe([str(word) for word in command], Path(os.devnull), kill_at=120) for _ in range(REPEATS)]
    if failed := next((seen for seen in runs if seen.code), None):
        raise BenchmarkError(f"`overhaul {command[1]}` exits with {failed.code}: {' '.join(failed.last_lines)}")
    return min(runs, key=lambda seen: seen.seconds)


def _wearing(system: Path, copy: Path) -> Path:
    shutil.copytree(system, copy)
    with (system / "units.csv").open(encoding="utf-8", newline="") as file:
        units = [
            unit | {"weibull_shape": 2, "weibull_scale": 1 / float(unit["failure_rate"])}
            for unit in csv.DictReader(file)
        ]
    with (copy / "units.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(units[0]))
        writer.writeheader()
        writer.writerows(units)
    return copy
