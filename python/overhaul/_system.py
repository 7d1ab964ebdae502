"""A fleet with its demand and its rules."""

from __future__ import annotations

import datetime as dt
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Literal, TypeAlias

from . import _native, _tables
from ._errors import InputError, warn
from ._frames import Library, checked
from ._recipe import Recipe

#: A data frame, a dict of columns, or the path of a file.
Tabular: TypeAlias = Any
PathLike: TypeAlias = str | os.PathLike[str]


class System:
    """A fleet with its demand and its rules, made of data frames. It never changes, and threads may share it.

    It can be pickled, and then holds all its tables, so that another machine needs none of its files.

    Each table is a pandas or Polars frame, a dict of columns, or the path of a file. It has the columns of the file of
    the same name, and is read in the same way. A cell may also hold a list, a date or a `timedelta`, and a pandas
    index counts as a column where it has a name, or holds times or the units' names.

        >>> import overhaul
        >>> units = {"unit": ["North", "South"], "capacity_mw": [100, 80], "duration": [2, 1]}
        >>> overhaul.System(units=units, demand=[150, 70, 60, 75], start_date="2027-01-04")
        <System: 2 units, 180 MW; 2 outages; 4 weeks from 4 Jan 2027; peak 150 MW>

    Args:
        units: The generating units, with `unit` and `capacity_mw`. A row with a `duration` also asks for an outage.
        demand: The peak demand of each period. A list or a series of MW will do.
        load: The load through each period, such as hour by hour. With it, `demand` may be left out.
        outages: Outages that stand apart from the units, requested or fixed.
        ratings: Capacities that hold for a part of the horizon.
        renewables: The output of wind and sun, where it is not in `load`.
        ties: The limits of the lines between areas.
        exclusions: Groups of units of which only so many may be out at once.
        precedence: Outages that must follow one another.
        together: Outages that must coincide.
        blackouts: Periods in which units must stay in service.
        caps: Limits on the MW out, the units out or the starts in each period, week, month or season.
        costs: What it costs for an outage to start in some periods, for the objective `own`.
        log: Past outages, from which blank failure rates and ages are estimated.
        name: What reports call the system.
        period: The length of a period; a week by default.
        start_date: The first day of period 1. With it, tables and results may have dates.
        end_date: The last day of the horizon.
        horizon: The number of periods; by default, those that the demand or the load covers.
        safety_margin: The share of demand that must be in service above it, such as 0.15; `"none"` drops that rule.
        reserve_mw: The MW that must be in service on top of that.
        imports_mw: Firm supply from outside.
        crew: The people that outages may use at once.
        now: Today, as a period or a date, where the outages have a `standing_start`.
        objective: What is optimised where a call names no objective.
        start_days: The weekdays on which outages may start, such as `["Mon", "Tue"]`.
        confidence: The chance with which each outage is to end within its buffer, such as 0.9.
        tolerate: Whether a limit may stay broken where the load and the outages that cannot move break it.
        open_end: Whether an outage whose `latest` says so may run on past the horizon.
        lost_load_cost: What the `production` objective counts for a MWh that is not served.
        currency: The name or sign of the money that costs are in.
        settings: Anything else that `system.toml` can say, such as `{"units": {"columns": {"unit": "Set"}}}`.
        frames: The library whose frames results give; by default, that of the tables.
        strict: Whether a warning of the reader is an error.
        **others: The other plain keys of `system.toml`, such as `limit_cranes=2` or `turnaround_crew=1`.

    Raises:
        InputError: With every fault in the tables, each with its row and column.
    """

    def __init__(
        self,
        units: Tabular,
        demand: Tabular = None,
        *,
        load: Tabular = None,
        outages: Tabular = None,
        ratings: Tabular = None,
        renewables: Tabular = None,
        ties: Tabular = None,
        exclusions: Tabular = None,
        precedence: Tabular = None,
        together: Tabular = None,
        blackouts: Tabular = None,
        caps: Tabular = None,
        costs: Tabular = None,
        log: Tabular = None,
        name: str | None = None,
        period: Literal["week", "day"] | None = None,
        start_date: dt.date | str | None = None,
        end_date: dt.date | str | None = None,
        horizon: int | None = None,
        safety_margin: float | str | None = None,
        reserve_mw: float | None = None,
        imports_mw: float | None = None,
        crew: float | None = None,
        now: int | dt.date | str | None = None,
        objective: str | None = None,
        start_days: Iterable[str] | None = None,
        confidence: float | str | None = None,
        tolerate: bool | None = None,
        open_end: bool | None = None,
        lost_load_cost: float | None = None,
        currency: str | None = None,
        settings: Mapping[str, Any] | None = None,
        frames: Library | None = None,
        strict: bool = False,
        **others: Any,
    ) -> None:
        given = _stated(
            units=units,
            demand=demand,
            load=load,
            outages=outages,
            ratings=ratings,
            renewables=renewables,
            ties=ties,
            exclusions=exclusions,
            precedence=precedence,
            together=together,
            blackouts=blackouts,
            caps=caps,
            costs=costs,
            log=log,
        )
        keys = _stated(
            name=name,
            period=period,
            start_date=start_date,
            end_date=end_date,
            horizon=horizon,
            safety_margin=safety_margin,
            reserve_mw=reserve_mw,
            imports_mw=imports_mw,
            crew=crew,
            now=now,
            objective=objective,
            start_days=start_days,
            confidence=confidence,
            tolerate=tolerate,
            open_end=open_end,
            lost_load_cost=lost_load_cost,
            currency=currency,
        )
        _refuse_unknown(others)
        self._make(Recipe().changed(given, {**(settings or {}), **keys, **_stated(**others)}), frames, strict)
        self._inputs = _paths(given)

    def _make(self, recipe: Recipe, library: str | None, strict: bool) -> None:
        library = library or next((table.library for table in recipe.tables.values() if table.library), None)
        self._adopt(recipe.make(), recipe, library, strict)

    def _adopt(self, native: _native.System, recipe: Recipe, library: str | None, strict: bool) -> None:
        doubts = _tables.labelled(native.warnings(), recipe.tables)
        if strict and doubts:
            raise InputError(doubts)
        self._native, self._recipe, self._library = native, recipe, checked(library)
        #: The warnings that arose in Python, which the native reports do not know of.
        self._remarks: list[str] = []
        self._warnings = warn(doubts)

    def replace(
        self,
        *,
        settings: Mapping[str, Any] | None = None,
        frames: Library | None = None,
        strict: bool = False,
        **changes: Any,
    ) -> System:
        """A copy with other tables or settings, under the keywords that `System` takes. `None` takes one away.

        It is read afresh, so what followed from an old table follows from the new one. A new table is read under the
        settings' section for the old one, such as its headings.

            >>> import overhaul
            >>> overhaul.read("unit21").replace(name="Lean", crew=18).name
            'Lean'

        Raises:
            InputError: With every fault in the tables.
        """
        types = System.__init__.__annotations__
        _refuse_unknown(changes.keys() - types.keys())
        tables = {key: value for key, value in changes.items() if types.get(key) == "Tabular"}
        keys = {key: value for key, value in changes.items() if key not in tables}
        system = System.__new__(System)
        system._make(self._recipe.changed(tables, {**(settings or {}), **keys}), frames or self._library, strict)
        system._inputs, system._remarks = self._inputs + _paths(tables), self._remarks
        return system

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "_native"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._native = self._recipe.make()

    def __deepcopy__(self, _: object = None) -> System:
        return self

    __copy__ = __deepcopy__

    @property
    def name(self) -> str:
        """What reports call the system."""
        return self._native.name()

    @property
    def horizon(self) -> int:
        """The number of periods."""
        return self._native.horizon()

    @property
    def warnings(self) -> list[str]:
        """What was left out, rounded or taken for granted in reading it."""
        return self._remarks + self._warnings

    def __str__(self) -> str:
        return self._native.summary()

    def __repr__(self) -> str:
        return f"<System: {self}>"


