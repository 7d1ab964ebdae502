"""The published systems' scenarios and expected figures, from data/."""

from functools import cache

from bench.fleet.folder import read_table
from bench.measure.records import Case
from bench.measure.workshop import DATA


@cache
def scenarios() -> dict[Case, dict[str, str]]:
    """The 22 scenarios, each with its row of optima.csv."""
    return {
        Case(system, row["objective"], float(row["demand_percent"]), row["windows"]): row
        for system in ("unit21", "ieee-rts")
        for row in read_table(DATA / system / "expected" / "optima.csv")
    }


def optimum(case: Case) -> float | None:
    return float(scenarios()[case]["optimum"]) if case in scenarios() else None


def annealed(case: Case) -> float:
    """The score of the schedule that the dissertation's annealer found for this objective."""
    rows = read_table(DATA / case.system / "expected" / "scores.csv")
    return next(float(row[case.objective]) for row in rows if row["schedule"] == f"{case.objective}-annealed")
