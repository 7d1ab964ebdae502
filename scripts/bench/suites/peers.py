"""Time to a proof, beside other solvers."""

from bench.fleet.generate import Recipe
from bench.measure.records import Case
from bench.suites import published

TUNING_SEED = 700
REPORTING_SEED = 9000
"""Seeds from here on are run only to report. Tune on them, and they stop being a fair test."""

KINDS = [(True, False, False), (False, True, True), (True, True, True), (False, False, False)]
"""Whether a fleet has crews, groups and tight seasons."""
DAILY = [("day", units) for units in (15, 16, 18, 20, 21, 22, 24, 26, 28, 30)]
WEEKLY = [("week", units) for units in (30, 33, 36, 40, 43, 46, 50, 53, 56, 60)]
LARGER = [("day", units) for units in (35, 40)]


def _generated(sizes: list[tuple[str, int]], first_seed: int) -> list[Case]:
    """The kinds take turns, and each comes with both objectives."""
    return [
        Case(
            Recipe(units, period, *KINDS[index % len(KINDS)], first_seed + index).name,
            ("risk", "energy")[(index + index // len(KINDS)) % 2],
        )
        for index, (period, units) in enumerate(sizes)
    ]


GENERATED = {
    "generated": _generated(DAILY + WEEKLY, REPORTING_SEED),
    "larger": _generated(LARGER, REPORTING_SEED + 100),
    "tuning": _generated(DAILY + WEEKLY + LARGER, TUNING_SEED),
}
SETS = {
    "scenarios": [case for case in published.scenarios() if case.objective != "reserve"],
    "reserve": [case for case in published.scenarios() if case.objective == "reserve"],
    "eskom": [Case("eskom", "risk"), Case("eskom", "energy")],
    **GENERATED,
}
REPORTED = [name for name in SETS if name != "tuning"]

QUICK_CAP = 3
QUICK = {*SETS["scenarios"][::3], SETS["reserve"][0], SETS["eskom"][0], *SETS["generated"][:2]}
