"""A system with the published model's rules: windows, demand, crew and exclusion groups."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Outage:
    earliest: int
    latest: int
    duration: int
    crew: tuple[float, ...] = ()
    """One figure for each period of the outage, or none."""


@dataclass(frozen=True)
class Unit:
    name: str
    capacity: float
    failure_rate: float
    age: float
    forced_outage_rate: float | None
    outages: tuple[Outage, ...]


@dataclass(frozen=True)
class Group:
    name: str
    limit: int
    units: tuple[str, ...]


@dataclass(frozen=True)
class System:
    name: str
    period: str
    margin: float
    demand: tuple[float, ...]
    crew: float | None
    units: tuple[Unit, ...]
    groups: tuple[Group, ...] = ()

    @property
    def horizon(self) -> int:
        return len(self.demand)

    @property
    def capacity(self) -> float:
        return sum(unit.capacity for unit in self.units)

    def outages(self) -> list[tuple[Unit, int, Outage]]:
        """Each outage with its unit and its number from 1, in the order in which a schedule lists its starts."""
        return [(unit, number, outage) for unit in self.units for number, outage in enumerate(unit.outages, 1)]


def share(horizon: int, index: int, count: int, duration: int) -> tuple[int, int]:
    """The first and last start that keep an outage inside its equal share of the horizon."""
    return index * horizon // count + 1, (index + 1) * horizon // count + 1 - duration
