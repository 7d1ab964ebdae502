"""The MILP with rows of one's own, and objectives of one's own."""

import itertools
import pickle
from pathlib import Path
from typing import Any

import pytest

import overhaul


def feasible(system: overhaul.System) -> dict[tuple[int, int], dict[str, float]]:
    """The scores of each pair of starts that keeps the rules."""
    checks = {
        starts: overhaul.check(system, {"unit": ["North", "South"], "start": list(starts)})
        for starts in itertools.product(range(1, 5), range(1, 6))
    }
    return {starts: check.scores for starts, check in checks.items() if check.feasible}


@pytest.mark.parametrize("solver", ["highs", "glpk"])
def test_a_row_changes_the_optimum(small: overhaul.System, solver: Any) -> None:
    model = overhaul.model(small, "risk")
    free = model.solve(solver=solver)
    model.add_row("cranes", {("North", 1, 3): 1, ("South", 1, "2027-01-11"): 1}, upper=1)
    held = pickle.loads(pickle.dumps(model)).solve(solver=solver)
    assert (list(free.schedule.start), held.status) == ([3, 2], "optimal")
    assert held.value == pytest.approx(min(s["risk"] for starts, s in feasible(small).items() if starts != (3, 2)))
    assert held.value > free.value
    model.add_row("never", {("North", 1, 5): 1}, lower=1)
    assert model.solve(solver=solver).status == "infeasible"


def test_the_checker_refuses_a_start_that_breaks_a_row(small: overhaul.System) -> None:
    model = overhaul.model(small, "risk")
    model.add_row("late", {("South", 1, 4): 1}, lower=1, upper=1)
    with pytest.warns(overhaul.OverhaulWarning, match="breaks an added row"):
        outcome = model.solve(start=overhaul.solve(small))
    assert list(outcome.schedule.start) == [2, 4]


def test_the_starts_are_the_columns_of_the_file(small: overhaul.System, tmp_path: Path) -> None:
    model = overhaul.model(small, "risk")
    model.add_row("cranes", {("North", 1, 3): 2.5}, upper=1)
    model.save(tmp_path / "model.lp")
    text, starts = (tmp_path / "model.lp").read_text(), model.starts.set_index(["unit", "start"])
    assert "user_cranes: 2.5 x_North.1.3 <= 1" in text
    assert all(column in text for column in starts.column)
    risks = {pair: scores["risk"] for pair, scores in feasible(small).items()}
    costs = {pair: starts.cost["North", pair[0]] + starts.cost["South", pair[1]] for pair in risks}
    assert risks[2, 4] - risks[3, 2] == pytest.approx(costs[2, 4] - costs[3, 2])


@pytest.mark.parametrize(
    ("key", "bounds", "cause"),
    [
        (("Nort", 1, 3), {"upper": 1}, 'did you mean "North"'),
        (("North", 2, 3), {"upper": 1}, "has no outage 2"),
        (("North", 1, 9), {"upper": 1}, "not a period"),
        (("North", 1, 3), {}, "no bound"),
        (("North", 1, 3), {"upper": float("nan")}, "finite"),
    ],
)
def test_a_row_that_makes_no_sense_is_refused(small: overhaul.System, key: Any, bounds: Any, cause: str) -> None:
    with pytest.raises(overhaul.RequestError, match=cause):
        overhaul.model(small).add_row("cranes", {key: 1}, **bounds)


def test_own_costs_and_a_weighted_sum(small: overhaul.System) -> None:
    system = small.replace(costs={"outage": ["South"], "from": [1], "to": [3], "cost": [7]})
    outcome = overhaul.solve(system, "own + 0.5*risk")
    assert (outcome.objective, list(outcome.schedule.start)) == ("own + 0.5*risk", [2, 4])
    assert outcome.value == pytest.approx(0.5 * feasible(small)[2, 4]["risk"])
