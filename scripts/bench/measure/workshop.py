"""The binary under test, and the files that are made before any clock starts."""

import hashlib
import json
import re
import subprocess
import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from bench.errors import BenchmarkError
from bench.fleet import folder
from bench.fleet.generate import Recipe, generate, multiply
from bench.measure.records import Case

ROOT = Path(__file__).resolve().parents[3]
DATA = ROOT / "data"


@dataclass
class Workshop:
    binary: Path
    outside: Path
    scratch: Path
    baseline: Path | None = None

    @property
    def version(self) -> str:
        return version_of(self.binary)

    def system(self, name: str) -> Path:
        """The folder of a system in data/, of an outside one, of a generated one, or of copies such as `eskom-x10`."""
        for path in (DATA / name, self.outside / name, self.scratch / name):
            if path.is_dir():
                return path
        if copies := re.fullmatch(r"(.+)-x(\d+)", name):
            system = multiply(folder.read_system(DATA / copies[1]), int(copies[2]), seed=0)
        else:
            system, _ = generate(Recipe.named(name))
        folder.write_system(system, self.scratch / name)
        return self.scratch / name

    def overhaul(self, command: str, case: Case) -> list[str]:
        return [str(self.binary), command, str(self.system(case.system)), *case.scenario_flags]

    def export(self, case: Case, formulation: str, path: Path) -> None:
        model = ["--objective", case.objective, "--formulation", formulation]
        output_of([*self.overhaul("export", case), *model, "--output", str(path)])

    def check(self, case: Case, schedule: Path) -> dict[str, Any]:
        document: dict[str, Any] = json.loads(output_of([*self.overhaul("check", case), str(schedule), "--json"], 3))
        return document

    def desk(self) -> tempfile.TemporaryDirectory[str]:
        """A folder for the files of one run."""
        return tempfile.TemporaryDirectory(dir=self.scratch)


@cache
def version_of(binary: Path) -> str:
    digest = hashlib.sha256(binary.read_bytes()).hexdigest()
    return f"{output_of([str(binary), '--version']).strip()}, build {digest[:8]}"


def output_of(command: list[str], also_fine: int = 0, cwd: Path | None = None) -> str:
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, cwd=cwd, check=False)
    if done.returncode not in (0, also_fine):
        raise BenchmarkError(f"`{' '.join(command)}` exits with {done.returncode}: {done.stderr.strip()}")
    return done.stdout
