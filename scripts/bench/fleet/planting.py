"""Lays out one schedule, from which limits that it keeps can be derived."""

import random
from collections import defaultdict

from bench.fleet.system import Outage, System, Unit


class Planting:
    """Places outages one by one, the largest first, where the crew allows and the reserve is greatest."""

    def __init__(self, system: System, rng: random.Random) -> None:
        self._system, self._rng = system, rng
        self.out = [0.0] * system.horizon
        self.crew = [0.0] * system.horizon
        self._group_of = {unit: group for group in system.groups for unit in group.units}
        self._group_out: dict[str, list[int]] = defaultdict(lambda: [0] * system.horizon)
        outages = system.outages()
        self.starts = [0] * len(outages)
        for index in sorted(range(len(outages)), key=lambda i: -outages[i][0].capacity * outages[i][2].duration):
            unit, _, outage = outages[index]
            self.starts[index] = self._place(unit, outage)

    def most_out(self, group: str) -> int:
        return max(self._group_out[group])

    def _place(self, unit: Unit, outage: Outage) -> int:
        start = min(range(outage.earliest, outage.latest + 1), key=lambda start: self._strain(unit, outage, start))
        for period in range(start - 1, start - 1 + outage.duration):
            self.out[period] += unit.capacity
            if group := self._group_of.get(unit.name):
                self._group_out[group.name][period] += 1
        for period, need in enumerate(outage.crew, start - 1):
            self.crew[period] += need
        return start

    def _strain(self, unit: Unit, outage: Outage, start: int) -> tuple[bool, float, float]:
        periods = slice(start - 1, start - 1 + outage.duration)
        group = self._group_of.get(unit.name)
        full = group is not None and max(self._group_out[group.name][periods]) >= group.limit
        people = max((used + need for used, need in zip(self.crew[periods], outage.crew, strict=False)), default=0)
        load = max(out + mw for out, mw in zip(self.out[periods], self._system.demand[periods], strict=True))
        return full, max(people, self._system.crew or 0), load * self._rng.uniform(1, 1.01)
