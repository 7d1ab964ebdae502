"""Results made up for the tests."""

from bench.measure.records import Case, Result, Run

RISK, ENERGY = Case("made-up", "risk"), Case("made-up", "energy")


def proof(contender, seconds, case=RISK, value=10.0, cap=60, **fields):
    working = fields.pop("working", seconds)
    return Result(Run(case, contender, 1, cap), "optimal", seconds, working, 5, value, value, **fields)


def timeout(contender, case=RISK, value=11.0, bound=9.0, cap=60):
    return Result(Run(case, contender, 1, cap), "feasible", cap + 0.3, cap + 0.1, 5, value, bound)
