"""Times a process, and watches its memory and its progress."""

import os
import re
import shutil
import signal
import subprocess
import tempfile
import threading
import time
from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

from bench.errors import BenchmarkError
from bench.measure.records import Point

PROGRESS = re.compile(r"progress \S+ value (\S+) bound (\S+)$")

abandoned = threading.Event()
"""Ends every process that is being watched."""


class AbandonedError(Exception):
    """The benchmark was interrupted, so this run says nothing."""


@dataclass
class Observation:
    code: int = 0
    killed: bool = False
    seconds: float = 0
    megabytes: float = 0
    stdout: str = ""
    last_lines: deque[str] = field(default_factory=lambda: deque(maxlen=3))
    progress: list[Point] = field(default_factory=list)
    memory: list[tuple[float, float]] = field(default_factory=list)


def observe(command: Sequence[str], stdin: Path, kill_at: float, interrupt_at: float | None = None) -> Observation:
    """Runs a command under GNU time, because a direct child of Python reports Python's memory as its own peak."""
    if not (timer := shutil.which("time")):
        raise BenchmarkError("the benchmark needs GNU time; on Debian and Ubuntu, install the package `time`")
    seen, ended = Observation(), threading.Event()
    with tempfile.TemporaryDirectory() as folder, stdin.open("rb") as source:
        peak, pid, stdout = (Path(folder, name) for name in ("peak", "pid", "stdout"))
        wrapped = [timer, "-f", "%M", "-o", str(peak), "sh", "-c", 'echo $$ > "$0"; exec "$@"', str(pid), *command]
        with stdout.open("wb") as sink:
            began = time.perf_counter()
            process = subprocess.Popen(wrapped, stdin=source, stdout=sink, stderr=subprocess.PIPE, process_group=0)
        with process:
            deadlines = kill_at, interrupt_at
            watcher = threading.Thread(target=_watch, args=(seen, process.pid, pid, began, deadlines, ended))
            watcher.start()
            _listen(seen, process.stderr, began)
            seen.code = process.wait()
            seen.seconds = time.perf_counter() - began
        ended.set()
        watcher.join()
        if abandoned.is_set():
            raise AbandonedError
        seen.stdout = stdout.read_text(encoding="utf-8", errors="replace")
        kibibytes = peak.read_text(encoding="utf-8").split()[-1:]
        seen.megabytes = max([*map(_megabytes, kibibytes), *(mb for _, mb in seen.memory)], default=0)
    return seen


def stopwatch(command: Sequence[str], stdin: Path) -> float:
    """The seconds of a command with nothing wrapped around it."""
    with stdin.open("rb") as source:
        began = time.perf_counter()
        subprocess.run(command, stdin=source, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
        return time.perf_counter() - began


def _listen(seen: Observation, stderr: IO[bytes] | None, began: float) -> None:
    for raw in stderr or []:
        line = raw.decode(errors="replace").strip()
        if found := PROGRESS.search(line):
            value, bound = (None if figure == "-" else float(figure) for figure in found.groups())
            seen.progress.append(Point(time.perf_counter() - began, value, bound))
        elif line:
            seen.last_lines.append(line)


def _watch(
    seen: Observation,
    group: int,
    pid: Path,
    began: float,
    deadlines: tuple[float, float | None],
    ended: threading.Event,
) -> None:
    kill_at, interrupt_at = deadlines
    while not ended.wait(0.02):
        seconds = time.perf_counter() - began
        # The process may end at any moment.
        with suppress(OSError, ValueError, IndexError):
            if seconds > kill_at or abandoned.is_set():
                seen.killed = True
                os.killpg(group, signal.SIGKILL)
            child = int(pid.read_text(encoding="utf-8"))
            if interrupt_at is not None and seconds >= interrupt_at:
                interrupt_at = None
                os.kill(child, signal.SIGINT)
            status = Path(f"/proc/{child}/status").read_text(encoding="utf-8")
            megabytes = _megabytes(status.split("VmHWM:")[1].split()[0])
            if not seen.memory or megabytes > 1.01 * seen.memory[-1][1]:
                seen.memory.append((seconds, megabytes))


def _megabytes(kibibytes: str) -> float:
    return int(kibibytes) * 1024 / 1e6
