"""A system with the published model's rules: windows, demand, crew and exclusion groups."""

from dataclasses import dataclass, replace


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

    def with_scenario(self, demand_percent: float, relaxed: bool) -> "System":
        units = tuple(map(self._relax, self.units)) if relaxed else self.units
        return replace(self, demand=tuple(mw * demand_percent / 100 for mw in self.demand), units=units)

    def _relax(self, unit: Unit) -> Unit:
        outages = []
        for index, outage in enumerate(unit.outages):
            first, last = share(self.horizon, index, len(unit.outages), outage.duration)
            outages.append(replace(outage, earliest=min(outage.earliest, first), latest=max(outage.latest, last)))
        return replace(unit, outages=tuple(outages))


def share(horizon: int, index: int, count: int, duration: int) -> tuple[int, int]:
    """The first and last start that keep an outage inside its equal share of the horizon."""
    return index * horizon // count + 1, (index + 1) * horizon // count + 1 - duration
