"""Time to a proof, beside other solvers."""

from bench.fleet.generate import Recipe
from bench.measure.records import Case
from bench.suites import published

FIRST_SEED = 100
"""Seeds below this one are for tuning. Keep the generated set out of it, or it stops being a fair test."""


def _generated() -> list[Case]:
    kinds = [(True, False, False), (True, True, True), (False, True, True)]
    shapes = [(units, *kind) for units in (20, 30, 40, 50, 60) for kind in kinds]
    return [
        Case(Recipe(units, "week", crews, groups, tight, FIRST_SEED + index).name, ("risk", "energy")[index % 2])
        for index, (units, crews, groups, tight) in enumerate(shapes)
    ]


SETS = {
    "scenarios": [case for case in published.scenarios() if case.objective != "reserve"],
    "reserve": [case for case in published.scenarios() if case.objective == "reserve"],
    "eskom": [Case("eskom", "risk"), Case("eskom", "energy")],
    "generated": _generated(),
}

QUICK_CAP = 3
QUICK = {*SETS["scenarios"][::3], SETS["reserve"][0], SETS["eskom"][0], *SETS["generated"][:2]}
