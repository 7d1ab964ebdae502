"""The simulation and stores, from Python."""

import re

import pandas as pd
import pytest
from conftest import ROOT

import overhaul
from overhaul import _keywords, _native

PLANS = ROOT / "data/highmere/schedules"


def test_a_battery_in_a_frame_covers_the_evening_until_it_is_empty() -> None:
    units = pd.DataFrame(
        {"unit": ["Plant", "Battery"], "capacity_mw": [100, 30], "forced_outage_rate": 0, "energy_mwh": [None, 50]}
    )
    load = pd.DataFrame({"period": 1, "load_mw": [120 if 17 <= hour < 21 else 60 for hour in range(24)]})
    system = overhaul.System(units=units, load=load, period="day")
    assert overhaul.inspect(system).periods["levelled_peak_mw"].tolist() == [pytest.approx(107.5)]
    found = overhaul.simulate(system, years=2)
    assert {name: figure["value"] for name, figure in found.total.items()} == {
        "lolh": 2,
        "lold": 1,
        "eue": 30,
        "events": 1,
    }
    assert overhaul.simulate(system, years=2, demand=90).total["eue"] == {"value": 0, "error": 0}


def test_two_plans_are_compared_on_the_same_draws() -> None:
    system, other = overhaul.read("highmere"), pd.read_csv(PLANS / "area_lole.csv")
    found = overhaul.simulate(system, PLANS / "reserve.csv", compare=other, years=300, seed=5)
    assert (found.years, found.seed, found.stop) == (300, 5, "years")
    assert found.compared["total"] == overhaul.simulate(system, other, years=300, seed=5, threads=1).total
    gain = found.compared["total"]["lolh"]["value"] - found.total["lolh"]["value"]
    assert found.difference["total"]["lolh"]["value"] == pytest.approx(gain)
    assert found.periods["lolh"].sum() == pytest.approx(found.total["lolh"]["value"])
    assert found.areas["area"].tolist() == ["Hills", "Town"]
    assert "<svg" in found.to_html()


def test_a_function_sees_the_progress_and_stops_it() -> None:
    seen: list[overhaul.SimulationProgress] = []

    def watch(progress: overhaul.SimulationProgress) -> bool:
        seen.append(progress)
        return progress.years >= 100

    found = overhaul.simulate(overhaul.read("highmere"), years=10**12, progress=watch)
    assert found.stop == "interrupted"
    assert found.years >= seen[-1].years >= 100


@pytest.mark.filterwarnings("ignore:load was lost in only")
def test_years_lift_only_the_usual_time_limit() -> None:
    assert overhaul.simulate(overhaul.read("highmere"), time_limit=0, years=10**12).stop == "time_limit"


def test_what_cannot_be_played_is_refused() -> None:
    with pytest.raises(overhaul.RequestError, match="load table"):
        overhaul.simulate(overhaul.read("unit21"))
    with pytest.raises(overhaul.RequestError, match="one or the other"):
        overhaul.simulate(overhaul.read("highmere"), years=10, precision=0.1)


def test_the_types_and_the_docstring_have_every_keyword_of_the_library() -> None:
    names = _native.SimulationSettings.names()
    assert set(_keywords.Simulate.__annotations__) - set(_keywords.Check.__annotations__) == {*names, "progress"}
    assert [name for name in names if not re.search(rf"\b{name}:", overhaul.simulate.__doc__ or "")] == []
