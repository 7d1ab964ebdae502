"""A network's snapshots, as times."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .._errors import RequestError

HOURS = {"week": 168, "day": 24}


@dataclass
class Clock:
    """Even snapshots: the hours that each lasts, and the time of the first where they have times."""

    step: float
    first: Any
    count: int

    @classmethod
    def of(cls, network: Any) -> Clock:
        """Go by the snapshots' times or, where they have none, by their weightings."""
        snapshots, weights = network.snapshots, network.snapshot_weightings.generators
        if snapshots.nlevels > 1 or getattr(network, "has_scenarios", False):
            raise RequestError("the network has investment periods or scenarios; expected one run of snapshots")
        has_times = snapshots.dtype.kind == "M"
        steps = weights.to_numpy()
        if has_times and len(snapshots) > 1:
            steps = (snapshots[1:] - snapshots[:-1]).total_seconds().to_numpy() / 3600
        if steps.min() <= 0 or steps.max() - steps.min() > 1e-9:
            raise RequestError(
                f"the network's snapshots last from {steps.min():g} to {steps.max():g} hours; expected even steps"
            )
        return cls(float(steps[0]), snapshots[0] if has_times else None, len(snapshots))

    def slices(self, period: str) -> int:
        """The snapshots in one period."""
        if period not in HOURS:
            raise RequestError(f"period: {period!r} is not one of {', '.join(HOURS)}")
        slices = HOURS[period] / self.step
        if slices < 1 or abs(slices - round(slices)) > 1e-9:
            raise RequestError(
                f"the network's snapshots last {self.step:g} hours; expected a whole number in a {period}"
            )
        return round(slices)
