"""Writes a schedule into a network."""

from __future__ import annotations

import datetime as dt
from typing import Any

from .._errors import RequestError, warn
from .._frozen import Availability
from .clock import HOURS, Clock


def store_name(network: Any, name: str) -> str:
    """A storage unit's name in the system. PyPSA lets it share its own with a generator."""
    return f"{name} (storage)" if name in network.generators.index else name


def apply(network: Any, plan: Availability) -> None:
    """Lower each generator's and storage unit's limits to its share that is in service."""
    import numpy as np
    import pandas as pd

    generators = network.generators
    lowered = {unit: cells for unit, cells in zip(plan.units, plan.shares, strict=True) if min(cells) < 1}
    stores = {store_name(network, name): name for name in network.storage_units.index}
    if strangers := [unit for unit in lowered if unit not in generators.index and unit not in stores]:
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
    of_stores = ceiling[[unit for unit in lowered if unit in stores]].rename(columns=stores)
    of_generators = ceiling[[unit for unit in lowered if unit not in stores]]
    for attribute in ("p_max_pu", "p_min_pu"):
        _clip(network, "Generator", attribute, of_generators.columns, upper=of_generators)
    _clip(network, "StorageUnit", "p_max_pu", of_stores.columns, upper=of_stores)
    # A store that can give nothing draws nothing.
    _clip(network, "StorageUnit", "p_min_pu", of_stores.columns, lower=of_stores.where(of_stores == 0, -np.inf))
    if "maintainable" in generators:
        generators.loc[of_generators.columns, "maintainable"] = False


def _clip(network: Any, component: str, attribute: str, names: Any, **bounds: Any) -> None:
    import pandas as pd

    old = network.get_switchable_as_dense(component, attribute)[names]
    new, series = old.clip(**bounds), network.components[component].dynamic
    changed = new.loc[:, (new != old).any()]
    others = series[attribute].drop(columns=changed.columns, errors="ignore")
    series[attribute] = pd.concat([others, changed], axis=1).rename_axis(columns=others.columns.name)
