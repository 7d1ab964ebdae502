"""Time `overhaul options` against one `solve` for each start, and price one unit of Eskom."""

import argparse
import csv
import json
import math
import os
import shutil
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bench.commands.flags import positive, seconds
from bench.errors import BenchmarkError
from bench.measure.workshop import ROOT
from bench.report import text

SMALL = ROOT / "data/ieee-rts"
LARGE = ROOT / "data/eskom"
LEAST_RATIO = 5
PROVEN = {"optimal", "infeasible"}
SAME = 2e-6
"""Two proofs, each to a relative gap of 1e-6, may differ by this share."""
GRACE = 1.0
"""The seconds past its time limit in which a command must have ended."""

Document = dict[str, Any]


@dataclass(frozen=True)
class Program:
    binary: Path
    threads: int

    def timed(self, *arguments: object) -> tuple[Document, float]:
        """The JSON document of a command, and the seconds of its whole process."""
        command = [str(self.binary), *map(str, arguments), "--threads", str(self.threads), "--json"]
        began = time.perf_counter()
        ended = subprocess.run(command, capture_output=True, text=True, check=False)
        if not ended.stdout:
            raise BenchmarkError(f"`overhaul {arguments[0]}` exits with {ended.returncode}: {ended.stderr.strip()}")
        return json.loads(ended.stdout), time.perf_counter() - began


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--binary", type=Path, default=ROOT / "target/release/overhaul", help="default: target/release/overhaul")
    add("--threads", type=positive, default=min(2, os.cpu_count() or 1), metavar="N", help="of each run (default 2)")
    add("--objective", default="risk", help="default: risk")
    add("--time-limit", type=seconds, default=60, metavar="SECONDS", help="of the run on Eskom (default 60)")


def run(args: argparse.Namespace) -> int:
    program = Program(args.binary, args.threads)
    targets = [_against_solves(program, args.objective), _one_large_unit(program, args.objective, args.time_limit)]
    print(text.targets(targets))
    return 0


def _against_solves(program: Program, objective: str) -> text.Target:
    """Fails where a start's status or value is not that of a solve with its window closed on it."""
    priced, together = program.timed("options", SMALL, "--objective", objective, "--time-limit", "none")
    cells = [(outage, cell) for outage in priced["outages"] for cell in outage["starts"]]
    apart = 0.0
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(shutil.copytree(SMALL, Path(scratch, SMALL.name), ignore=shutil.ignore_patterns("expected")))
        for outage, cell in cells:
            _force(folder, outage["unit"], cell["start"])
            solved, took = program.timed("solve", folder, "--objective", objective, "--time-limit", "none")
            apart += took
            values = (found["value"] or 0 for found in (cell, solved))
            if cell["status"] != solved["status"] or not math.isclose(*values, rel_tol=SAME):
                raise BenchmarkError(f"unit {outage['unit']} has {cell}, and its own solve {solved['value']}")
    proven = sum(cell["status"] in PROVEN for _, cell in cells)
    return text.Target(
        f"{SMALL.name} {objective}: every start is proven, at least {LEAST_RATIO} times as fast as by a solve of each",
        f"{proven} of {len(cells)} in {text.seconds(together)} against {text.seconds(apart)}: "
        f"{apart / together:.1f} times",
        proven == len(cells) and apart >= LEAST_RATIO * together,
    )


def _force(folder: Path, unit: str, start: int) -> None:
    """Writes the units, each of which has one outage, with one window closed on a start."""
    with (SMALL / "units.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    with (folder / "units.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(row | {"earliest": start, "latest": start} if row["unit"] == unit else row for row in rows)


def _one_large_unit(program: Program, objective: str, limit: float) -> text.Target:
    """Takes the unit that has the most starts."""
    inspected = subprocess.run([program.binary, "inspect", LARGE, "--json"], capture_output=True, check=True)
    unit = max(json.loads(inspected.stdout)["outages"], key=lambda o: o["latest"] - o["earliest"])["unit"]
    priced, took = program.timed("options", LARGE, "--unit", unit, "--objective", objective, "--time-limit", limit)
    cells = [cell for outage in priced["outages"] for cell in outage["starts"]]
    barred = sum(cell["status"] == "infeasible" for cell in cells)
    valued, bounded = (sum(cell[figure] is not None for cell in cells) for figure in ("value", "bound"))
    gaps = [abs(cell["bound"] / cell["value"] - 1) for cell in cells if cell["value"] and cell["bound"]]
    known = all(cell["status"] != "unknown" or cell["bound"] is not None for cell in cells)
    return text.Target(
        f"{LARGE.name} {objective}: every start of unit {unit} has a value or a bound within {limit:g} s",
        f"of {len(cells)}, {barred} are barred, {valued} have a value and {bounded} a bound after "
        f"{text.seconds(took)}; the widest gap is {text.percent(max(gaps, default=None))}",
        known and took <= limit + GRACE,
    )
