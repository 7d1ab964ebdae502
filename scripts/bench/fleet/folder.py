"""Systems and schedules as clean CSV files."""

import csv
import json
import tomllib
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from bench.errors import BenchmarkError
from bench.fleet.system import Group, Outage, System, Unit

UNIT_COLUMNS = ("unit", "capacity_mw", "failure_rate", "age", "forced_outage_rate")
OUTAGE_COLUMNS = ("earliest", "latest", "duration", "crew")
NO_OUTAGE: Any = (None, None, 0, None)
FURTHER_COLUMNS = ("lost_mw", "min_spacing", "need_")
FURTHER_FILES = ("precedence.csv", "blackouts.csv")


def read_table(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def write_table(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(header)
        writer.writerows([_cell(value) for value in row] for row in rows)


def _cell(value: object) -> object:
    if isinstance(value, tuple):
        return " ".join(str(_cell(item)) for item in value)
    return f"{value:.12g}" if isinstance(value, float) else value


def read_system(folder: Path) -> System:
    """Reads a folder written as those in data/ are. Rules that `System` cannot hold are refused, not dropped."""
    try:
        settings = tomllib.loads((folder / "system.toml").read_text(encoding="utf-8"))
        periods, rows = read_table(folder / "demand.csv"), read_table(folder / "units.csv")
        further = [name for name in FURTHER_FILES if (folder / name).exists()]
        further += [column for column in rows[0] if column.startswith(FURTHER_COLUMNS)]
        further += ["a crew limit by period"] if "crew" in periods[0] else []
        if further:
            raise BenchmarkError(f"{folder} has {', '.join(further)}, which the benchmark does not model")
        groups = read_table(folder / "exclusions.csv") if (folder / "exclusions.csv").exists() else []
        return System(
            name=settings.get("name", folder.name),
            period=settings.get("period", "week"),
            margin=float(settings.get("safety_margin", 0)),
            demand=tuple(float(row["demand_mw"]) for row in periods),
            crew=settings.get("crew"),
            units=_units(rows, len(periods)),
            groups=tuple(Group(row["group"], int(row["limit"]), tuple(row["units"].split())) for row in groups),
        )
    except (KeyError, IndexError, ValueError) as error:
        raise BenchmarkError(f"{folder} is not written as the folders in data/ are: {error!r}") from error


def _units(rows: list[dict[str, str]], horizon: int) -> tuple[Unit, ...]:
    units: dict[str, Unit] = {}
    for row in rows:
        name = row["unit"]
        if name not in units:
            forced = float(row["forced_outage_rate"]) if row.get("forced_outage_rate") else None
            capacity, rate, age = (float(row[column]) for column in ("capacity_mw", "failure_rate", "age"))
            units[name] = Unit(name, capacity, rate, age, forced, ())
        if duration := int(row["duration"] or 0):
            crew = tuple(map(float, row.get("crew", "").split()))
            latest = min(int(row["latest"] or horizon), horizon + 1 - duration)
            outage = Outage(int(row["earliest"] or 1), latest, duration, crew * duration if len(crew) == 1 else crew)
            units[name] = replace(units[name], outages=(*units[name].outages, outage))
    return tuple(units.values())


def write_system(system: System, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    settings = {"name": system.name, "period": system.period, "safety_margin": system.margin, "crew": system.crew}
    lines = [f"{key} = {json.dumps(value)}\n" for key, value in settings.items() if value is not None]
    (folder / "system.toml").write_text("".join(lines), encoding="utf-8")
    write_table(folder / "demand.csv", ("period", "demand_mw"), enumerate(system.demand, 1))
    rows = [
        (unit.name, unit.capacity, unit.failure_rate, unit.age, unit.forced_outage_rate, *outage)
        for unit in system.units
        for outage in [(o.earliest, o.latest, o.duration, o.crew) for o in unit.outages] or [NO_OUTAGE]
    ]
    write_table(folder / "units.csv", UNIT_COLUMNS + OUTAGE_COLUMNS, rows)
    if system.groups:
        groups = [(group.name, group.limit, group.units) for group in system.groups]
        write_table(folder / "exclusions.csv", ("group", "limit", "units"), groups)


def write_schedule(system: System, starts: Sequence[int], path: Path) -> None:
    rows = [(unit.name, number, start) for (unit, number, _), start in zip(system.outages(), starts, strict=True)]
    write_table(path, ("unit", "outage", "start"), rows)
