"""Failure rates from an outage log."""

from __future__ import annotations

import datetime as dt
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Literal

from . import _native, _tables
from ._errors import InputError, warn
from ._frames import Library, checked
from ._recipe import parts
from ._results import Context, Rates
from ._study import several
from ._system import PathLike, Tabular


def rates(
    log: Tabular,
    *,
    from_: dt.date | str | None = None,
    to: dt.date | str | None = None,
    period: Literal["week", "day"] | None = None,
    unit: str | Iterable[str] = (),
    settings: Mapping[str, Any] | PathLike | None = None,
    frames: Library | None = None,
    strict: bool = False,
) -> Rates:
    """Estimate each unit's failure rate, forced outage rate and age from its past outages, and test for trends.

    Args:
        log: A row for each outage, with `unit`, `start`, `end` and `kind` (forced or planned). A frame, a dict of
            columns, a file, or a list of files that are read end to end.
        from_: The instant from which the log is complete; by default its first time.
        to: The instant up to which it is complete; by default its last time.
        period: What rates and ages are counted in; weeks by default.
        unit: The units to report; all by default.
        settings: A TOML file with a `[log]` section, or the same as a dict: `{"log": {"time_zone": "Europe/Paris"}}`.
        frames: The library whose frames the result gives; by default, that of the log.
        strict: Whether a warning of the reader is an error.

    Raises:
        InputError: With every fault in the log, each with its row and column.
    """
    listed = log if isinstance(log, list | tuple) else [log]
    paths = [Path(path) for path in listed] if all(isinstance(path, str | os.PathLike) for path in listed) else []
    tables = {} if paths else {"log": _tables.table("log", log)}
    files = [(path.name, path.read_bytes()) for path in paths]
    if isinstance(settings, str | os.PathLike):
        paths.append(Path(settings))
        files.append(("system.toml", paths[-1].read_bytes()))
        settings = None
    library = checked(frames or (tables["log"].library if tables else None))
    span, names = (_instant(from_), _instant(to)), [str(name) for name in several(unit)]
    with _tables.labelling(tables):
        finding, notes = _native.rates(parts(tables, files, settings or {}), span, period, names)
    doubts = _tables.labelled(notes, tables)
    if strict and doubts:
        raise InputError(doubts)
    warn(doubts)
    return Rates(finding, Context(library, [], [path.resolve() for path in paths]))


def _instant(time: dt.date | str | None) -> str | None:
    if isinstance(time, dt.datetime):
        return time.isoformat(" ", "seconds")
    return None if time is None else str(time)
