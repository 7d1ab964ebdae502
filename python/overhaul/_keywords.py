"""The keywords that the functions share. Each is the command's flag of the same name."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Callable, Mapping
from typing import Any, Literal, TypeAlias, TypedDict

from ._errors import RequestError
from ._progress import Progress
from ._system import unknown_keyword

Objective: TypeAlias = Literal[
    "risk", "energy", "reserve", "delivered", "lole", "eue", "cost", "deviation", "production", "failures"
]
#: A fraction such as 0.15, or a text such as "15%".
Share: TypeAlias = float | str
#: "given", "relaxed", or the number of periods by which each side is widened.
Windows: TypeAlias = Literal["given", "relaxed"] | int | str
#: An `Outcome`, a frame with `unit` and `start`, or the path of a file.
Schedule: TypeAlias = Any


class Scenario(TypedDict, total=False):
    """Changes to the system, for this call alone."""

    demand: float
    margin: Share
    crew: float
    windows: Windows


class Replan(TypedDict, total=False):
    """A standing plan, and the period or date from which it may still change."""

    plan: Schedule
    now: int | dt.date | str


class Model(TypedDict, total=False):
    """How the mixed-integer model is written."""

    formulation: Literal["compact", "xy"]
    piecewise: bool | Share


class Search(Replan, Model, total=False):
    """How to search."""

    method: Literal["auto", "graph", "milp", "anneal"]
    solver: Literal["highs", "cbc", "microlp"]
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


class Check(Scenario, Replan, total=False):
    """The keywords of `check`."""


class Export(Scenario, Replan, Model, total=False):
    """The keywords of `export`."""


class Trade(Scenario, Search, total=False):
    """The keywords of `tradeoff`."""


class Solve(Scenario, Search, total=False):
    """The keywords of `solve` and `options`."""

    then: Objective


def plain(function: str, keywords: Mapping[str, Any], allowed: type) -> dict[str, Any]:
    """The keywords as the native half takes them. `None` leaves one at its default, but lifts the time limit."""
    for key in keywords:
        if key not in allowed.__annotations__:
            raise unknown_keyword(function, key, allowed.__annotations__)
    stated = {key: value for key, value in keywords.items() if value is not None or key == "time_limit"}
    for key in stated.keys() & _CONVERSIONS.keys():
        try:
            stated[key] = _CONVERSIONS[key](key, stated[key])
        except TypeError:
            raise TypeError(f"{key} is a {type(stated[key]).__name__}; expected one number") from None
    return stated


def share(key: str, value: Share) -> float:
    """A fraction. A bare 15 could be 15% or fifteen times, and is refused."""
    if isinstance(value, str) and (percent := re.fullmatch(r"\s*(\d*\.?\d+)\s*%\s*", value)):
        return float(f"{percent[1]}e-2")
    if isinstance(value, str) or not 0 <= value < 1:
        raise RequestError(
            f"{key} is {value!r}; expected a share from 0 to below 1, such as 0.15, or a text like '15%'"
        )
    return value


def _demand(key: str, value: float | str) -> float:
    if isinstance(value, str):
        return float(f"{share(key, value) * 100:.12g}")
    if 0 < value <= 2:
        raise RequestError(f"{key} is {value}, and is in per cent, such as 103; write '{value}%' if you do mean that")
    return value


def _piecewise(key: str, value: bool | Share) -> float | None:
    if isinstance(value, bool):
        return 0.005 if value else None
    return share(key, value)


def _seconds(key: str, value: float | dt.timedelta | str | None) -> float | None:
    if isinstance(value, dt.timedelta):
        return value.total_seconds()
    if not isinstance(value, str):
        return value
    if value.strip().lower() == "none":
        return None
    if time := re.fullmatch(r"\s*(\d*\.?\d+)\s*(ms|s|m|h|)\s*", value):
        return float(time[1]) * {"ms": 0.001, "m": 60, "h": 3600}.get(time[2], 1)
    raise RequestError(f"{key} is {value!r}; expected seconds, a time such as '5m', or None")


_CONVERSIONS: dict[str, Callable[[str, Any], Any]] = {
    "demand": _demand,
    "margin": share,
    "gap": share,
    "acceptance": share,
    "piecewise": _piecewise,
    "time_limit": _seconds,
}
