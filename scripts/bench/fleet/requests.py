"""Invents a coordinator's year of requests, writes it as a system, and states its rules as limits for the peers."""

import json
import math
import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import NamedTuple

from bench.fleet.folder import write_table

FIRST_DAY = date(2028, 1, 3)
"""A Monday. Days count from 0 here, and from 1 in the files."""
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
WORKING_DAYS, WEEKEND_STARTS = (0, 1, 2, 3, 4), (4, 5)
AREAS = ("East", "West")
MARGIN = 0.08
TURNAROUND = 2
OVERRUN_CHANCE, OVERRUN_SHARE = 0.3, 0.15


class Plant(NamedTuple):
    name: str
    capacities: range
    days: tuple[int, int]
    """The shortest and the longest overhaul."""
    needs_crew: bool


PLANTS = (
    Plant("steam", range(240, 421, 30), (17, 36), True),
    Plant("combined", range(270, 431, 40), (11, 23), True),
    Plant("turbine", range(40, 101, 15), (5, 10), False),
    Plant("hydro", range(35, 76, 10), (7, 16), False),
)


class Asset(NamedTuple):
    """A unit, or a tie, which has no area."""

    name: str
    capacity: int
    area: str = ""
    station: str = ""
    is_capped: bool = False


class Request(NamedTuple):
    name: str
    asset: Asset
    duration: int
    preferred: int
    window: range
    priority: int
    optional: bool
    crew: int
    weekdays: tuple[int, ...]

    def buffer(self, confidence: float) -> int:
        """The fewest extra days that it exceeds with a chance of at most 1 - confidence."""
        return max(0, math.ceil(OVERRUN_SHARE * self.duration * math.log(OVERRUN_CHANCE / (1 - confidence))))


class Limit(NamedTuple):
    room: list[int]
    uses: dict[Request, tuple[int, int]]
    """The amount on each day, and for how many days from the start."""
    rows: list[int | None] | None = None
    """The row of each day, where a row sums several."""


