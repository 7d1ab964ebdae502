"""The caller's frames as plain columns, for the reader that also reads files."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from ._errors import InputError, Problem

#: The heading of a table that is given as one series of figures.
_FIGURES = {"demand": "demand_mw", "load": "load_mw"}
#: The tables whose rows may have times.
_TIMED = {*_FIGURES, "renewables"}
_DATE = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}|\d{4}-W\d")
_UNIT_HEADINGS = {"unit", "name", "generator"}


@dataclass
class Table:
    """Headings with their cells, the label of each row, and the library that the frame came from."""

    columns: list[tuple[str, list[Any]]]
    labels: Sequence[Any]
    library: str | None = None


def table(name: str, given: Any) -> Table:
    """Take a frame, a dict of columns or, for the demand and the load, one series of figures."""
    if isinstance(given, Mapping):
        columns = [(str(heading), _cells(name, _listed(name, heading, cells))) for heading, cells in given.items()]
        return Table(columns, range(len(columns[0][1]) if columns else 0))
    if name in _FIGURES and (isinstance(given, list | tuple) or type(given).__name__ == "ndarray"):
        return _numbered(table(name, {_FIGURES[name]: given}))
    return _of_frame(name, given)


def _listed(name: str, heading: object, cells: Any) -> list[Any]:
    if isinstance(cells, str | bytes | Mapping) or not isinstance(cells, Iterable):
        raise TypeError(f"{name}: column {heading} is a {type(cells).__name__}; expected a list of cells")
    return list(cells)


def _of_frame(name: str, given: Any) -> Table:
    # It takes longer to import than the command takes to run, and the command has no use for it.
    import narwhals.stable.v2 as nw

    frame = nw.from_native(given, allow_series=True, pass_through=True)
    is_series = isinstance(frame, nw.Series) and name in _FIGURES
    if is_series:
        frame = frame.alias(_FIGURES[name]).to_frame()
    elif isinstance(frame, nw.LazyFrame):
        frame = frame.collect()
    elif not isinstance(frame, nw.DataFrame):
        raise TypeError(f"{name} is a {type(given).__name__}; expected a data frame, a dict of columns or a path")

    columns = []
    for series in frame.iter_columns():
        cells = series.to_list()
        if series.null_count():
            cells = [None if is_null else cell for cell, is_null in zip(cells, series.is_null(), strict=True)]
        columns.append((str(series.name), cells if series.dtype.is_numeric() else _cells(name, cells)))
    index = nw.maybe_get_index(frame)
    if index is not None:
        columns = _index_columns(name, index, {heading.lower() for heading, _ in columns}) + columns
    library = "polars" if frame.implementation.is_polars() else "pandas" if index is not None else None
    found = Table(columns, range(len(frame)) if index is None else index, library)
    return _numbered(found) if is_series and len(columns) == 1 else found


def _index_columns(name: str, index: Any, headings: set[str]) -> list[tuple[str, list[Any]]]:
    """The levels of a pandas index that say something: those with a name, with times, or with the units' names."""
    columns = []
    for number in range(index.nlevels):
        level = index.get_level_values(number)
        if hasattr(level, "to_timestamp"):
            level = level.to_timestamp()
        if name in _TIMED and level.name in (None, "snapshot") and _holds_times(level):
            heading = "date" if _is_weekly(level) else "time"
        elif level.name is not None:
            heading = str(level.name)
        elif level.dtype.kind == "O" and name in ("units", "outages") and not headings & _UNIT_HEADINGS:
            heading = "unit"
        else:
            continue
        if heading.lower() not in headings:
            columns.append((heading, _cells(name, level.to_list())))
    return columns


def _holds_times(level: Any) -> bool:
    """Whether an index has times, dates, or texts that are written as dates."""
    first = level[0] if len(level) else None
    return level.dtype.kind == "M" or isinstance(first, dt.date) or bool(isinstance(first, str) and _DATE.match(first))


def _is_weekly(level: Any) -> bool:
    """Whether each row is a whole week, and so no step of a series."""
    try:
        first, second = (dt.date.fromisoformat(str(label)[:10]) for label in level[:2])
    except ValueError:
        return False
    return abs((second - first).days) == 7


def _numbered(figures: Table) -> Table:
    """One figure for each period, from the first."""
    figures.columns.insert(0, ("period", list(range(1, len(figures.labels) + 1))))
    return figures


def _cells(name: str, cells: list[Any]) -> list[Any]:
    cells = [_of_numpy(cell) for cell in cells]
    # pandas keeps dates as times, so a column in which every time is midnight is one of dates.
    # A log holds instants, and an `end` that was a date would add its whole day to the outage.
    times = (cell for cell in cells if isinstance(cell, dt.datetime) and not _is_missing(cell))
    are_dates = name != "log" and all(time.time() == dt.time() for time in times)
    return [_cell(cell, are_dates) for cell in cells]


def _of_numpy(value: Any) -> Any:
    """A time or a length of time of numpy's as Python's own, which is `None` for NaT."""
    kind = type(value).__name__
    return value.astype(f"{kind}[us]").item() if kind in ("datetime64", "timedelta64") else value


def _is_missing(value: Any) -> bool:
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def _cell(value: Any, are_dates: bool) -> Any:
    if isinstance(value, str | float | int):
        return value
    if _is_missing(value):
        return None
    if isinstance(value, dt.datetime):
        return value.date().isoformat() if are_dates else value.isoformat(" ", "seconds")
    if isinstance(value, dt.timedelta):
        return f"{value.total_seconds() / 3600} hours"
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return "; ".join(map(str, value))
    return value


def labelled(notes: Iterable[tuple[Any, ...]], tables: Mapping[str, Table]) -> list[Problem]:
    """The reader's notes, each with its row's label where it is about a frame."""
    problems = []
    for problem in (Problem(*note) for note in notes):
        labels = tables[problem.file].labels if problem.file in tables else ()
        position = (problem.row or 0) - 2
        problems.append(problem._replace(label=labels[position]) if 0 <= position < len(labels) else problem)
    return problems


@contextmanager
def labelling(tables: Mapping[str, Table]) -> Iterator[None]:
    """Add the rows' labels to any `InputError` about these tables."""
    try:
        yield
    except InputError as error:
        raise InputError(labelled(error.problems, tables)) from None
