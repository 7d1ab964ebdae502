"""HiGHS and CP-SAT on a coordinator's year: `python -m bench.peers.requests SOLVER UNITS SEED CONFIDENCE SECONDS`.

It prints one line of JSON if it has a proof within so many seconds of CPU time in the solver, and is killed if not.
A peer first tries to grant every request, which saves it a stage in most years. Only where that is impossible does it
find the least priority to decline, and then the least deviation with that held.
"""

import json
import signal
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import groupby, pairwise
from typing import Any

from bench.fleet.requests import Limit, Request, Year, invent

Plan = dict[Request, int]
"""The starts of the requests that are granted."""


class Clock:
    """Counts CPU time only while a solver runs, and ends the process when it is spent."""

    def __init__(self, seconds: float) -> None:
        self.left = seconds

    @contextmanager
    def running(self) -> Iterator[None]:
        signal.setitimer(signal.ITIMER_PROF, self.left)
        yield
        self.left = signal.setitimer(signal.ITIMER_PROF, 0)[0]


def footprint(limit: Limit, request: Request, start: int, days: int) -> dict[int, int]:
    amount, span = limit.uses.get(request, (0, 0))
    amounts: dict[int, int] = defaultdict(int)
    for day in range(start, min(start + span, days)):
        if (row := limit.rows[day] if limit.rows else day) is not None:
            amounts[row] += amount
    return amounts


def by_highs(year: Year, limits: list[Limit], most_declined: int | None, clock: Clock) -> Plan | None:
    """A binary for each start. With no `most_declined`, it minimises the priority that is declined."""
    import highspy  # here, so that a process loads only its own solver

    highs = highspy.Highs()
    for name, value in {"output_flag": False, "mip_rel_gap": 0.0, "threads": 1}.items():
        highs.setOptionValue(name, value)
    firsts = []
    for limit in [*limits, Limit([most_declined or 0], {})]:
        firsts.append(highs.getNumRow())
        for room in limit.room:
            highs.addRow(-highspy.kHighsInf, room, 0, [], [])
    columns: list[tuple[Request, int | None]] = []

    def add(request: Request, start: int | None, cost: int, entries: dict[int, int]) -> None:
        entries[highs.getNumRow() - 1] = 1
        highs.addCol(cost, 0, 1, len(entries), list(entries), list(entries.values()))
        highs.changeColIntegrality(len(columns), highspy.HighsVarType.kInteger)
        columns.append((request, start))

    for request in year.requests:
        highs.addRow(1, 1, 0, [], [])
        for start, cost in year.costs(request).items():
            amounts = (footprint(limit, request, start, year.days).items() for limit in limits)
            entries = {first + row: amount for first, own in zip(firsts, amounts, strict=False) for row, amount in own}
            add(request, start, 0 if most_declined is None else cost, entries)
        if request.optional and most_declined is None:
            add(request, None, request.priority, {})
        elif request.optional and most_declined:
            add(request, None, 0, {firsts[-1]: request.priority})
    with clock.running():
        highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return None
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        raise RuntimeError(f"HiGHS ends with {highs.getModelStatus()}")
    chosen = zip(columns, highs.getSolution().col_value, strict=True)
    return {request: start for (request, start), share in chosen if share > 0.5 and start is not None}


def by_cpsat(year: Year, limits: list[Limit], most_declined: int | None, clock: Clock) -> Plan | None:
    """An optional interval for each use, and a cumulative constraint for each limit that has a row a day."""
    from ortools.sat.python import cp_model

    model: Any = cp_model.CpModel()
    starts, runs, reached = {}, {}, {}
    for request in year.requests:
        allowed = list(year.costs(request))
        start = starts[request] = model.new_int_var_from_domain(cp_model.Domain.from_values(allowed), "")
        may_decline = request.optional and most_declined != 0
        runs[request] = model.new_bool_var("") if may_decline else model.new_constant(1)
        model.add(start == allowed[0]).only_enforce_if(~runs[request])
        reached[request] = {day: model.new_bool_var("") for day in allowed[1:]}
        for day, is_reached in reached[request].items():
            model.add(start >= day).only_enforce_if(is_reached)
            model.add(start < day).only_enforce_if(~is_reached)

    def table(request: Request, figures: dict[int, int]) -> Any:
        """The figure of the request's start, or 0 if it is declined, in terms of "starts no sooner than"."""
        steps = [(figures[b] - figures[a]) * reached[request][b] for a, b in pairwise(figures)]
        return figures[min(figures)] * runs[request] + sum(steps)

    for limit in limits:
        if limit.rows:
            taken = {r: {day: footprint(limit, r, day, year.days) for day in year.costs(r)} for r in limit.uses}
            for row, room in enumerate(limit.room):
                model.add(sum(table(r, {day: own[row] for day, own in taken[r].items()}) for r in taken) <= room)
            continue
        interval, top, day = model.new_optional_fixed_size_interval_var, max(limit.room), 0
        blocks = [(interval(starts[r], span, runs[r], ""), amount) for r, (amount, span) in limit.uses.items()]
        for room, stretch in groupby(limit.room):
            length = len(list(stretch))
            blocks += [(model.new_fixed_size_interval_var(day, length, ""), top - room)] if room < top else []
            day += length
        model.add_cumulative([block for block, _ in blocks], [height for _, height in blocks], top)
    declined = sum(request.priority * (1 - runs[request]) for request in year.requests)
    if most_declined is None:
        model.minimize(declined)
    else:
        model.add(declined <= most_declined)
        model.minimize(sum(table(request, year.costs(request)) for request in year.requests))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    with clock.running():
        status = solver.solve(model)
    if status == cp_model.INFEASIBLE:
        return None
    if status != cp_model.OPTIMAL:
        raise RuntimeError(f"CP-SAT ends with {status}")
    return {request: solver.value(starts[request]) for request in year.requests if solver.value(runs[request])}


SOLVERS: dict[str, Callable[[Year, list[Limit], int | None, Clock], Plan | None]] = {
    "highs": by_highs,
    "intervals": by_cpsat,
}


def main(solver: str, units: str, seed: str, confidence: str, seconds: str) -> None:
    year, solve, clock = invent(int(units), int(seed)), SOLVERS[solver], Clock(float(seconds))
    limits = year.limits(float(confidence))

    def declined(plan: Plan) -> int:
        return sum(request.priority for request in year.requests if request not in plan)

    plan = solve(year, limits, 0, clock)
    if plan is None and (plan := solve(year, limits, None, clock)) is not None:
        plan = solve(year, limits, declined(plan), clock)
    optimum = plan and [declined(plan), sum(year.costs(request)[start] for request, start in plan.items())]
    print(json.dumps({"seconds": float(seconds) - clock.left, "optimum": optimum}))


if __name__ == "__main__":
    main(*sys.argv[1:])
