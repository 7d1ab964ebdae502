"""How each contender is started, and how its answer is read."""

import json
import os
import re
import shutil
import sys
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from importlib import metadata
from pathlib import Path

from bench.errors import BenchmarkError
from bench.fleet import folder
from bench.measure.records import OURS, Case, Run
from bench.measure.workshop import Workshop, output_of, version_of


@dataclass
class Claim:
    """What a contender says, before its schedule is checked."""

    finished: bool
    bound: float | None
    schedule: Path | None
    working: float | None = None
    value: float | None = None


class Contender(ABC):
    title: str

    def takes(self, case: Case) -> bool:
        return True

    @abstractmethod
    def version(self, shop: Workshop) -> str:
        """Raises `BenchmarkError` where the contender is not installed."""

    @abstractmethod
    def prepare(self, shop: Workshop, run: Run, desk: Path) -> tuple[list[str], Path]:
        """Makes what the run needs, and returns its command and its standard input."""

    @abstractmethod
    def read(self, shop: Workshop, run: Run, desk: Path, stdout: str) -> Claim: ...


class Overhaul(Contender):
    title = OURS

    def version(self, shop: Workshop) -> str:
        return shop.version

    def prepare(self, shop: Workshop, run: Run, desk: Path) -> tuple[list[str], Path]:
        flags = ["--objective", run.case.objective, "--method", run.method, "--seed", str(run.seed), "--json"]
        flags += ["--threads", str(run.threads), "--time-limit", "none" if run.interrupt else f"{run.cap:g}"]
        return [*shop.overhaul("solve", run.case), *flags, *(["--verbose"] if run.traced else [])], Path(os.devnull)

    def read(self, shop: Workshop, run: Run, desk: Path, stdout: str) -> Claim:
        document, path = json.loads(stdout), desk / "schedule.csv"
        rows = [(row["unit"], row["outage"], row["start"]) for row in document["schedule"]]
        folder.write_table(path, ("unit", "outage", "start"), rows)
        finished = document["status"] in ("optimal", "infeasible")
        return Claim(finished, document["bound"], path if rows else None, value=document["value"])


class Baseline(Overhaul):
    """Another build of overhaul, such as the last release."""

    title = "baseline"

    def version(self, shop: Workshop) -> str:
        if shop.baseline is None:
            raise BenchmarkError("the baseline needs --baseline, with the path of another build")
        return version_of(shop.baseline)

    def prepare(self, shop: Workshop, run: Run, desk: Path) -> tuple[list[str], Path]:
        command, stdin = super().prepare(shop, run, desk)
        return [str(shop.baseline), *command[1:]], stdin


@dataclass
class PythonPeer(Contender):
    title: str
    module: str
    package: str
    formulation: str = "compact"

    def version(self, shop: Workshop) -> str:
        try:
            return f"{self.package} {metadata.version(self.package)}"
        except metadata.PackageNotFoundError as error:
            raise BenchmarkError(f"{self.package} is missing; scripts/benchmark installs it") from error

    def prepare(self, shop: Workshop, run: Run, desk: Path) -> tuple[list[str], Path]:
        shop.export(run.case, self.formulation, desk / "model.mps")
        arguments = [str(desk / "model.mps"), str(desk / "model.sol"), str(run.threads), str(run.cap)]
        return [sys.executable, "-m", f"bench.peers.{self.module}", *arguments], Path(os.devnull)

    def read(self, shop: Workshop, run: Run, desk: Path, stdout: str) -> Claim:
        answer, solution = json.loads(stdout.splitlines()[-1]), desk / "model.sol"
        bound = None if answer["bound"] is None else run.case.sign * answer["bound"]
        return Claim(answer["finished"], bound, solution if solution.exists() else None, answer["working"])


class Intervals(PythonPeer):
    """It reads the rules from the system's own files."""

    def takes(self, case: Case) -> bool:
        return case.objective in ("risk", "energy")

    def prepare(self, shop: Workshop, run: Run, desk: Path) -> tuple[list[str], Path]:
        system = folder.read_system(shop.system(run.case.system))
        demand = tuple(mw * run.case.demand / 100 for mw in system.demand)
        folder.write_system(replace(system, demand=demand), desk / "system")
        return super().prepare(shop, run, desk)


class Cbc(Contender):
    title = "CBC"

    def version(self, shop: Workshop) -> str:
        if not shutil.which("cbc"):
            raise BenchmarkError("the `cbc` program is missing; install coinor-cbc, or leave it out of --contenders")
        return "cbc " + output_of(["cbc", "-quit"]).partition("Version:")[2].split()[0]

    def prepare(self, shop: Workshop, run: Run, desk: Path) -> tuple[list[str], Path]:
        shop.export(run.case, "compact", desk / "model.mps")
        options = ["-ratioGap", "0", "-allowableGap", "0", "-timeMode", "elapsed", "-seconds", str(run.cap)]
        options += ["-threads", str(run.threads)] if run.threads > 1 else []
        return ["cbc", str(desk / "model.mps"), *options, "-solve", "-solu", str(desk / "model.sol")], Path(os.devnull)

    def read(self, shop: Workshop, run: Run, desk: Path, stdout: str) -> Claim:
        solution = desk / "model.sol"
        status, _, value = solution.read_text(encoding="utf-8").splitlines()[0].partition(" - objective value")
        optimal = status.startswith("Optimal")
        solved = optimal or (status.startswith("Stopped") and "no integer" not in status)
        bounds = [value] if optimal else re.findall(r"best possible (\S+?)\)", stdout)
        bound = run.case.sign * float(bounds[-1]) if bounds else None
        return Claim(optimal or "infeasible" in status.lower(), bound, solution if solved else None)


CONTENDERS: dict[str, Contender] = {
    OURS: Overhaul(),
    "highs": PythonPeer("HiGHS", "highs", "highspy"),
    "cbc": Cbc(),
    "scip": PythonPeer("SCIP", "scip", "pyscipopt"),
    "cpsat": PythonPeer("CP-SAT", "cpsat", "ortools"),
    "intervals": Intervals("CP-SAT, intervals", "intervals", "ortools"),
    "highs-xy": PythonPeer("HiGHS, x/y", "highs", "highspy", "xy"),
    "baseline": Baseline(),
}
PEERS = [name for name in CONTENDERS if name not in (OURS, "baseline")]
