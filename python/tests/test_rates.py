"""An outage log gives the same rates as a frame and as a file, and fills a system's blanks."""

import datetime as dt
import shutil
from pathlib import Path
from typing import Any

import pandas as pd
import pytest
import tomllib
from conftest import ROOT

import overhaul

LOGGED = ROOT / "data/logged"
SPAN: dict[str, Any] = {"from_": "2022-01-03", "to": dt.date(2027, 1, 4)}


def test_a_frame_with_its_own_headings_gives_the_rates_that_a_count_does(library: Any) -> None:
    # In 100 days, two failures take a day each, and a planned outage takes the eight days up to the last ten.
    day = [dt.datetime(2026, 1, 1) + dt.timedelta(days=number) for number in range(101)]
    events = {"Satz": ["A"] * 3, "start": [day[10], day[40], day[82]], "end": [day[11], day[41], day[90]]}
    log = library.DataFrame({**events, "kind": ["Störung", "Störung", "planned"]})
    settings = {"log": {"columns": {"unit": "Satz"}, "forced": ["Störung"]}}
    table = overhaul.rates(log, from_=day[0], to=day[100], period="day", settings=settings).table
    assert isinstance(table, library.DataFrame)
    figures = [table[column][0] for column in ("failures", "failure_rate", "forced_outage_rate", "age")]
    assert figures == pytest.approx([2, 2 / 90, 2 / 92, 10])


def test_a_log_in_two_files_is_the_frame_of_both(tmp_path: Path) -> None:
    log, files = pd.read_csv(LOGGED / "log.csv"), [tmp_path / "a.csv", tmp_path / "b.csv"]
    log[:50].to_csv(files[0], index=False)
    log[50:].to_csv(files[1], index=False)
    shutil.copy(LOGGED / "system.toml", tmp_path / "log.toml")
    rates = overhaul.rates(files, settings=tmp_path / "log.toml")
    assert rates.to_dict()["units"] == overhaul.rates(log, **SPAN).to_dict()["units"]
    assert "Harbour" in rates.to_html()
    with pytest.raises(overhaul.RequestError, match="is an input"):
        rates.save(files[1])


def test_an_event_that_ends_before_it_begins_is_refused_by_its_row() -> None:
    times = {"start": ["2026-01-05 08:00", "2026-03-05 08:00"], "end": ["2026-01-06 08:00", "2026-03-01 08:00"]}
    with pytest.raises(overhaul.InputError) as caught:
        overhaul.rates(pd.DataFrame({"unit": "A", "kind": "forced", **times}, index=[7, 9]))
    assert (caught.value.file, caught.value.row, caught.value.label) == ("log", 3, 9)


@pytest.mark.filterwarnings("ignore::overhaul.OverhaulWarning")
def test_a_log_fills_a_system_as_it_does_from_files() -> None:
    tables = {path.stem: pd.read_csv(path) for path in LOGGED.glob("*.csv")}
    settings = tomllib.loads((LOGGED / "system.toml").read_text())
    settings["log"].pop("file", None)
    units = [
        overhaul.inspect(system).units
        for system in (overhaul.System(**tables, settings=settings), overhaul.read(LOGGED))
    ]
    assert units[0].failure_rate.notna().all()
    assert units[0].equals(units[1])
