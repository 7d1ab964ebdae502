"""Plays a system of one area with assetra, and prints its LOLH and the processor seconds of the simulation alone.

python -m bench.peers.assetra_years FOLDER YEARS
"""

import csv
import json
import sys
import time
from pathlib import Path

import pandas as pd
import xarray as xr
from assetra.metrics import LossOfLoadHours
from assetra.simulation import ProbabilisticSimulation
from assetra.system import EnergySystemBuilder
from assetra.units import DemandUnit, StochasticUnit


def main(folder: Path, years: int) -> None:
    load = [float(row["load_mw"]) for row in _rows(folder / "load.csv")]
    hours = pd.date_range("2027-01-04", periods=len(load), freq="h", unit="ns")

    def hourly(figures: list[float]) -> xr.DataArray:
        return xr.DataArray(figures, coords={"time": hours})

    builder = EnergySystemBuilder()
    builder.add_unit(DemandUnit(0, hourly(load)))
    for number, unit in enumerate(_rows(folder / "units.csv"), 1):
        mw, rate = float(unit["capacity_mw"]), float(unit["forced_outage_rate"])
        builder.add_unit(StochasticUnit(number, mw, hourly([mw] * len(load)), hourly([rate] * len(load))))
    simulation = ProbabilisticSimulation(hours[0], hours[-1], years)
    simulation.assign_energy_system(builder.build())
    began = time.process_time()
    simulation.run()
    lolh = LossOfLoadHours(simulation).evaluate()
    print(json.dumps({"lolh": float(lolh), "seconds": time.process_time() - began}))


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
