"""Systems that the tests share."""

from pathlib import Path
from typing import Any

import pandas as pd
import polars as pl
import pytest

import overhaul

ROOT = Path(__file__).parents[2]
#: The published optimum of IEEE-RTS by failure risk.
RTS_RISK = 57.886081


def rts_tables(library: Any = pd) -> dict[str, Any]:
    return {name: library.read_csv(ROOT / f"data/ieee-rts/{name}.csv") for name in ("units", "demand", "exclusions")}


@pytest.fixture(params=[pd, pl], ids=["pandas", "polars"])
def library(request: pytest.FixtureRequest) -> Any:
    return request.param


@pytest.fixture(scope="session")
def small() -> overhaul.System:
    """Only weeks 2 to 4 can spare a unit, and South fails more often, so it goes first."""
    units = {
        "unit": ["North", "South"],
        "capacity_mw": [100, 100],
        "duration": [2, 1],
        "failure_rate": [0.1, 0.2],
        "age": [30, 10],
    }
    return overhaul.System(units, [150, 90, 80, 95, 160], start_date="2027-01-04")