def read(path: PathLike, *, frames: Library | None = None, strict: bool = False) -> System:
    """Read a system from a folder of CSV files or a workbook, or take a built-in one by name, such as `ieee-rts`.

    Args:
        path: The folder, the workbook or the name.
        frames: The library whose frames results give; pandas where it is installed, and else Polars.
        strict: Whether a warning of the reader is an error.

    Raises:
        InputError: With every fault in the files, each with its row and column.
    """
    system, (native, stored) = System.__new__(System), _native.System.read(os.fspath(path))
    system._adopt(native, Recipe(stored), frames, strict)
    _, is_workbook, files = stored
    folder = Path(path).parent if is_workbook else Path(path)
    system._inputs = [(folder / name).resolve() for name, content in files if content]
    return system


#: The keys of `system.toml` that `System` takes without naming them.
_OTHER_KEYS = ["decimal_mark", "date_order", "date_rounding", "time_zone", "groups", "seasons"]


def _stated(**keywords: Any) -> dict[str, Any]:
    return {key: value for key, value in keywords.items() if value is not None}


def _paths(tables: Mapping[str, Any]) -> list[Path]:
    return [Path(table).resolve() for table in tables.values() if isinstance(table, str | os.PathLike)]


def _refuse_unknown(others: Iterable[str]) -> None:
    for key in others:
        if key not in _OTHER_KEYS and not key.startswith(("limit_", "turnaround_")):
            raise unknown_keyword("System", key, [*System.__init__.__annotations__, *_OTHER_KEYS])


def unknown_keyword(function: str, key: str, known: Iterable[str]) -> TypeError:
    """The error for a keyword that a function does not take, with the nearest one that it does."""
    import difflib

    hint = "".join(f"; did you mean {near!r}?" for near in difflib.get_close_matches(key, list(known), 1))
    return TypeError(f"{function}() got an unexpected keyword argument {key!r}{hint}")
