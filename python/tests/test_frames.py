"""Frames are read as files are, and their faults name the row."""

import datetime as dt
import pickle
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT, RTS_RISK, rts_tables

import overhaul

UNITS = {"unit": ["A", "B"], "capacity_mw": [100, 80], "duration": [2, 1]}
DEMAND = [150, 70, 60, 75]


def reading(system: overhaul.System) -> list[Any]:
    document = overhaul.inspect(system).to_dict()
    return [document[key] for key in ("units", "outages", "periods")]


def test_ieee_rts_is_proven_from_frames(library: Any) -> None:
    system = overhaul.System(**rts_tables(library), safety_margin=0.15, crew=25)
    outcome = overhaul.solve(system, objective="risk", time_limit=30)
    assert (outcome.status, outcome.value) == ("optimal", pytest.approx(RTS_RISK, abs=1e-6))
    assert isinstance(outcome.schedule, library.DataFrame)
    assert reading(system) == reading(overhaul.read(ROOT / "data/ieee-rts"))


def test_a_bad_frame_names_each_row_and_column(library: Any) -> None:
    units = library.DataFrame({"unit": ["A", "B", "C"], "MW": ["100", "much", "-5"], "duration": [1, 1, 1]})
    with pytest.raises(overhaul.InputError, match=r"units, row 3 \(index 1\), column MW: 'much'") as caught:
        overhaul.System(units, DEMAND)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.file, error.row, error.label, error.column) == ("units", 3, 1, "MW")
    assert [problem.row for problem in error.problems] == [3, 4]


def test_a_fault_gives_the_label_of_a_filtered_frame() -> None:
    units = pd.DataFrame({"capacity_mw": [1, 100, -80]}, index=["Old", "A", "B"]).iloc[1:]
    with pytest.raises(overhaul.InputError) as caught:
        overhaul.System(units, DEMAND)
    assert (caught.value.label, caught.value.column) == ("B", "capacity_mw")


def test_dates_lists_spans_and_blanks_mean_what_they_do_in_a_file(library: Any, tmp_path: Path) -> None:
    (tmp_path / "system.toml").write_text("start_date = 2027-01-04\n")
    (tmp_path / "demand.csv").write_text("period,demand_mw\n1,150\n2,70\n3,60\n4,75\n")
    (tmp_path / "units.csv").write_text("unit,capacity_mw\nA,100.125\nB,80\n")
    (tmp_path / "outages.csv").write_text("unit,start,end,duration\nA,2027-01-11,2027-01-18,\nB,,,1\n")
    outages = {
        "unit": ["A", "B"],
        "start": [dt.datetime(2027, 1, 11), None],
        "end": [dt.datetime(2027, 1, 18), None],
        "duration": [None, dt.timedelta(days=7)],
        "crew": [[3, 4], [5]],
    }
    units = library.DataFrame({"unit": ["A", "B"], "capacity_mw": [100.125, 80]})
    system = overhaul.System(units, DEMAND, outages=library.DataFrame(outages), start_date=dt.date(2027, 1, 4))
    assert reading(system) == reading(overhaul.read(tmp_path))
    broken = overhaul.check(system, {"unit": ["A", "B"], "start": [2, 4]}, crew=3.5).to_dict()["violations"]
    assert sorted(period for violation in broken for period in violation["periods"]) == [3, 4]


def test_a_series_with_times_is_the_load() -> None:
    load = pd.Series(np.arange(14 * 24) / 4, index=pd.date_range("2027-01-04", periods=14 * 24, freq="h"))
    periods = overhaul.inspect(overhaul.System(UNITS, load=load, start_date=load.index[0])).periods
    assert list(periods.demand_mw) == [167 / 4, 335 / 4]
    assert list(periods.start_date) == [pd.Timestamp("2027-01-04"), pd.Timestamp("2027-01-11")]


def test_settings_map_columns_and_a_table_may_be_a_file(tmp_path: Path) -> None:
    (tmp_path / "peaks.csv").write_text("period;demand_mw\n1;150\n2;70\n3;60\n4;75\n")
    register = {"Set": ["A", "B"], "Netto": [100, 80], "duration": [2, 1]}
    mapping = {"units": {"columns": {"unit": "Set", "capacity_mw": "Netto"}}}
    system = overhaul.System(register, tmp_path / "peaks.csv", settings=mapping)
    assert reading(system) == reading(overhaul.System(UNITS, DEMAND))
    with pytest.raises(overhaul.RequestError, match="is an input"):
        overhaul.solve(system).save(tmp_path / "peaks.csv")


def test_an_unread_column_is_a_warning_on_the_callers_line_and_in_the_result() -> None:
    units = {**UNITS, "colour": ["red", "blue"]}
    with pytest.warns(overhaul.OverhaulWarning, match="colour") as caught:
        system = overhaul.System(units, DEMAND)
    assert caught[0].filename == __file__
    assert any("colour" in warning for warning in overhaul.solve(system).warnings)
    with pytest.raises(overhaul.InputError, match="colour"):
        overhaul.System(units, DEMAND, strict=True)


@pytest.mark.parametrize(
    ("keywords", "kind", "message"),
    [
        ({"safty_margin": 0.1}, TypeError, "did you mean 'safety_margin'"),
        ({"safety_margin": 15}, overhaul.InputError, "settings, column safety_margin"),
        ({"safety_margin": float("nan")}, overhaul.InputError, "settings, column safety_margin"),
        ({"exclusions": 3}, TypeError, "exclusions is a int"),
        ({"blackouts": "no-such-file.csv"}, FileNotFoundError, "no-such-file"),
        ({"frames": "arrow"}, overhaul.RequestError, "frames"),
    ],
)
def test_a_bad_keyword_is_named(keywords: dict[str, Any], kind: type[Exception], message: str) -> None:
    with pytest.raises(kind, match=message):
        overhaul.System(UNITS, DEMAND, **keywords)


def test_daily_peaks_make_the_same_weeks_under_any_index() -> None:
    units = {"unit": ["Ash", "Birch"], "capacity_mw": [400, 300], "duration": [1, 1]}
    days = pd.date_range("2027-01-04", periods=28)
    peaks = pd.Series(np.arange(300.0, 328.0), days)
    indices = [days, days.date, days.to_period("D"), days.strftime("%Y-%m-%d")]
    for demand in [*map(peaks.set_axis, indices), peaks.resample("W").max()]:
        periods = overhaul.inspect(overhaul.System(units, demand, start_date="2027-01-04")).to_dict()["periods"]
        assert [period["demand_mw"] for period in periods] == [306, 313, 320, 327]
    with pytest.warns(overhaul.OverhaulWarning, match="last day.*2027-01-04"):
        overhaul.System(units, peaks.resample("W").max())


def test_numpys_dates_are_read_as_those_of_pandas() -> None:
    dates = {"start": pd.to_datetime(["2027-01-05"]), "end": pd.to_datetime(["2027-01-07"])}
    for columns in (dates, {heading: cells.to_numpy() for heading, cells in dates.items()}):
        system = overhaul.System(
            {"unit": ["Ash", "Birch"], "capacity_mw": [400, 300]},
            [300] * 7,
            outages={"unit": ["Ash"], **columns},
            start_date="2027-01-04",
            period="day",
        )
        assert overhaul.inspect(system).to_dict()["outages"][0]["duration"] == 3
