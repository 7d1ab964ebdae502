"""All that a system was made of, so that it can be made again: in another process, or with a change."""

from __future__ import annotations

import datetime as dt
import json
import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from . import _native, _tables


@dataclass(frozen=True)
class Recipe:
    """Tables and settings, which take the place of those in the stored files where there are any."""

    #: What `read` found: the name, whether the first file is the system's workbook, and the files.
    stored: tuple[str, bool, list[tuple[str, bytes]]] | None = None
    tables: Mapping[str, _tables.Table] = field(default_factory=dict)
    #: The tables that were given by a path, each with its ending and its bytes.
    files: Mapping[str, tuple[str, bytes]] = field(default_factory=dict)
    settings: Mapping[str, Any] = field(default_factory=dict)
    #: The tables and settings of the stored files that are not wanted.
    removed: frozenset[str] = frozenset()

    def changed(self, tables: Mapping[str, Any], settings: Mapping[str, Any]) -> Recipe:
        """With these in the place of its own. `None` takes one away."""
        paths = {key: Path(value) for key, value in tables.items() if isinstance(value, str | os.PathLike)}
        frames = {
            key: _tables.table(key, value) for key, value in tables.items() if value is not None and key not in paths
        }
        files = {key: (path.suffix or ".csv", path.read_bytes()) for key, path in paths.items()}
        # The reader takes a log only where the settings have a section for it.
        log: dict[str, Any] = {"log": {}} if tables.get("log") is not None else {}
        kept = {key: value for key, value in self.settings.items() if tables.get(key, True) is not None}
        given = {**tables, **settings}
        return Recipe(
            self.stored,
            {key: table for key, table in self.tables.items() if key not in tables} | frames,
            {key: file for key, file in self.files.items() if key not in tables} | files,
            _plain(_merged(log | kept, settings)),
            (self.removed - given.keys()) | {key for key, value in given.items() if value is None},
        )

    def make(self) -> _native.System:
        files = [(key + ending, content) for key, (ending, content) in self.files.items()]
        given = parts(self.tables, files, self.settings)
        with _tables.labelling(self.tables):
            if self.stored is None:
                return _native.System.of_tables(given)
            return _native.System.of_stored(self.stored, given, sorted(self.removed))


def parts(tables: Mapping[str, _tables.Table], files: list[tuple[str, bytes]], settings: Mapping[str, Any]) -> Any:
    """Tables, files and settings as the native half takes them."""
    return [(key, table.columns) for key, table in tables.items()], files, json.dumps(_plain(settings))


def _merged(old: Any, new: Any) -> Any:
    """A section keeps the keys that the new one does not give."""
    if not (isinstance(old, Mapping) and isinstance(new, Mapping)):
        return new
    return {**old, **{key: _merged(old.get(key), value) for key, value in new.items()}}


def _plain(value: Any) -> Any:
    """Settings as JSON can hold them. What it cannot becomes text, for the reader to take or refuse."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items() if item is not None}
    if isinstance(value, list | tuple | set):
        return [_plain(item) for item in value]
    return value if isinstance(value, int) or (isinstance(value, float) and math.isfinite(value)) else day(value)


def day(value: object) -> str:
    """A date or a period as text. A time stands for its day."""
    return str(value.date() if isinstance(value, dt.datetime) else value)
