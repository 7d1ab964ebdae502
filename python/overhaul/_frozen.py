"""A result as it is pickled: every form of its report, already written.

The native result cannot be taken apart, and this needs no search and no system to open it again.
"""

from __future__ import annotations

import os
import tempfile
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from . import _native
from ._errors import RequestError

FORMATS = ("csv", "json", "xlsx", "html", "svg")


@dataclass(frozen=True)
class Availability:
    """By unit and then by period, the share of capacity that is in service."""

    shares: list[list[float]]
    units: list[str]
    horizon: int
    period: str
    #: Of each period; empty where the system has no dates.
    first_days: list[str]


class Frozen:
    """Answers as a native finding does. The warnings that it is given are already in its files."""

    def __init__(self, finding: _native.Finding, warnings: list[str]) -> None:
        self._headline, self._text, self._warnings = finding.headline(), finding.text(), finding.warnings()
        self._availability = finding.availability()
        self._outcomes = [Frozen(outcome, warnings) for outcome in finding.outcomes()]
        #: Each format's bytes, or why there are none.
        self._files: dict[str, bytes | str] = {}
        for ending in FORMATS:
            try:
                self._files[ending] = zlib.compress(finding.render(ending, warnings), 1)
            except RequestError as error:
                self._files[ending] = str(error)

    def headline(self) -> str:
        return self._headline

    def text(self) -> str:
        return self._text

    def warnings(self) -> set[str]:
        return self._warnings

    def has_schedule(self) -> bool:
        return self._availability is not None

    def availability(self) -> tuple[list[list[float]], list[str], int, str, list[str]] | None:
        return self._availability

    def outcomes(self) -> list[Frozen]:
        return self._outcomes

    def render(self, ending: str, _: list[str]) -> bytes:
        file = self._files.get(ending, f"expected a name that ends in one of .{', .'.join(FORMATS)}")
        if isinstance(file, str):
            raise RequestError(file)
        return zlib.decompress(file)

    def save(self, path: str, warnings: list[str]) -> None:
        """Write the file whole or not at all."""
        content, target = self.render(Path(path).suffix.lower().lstrip("."), warnings), Path(path).resolve()
        with tempfile.TemporaryDirectory(dir=target.parent) as folder:
            (draft := Path(folder, "draft")).write_bytes(content)
            os.replace(draft, target)


Finding: TypeAlias = _native.Finding | Frozen
