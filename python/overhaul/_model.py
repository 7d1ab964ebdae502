"""The mixed-integer model, with rows of one's own."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _frames, _keywords, _native
from ._errors import RequestError
from ._frames import Frame
from ._keywords import Goal
from ._recipe import day
from ._results import Outcome
from ._study import _Call
from ._system import PathLike, System

if TYPE_CHECKING:
    from typing_extensions import Unpack

#: A unit's name, the number of its outage from 1, and a period or a date.
Start: TypeAlias = tuple[Any, int, int | dt.date | str]
_Row: TypeAlias = tuple[str, list[tuple[str, int, str, float]], float | None, float | None]


def model(system: System, objective: Goal | None = None, **keywords: Unpack[_keywords.Export]) -> Model:
    """Build the mixed-integer model, to add rows to it and then solve or save it.

    Args:
        system: The fleet.
        objective: As in `solve`.
        **keywords: Those of `export`.
    """
    return Model(system, objective, keywords)


class Model:
    """A system's mixed-integer model. It has a binary variable for each start of each outage that the rules allow."""

    def __init__(self, system: System, objective: Goal | None, keywords: Mapping[str, Any]) -> None:
        self._recipe = system, objective, dict(keywords)
        self._call = call = _Call("model", system, keywords, _keywords.Export, [objective])
        settings = call.settings()
        self._native = _native.Model(call.native, call.objectives[0], settings)
        self._rows: list[_Row] = []

    @cached_property
    def starts(self) -> Frame:
        """A row for each variable: `unit`, `outage`, `start`, its name `column` in a file, and its `cost`.

        The model always minimises, so the costs of an objective that is maximised are negated.
        """
        headings = ("unit", "outage", "start", "column", "cost")
        rows = (dict(zip(headings, row, strict=True)) for row in self._native.starts())
        return _frames.of_rows(rows, self._call.context.library, headings)

    def add_row(
        self, name: str, terms: Mapping[Start, float], *, lower: float | None = None, upper: float | None = None
    ) -> None:
        """Hold the sum of each factor times its variable between two bounds.

        Args:
            name: What a file calls the row.
            terms: The factors, by `(unit, outage, start)`. A start that the rules forbid has no variable, and counts 0.
            lower: The least that the sum may be.
            upper: The most that it may be.

        Raises:
            RequestError: Where there is no bound, or the system has no such unit, outage or period.
        """
        if lower is None and upper is None:
            raise RequestError(f"row {name!r} has no bound; expected `lower`, `upper` or both")
        if strangers := [key for key in terms if not (isinstance(key, tuple) and len(key) == 3)]:
            raise TypeError(f"row {name!r} has the key {strangers[0]!r}; expected (unit, outage, start)")
        listed = [(str(unit), outage, day(start), factor) for (unit, outage, start), factor in terms.items()]
        self._native.add_row(name, listed, lower, upper)
        self._rows.append((name, listed, lower, upper))

    def solve(self, **keywords: Unpack[_keywords.Solver]) -> Outcome:
        """Find the best schedule that also keeps the rows that were added. The checker holds it to those too.

        Args:
            **keywords: Those of `overhaul.solve` from `time_limit` on, but for `formulation` and `piecewise`.
        """
        call = self._call.again("solve", keywords, _keywords.Solver)
        call.add_input("rows", repr(self._rows).encode())
        return call.search(Outcome, lambda settings: self._native.solve(call.native, settings))

    def save(self, *paths: PathLike) -> list[str]:
        """Write the model to each file, whose name ends in `.lp` or `.mps`, and return what `export` does."""
        return self._native.save([self._call.context.output(path) for path in paths])

    def __getstate__(self) -> tuple[Any, ...]:
        return self._recipe, self._rows

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        Model.__init__(self, *state[0])
        for row in state[1]:
            self._native.add_row(*row)
            self._rows.append(row)

    def __repr__(self) -> str:
        return f"<Model: {self._call.objectives[0]}, {len(self._native.starts())} starts, {len(self._rows)} added rows>"
