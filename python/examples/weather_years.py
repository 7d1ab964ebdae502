"""Spreads a study over weather years with joblib: what would knowing the weather in advance be worth?

Each worker gets a system with one year's weather, plans for that year, and sends its outcome back. With Dask, the same
code runs on a cluster inside `joblib.parallel_config(backend="dask")`.
"""

from pathlib import Path

import joblib
import pandas as pd

import overhaul

FOLDER = Path(__file__).parents[2] / "data/windhaven"


def study(time_limit: float = 20) -> pd.DataFrame:
    """The cost of production in each weather year: of the plan for that year, and of one plan for all years."""
    system, load = overhaul.read(FOLDER), pd.read_csv(FOLDER / "load.csv")
    years = {year: system.replace(load=rows) for year, rows in load.groupby("weather_year")}
    common = overhaul.solve(system, "production", time_limit=time_limit)

    solve = joblib.delayed(overhaul.solve)
    jobs = (solve(one, "production", start=common, threads=1, time_limit=time_limit) for one in years.values())
    outcomes = joblib.Parallel(n_jobs=2)(jobs)

    return pd.DataFrame(
        {
            "own_plan": [outcome.value for outcome in outcomes],
            "status": [outcome.status for outcome in outcomes],
            "common_plan": [overhaul.check(one, common).scores["production"] for one in years.values()],
        },
        index=list(years),
    )


if __name__ == "__main__":
    print(study())
