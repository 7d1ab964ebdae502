"""What can go wrong. A system with no schedule is an outcome, and no error."""

import os
import sys
import warnings
from collections.abc import Iterable
from typing import Any, NamedTuple


class Problem(NamedTuple):
    """One fault or doubt in a table.

    Attributes:
        file: The file, or for a frame the keyword under which it was given.
        row: The row as a spreadsheet counts it, where the headings are row 1.
        column: The column's heading, or the setting's name.
        text: What the cell holds.
        message: The cause, and what was expected.
        label: In a frame, the same row's index label, or its position from 0 where there is no index.
    """

    file: str
    row: int | None
    column: str | None
    text: str | None
    message: str
    label: Any = None

    def __str__(self) -> str:
        place = self.file
        if self.row is not None:
            place += f", row {self.row}"
        if self.label is not None:
            place += f" (index {self.label})"
        if self.column is not None:
            place += f", column {self.column}"
        return f"{place}: {self.message}" if self.text is None else f"{place}: {self.text!r}: {self.message}"


class OverhaulError(Exception):
    """The base of this package's errors. A file that cannot be opened or written raises `OSError` instead."""


class InputError(OverhaulError, ValueError):
    """The tables have faults.

    Attributes:
        problems: Every fault that was found.
        file: The first one's file or table.
        row: The first one's row, where the headings are row 1.
        label: The first one's index label, in a frame.
        column: The first one's column.
    """

    def __init__(self, problems: Iterable[tuple[Any, ...]]) -> None:
        self.problems = [Problem(*problem) for problem in problems]
        super().__init__(self.problems)
        first = self.problems[0]
        self.file, self.row, self.label, self.column = first.file, first.row, first.label, first.column

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class MissingDataError(OverhaulError, ValueError):
    """The `objective` needs a `column` that the system lacks."""

    def __init__(self, message: str, objective: str, column: str) -> None:
        super().__init__(message, objective, column)
        self.objective, self.column = objective, column

    def __str__(self) -> str:
        return str(self.args[0])


class RequestError(OverhaulError, ValueError):
    """A keyword is out of range, or the keywords do not go together."""


class TooLargeError(OverhaulError, ValueError):
    """The request is past one of the documented limits on size."""


class InternalError(OverhaulError, RuntimeError):
    """A fault in this package or in a solver."""


class OverhaulWarning(UserWarning):
    """Something was left out, rounded or taken for granted. Reports repeat these warnings."""


def warn(messages: Iterable[object]) -> list[str]:
    """Issue each message as a warning about the caller's own line, and return them as text."""
    package = os.path.dirname(__file__) + os.sep
    level, frame = 1, sys._getframe()
    while frame.f_back is not None and frame.f_code.co_filename.startswith(package):
        level, frame = level + 1, frame.f_back
    texts = [str(message) for message in messages]
    for text in texts:
        warnings.warn(text, OverhaulWarning, stacklevel=level)
    return texts
