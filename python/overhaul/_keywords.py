"""The keywords that the functions share. Each is the command's flag of the same name.

The library reads their values. Here they have only their types, which a test holds to the library's list.
"""

from __future__ import annotations

import datetime as dt
import re
import shlex
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal, TypeAlias, TypedDict

from ._errors import RequestError
from ._progress import Progress, SimulationProgress
from ._system import unknown_keyword

Objective: TypeAlias = Literal[
    "risk",
    "energy",
    "reserve",
    "delivered",
    "lole",
    "eue",
    "cost",
    "deviation",
    "production",
    "failures",
    "area_lole",
    "own",
    "sum",
]
#: An objective, or a weighted sum such as "lole + 0.01*deviation".
Goal: TypeAlias = Objective | str
#: A fraction such as 0.15, or a text such as "15%".
Share: TypeAlias = float | str
#: "given", "relaxed", or the number of periods by which each side is widened.
Windows: TypeAlias = Literal["given", "relaxed"] | int | str
#: An `Outcome`, a frame with `unit` and `start`, or the path of a file.
Schedule: TypeAlias = Any


class Scenario(TypedDict, total=False):
    """Changes to the system, for this call alone."""

    demand: float | str
    margin: Share
    crew: float
    windows: Windows
    confidence: Share
    tolerate: bool


class Replan(TypedDict, total=False):
    """A standing plan, and the period or date from which it may still change."""

    plan: Schedule
    now: int | dt.date | str


class Model(TypedDict, total=False):
    """How the mixed-integer model is written."""

    formulation: Literal["compact", "xy"]
    piecewise: bool | Share


class Solver(TypedDict, total=False):
    """How to search: the keywords of a model's `solve`."""

    method: Literal["auto", "graph", "forward", "branch", "milp", "anneal"]
    solver: Literal["highs", "cbc", "microlp", "scip", "glpk", "gurobi", "cplex"]
    solver_command: str | Sequence[str]
    solver_option: Mapping[str, object] | str
    time_limit: float | dt.timedelta | str | None
    gap: Share
    threads: int
    seed: int
    start: Schedule
    explain: bool
    verbose: bool
    progress: bool | Callable[[Progress], object]
    iterations: int
    severity: float
    acceptance: Share
    cooling: float
    reheating: float
    epoch: float


class Search(Replan, Model, Solver, total=False):
    """The keywords of `sweep`."""


class Check(Scenario, Replan, total=False):
    """The keywords of `check`."""


class Export(Scenario, Replan, Model, total=False):
    """The keywords of `export`."""


class Trade(Scenario, Search, total=False):
    """The keywords of `tradeoff`."""


class Solve(Scenario, Search, total=False):
    """The keywords of `solve` and `options`."""

    then: Objective


class Simulate(Scenario, Replan, total=False):
    """The keywords of `simulate`."""

    years: int
    precision: Share
    time_limit: float | dt.timedelta | str | None
    seed: int
    threads: int
    progress: bool | Callable[[SimulationProgress], object]


def stated(function: str, keywords: Mapping[str, Any], allowed: type) -> dict[str, Any]:
    """The keywords that say something. `None` leaves one at its default, but lifts the time limit."""
    types = allowed.__annotations__
    for key, value in keywords.items():
        if key not in types:
            raise unknown_keyword(function, key, types)
        if isinstance(value, str) and (kind := types[key].__forward_arg__) in ("int", "float", "bool"):
            raise TypeError(f"{key} is a str; expected {kind}")
    return {key: value for key, value in keywords.items() if value is not None or key == "time_limit"}


def texts(keywords: Mapping[str, Any]) -> list[tuple[str, str]]:
    """Each keyword with its value, as it would be written after the command's flag."""
    return [(key, text) for key, value in keywords.items() for text in _each_text(key, value)]


def _each_text(key: str, value: Any) -> list[str]:
    if key == "solver_option" and isinstance(value, Mapping):
        return [f"{name}={str(item).lower() if isinstance(item, bool) else item}" for name, item in value.items()]
    if key == "solver_command" and isinstance(value, list | tuple):
        return [shlex.join(map(str, value))]
    return [_text(key, value)]


def _text(key: str, value: Any) -> str:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, dt.timedelta):
        return str(value.total_seconds())
    if isinstance(value, Iterable) and not isinstance(value, str):
        raise TypeError(f"{key} is a {type(value).__name__}; expected one value")
    return str(float(value) if hasattr(value, "__float__") and not isinstance(value, int) else value)


def share(key: str, value: Share) -> float:
    """A fraction. A bare 15 could be 15% or fifteen times, and is refused."""
    if isinstance(value, str) and (percent := re.fullmatch(r"\s*(\d*\.?\d+)\s*%\s*", value)):
        return float(f"{percent[1]}e-2")
    if isinstance(value, str) or not 0 <= value < 1:
        raise RequestError(
            f"{key} is {value!r}; expected a share from 0 to below 1, such as 0.15, or a text like '15%'"
        )
    return value
