"""What the peer programs share: `python -m bench.peers.NAME MODEL SOLUTION THREADS SECONDS` prints one `Answer`.

It imports next to nothing, because start-up counts in a peer's time.
"""

import json
import sys
import time
from collections.abc import Callable, Iterable
from typing import NamedTuple

INFINITE = 1e19
"""Solvers write infinity as 1e20 or more."""


class Answer(NamedTuple):
    finished: bool
    """Whether the solver says that it proved the optimum, or that there is no solution."""
    bound: float
    chosen: Iterable[str]
    """The variables that are 1. There are none without a solution."""
    working: float | None = None
    """The seconds inside the solver, where Python also had to translate the model."""


def progress(value: float, bound: float) -> None:
    """Prints the line that `overhaul solve --verbose` prints. The benchmark stamps it with its own clock."""
    shown = [repr(figure) if abs(figure) < INFINITE else "-" for figure in (value, bound)]
    print(f"progress - value {shown[0]} bound {shown[1]}", file=sys.stderr, flush=True)


def serve(solve: Callable[[str, int, float], Answer]) -> None:
    model, solution, threads, seconds = sys.argv[1:]
    began = time.perf_counter()
    finished, bound, chosen, working = solve(model, int(threads), float(seconds))
    working = working or time.perf_counter() - began
    if starts := [name for name in chosen if name.startswith("x_")]:
        with open(solution, "w", encoding="utf-8") as file:  # noqa: PTH123
            file.writelines(f"{name} 1\n" for name in starts)
    print(json.dumps({"finished": finished, "bound": bound if abs(bound) < INFINITE else None, "working": working}))
