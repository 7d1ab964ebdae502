"""Writes a schedule into a network."""

from __future__ import annotations

import datetime as dt
from typing import Any

from .._errors import RequestError, warn
from .._frozen import Availability
from .clock import HOURS, Clock


def apply(network: Any, plan: Availability) -> None:
    """Lower each generator's limits to its share that is in service."""
    import numpy as np
    import pandas as pd

    generators = network.generators
    lowered = {unit: cells for unit, cells in zip(plan.units, plan.shares, strict=True) if min(cells) < 1}
    if strangers := [unit for unit in lowered if unit not in generators.index]:
        raise RequestError(f"the network has no generator named {', '.join(map(repr, strangers[:5]))}")

    clock, days = Clock.of(network), plan.first_days
    clock.slices(plan.period)
    hours = np.arange(clock.count) * clock.step
    if days and clock.first is not None:
        hours += (clock.first.tz_localize(None) - dt.datetime.fromisoformat(days[0])).total_seconds() / 3600
    periods = np.floor(hours / HOURS[plan.period] + 1e-9).astype(int)
    inside = (periods >= 0) & (periods < plan.horizon)
    if not inside.any():
        raise RequestError(f"no snapshot lies in the plan's horizon, which begins on {days[0]}")
    if not inside.all():
        warn([f"{(~inside).sum()} of the {clock.count} snapshots lie outside the plan's horizon, and get no outage"])

    ceiling = pd.DataFrame(lowered, dtype=float).reindex(periods).set_axis(network.snapshots)
    ceiling = ceiling.where(ceiling < 1, np.inf)
    for attribute in ("p_max_pu", "p_min_pu"):
        old = network.get_switchable_as_dense("Generator", attribute)[list(lowered)]
        new = old.clip(upper=ceiling)
        changed = new.loc[:, (new != old).any()]
        others = network.generators_t[attribute].drop(columns=changed.columns, errors="ignore")
        network.generators_t[attribute] = pd.concat([others, changed], axis=1).rename_axis(columns=others.columns.name)
    if "maintainable" in generators:
        generators.loc[list(lowered), "maintainable"] = False
