"""PyPSA's own optimiser is the judge of the bridge."""

import runpy
from typing import Any

import numpy as np
import pandas as pd
import pypsa
import pytest
from conftest import ROOT

import overhaul

EXAMPLE = runpy.run_path(str(ROOT / "python/examples/pypsa_dispatch.py"))


def cost(network: Any) -> float:
    status = network.optimize(log_to_console=False, include_objective_constant=False, mip_rel_gap=0)
    assert status == ("ok", "optimal")
    return float(network.objective)


def weekly(seed: int = 0) -> Any:
    """Three buses in a row, with snapshots of a week that have no dates."""
    rng, network = np.random.default_rng(seed), pypsa.Network()
    network.set_snapshots(range(8))
    network.snapshot_weightings.loc[:, :] = 168.0
    network.add("Bus", ["a", "b", "c"])
    network.add("Line", "ab", bus0="a", bus1="b", s_nom=100, s_max_pu=0.7, x=0.1, r=0.01)
    network.add("Link", "bc", bus0="b", bus1="c", p_nom=90, p_min_pu=-0.5)
    for bus in "abc":
        network.add("Load", bus, bus=bus, p_set=rng.uniform(30, 100, 8))
        network.add("Generator", f"peak {bus}", bus=bus, p_nom=100, marginal_cost=rng.uniform(100, 200), p_max_pu=0.9)
        outage = {"maintainable": True, "maintenance_duration": 336, "maintenance_pu": 0.5 if bus == "c" else 1}
        network.add("Generator", f"base {bus}", bus=bus, p_nom=120, marginal_cost=rng.uniform(10, 60), **outage)
    network.add("Generator", "wind", bus="a", p_nom=150, p_max_pu=rng.uniform(0, 1, 8))
    network.add("Generator", "idle", bus="a", p_nom=500, active=False)
    network.add("Load", "roofs", bus="c", p_set=-rng.uniform(0, 60, 8))
    return network


def test_the_examples_dispatch_costs_what_the_plan_says() -> None:
    planned, dispatched = EXAMPLE["main"]()
    assert planned == pytest.approx(dispatched, rel=1e-9)


@pytest.mark.parametrize("seed", range(3))
def test_the_optimum_is_that_of_pypsas_own_maintenance_model(seed: int) -> None:
    network = weekly(seed)
    outcome = overhaul.solve(overhaul.from_pypsa(network), "production")
    assert (outcome.status, outcome.value) == ("optimal", pytest.approx(cost(weekly(seed)), rel=1e-6))
    outcome.apply_to(network)
    assert not network.generators.maintainable.any()
    assert cost(network) == pytest.approx(outcome.value, rel=1e-9)


@pytest.mark.filterwarnings("error::overhaul.OverhaulWarning")
def test_a_transformers_type_and_a_share_of_a_lowered_ceiling_count_as_in_pypsa() -> None:
    def built() -> Any:
        network = weekly()
        network.add("Bus", "d")
        network.add("Transformer", "cd", bus0="c", bus1="d", type="25 MVA 110/20 kV")
        network.add("Generator", "cheap", bus="d", p_nom=80, marginal_cost=1)
        network.generators.loc["base c", ["p_max_pu", "marginal_cost"]] = [0.3, 2.0]
        return network

    network = built()
    outcome = overhaul.solve(overhaul.from_pypsa(network), "production")
    assert outcome.value == pytest.approx(cost(built()), rel=1e-6)
    outcome.apply_to(network)
    assert cost(network) == pytest.approx(outcome.value, rel=1e-9)


def test_a_dict_of_networks_costs_the_mean_of_its_weather_years() -> None:
    years = {1995: weekly(), 2010: weekly()}
    years[2010].loads_t.p_set *= 1.1
    years[2010].generators_t.p_max_pu *= 0.5
    outcome = overhaul.solve(overhaul.from_pypsa(years, strict=True), "production")
    for network in years.values():
        outcome.apply_to(network)
    assert outcome.value == pytest.approx(np.mean([cost(network) for network in years.values()]), rel=1e-9)
    with pytest.warns(overhaul.OverhaulWarning, match="units stand for all, though others differ: dry"):
        overhaul.from_pypsa({"wet": weekly(0), "dry": weekly(1)})


def test_outages_may_come_as_a_table_and_buses_may_be_grouped() -> None:
    network = weekly()
    with pytest.warns(overhaul.OverhaulWarning, match="inside an area are left out: ab"):
        system = overhaul.from_pypsa(
            network, outages={"unit": ["peak a"], "duration": [3]}, areas={"a": "West", "b": "West", "c": "East"}
        )
    outcome = overhaul.solve(system, "production")
    assert list(outcome.schedule.unit) == ["peak a"]
    assert any("inside an area" in warning for warning in outcome.warnings)


