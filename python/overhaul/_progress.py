"""Runs a search on a thread of its own, so that the caller's can show progress and hear Ctrl-C."""

from __future__ import annotations

import logging
import sys
import threading
import time
from collections.abc import Callable
from typing import Any, NamedTuple

from . import _native

_TICK_SECONDS = 0.1
_LOG = logging.getLogger("overhaul")


class Progress(NamedTuple):
    """How far a search has come.

    Attributes:
        seconds: The time since it began.
        value: That of the best schedule so far.
        bound: No schedule is better than this.
        gap: The distance between the two, as a share of the value.
        explaining: Whether it is proven that no schedule exists, and the search is now for the cause.
    """

    seconds: float
    value: float | None
    bound: float | None
    gap: float | None
    explaining: bool

    def __str__(self) -> str:
        parts = [f"{self.seconds:.1f} s"]
        if self.explaining:
            parts.append("infeasible; looking for the cause and repairs")
        parts += [f"{name} {n:.9g}" for name, n in [("best", self.value), ("bound", self.bound)] if n is not None]
        if self.gap is not None:
            parts.append(f"gap {self.gap:.3%}")
        return "  ".join(parts)


class SimulationProgress(NamedTuple):
    """How far a simulation has come.

    Attributes:
        seconds: The time since it began.
        years: How many times the horizon has been played.
        lolh: The hours of lost load, as a mean of those years.
        error: Its standard error.
        done: About what share of the work is done.
    """

    seconds: float
    years: int
    lolh: float | None
    error: float | None
    done: float

    def __str__(self) -> str:
        lolh = "" if self.lolh is None else f"  LOLH {self.lolh:.4g} ± {self.error:.2g}"
        return f"{self.seconds:.1f} s  {self.done:.0%}  {self.years} years{lolh}"


class _Line:
    """A line on standard error that each tick writes over."""

    def __init__(self) -> None:
        self.width = 0

    def __call__(self, progress: Progress | SimulationProgress) -> None:
        text = f"{progress}  (an interrupt stops it and keeps what it has)"
        self.width = max(self.width, len(text))
        print("\r" + text.ljust(self.width), end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self.width:
            print("\r" + " " * self.width, end="\r", file=sys.stderr, flush=True)


class _Worker(threading.Thread):
    """The search, with its result or its error."""

    def __init__(self, work: Callable[[], _native.Finding]) -> None:
        super().__init__(name="overhaul", daemon=True)
        self.work, self.done = work, threading.Event()
        self.result: _native.Finding | BaseException

    def run(self) -> None:
        try:
            self.result = self.work()
        except BaseException as error:
            self.result = error
        finally:
            self.done.set()


def watch(
    work: Callable[[], _native.Finding],
    settings: _native.Settings | _native.SimulationSettings,
    progress: bool | Callable[[Any], object] | None,
) -> tuple[_native.Finding, bool]:
    """Do the work, and say whether it was stopped early.

    The first Ctrl-C stops the search, which then returns its best. A second one is raised as usual.
    """
    if progress is None:
        progress = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    line, worker, began, stopped = _Line(), _Worker(work), time.monotonic(), False
    show = progress if callable(progress) else line if progress else None
    _native.enable_log(_LOG.isEnabledFor(logging.INFO))
    try:
        worker.start()
        while not worker.done.is_set():
            try:
                if not worker.done.wait(_TICK_SECONDS) and show:
                    stopped |= show(_progress(time.monotonic() - began, settings)) is True
                _pass_on_log()
            except KeyboardInterrupt:
                if stopped:
                    raise
                stopped = True
            if stopped:
                settings.stop()
    finally:
        settings.stop()
        line.clear()
    _pass_on_log()
    if isinstance(worker.result, BaseException):
        raise worker.result
    return worker.result, stopped


def _progress(seconds: float, settings: _native.Settings | _native.SimulationSettings) -> Progress | SimulationProgress:
    if isinstance(settings, _native.SimulationSettings):
        return SimulationProgress(seconds, *settings.progress())
    return Progress(seconds, *settings.progress())


def _pass_on_log() -> None:
    for text in _native.take_log():
        _LOG.info("%s", text)
