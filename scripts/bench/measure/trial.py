"""One run: time it, check its schedule, and decide what it has proven."""

import os
import platform
import statistics
import time
from functools import cache
from pathlib import Path

from bench.errors import BenchmarkError
from bench.measure.contenders import CONTENDERS, Claim
from bench.measure.process import observe, stopwatch
from bench.measure.records import OURS, TOLERANCE, Point, Result, Run
from bench.measure.workshop import Workshop

GRACE = 15
"""The seconds past its cap at which a process is killed."""
BRIEF = 1.0
"""A proof that takes fewer seconds is timed again, and the median is taken."""
REPEATS = 5


def trial(shop: Workshop, run: Run) -> Result:
    contender = CONTENDERS[run.contender]
    with shop.desk() as name:
        desk = Path(name)
        command, stdin = contender.prepare(shop, run, desk)
        seen = observe(command, stdin, run.cap + GRACE, run.cap if run.interrupt else None)
        result = Result(run, "unknown", seen.seconds, seen.seconds, seen.megabytes)
        result.version, result.machine, result.ended = contender.version(shop), machine(), time.time()
        if run.traced:
            # An exported model always minimises.
            sign = 1 if run.contender == OURS else run.case.sign
            result.progress = [
                Point(t, value and sign * value, bound and sign * bound) for t, value, bound in seen.progress
            ]
            result.memory = seen.memory
        if seen.killed:
            result.note = f"killed {GRACE} s after its cap"
            return result
        try:
            settle(shop, result, contender.read(shop, run, desk, seen.stdout))
        except (BenchmarkError, LookupError, OSError, ValueError) as error:
            result.status = "error"
            result.note = f"exit code {seen.code}: {' '.join(seen.last_lines) if seen.code else error}"
        if result.status == "optimal" and result.seconds < BRIEF and not (run.traced or run.interrupt):
            in_python = result.working < result.seconds
            result.seconds = statistics.median(stopwatch(command, stdin) for _ in range(REPEATS))
            result.working = min(result.working, result.seconds) if in_python else result.seconds
    return result


def settle(shop: Workshop, result: Result, claim: Claim) -> None:
    """A solver's `optimal` counts only where the checker's score meets its bound, which an approximation need not."""
    case = result.run.case
    result.working = claim.working or result.seconds
    if claim.schedule is None:
        result.status, result.bound = ("infeasible", None) if claim.finished else ("unknown", claim.bound)
        return
    assessment = shop.check(case, claim.schedule)
    result.bound = claim.bound
    if not assessment["feasible"]:
        result.status, result.note = "invalid", assessment["violations"][0]["message"]
        return
    result.scores, result.value = assessment["scores"], assessment["scores"][case.objective]
    closed = result.gap is not None and result.gap <= TOLERANCE
    result.status = "optimal" if claim.finished and closed else "feasible"
    if claim.finished and not closed:
        result.note = "it solved its model, whose bound does not meet the checker's score"
    if case.beats(claim.value, result.value, 1e-9) or case.beats(result.value, claim.value, 1e-9):
        result.status, result.note = "invalid", f"it reports {claim.value}, and the checker {result.value}"


@cache
def machine() -> str:
    def field(file: str, name: str) -> str:
        lines = Path(file).read_text(encoding="utf-8").splitlines()
        return next((line.partition(":")[2].strip() for line in lines if line.startswith(name)), "")

    processor = field("/proc/cpuinfo", "model name") or "unnamed processor"
    gigabytes = int(field("/proc/meminfo", "MemTotal").split()[0]) * 1024 / 1e9
    system = f"{platform.system()} {platform.machine()}"
    return f"{processor}, {os.cpu_count()} cores, {gigabytes:.0f} GB, {system}, Python {platform.python_version()}"
