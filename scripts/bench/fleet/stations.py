"""Invents stations of like units. The figures are of the order of those in the IEEE Reliability Test System."""

import random
from dataclasses import dataclass

from bench.fleet.system import Outage, Unit, share

HOURS = {"week": 168, "day": 24}
HORIZON = {"week": 52, "day": 365}


@dataclass(frozen=True)
class Technology:
    name: str
    frequency: int
    capacities: tuple[int, ...]
    most_units: int
    hours_to_failure: int
    forced_outage_rate: float
    weeks: tuple[int, int]
    crew: tuple[int, int]


TECHNOLOGIES = (
    Technology("nuclear", 1, (400, 640, 900), 2, 1100, 0.12, (5, 7), (10, 16)),
    Technology("coal", 4, (155, 200, 350, 500, 600), 4, 1000, 0.06, (3, 6), (8, 14)),
    Technology("gas", 4, (100, 197, 280, 420), 3, 1200, 0.04, (2, 4), (6, 12)),
    Technology("hydro", 2, (50, 90, 120, 250), 6, 1980, 0.01, (1, 3), (3, 7)),
    Technology("peaker", 3, (12, 20, 57, 76), 4, 450, 0.1, (1, 2), (2, 7)),
)


def invent(count: int, period: str, crews: bool, rng: random.Random) -> list[list[Unit]]:
    """Stations with `count` units in all, whose windows are still fully open."""
    stations: list[list[Unit]] = []
    while count > 0:
        technology = rng.choices(TECHNOLOGIES, [technology.frequency for technology in TECHNOLOGIES])[0]
        size = min(count, rng.randint(1, technology.most_units))
        stations.append(_station(f"{technology.name}{len(stations) + 1}", technology, size, period, crews, rng))
        count -= size
    return stations


def _station(name: str, technology: Technology, size: int, period: str, crews: bool, rng: random.Random) -> list[Unit]:
    horizon, per_week = HORIZON[period], HOURS["week"] // HOURS[period]
    durations = [rng.randint(technology.weeks[0] * per_week, technology.weeks[1] * per_week)]
    if period == "day" and rng.random() < 0.2:
        durations.insert(rng.randrange(2), rng.randint(3, 7))  # an inspection in the other half of the year
    outages = []
    for index, duration in enumerate(durations):
        crew = _profile(technology, duration, per_week, rng)
        outages.append(Outage(*share(horizon, index, len(durations), duration), duration, crew if crews else ()))
    capacity = rng.choice(technology.capacities)
    rate = round(HOURS[period] / technology.hours_to_failure * rng.uniform(0.8, 1.25), 5)
    return [
        Unit(f"{name}_{number}", capacity, rate, age, technology.forced_outage_rate, tuple(outages))
        for number, age in enumerate(rng.sample(range(horizon), size), 1)
    ]


def _profile(technology: Technology, duration: int, per_week: int, rng: random.Random) -> tuple[float, ...]:
    """Most people are needed in the first week, and fewer as the work goes on."""
    weeks = sorted((rng.randint(*technology.crew) for _ in range(0, duration, per_week)), reverse=True)
    return tuple(weeks[period // per_week] for period in range(duration))