@pytest.mark.parametrize(
    ("component", "attributes", "warning"),
    [
        ("StorageUnit", {"bus": "a", "p_nom": 10}, "storage only levels each week"),
        ("Store", {"bus": "a", "e_nom": 10}, "Store is left out"),
        ("Line", {"bus0": "b", "bus1": "a", "s_nom": 10, "x": 1}, "loop flows"),
        ("Link", {"bus0": "a", "bus1": "c", "p_nom": 10, "efficiency": 0.9}, "losses"),
        ("Link", {"bus0": "a", "bus1": "c", "p_nom": 10, "marginal_cost": 1}, "costs of links"),
        ("GlobalConstraint", {"constant": 1, "sense": "<="}, "global constraints"),
        ("Bus", {"carrier": "heat"}, "other carriers"),
        ("Link", {"bus0": "a", "bus1": "c", "p_nom": 10, "p_set": 0.0}, "p_set of links is left out: x"),
        ("Link", {"bus0": "a", "bus1": "c", "p_nom": 10, "ramp_limit_up": 0.1}, "ramp_limit_up of links"),
        ("Link", {"bus0": "a", "bus1": "c", "p_nom": 10, "marginal_cost_quadratic": 1}, "quadratic of links"),
        ("Link", {"bus0": "a", "bus1": "c", "bus2": "b", "p_nom": 10}, "further ports"),
        ("Generator", {"p_set": 0.0}, "set outputs"),
        ("Generator", {"stand_by_cost": [1.0] * 8}, "stand_by_cost of generators"),
        ("Generator", {"committable": True}, "unit commitment"),
        ("Generator", {"p_min_pu": [0.1] * 8}, "least outputs"),
        ("Generator", {"ramp_limit_up": 0.1}, "ramping up"),
        ("Generator", {"marginal_cost_quadratic": 1}, "quadratic"),
        ("Generator", {"marginal_cost": list(range(8))}, "their mean"),
        ("Generator", {"e_sum_max": 1}, "limits on energy"),
        ("Generator", {"p_nom_extendable": True}, "extended"),
        ("Generator", {"carrier": "load", "marginal_cost": 5000}, "load shedding"),
        ("Generator", {"p_max_pu": np.linspace(0, 1, 8), "marginal_cost": 0.01}, "costs of renewables"),
    ],
)
def test_what_is_left_out_is_said(component: str, attributes: dict[str, Any], warning: str) -> None:
    network = weekly()
    network.add(component, "x", **({"bus": "a", "p_nom": 10} if component == "Generator" else {}), **attributes)
    with pytest.warns(overhaul.OverhaulWarning, match=warning):
        overhaul.from_pypsa(network)
    with pytest.raises(overhaul.InputError, match=warning):
        overhaul.from_pypsa(network, strict=True)


def test_a_plan_from_files_lands_on_the_snapshots_of_its_dates(small: overhaul.System) -> None:
    network = pypsa.Network(snapshots=pd.date_range("2027-01-09", periods=40, freq="D"))
    network.add("Bus", "a")
    network.add("Generator", ["North", "South"], bus="a", p_nom=100, p_min_pu=0.2, p_max_pu=0.9)
    with pytest.warns(overhaul.OverhaulWarning, match="10 of the 40 snapshots"):
        overhaul.solve(small).apply_to(network)
    for attribute, usual in [("p_max_pu", 0.9), ("p_min_pu", 0.2)]:
        south = network.generators_t[attribute].South
        assert list(south.index[south == 0]) == list(pd.date_range("2027-01-11", "2027-01-17"))
        assert set(south) == {0, usual}


def test_a_network_that_does_not_fit_is_refused(small: overhaul.System) -> None:
    network = weekly()
    with pytest.raises(overhaul.RequestError, match="no generator named 'North'"):
        overhaul.solve(small).apply_to(network)
    with pytest.raises(overhaul.RequestError, match="a whole number in a day"):
        overhaul.from_pypsa(network, period="day")
    network.add("Bus", [f"bus {number}" for number in range(10)])
    with pytest.raises(overhaul.TooLargeError, match="13 areas"):
        overhaul.from_pypsa(network)
    network.snapshot_weightings.iloc[0] = 1.0
    with pytest.raises(overhaul.RequestError, match="even steps"):
        overhaul.from_pypsa(network)


@pytest.mark.filterwarnings("ignore::overhaul.OverhaulWarning")
@pytest.mark.parametrize("seed", range(3))
def test_storage_units_level_the_load_to_the_least_plant_that_pypsa_would_build(seed: int) -> None:
    rng, network = np.random.default_rng(seed), pypsa.Network()
    network.set_snapshots(pd.date_range("2027-01-04", periods=12, freq="2h"))
    network.snapshot_weightings.loc[:, :] = 2.0
    network.add("Bus", "a")
    network.add("Load", "town", bus="a", p_set=rng.uniform(50, 300, 12))
    network.add("Generator", "hill", bus="a", p_nom=400, capital_cost=1, marginal_cost=0, efficiency=0.4)
    common = {"bus": "a", "cyclic_state_of_charge": True, "efficiency_dispatch": 0.9}
    network.add("StorageUnit", "cell", p_nom=80, max_hours=3, efficiency_store=0.8, p_min_pu=-0.5, **common)
    network.add("StorageUnit", "hill", p_nom=60, max_hours=9, p_max_pu=0.7, p_min_pu=0, inflow=8, **common)
    system = overhaul.from_pypsa(network, period="day")
    assert overhaul.inspect(system).units["unit"].tolist() == ["hill", "cell", "hill (storage)"]
    network.generators["p_nom_extendable"] = True
    assert overhaul.inspect(system).periods["levelled_peak_mw"].tolist() == [pytest.approx(cost(network), rel=1e-6)]


@pytest.mark.filterwarnings("ignore::overhaul.OverhaulWarning")
def test_a_storage_unit_that_is_out_neither_gives_nor_draws() -> None:
    network = weekly()
    network.add("StorageUnit", "cell", bus="b", p_nom=40, max_hours=4)
    outages = pd.DataFrame({"unit": ["cell"], "start": [3], "duration": [2]})
    overhaul.solve(overhaul.from_pypsa(network, outages=outages), "production").apply_to(network)
    assert network.storage_units_t.p_max_pu["cell"].tolist() == [1, 1, 0, 0, 1, 1, 1, 1]
    assert network.storage_units_t.p_min_pu["cell"].tolist() == [-1, -1, 0, 0, -1, -1, -1, -1]
