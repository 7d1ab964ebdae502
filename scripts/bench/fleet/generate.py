"""Seeded fleets of any size. Each is feasible: its limits and windows are drawn around a planted schedule."""

import math
import random
import re
from dataclasses import dataclass, replace

from bench.errors import BenchmarkError
from bench.fleet import stations
from bench.fleet.planting import Planting
from bench.fleet.system import Group, Outage, System, Unit

MARGIN = 0.1
CREW_UTILISATION = 0.75
"""The share of the year's crew that the outages need. It is about 0.65 in unit21 and ieee-rts."""


@dataclass(frozen=True)
class Recipe:
    units: int
    period: str = "week"
    crews: bool = False
    groups: bool = False
    tight: bool = False
    seed: int = 0

    @property
    def name(self) -> str:
        traits = [trait for trait in ("crews", "groups", "tight") if getattr(self, trait)]
        return "-".join([f"{self.period}{self.units}", *traits, f"seed{self.seed}"])

    @classmethod
    def named(cls, name: str) -> "Recipe":
        """The inverse of `name`."""
        if not (found := re.fullmatch(r"(week|day)(\d+)(-crews)?(-groups)?(-tight)?-seed(\d+)", name)):
            raise BenchmarkError(f"there is no system named {name}")
        period, units, crews, groups, tight, seed = found.groups()
        return cls(int(units), period, bool(crews), bool(groups), bool(tight), int(seed))


def generate(recipe: Recipe) -> tuple[System, list[int]]:
    """A system, and the starts of a schedule that keeps its rules."""
    rng = random.Random(f"{recipe.period} {recipe.units} {recipe.seed}")
    draft = _draft(recipe, rng)
    planted = Planting(draft, rng)
    capacity = draft.capacity
    greatest = min((capacity - out) / (mw * (1 + MARGIN)) for out, mw in zip(planted.out, draft.demand, strict=True))
    factor = greatest * (0.995 if recipe.tight else 0.95)
    starts = iter(planted.starts)
    units = [replace(u, outages=tuple(_window(o, next(starts), rng) for o in u.outages)) for u in draft.units]
    system = replace(
        draft,
        demand=tuple(math.floor(mw * factor) for mw in draft.demand),
        crew=None if draft.crew is None else max(draft.crew, *planted.crew),
        units=tuple(units),
        groups=tuple(replace(group, limit=max(group.limit, planted.most_out(group.name))) for group in draft.groups),
    )
    return system, planted.starts


def _draft(recipe: Recipe, rng: random.Random) -> System:
    """The fleet with open windows, and with limits that the planted schedule may yet loosen."""
    plants = stations.invent(recipe.units, recipe.period, recipe.crews, rng)
    units = tuple(unit for plant in plants for unit in plant)
    peak = sum(unit.capacity for unit in units) / (1 + MARGIN)
    groups = tuple(
        Group(f"station{number}", max(1, len(plant) // 2), tuple(unit.name for unit in plant))
        for number, plant in enumerate(plants, 1)
        if recipe.groups and len(plant) > 1
    )
    demand = tuple(peak * level for level in _seasons(recipe, rng))
    crew = _crew(units, len(demand)) if recipe.crews else None
    return System(recipe.name, recipe.period, MARGIN, demand, crew, units, groups)


def _seasons(recipe: Recipe, rng: random.Random) -> list[float]:
    """A main peak, a lesser one half a year later, lower weekends and some weather."""
    horizon, swing, phase = stations.HORIZON[recipe.period], 0.1 if recipe.tight else 0.06, rng.uniform(0, math.tau)
    levels = []
    for period in range(horizon):
        angle = math.tau * period / horizon + phase
        weekend = 0.06 if recipe.period == "day" and period % 7 >= 5 else 0
        levels.append(0.85 + swing * (math.cos(angle) + 0.6 * math.cos(2 * angle)) - weekend + rng.gauss(0, 0.012))
    return levels


def _crew(units: tuple[Unit, ...], horizon: int) -> float:
    needs = [need for unit in units for outage in unit.outages for need in outage.crew]
    return max(*needs, math.ceil(sum(needs) / horizon / CREW_UTILISATION))


def _window(outage: Outage, start: int, rng: random.Random) -> Outage:
    """A window around the planted start, of a quarter to a half of the open one."""
    width = round((outage.latest - outage.earliest) * rng.uniform(0.25, 0.55))
    earliest = min(max(start - rng.randint(0, width), outage.earliest), outage.latest - width)
    return replace(outage, earliest=earliest, latest=earliest + width)


def multiply(system: System, times: int, seed: int) -> System:
    """Copies of a fleet that share the summed demand and crew. Any schedule of the original, repeated, is feasible.

    Ages and failure rates are perturbed in all copies but the first, so that the copies are not interchangeable.
    """
    rng = random.Random(seed)
    units, groups = list(system.units), list(system.groups)
    for copy in range(2, times + 1):
        for unit in system.units:
            rate, age = round(unit.failure_rate * rng.uniform(0.85, 1.15), 6), round(unit.age * rng.uniform(0.7, 1.3))
            units.append(replace(unit, name=f"{unit.name}_{copy}", failure_rate=rate, age=age))
        for group in system.groups:
            groups.append(Group(f"{group.name}_{copy}", group.limit, tuple(f"{name}_{copy}" for name in group.units)))
    return replace(
        system,
        name=f"{times} times {system.name}",
        demand=tuple(mw * times for mw in system.demand),
        crew=None if system.crew is None else system.crew * times,
        units=tuple(units),
        groups=tuple(groups),
    )