@dataclass(frozen=True)
class Year:
    days: int
    assets: list[Asset]
    requests: list[Request]
    demand: dict[str, list[int]]
    holidays: list[range]
    """No unit's outage starts in these."""
    summer: range
    crews: int
    starts_a_week: int
    owner_mw: int
    summer_mw_days: int

    @property
    def stations(self) -> dict[str, list[Asset]]:
        names = dict.fromkeys(asset.station for asset in self.assets if asset.area)
        return {name: [asset for asset in self.assets if asset.station == name] for name in names}

    def costs(self, request: Request) -> dict[int, int]:
        """The deviation of each start that is allowed."""
        barred = {day for holiday in self.holidays for day in holiday} if request.asset.area else set()
        starts = [day for day in request.window if day % 7 in request.weekdays and day not in barred]
        return {start: request.priority * abs(start - request.preferred) for start in starts}

    def limits(self, confidence: float) -> list[Limit]:
        def uses(amount: Callable[[Request], int], extra: int = 0) -> dict[Request, tuple[int, int]]:
            return {r: (int(amount(r)), r.duration + r.buffer(confidence) + extra) for r in self.requests if amount(r)}

        def supply(areas: tuple[str, ...]) -> Limit:
            gives = {a: a.capacity * (a.area in areas if a.area else len(areas) == 1) for a in self.assets}
            loads = [sum(self.demand[area][day] for area in areas) for day in days]
            room = [math.floor(sum(gives.values()) - load * (1 + MARGIN) + 1e-6) for load in loads]
            return Limit(room, uses(lambda r: gives[r.asset]))

        def one_of(assets: list[Asset]) -> Limit:
            return Limit([1] * self.days, uses(lambda r: r.asset in assets))

        days = range(self.days)
        starts = {request: (1, 1) for request in self.requests if request.asset.area}
        summer = [0 if day in self.summer else None for day in days]
        return [
            *map(supply, [AREAS, AREAS[:1], AREAS[1:]]),
            *map(one_of, self.stations.values()),
            Limit([self.crews] * self.days, uses(lambda r: r.crew, TURNAROUND)),
            Limit([self.owner_mw] * self.days, uses(lambda r: r.asset.capacity * r.asset.is_capped)),
            Limit([self.starts_a_week] * (days[-1] // 7 + 1), starts, [day // 7 for day in days]),
            Limit([self.summer_mw_days], uses(lambda r: r.asset.capacity * bool(r.asset.area)), summer),
        ]


def invent(units: int, seed: int, years: int = 1) -> Year:
    """Each unit asks for an overhaul a year, most in spring or autumn, and half of them for a short job too."""
    rng, days = random.Random(seed), 365 * years
    assets: list[Asset] = []
    requests: list[Request] = []

    def ask(asset: Asset, duration: int, year: int, crew: bool, is_major: bool) -> None:
        season = rng.choice((110, 262))
        preferred = 365 * year + min(max(round(rng.gauss(season, 36)), 0), 365 - duration)
        reach = rng.randint(18, 50) * (2 if is_major else 1)
        window = range(max(0, preferred - reach), min(days - duration, preferred + reach) + 1)
        priority, optional = (rng.randint(2, 3), False) if is_major else (1, rng.random() < 0.6)
        weekdays = WORKING_DAYS if is_major or rng.random() < 0.9 else WEEKEND_STARTS
        name = f"job{len(requests) + 1}"
        requests.append(Request(name, asset, duration, preferred, window, priority, optional, int(crew), weekdays))

    number = 0
    while len(assets) < units:
        plant, area = PLANTS[number % 4], AREAS[(number + number // 4) % 2]
        number += 1
        station, capacity, is_capped = f"{plant.name}{number}", rng.choice(plant.capacities), rng.random() < 0.5
        for position in range(min(rng.randint(2, 4), units - len(assets))):
            assets.append(Asset(f"{station}_{position + 1}", capacity, area, station, is_capped))
            for year in range(years):
                ask(assets[-1], rng.randint(*plant.days), year, plant.needs_crew, is_major=True)
                if rng.random() < 0.5:
                    ask(assets[-1], rng.randint(2, 5), year, rng.random() < 0.5, is_major=False)
    total = sum(asset.capacity for asset in assets)
    for name in ("tie1", "tie2"):
        assets.append(Asset(name, 5 * units))
        ask(assets[-1], rng.randint(4, 9), 0, crew=False, is_major=True)

    def load(capacity: int, day: int) -> int:
        """Peaks in winter and in summer. A small fleet needs more to spare, since each unit is much of it."""
        season = 0.8 + 0.16 * math.cos(4 * math.pi * day / 365) + rng.uniform(-0.02, 0.02)
        return round(capacity * min(0.86, 0.6 + 0.008 * units) * season * (1 if day % 7 in WORKING_DAYS else 0.9))

    capacities = {area: sum(asset.capacity for asset in assets if asset.area == area) for area in AREAS}
    return Year(
        days,
        assets,
        requests,
        demand={area: [load(capacity, day) for day in range(days)] for area, capacity in capacities.items()},
        holidays=[range(day, day + 4) for day in sorted(rng.sample(range(days - 4), 5 * years))],
        summer=range(152, 219),
        crews=2 + units // 22,
        starts_a_week=2 + units // 25,
        owner_mw=max(430, round(0.11 * total)),
        summer_mw_days=round(1.8 * total),
    )


def write(year: Year, folder: Path) -> None:
    def table(name: str, header: str, rows: Sequence[Sequence[object]]) -> None:
        write_table(folder / f"{name}.csv", header.split(), rows)

    def outage(r: Request) -> tuple[object, ...]:
        dates = r.preferred + 1, r.window.start + 1, r.window.stop
        rules = r.priority, "yes" if r.optional else "no", r.crew, tuple(WEEKDAYS[day] for day in r.weekdays)
        return r.name, r.asset.name, r.duration, *dates, *rules, OVERRUN_CHANCE, f"{OVERRUN_SHARE:.0%}"

    folder.mkdir(parents=True, exist_ok=True)
    settings = {"period": "day", "safety_margin": MARGIN, "objective": "deviation"}
    settings |= {"limit_fitters": year.crews, "turnaround_fitters": TURNAROUND}
    lines = [f"start_date = {FIRST_DAY}", *(f"{k} = {json.dumps(v)}" for k, v in settings.items())]
    (folder / "system.toml").write_text("\n".join([*lines, ""]), encoding="utf-8")
    table("units", "unit area capacity_mw", [(a.name, a.area, a.capacity) for a in year.assets if a.area])
    table("ties", "name from to capacity_mw", [(a.name, *AREAS, a.capacity) for a in year.assets if not a.area])
    columns = "name unit duration preferred_start earliest latest priority optional need_fitters start_days"
    table("outages", f"{columns} overrun_chance overrun", [*map(outage, year.requests)])
    table("demand", "period area demand_mw", [(d, a, mw) for a in AREAS for d, mw in enumerate(year.demand[a], 1)])
    groups = [(name, 1, tuple(a.name for a in units)) for name, units in year.stations.items() if len(units) > 1]
    table("exclusions", "group limit units", groups)
    holidays = [("", days.start + 1, days.stop, "starts") for days in year.holidays]
    table("blackouts", "units from to applies_to", holidays)
    owned = tuple(asset.name for asset in year.assets if asset.is_capped)
    caps: list[tuple[object, ...]] = [
        ("Starts", "", "", "", "starts", "week", year.starts_a_week),
        ("Summer", "", year.summer.start + 1, year.summer.stop, "mw", "all", year.summer_mw_days),
        *([("Owner", owned, "", "", "mw", "period", year.owner_mw)] if owned else []),
    ]
    table("caps", "cap units from to of per limit", caps)
