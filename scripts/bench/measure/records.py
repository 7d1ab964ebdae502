"""What is run, and what came of it."""

from dataclasses import dataclass, field
from typing import NamedTuple

OURS = "overhaul"
TOLERANCE = 1e-6
"""The relative gap within which overhaul says `optimal`. Peers are held to the same."""


@dataclass(frozen=True)
class Case:
    system: str
    objective: str
    demand: float = 100
    windows: str = "given"

    @property
    def name(self) -> str:
        scenario = [] if (self.demand, self.windows) == (100, "given") else [f"{self.demand:g}%", self.windows]
        return " ".join([self.system, self.objective, *scenario])

    @property
    def sign(self) -> int:
        """Turns a value into a cost to minimise, and back."""
        return -1 if self.objective == "energy" else 1

    @property
    def scenario_flags(self) -> list[str]:
        return ["--demand", f"{self.demand:g}", "--windows", self.windows]

    def beats(self, value: float | None, other: float | None, tolerance: float = TOLERANCE) -> bool:
        """Whether a value is better than another, or than a bound, by more than the tolerance."""
        return value is not None and other is not None and self.sign * (other - value) > tolerance * abs(other)


@dataclass(frozen=True)
class Run:
    case: Case
    contender: str
    threads: int
    cap: float
    method: str = "auto"
    seed: int = 0
    interrupt: bool = False
    """End it at the cap by Ctrl-C, and not by a time limit."""
    traced: bool = False
    """Record its progress and memory against time."""

    @property
    def name(self) -> str:
        options = {self.method: self.method != "auto", f"seed {self.seed}": self.seed > 0, "Ctrl-C": self.interrupt}
        words = [self.contender, *(word for word, applies in options.items() if applies)]
        return f"{self.case.name}, {' '.join(words)}, {self.cap:g} s"


class Point(NamedTuple):
    seconds: float
    value: float | None
    bound: float | None


@dataclass
class Result:
    run: Run
    status: str
    """`optimal`, `infeasible`, `feasible` or `unknown`; `invalid` for a schedule that breaks a rule; or `error`."""
    seconds: float
    """The whole process."""
    working: float
    """The same, less the time that a peer spent in Python."""
    megabytes: float
    value: float | None = None
    """The score by `overhaul check`."""
    bound: float | None = None
    scores: dict[str, float] = field(default_factory=dict)
    note: str = ""
    progress: list[Point] = field(default_factory=list)
    memory: list[tuple[float, float]] = field(default_factory=list)
    """Seconds, and the peak MB until then."""
    version: str = ""
    machine: str = ""
    ended: float = 0
    """Seconds since 1970."""

    @property
    def proven(self) -> bool:
        return self.status in ("optimal", "infeasible") and self.working <= self.run.cap

    @property
    def gap(self) -> float | None:
        return gap(self.value, self.bound)


def gap(value: float | None, bound: float | None) -> float | None:
    return abs(value - bound) / abs(value) if value and bound is not None else None
