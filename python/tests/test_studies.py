"""Each function gives what the command of its name does."""

import doctest
import json
import re
import subprocess
import sys
import typing
from pathlib import Path
from typing import Any

import pandas as pd
import pytest
from conftest import ROOT

import overhaul
from overhaul import _keywords, _native, _system

COMMAND = Path(sys.executable).with_name("overhaul")


def command(*arguments: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([COMMAND, *arguments], capture_output=True, text=True, check=False, timeout=120)


def figures(document: Any) -> Any:
    """What does not depend on the clock, or on which of several equal schedules was found."""
    if isinstance(document, list):
        return [figures(item) for item in document]
    if isinstance(document, dict):
        keys = {"status", "value", "results", "outages", "starts", "fits", "knots", "scenario", "headroom_percent"}
        return {key: figures(value) for key, value in document.items() if key in keys}
    return pytest.approx(document, rel=1e-6) if isinstance(document, float) else document


@pytest.mark.parametrize(
    ("function", "keywords", "flags"),
    [
        ("solve", {"objective": "energy", "demand": 103, "windows": 2}, "--objective energy --demand 103 --windows +2"),
        ("solve", {"margin": "40%"}, "--margin 40%"),
        ("options", {"unit": "5"}, "--unit 5"),
        ("sweep", {"demand": [100, 107], "crew": [20, 25]}, "--demand 100,107 --crew 20,25"),
        ("sweep", {"headroom": True}, "--headroom"),
        ("tradeoff", {"objectives": ["risk", "energy"], "points": 2}, "--objectives risk,energy --points 2"),
        ("fit", {"unit": [5, 6], "tolerance": 0.001}, "--unit 5 --unit 6 --tolerance 0.1%"),
    ],
)
def test_a_function_agrees_with_the_installed_command(function: str, keywords: dict[str, Any], flags: str) -> None:
    result = getattr(overhaul, function)(overhaul.read("unit21"), **keywords)
    expected = json.loads(command(function, "unit21", "--json", *flags.split()).stdout)
    assert figures(expected)
    assert figures(result.to_dict()) == figures(expected)


def test_the_command_has_its_version_and_exit_codes() -> None:
    assert command("--version").stdout == f"overhaul {overhaul.__version__}\n"
    assert command("solve", "unit21", "--demand", "120").returncode == 3
    assert command("solve", "nowhere").returncode == 2


def test_the_types_and_the_docstrings_have_every_keyword_of_the_library() -> None:
    scenario, settings = _native.keyword_names()
    assert list(_keywords.Scenario.__annotations__) == scenario
    assert set(_keywords.Solve.__annotations__) == {*scenario, *settings, "plan", "now", "start", "progress"}
    assert set(scenario) <= set(overhaul.sweep.__annotations__)
    assert [name for name in scenario + settings if not re.search(rf"\b{name}[:`]", overhaul.solve.__doc__)] == []


@pytest.mark.parametrize("keyword", ["method", "solver", "formulation"])
def test_the_type_of_a_choice_lists_those_of_the_library(small: overhaul.System, keyword: str) -> None:
    with pytest.raises(overhaul.RequestError) as caught:
        overhaul.solve(small, **{keyword: "luck"})
    listed = typing.get_args(typing.get_type_hints(_keywords.Solve)[keyword])
    assert set(str(caught.value).split("one of ")[1].split(", ")) == set(listed)


def test_the_type_of_objectives_lists_those_of_the_library(small: overhaul.System) -> None:
    with pytest.raises(overhaul.RequestError) as caught:
        overhaul.solve(small, "luck")
    assert set(str(caught.value).split("one of ")[1].split(", ")) == set(typing.get_args(_keywords.Objective))


@pytest.mark.parametrize("solver", ["highs", "microlp"])
def test_an_outcome_has_its_schedule_and_availability(small: overhaul.System, solver: Any) -> None:
    outcome = overhaul.solve(small, solver=solver)
    assert list(outcome.schedule.start) == [3, 2]
    assert list(outcome.schedule.end_date) == [pd.Timestamp("2027-01-31"), pd.Timestamp("2027-01-17")]
    assert outcome.availability[["North", "South"]].T.to_numpy().tolist() == [[1, 1, 0, 0, 1], [1, 0, 1, 1, 1]]
    assert outcome.scores["risk"] == outcome.value


def test_results_give_frames_of_either_library(library: Any) -> None:
    system = overhaul.read("aldermere", frames=library.__name__)
    first = overhaul.inspect(system).to_dict()["outages"][0]
    outcome = overhaul.solve(system, gap=0.2)
    frames = [
        outcome.schedule,
        outcome.availability,
        overhaul.check(system, outcome, demand=150).violations,
        overhaul.options(system, unit=first["unit"], time_limit=1).table,
        overhaul.sweep(system, demand=[100, 200], gap=0.2, explain=False).table,
        overhaul.tradeoff(system, ["risk", "energy"], points=2, gap=0.2).table,
        overhaul.fit(system).table,
        overhaul.inspect(system).outages,
    ]
    assert all(isinstance(frame, library.DataFrame) and len(frame) for frame in frames)


def test_an_infeasible_system_is_an_outcome_with_a_cause(small: overhaul.System, tmp_path: Path) -> None:
    outcome = overhaul.solve(small, demand=110)
    assert (outcome.status, outcome.schedule, outcome.availability) == ("infeasible", None, None)
    assert outcome.cause
    assert outcome.repairs
    with pytest.raises(overhaul.RequestError, match="no schedule"):
        outcome.save(tmp_path / "plan.csv")


def test_a_schedule_is_an_outcome_a_frame_or_a_saved_file(small: overhaul.System, tmp_path: Path) -> None:
    outcome, files = overhaul.solve(small), [tmp_path / f"plan.{ending}" for ending in ("csv", "json", "xlsx")]
    outcome.save(*files)
    for schedule in [outcome, outcome.schedule, *files]:
        assessment = overhaul.check(small, schedule)
        assert (assessment.feasible, assessment.scores) == (True, outcome.scores)
    assert list(overhaul.check(small, outcome.schedule.assign(start=2)[["unit", "start"]]).violations.rule) == [
        "demand"
    ]
    assert list(overhaul.check(small, outcome.schedule[:1]).violations.rule) == ["missing"]
    with pytest.raises(overhaul.InputError, match=r"schedule, row 3 \(index 1\), column start"):
        overhaul.check(small, {"unit": ["North", "South"], "start": [3, "soon"]})


def test_a_replan_keeps_what_has_begun(small: overhaul.System) -> None:
    plan = {"unit": ["North", "South"], "start": [2, 4]}
    assert list(overhaul.solve(small, plan=plan, now=pd.Timestamp("2027-01-18")).schedule.start) == [2, 4]
    assert list(overhaul.solve(small, plan=plan, start=plan).schedule.start) == [3, 2]


def test_a_sweeps_outcomes_belong_to_their_scenarios(small: overhaul.System) -> None:
    sweep = overhaul.sweep(small, demand=[90, 110])
    assert list(sweep.table.status) == ["optimal", "infeasible"]
    assert [outcome.to_dict()["scenario"]["demand_percent"] for outcome in sweep.outcomes] == [90, 110]


def test_an_exported_model_is_the_commands(tmp_path: Path) -> None:
    notes = overhaul.export(overhaul.read("unit21"), tmp_path / "a.lp", "energy", formulation="xy", piecewise=True)
    flags = ["--objective", "energy", "--formulation", "xy", "--piecewise", "-o"]
    command("export", "unit21", *flags, str(tmp_path / "b.lp"))
    assert (tmp_path / "a.lp").read_text() == (tmp_path / "b.lp").read_text()
    assert "negated" in notes[0]


def test_a_notebook_gets_the_chart_and_a_name_stays_text() -> None:
    system = overhaul.System({"unit": ['"><script>x'], "capacity_mw": [5], "duration": [1]}, [0, 0])
    outcome = overhaul.solve(system)
    assert re.fullmatch(r'<iframe( \w+="[^"<>]*")+></iframe>', outcome._repr_html_() or "")
    assert 'class="span bar"' in outcome.to_html()
    assert "><script>x" not in outcome.to_html()


@pytest.mark.parametrize(
    ("keywords", "kind", "message"),
    [
        ({"timelimit": 1}, TypeError, "did you mean 'time_limit'"),
        ({"time_limit": -1}, overhaul.RequestError, "time_limit"),
        ({"threads": "two"}, TypeError, "threads"),
        ({"threads": -2}, overhaul.RequestError, "threads"),
        ({"margin": 15}, overhaul.RequestError, "margin is 15"),
        ({"margin": [1]}, TypeError, "margin"),
        ({"demand": 1.03}, overhaul.RequestError, "per cent"),
        ({"method": "guess"}, overhaul.RequestError, "method: .* is not one of auto"),
        ({"now": 3}, overhaul.RequestError, "needs a `plan`"),
        ({"objective": "lole"}, overhaul.MissingDataError, "forced_outage_rate"),
    ],
)
def test_a_bad_request_is_refused_by_name(small: overhaul.System, keywords: Any, kind: Any, message: str) -> None:
    with pytest.raises(kind, match=message) as caught:
        overhaul.solve(small, **keywords)
    assert "--" not in str(caught.value)


def test_the_examples_in_the_docstrings_and_the_manual_hold(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    results = [doctest.testmod(module) for module in (overhaul, _system)]
    assert all(result.attempted and not result.failed for result in results)
    for page in ("README.md", "docs/python.md"):
        blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
        assert blocks
        exec("\n".join(blocks), {})
