"""A search leaves Python free: other threads run, progress shows, and Ctrl-C keeps the best schedule."""

import logging
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import pytest

import overhaul

#: A search that finds a schedule at once, and would go on for days.
ENDLESS: dict[str, Any] = {"method": "anneal", "iterations": 10**15, "time_limit": None, "threads": 1}


def test_two_threads_solve_side_by_side() -> None:
    system, has_schedule = overhaul.read("ieee-rts"), [threading.Event(), threading.Event()]

    def solve(me: int) -> overhaul.Outcome:
        # Neither search ends until both have a schedule, so one that waited for the other would never end.
        def watch(progress: overhaul.Progress) -> bool:
            if progress.value is not None:
                has_schedule[me].set()
            return all(event.is_set() for event in has_schedule) or progress.seconds > 60

        return overhaul.solve(system, progress=watch, seed=me, **ENDLESS)

    with ThreadPoolExecutor(2) as pool:
        outcomes = list(pool.map(solve, range(2)))
    assert all(outcome.stop == "interrupted" and outcome.seconds < 60 for outcome in outcomes)
    assert all(overhaul.check(system, outcome).feasible for outcome in outcomes)


def test_ctrl_c_keeps_the_best_schedule() -> None:
    script = (
        "import overhaul, signal\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        f"outcome = overhaul.solve(overhaul.read('ieee-rts'), progress=True, **{ENDLESS})\n"
        "print(outcome.status, outcome.stop, len(outcome.schedule))"
    )
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        try:
            assert child.stderr is not None
            shown = b""
            while b"  best " not in shown:
                shown += (byte := child.stderr.read(1))
                assert byte, shown
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=60)[0].split() == [b"feasible", b"interrupted", b"32"]
        finally:
            child.kill()


def test_python_ends_cleanly_after_a_solver_was_left_behind() -> None:
    script = "import overhaul; overhaul.solve(overhaul.read('eskom'), solver='highs', formulation='xy', time_limit=1.5)"
    assert subprocess.run([sys.executable, "-c", script], check=False, timeout=120).returncode == 0


def test_an_error_in_the_progress_function_ends_the_search() -> None:
    with pytest.raises(ZeroDivisionError):
        overhaul.solve(overhaul.read("ieee-rts"), progress=lambda _: 1 / 0, **ENDLESS)
    for thread in threading.enumerate():
        if thread.name == "overhaul":
            thread.join(60)
            assert not thread.is_alive()


def test_the_search_logs_through_logging(small: overhaul.System, caplog: pytest.LogCaptureFixture) -> None:
    overhaul.solve(small)
    assert not caplog.records
    with caplog.at_level(logging.INFO, "overhaul"):
        overhaul.solve(small)
    assert any(record.message.startswith("progress") for record in caplog.records)
