"""Systems and results that are pickled, copied and changed."""

import copy
import functools
import hashlib
import multiprocessing
import pickle
import runpy
import shutil
import sys
import warnings
from pathlib import Path
from typing import Any

import pandas as pd
import pytest
from conftest import ROOT, RTS_RISK, rts_tables

import overhaul

STORED = ROOT / "tests/fixtures/release-0.2"


def through_pickle(value: Any) -> Any:
    return pickle.loads(pickle.dumps(value))


def figures(system: overhaul.System) -> dict[str, Any]:
    document = overhaul.inspect(system).to_dict()
    return {key: document[key] for key in ("system", "units", "outages", "periods")}


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks by default")
def test_a_forked_worker_needs_no_thread_of_its_parent(small: overhaul.System) -> None:
    calls = [functools.partial(overhaul.solve, small, "energy", **keywords) for keywords in ({}, {"piecewise": True})]
    values = [call().value for call in calls]
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert [pool.apply_async(call).get(timeout=120).value for call in calls] == pytest.approx(values)


def test_a_pool_solves_pickled_systems_and_returns_their_outcomes() -> None:
    systems = [overhaul.read("unit21"), overhaul.System(**rts_tables(), safety_margin=0.15, crew=25)]
    with multiprocessing.get_context("spawn").Pool(2) as pool:
        outcomes = pool.map(overhaul.solve, systems)
    assert [outcome.value for outcome in outcomes] == pytest.approx([43.529425, RTS_RISK])
    for system, outcome in zip(systems, outcomes, strict=True):
        assert outcome.status == "optimal"
        assert overhaul.check(system, outcome).scores == outcome.scores


@pytest.mark.parametrize("name", ["aldermere", "aldermere.xlsx", "imported"])
def test_a_pickled_system_needs_none_of_its_files(name: str, tmp_path: Path) -> None:
    shutil.copytree(STORED, tmp_path / "copy")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        system = overhaul.read(tmp_path / "copy" / name)
    shutil.rmtree(tmp_path / "copy")
    again = through_pickle(system)
    assert figures(again) == figures(system)
    assert overhaul.inspect(again).provenance == overhaul.inspect(system).provenance
    assert again.warnings == system.warnings


def test_files_of_one_name_in_two_folders_stay_apart(tmp_path: Path) -> None:
    for folder, text in [("a", "unit,capacity_mw,duration\nA,100,1\n"), ("b", "period,demand_mw\n1,70\n2,0\n")]:
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "data.csv").write_text(text)
    (tmp_path / "system.toml").write_text('[units]\nfile = "a/data.csv"\n[demand]\nfile = "b/data.csv"\n')
    system = overhaul.read(tmp_path)
    assert figures(through_pickle(system)) == figures(system)


def test_every_result_comes_back_whole(small: overhaul.System, tmp_path: Path) -> None:
    outcome = overhaul.solve(small)
    results = [
        outcome,
        overhaul.solve(small, demand=150),
        overhaul.check(small, outcome, demand=150),
        overhaul.inspect(small),
        overhaul.options(small),
        overhaul.sweep(small, demand=[100, 150]),
        overhaul.tradeoff(small, ["risk", "reserve"]),
        overhaul.fit(small),
    ]
    for result in results:
        for again in (through_pickle(through_pickle(result)), copy.copy(result), copy.deepcopy(result)):
            assert (type(again), str(again), again.to_dict()) == (type(result), str(result), result.to_dict())
    again, sweep = through_pickle(outcome), through_pickle(results[5])
    pd.testing.assert_frame_equal(again.availability, outcome.availability)
    assert [case.status for case in sweep.outcomes] == ["optimal", "infeasible"]
    again.save(tmp_path / "plan.xlsx")
    assert overhaul.check(small, tmp_path / "plan.xlsx").scores == outcome.scores
    with pytest.raises(overhaul.RequestError, match="no schedule"):
        sweep.outcomes[1].save(tmp_path / "plan.csv")


def test_a_pickled_result_still_spares_its_inputs(tmp_path: Path) -> None:
    shutil.copytree(ROOT / "data/unit21", tmp_path / "fleet", ignore=shutil.ignore_patterns("expected", "schedules"))
    outcome = through_pickle(overhaul.solve(overhaul.read(tmp_path / "fleet")))
    with pytest.raises(overhaul.RequestError, match="is an input"):
        outcome.save(tmp_path / "fleet/units.csv")


@pytest.mark.parametrize("source", ["aldermere", STORED / "aldermere", STORED / "aldermere.xlsx"])
def test_replace_gives_what_edited_files_would(source: Any, tmp_path: Path) -> None:
    folder = Path(shutil.copytree(STORED / "aldermere", tmp_path / "edited"))
    demand = pd.read_csv(folder / "demand.csv").assign(demand_mw=lambda table: table.demand_mw - 50)
    demand.to_csv(folder / "demand.csv", index=False)
    (folder / "blackouts.csv").unlink()
    lines = [
        line for line in (folder / "system.toml").read_text().splitlines() if not line.startswith(("crew", "safety"))
    ]
    (folder / "system.toml").write_text("\n".join([*lines, "safety_margin = 0.01"]))

    system = overhaul.read(source)
    before = figures(system)
    changed = through_pickle(system.replace(demand=demand, crew=None).replace(blackouts=None, safety_margin=0.01))
    assert figures(changed) == figures(overhaul.read(folder)) != before == figures(system)
    found, expected = (overhaul.solve(one, "cost").to_dict() for one in (changed, overhaul.read(folder)))
    assert (found["value"], found["scenario"]) == (pytest.approx(expected["value"]), expected["scenario"])


def test_replace_checks_what_it_is_given(small: overhaul.System) -> None:
    assert small.replace(demand=[0] * 9).horizon == 9
    with pytest.raises(TypeError, match="did you mean 'demand'"):
        small.replace(demands=[1])
    with pytest.raises(overhaul.InputError, match="demand, row 3"):
        small.replace(demand=[1, "high"])


def test_a_result_says_where_it_came_from(small: overhaul.System, tmp_path: Path) -> None:
    overhaul.solve(small).save(plan := tmp_path / "plan.csv")
    found = overhaul.solve(small, "reserve", plan=plan, seed=4, threads=1, solver="highs").provenance
    assert found["arguments"] == ["solve", "--objective=reserve", "--seed=4", "--threads=1", "--solver=highs"]
    assert {"file": "plan.csv", "sha256": hashlib.sha256(plan.read_bytes()).hexdigest()} in found["inputs"]
    assert (found["version"], found["solver"]["name"], found["seed"]) == (overhaul.__version__, "highs", 4)
    other = overhaul.inspect(small.replace(demand=[90] * 5)).provenance
    assert [entry["file"] for entry in other["inputs"] if entry not in found["inputs"]] == ["demand"]


def test_the_example_spreads_weather_years_over_workers() -> None:
    table = runpy.run_path(str(ROOT / "python/examples/weather_years.py"))["study"](time_limit=1)
    assert list(table.index) == ["calm", "windy"]
    assert (table.own_plan <= table.common_plan * (1 + 1e-9)).all()
    assert table.own_plan["windy"] < table.own_plan["calm"]
