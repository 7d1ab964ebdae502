"""OR-Tools CP-SAT on the model that a scheduling expert would write.

Each outage has a whole-numbered start, and an interval for each level stretch of what it needs. Each limit is a
cumulative constraint. The rules come from the folder `system` beside the exported model, which gives only the starts
that are allowed and the cost of each.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby, pairwise
from pathlib import Path
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from bench.fleet import folder
from bench.fleet.system import System, Unit
from bench.peers import cpsat, mps
from bench.peers.protocol import Answer, serve


class Task(NamedTuple):
    name: str
    unit: Unit
    duration: int
    crew: tuple[float, ...]
    start: Any


def solve(path: str, threads: int, seconds: float) -> Answer:
    system = folder.read_system(Path(path).with_name("system"))
    columns, _ = mps.read(Path(path).read_text(encoding="utf-8").splitlines())
    costs: dict[str, dict[int, float]] = defaultdict(dict)
    constant = 0.0
    for name, column in columns.items():
        if name.startswith("x_"):
            stem, _, number = name.rpartition(".")
            costs[stem][int(number)] = column.cost
        elif column.cost and column.lower != column.upper:
            raise ValueError(f"{name} has a cost, and is no start")
        else:
            constant += column.cost * float(column.lower)

    model, tasks, terms = cp_model.CpModel(), [], []
    for (unit, _, outage), (name, by_start) in zip(system.outages(), costs.items(), strict=True):
        start = model.new_int_var_from_domain(cp_model.Domain.from_values(list(by_start)), name)
        tasks.append(Task(name, unit, outage.duration, outage.crew, start))
        # Costs on "starts no sooner than" prove several times as fast as costs on each start, or as an element rule.
        constant += by_start[min(by_start)]
        for before, period in pairwise(sorted(by_start)):
            is_reached = model.new_bool_var("")
            model.add(start >= period).only_enforce_if(is_reached)
            model.add(start < period).only_enforce_if(~is_reached)
            terms.append((by_start[period] - by_start[before]) * is_reached)
    _add_rules(model, system, tasks)
    model.minimize(sum(terms) + constant)
    return cpsat.run(model, threads, seconds, lambda value: [f"{task.name}.{value(task.start)}" for task in tasks])


def _add_rules(model: Any, system: System, tasks: list[Task]) -> None:
    for first, second in pairwise(tasks):
        if first.unit is second.unit:
            model.add(second.start >= first.start + first.duration)
    spare = [system.capacity - demand * (1 + system.margin) for demand in system.demand]
    _add_limit(model, spare, [(task, [task.unit.capacity] * task.duration) for task in tasks])
    if system.crew is not None:
        _add_limit(model, [system.crew] * system.horizon, [(task, task.crew) for task in tasks])
    for group in system.groups:
        members = [(task, [1] * task.duration) for task in tasks if task.unit.name in group.units]
        _add_limit(model, [group.limit] * system.horizon, members)


def _add_limit(model: Any, rooms: Sequence[float], needs: Sequence[tuple[Task, Sequence[float]]]) -> None:
    """A cumulative constraint has one capacity, so fixed intervals fill what a period lacks of the greatest room."""
    scale = math.lcm(*(Fraction(str(need)).denominator for _, profile in needs for need in profile))
    whole = [math.floor((room + mps.TOLERANCE) * scale) for room in rooms]
    capacity = max(whole)
    profiles = [(task.start, [round(need * scale) for need in profile]) for task, profile in needs]
    intervals, heights = [], []
    for start, profile in [*profiles, (1, [capacity - room for room in whole])]:
        offset = 0
        for height, stretch in groupby(profile):
            length = len(list(stretch))
            if height:
                intervals.append(model.new_fixed_size_interval_var(start + offset, length, ""))
                heights.append(height)
            offset += length
    model.add_cumulative(intervals, heights, capacity)


if __name__ == "__main__":
    serve(solve)
