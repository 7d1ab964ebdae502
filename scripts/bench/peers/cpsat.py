"""OR-Tools CP-SAT. Rows are scaled exactly, and CP-SAT scales the objective itself and allows for that in its bound.

It has no continuous variables. For `reserve` it gets the MW out in whole steps, and their exact squares in place of
the file's `square` rows.
"""

import math
import time
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any

from ortools.sat.python import cp_model

from bench.peers import mps
from bench.peers.protocol import Answer, serve

PORTFOLIO = 8
"""The workers that CP-SAT needs for its parallel portfolio. They share whatever cores the run has."""


def solve(path: str, threads: int, seconds: float) -> Answer:
    columns, rows = mps.read(Path(path).read_text(encoding="utf-8").splitlines())
    model = cp_model.CpModel()
    variables, steps = _variables(model, columns, rows)
    for name, row in rows.items():
        if not name.startswith("square_"):
            row.terms.update({column: row.terms[column] * steps[column] for column in steps.keys() & row.terms.keys()})
            factors, least, greatest = row.whole()
            total = cp_model.LinearExpr.weighted_sum([variables[column] for column in factors], [*factors.values()])
            bounds = cp_model.INT_MIN if least is None else least, cp_model.INT_MAX if greatest is None else greatest
            model.add_linear_constraint(total, *bounds)
    costs = [column.cost * float(steps.get(name, 1)) for name, column in columns.items()]
    model.minimize(cp_model.LinearExpr.weighted_sum([variables[name] for name in columns], costs))
    return run(model, threads, seconds, lambda value: [name for name in variables if value(variables[name]) == 1])


def run(model: Any, threads: int, seconds: float, choose: Callable[[Callable[[Any], int]], list[str]]) -> Answer:
    """Solves a model. `choose` is given the value of each variable, and names the starts."""
    solver, began = cp_model.CpSolver(), time.perf_counter()
    solver.parameters.num_workers = 1 if threads == 1 else max(threads, PORTFOLIO)
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.absolute_gap_limit = solver.parameters.relative_gap_limit = 0.0
    status = solver.solve(model)
    working = time.perf_counter() - began
    if status == cp_model.MODEL_INVALID:
        raise RuntimeError(f"CP-SAT refuses the model: {model.validate()}")
    solved = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    bound = solver.best_objective_bound if solved else -math.inf
    chosen = choose(solver.value) if solved else []
    return Answer(status in (cp_model.OPTIMAL, cp_model.INFEASIBLE), bound, chosen, working)


def _variables(
    model: Any, columns: dict[str, mps.Column], rows: dict[str, mps.Row]
) -> tuple[dict[str, Any], dict[str, Fraction]]:
    """The variables, and for those that were continuous, what 1 stands for."""
    variables, steps = {}, {}
    for name, column in columns.items():
        family, _, period = name.partition("_")
        if column.upper is None:
            raise ValueError(f"{name} has no upper bound")
        if column.integer or column.lower == column.upper:
            variables[name] = model.new_int_var(math.ceil(column.lower), math.floor(column.upper), name)
        elif family == "m":
            steps[name] = Fraction(1, math.lcm(*(mw.denominator for mw in rows[f"outage_{period}"].terms.values())))
            variables[name] = model.new_int_var(0, math.floor((column.upper + mps.TOLERANCE) / steps[name]), name)
        elif family == "q":
            # q is m² over its own upper bound.
            steps[name] = steps[f"m_{period}"] ** 2 / column.upper
            variables[name] = model.new_int_var(0, math.ceil(column.upper / steps[name]), name)
            model.add_multiplication_equality(variables[name], [variables[f"m_{period}"]] * 2)
        else:
            raise ValueError(f"{name} is continuous")
    return variables, steps


if __name__ == "__main__":
    serve(solve)
