"""Results as pandas or Polars frames."""

from __future__ import annotations

import datetime as dt
import importlib
import importlib.util
from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypeAlias

from ._errors import RequestError

#: A pandas or a Polars data frame.
Frame: TypeAlias = Any
Library: TypeAlias = Literal["pandas", "polars"]

LIBRARIES = ("pandas", "polars")


def checked(library: str | None) -> str | None:
    """The `frames` keyword, unless it names no library that results can come in."""
    if library not in (None, *LIBRARIES):
        raise RequestError(f"frames: {library!r} is not one of {', '.join(LIBRARIES)}")
    return library


def of_columns(columns: Mapping[str, list[Any]], library: str | None) -> Frame:
    """A frame of this library, or else of the first that is installed."""
    library = library or next((name for name in LIBRARIES if importlib.util.find_spec(name)), None)
    if library is None:
        raise ImportError("a data frame needs pandas or Polars; install one, or use to_dict()")
    module = importlib.import_module(library)
    return module.DataFrame(columns, strict=False) if library == "polars" else module.DataFrame(columns)


def of_rows(rows: Iterable[Mapping[str, Any]], library: str | None, first: Iterable[str] = ()) -> Frame:
    """A frame of a document's rows. The columns `first` are there even where there is no row."""
    rows = list(rows)
    headings = dict.fromkeys([*first, *(heading for row in rows for heading in row)])
    columns = {heading: [row.get(heading) for row in rows] for heading in headings}
    for heading in headings.keys() & {"start_date", "end_date"}:
        columns[heading] = dates(columns[heading], library)
    if "fixed" in columns:
        columns["fixed"] = [bool(cell) for cell in columns["fixed"]]
    return of_columns(columns, library)


def dates(days: Iterable[str | None], library: str | None) -> list[Any]:
    """Days as each library likes them: Polars has a type for dates, and pandas keeps them as times."""
    kind = dt.date if library == "polars" else dt.datetime
    return [kind.fromisoformat(day) if day else None for day in days]
