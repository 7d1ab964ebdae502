"""PyPSA's own maintenance model, solved by HiGHS: `python -m bench.peers.pypsa_highs SYSTEM PLAN SECONDS`.

It takes a weekly system with one area, one outage a unit and no rule but demand. A snapshot is a row of the load.
PyPSA is given the two rules that it lacks: an outage starts with a week, and the capacity in service covers the load.
"""

import json
import resource
import sys
import time
from pathlib import Path

import pandas as pd
import pypsa
import xarray as xr

from bench.peers.protocol import INFINITE

HOURS_A_WEEK = 168
LOST_LOAD_COST = 10_000
MOST_BYTES = 5 << 30
"""Its address space. A model of every hour would otherwise take all the memory of a small machine."""
GAP = 1e-6
"""The gap at which overhaul says `optimal`."""


def network(units: pd.DataFrame, load: pd.DataFrame) -> pypsa.Network:
    built = pypsa.Network()
    built.set_snapshots(load.index)
    hours = HOURS_A_WEEK / load.groupby("period")["period"].transform("size")
    for column in built.snapshot_weightings:
        built.snapshot_weightings[column] = hours.to_numpy()
    built.add("Bus", "system")
    built.add("Load", "load", bus="system", p_set=load["load_mw"].to_numpy())
    built.add("Generator", "lost load", bus="system", p_nom=load["load_mw"].max(), marginal_cost=LOST_LOAD_COST)
    built.add(
        "Generator",
        units.index,
        bus="system",
        p_nom=units["capacity_mw"] * (1 - units["forced_outage_rate"]),
        marginal_cost=units["marginal_cost"],
        maintainable=True,
        maintenance_duration=units["duration"] * float(HOURS_A_WEEK),
    )
    return built


def main() -> None:
    system, plan, seconds = Path(sys.argv[1]), Path(sys.argv[2]), float(sys.argv[3])
    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    units = pd.read_csv(system / "units.csv", dtype={"unit": str}, index_col="unit").rename_axis("name")
    load = pd.read_csv(system / "load.csv").rename_axis("snapshot")
    model = network(units, load).optimize.create_model()
    running, starts = model["Generator-maintenance"], model["Generator-maintenance_start"]
    room = xr.DataArray(units["capacity_mw"].sum() - load["load_mw"])
    model.add_constraints((running * xr.DataArray(units["capacity_mw"])).sum("name") <= room, name="demand")
    if (midweek := load["period"].duplicated()).any():
        starts.upper = starts.upper.where(~xr.DataArray(midweek), 0)
    print("the model is built", file=sys.stderr, flush=True)

    began = time.perf_counter()
    model.solve("highs", io_api="direct", threads=1, time_limit=seconds, mip_rel_gap=GAP, output_flag=False)
    highs = model.solver_model
    info = highs.getInfo()
    if abs(info.objective_function_value) < INFINITE:
        first = starts.solution.idxmax("snapshot").to_series()
        first.map(load["period"]).rename("start").rename_axis("unit").to_csv(plan)
    answer = {
        "finished": model.termination_condition == "optimal",
        "value": info.objective_function_value if plan.exists() else None,
        "working": min(highs.getRunTime(), time.perf_counter() - began),
    }
    print(json.dumps(answer))


if __name__ == "__main__":
    main()
