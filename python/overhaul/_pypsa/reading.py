"""Makes a system of a network."""

from __future__ import annotations

import itertools
import os
from collections.abc import Mapping
from typing import Any, Literal

from .. import _tables
from .._errors import InputError, Problem, RequestError, TooLargeError, warn
from .._system import System, Tabular
from .applying import store_name
from .clock import Clock
from .omissions import active, named, omissions

_MOST_AREAS = 12
#: More than any grid carries, for a branch that has no limit.
_UNLIMITED_MW = 1e7
_ELECTRIC = ["AC", "DC"]
#: The carriers that mark a generator as PyPSA's stand-in for load that is not served.
_SHEDDING = ["load", "load shedding", "load_shedding", "shedding"]
#: Columns that a user may add to `network.generators` and `network.storage_units`.
_UNIT_COLUMNS = [
    "failure_rate",
    "forced_outage_rate",
    "repair_hours",
    "age",
    "last_overhaul",
    "weibull_shape",
    "weibull_scale",
]
_STORE_SERIES = ["p_max_pu", "p_min_pu", "efficiency_store", "efficiency_dispatch", "inflow"]
_OUTAGE_COLUMNS = ["earliest", "latest", "latest_end", "crew", "min_spacing", "preferred_start", "priority"]


def from_pypsa(
    network: Any | Mapping[Any, Any],
    *,
    outages: Tabular = None,
    areas: str | Mapping[str, str] | None = "bus",
    period: Literal["week", "day"] = "week",
    **keywords: Any,
) -> System:
    """Make a system of a PyPSA network's generators, loads and lines.

    Generators become units with their `p_nom` and `marginal_cost`, wind and sun become renewables, and storage units
    become stores. Buses become areas, and the lines, transformers and links between areas become ties. Solved for the
    `production` objective, the plan then costs what the network's own dispatch does once `Outcome.apply_to` has
    written it back.

    Whatever would part the two gets a warning: loop flows are left out, and stores only level the load.

    Args:
        network: A `pypsa.Network` with even snapshots, or a dict of them by weather year. The years give their loads
            and renewables, and the first gives all else.
        outages: The outages, as for `System`, by the generators' names. By default they are those of the
            `maintainable` generators, from `maintenance_duration`, `maintenance_events` and `maintenance_pu`.
        areas: "bus" makes an area of each bus, and `None` one of them all. Or a column of `network.buses`, such as
            "country", or a dict from each bus to its area.
        period: The step in which outages are planned.
        **keywords: The other tables and settings of `System`, such as `safety_margin` or `exclusions`.
    """
    if clashes := sorted(keywords.keys() & {"units", "load", "ratings", "ties", "renewables"}):
        raise TypeError(f"from_pypsa() takes {', '.join(clashes)} from the network")
    networks = network if isinstance(network, Mapping) else {None: network}
    if not networks:
        raise RequestError("there is no network; expected one, or one for each weather year")
    bridges = {year: _Bridge(own, areas, period) for year, own in networks.items()}
    horizon = min(bridge.horizon for bridge in bridges.values())
    remarks = named(
        f"weather years are cut to the {horizon} {period}s of the shortest",
        (year for year, bridge in bridges.items() if bridge.horizon > horizon),
    )
    years = {year: bridge.parts(outages, horizon) for year, bridge in bridges.items()}
    parts = _weather_years(years, remarks) if isinstance(network, Mapping) else years[None]
    for bridge in bridges.values():
        remarks += [remark for remark in [*bridge.remarks, *omissions(bridge.network)] if remark not in remarks]
    if remarks and keywords.get("strict"):
        raise InputError(Problem("PyPSA", None, None, None, remark) for remark in remarks)
    remarks = warn(f"PyPSA: {remark}" for remark in remarks)
    system = System(**{**parts, **keywords})
    system._remarks = remarks
    return system


def _weather_years(years: dict[Any, dict[str, Any]], remarks: list[str]) -> dict[str, Any]:
    """The first year's parts, with the load of all. Where another year's differ, that is added to the remarks."""
    import pandas as pd

    first = next(iter(years.values()))
    for key in ("units", "outages", "ratings", "ties", "lost_load_cost"):
        others = [year for year, parts in years.items() if not _same(first[key], parts[key])]
        remarks += named(f"the first weather year's {key} stand for all, though others differ", others)
    load = pd.concat([parts["load"].assign(weather_year=str(year)) for year, parts in years.items()], ignore_index=True)
    return {**first, "load": load.fillna({"renewable_mw": 0.0})}


def _same(one: Any, other: Any) -> bool:
    if one is other or type(one) is not type(other):
        return one is other
    return bool(one.equals(other) if hasattr(one, "equals") else one == other)


class _Bridge:
    """A network, cut to whole periods and with its buses in areas."""

    def __init__(self, network: Any, areas: str | Mapping[str, str] | None, period: str) -> None:
        self.network, self.period, self.clock = network, period, Clock.of(network)
        self.remarks: list[str] = []
        self.slices = self.clock.slices(period)
        self.horizon, rest = divmod(self.clock.count, self.slices)
        if self.horizon == 0:
            raise RequestError(f"the network's snapshots cover less than one {period}")
        if rest:
            self.remarks.append(f"the last {rest * self.clock.step:g} hours make no whole {period}, and are left out")
        if (network.snapshot_weightings.objective - self.clock.step).abs().max() > 1e-9:
            self.remarks.append(f"the snapshots' weightings are left out: each counts for {self.clock.step:g} hours")
        self.area = self._areas(areas)

    def _areas(self, areas: str | Mapping[str, str] | None) -> Any:
        """By bus, its area."""
        buses = self.network.buses
        if buses.carrier.isin(_ELECTRIC).any():
            others = buses.index[~buses.carrier.isin([*_ELECTRIC, ""])]
            self.remarks += named("buses of other carriers are left out, with all that is on them", others)
            buses = buses.drop(others)
        names = buses.index.to_series()
        if not isinstance(areas, str):
            area = names.map(lambda _: "all") if areas is None else names.map(dict(areas))
        elif areas == "bus" or areas in buses:
            area = buses.get(areas, names)
        else:
            raise RequestError(f"areas: the network's buses have no column {areas!r}")
        if missing := named("areas: these buses have no area", names[area.isna() | (area == "")]):
            raise RequestError(missing[0])
        if area.nunique() > _MOST_AREAS:
            raise TooLargeError(
                f"the network has {area.nunique()} areas, and the limit is {_MOST_AREAS}; group its buses with "
                "`areas`, such as areas='country', or take them as one with areas=None"
            )
        return area.astype(str)

    def _table(self, component: str, *ends: str) -> Any:
        """The components that lie wholly on the buses that are kept."""
        table = active(self.network, component)
        return table[table[list(ends or ["bus"])].isin(list(self.area.index)).all(axis=1)]

    def _series(self, component: str, attribute: str, names: Any) -> Any:
        return self.network.get_switchable_as_dense(component, attribute)[names].iloc[: self.horizon * self.slices]

    def _size(self, table: Any, attribute: str) -> Any:
        """The nominal capacities. One that may be extended is as the last optimisation left it."""
        free = table[f"{attribute}_extendable"]
        self.remarks += named("capacities that may be extended are taken as they stand", table.index[free])
        return table[attribute].mask(free & (table[f"{attribute}_opt"] > 0), table[f"{attribute}_opt"])

    def parts(self, outages: Tabular, horizon: int) -> dict[str, Any]:
        """The keywords of `System`, for so many of its periods."""
        import pandas as pd

        self.horizon = horizon
        generators, lost_load_cost = self._generators()
        share = self._series("Generator", "p_max_pu", generators.index).clip(0, 1)
        if outages is None:
            outages = self._outages(generators, share)
        is_renewable = self._renewables(generators, share, _texts(outages))
        units, first = generators[~is_renewable], self.clock.first
        stores, store_share, inflow = self._stores()
        fleet = pd.concat([units, stores]) if len(stores) else units
        ratings = self._ratings(fleet, pd.concat([share[units.index], store_share], axis=1), inflow)
        return {
            "name": self.network.name if self.network.name not in ("", "Unnamed Network") else "PyPSA network",
            "period": self.period,
            "start_date": first if first is not None and first == first.normalize() else None,
            "lost_load_cost": lost_load_cost,
            "units": self._units(fleet),
            "outages": outages,
            "ratings": ratings,
            "load": self._load(generators[is_renewable], share),
            "ties": self._ties(),
        }

    def _generators(self) -> tuple[Any, float | None]:
        """Those that supply power, with their size and cost; and the cost of lost load, where the network has one."""
        table = self._table("Generator").copy()
        costs = self._series("Generator", "marginal_cost", table.index)
        varying = costs.max() > costs.min()
        self.remarks += named("costs that change with time are taken at their mean", table.index[varying])
        table["marginal_cost"] = costs.mean().where(varying, costs.max())
        shedding = table[table.carrier.isin(_SHEDDING)]
        self.remarks += named("load shedding is no supply, and sets the cost of lost load", shedding.index)
        table = table.drop(shedding.index)
        self.remarks += named("generators whose sign is not 1 are left out", table.index[table.sign != 1])
        table = table[table.sign == 1].copy()
        table["p_nom"] = self._size(table, "p_nom")
        cost = float((shedding.marginal_cost / shedding.sign).min()) if len(shedding) else None
        return table[table.p_nom > 0], cost

    def _stores(self) -> tuple[Any, Any, Any]:
        """The storage units with the columns of stores, and by snapshot their `p_max_pu` and their inflow in MW.

        A store counts its energy as what it can give, so PyPSA's loss on dispatch is taken off all that it holds.
        """
        table = self._table("StorageUnit").copy()
        self.remarks += named("storage units whose sign is not 1 are left out", table.index[table.sign != 1])
        table["p_nom"] = self._size(table, "p_nom")
        table["energy_mwh"] = table.p_nom * table.max_hours * table.efficiency_dispatch
        is_empty = (table.p_nom > 0) & ~table.energy_mwh.between(0, float("inf"), inclusive="neither")
        self.remarks += named("storage units that hold nothing, or no end, are left out", table.index[is_empty])
        table = table[(table.sign == 1) & (table.p_nom > 0) & ~is_empty].copy()
        self.remarks += named(f"storage only levels each {self.period}'s load, unlike PyPSA's dispatch", table.index)

        series = {name: self._series("StorageUnit", name, table.index) for name in _STORE_SERIES}
        for name in ("p_min_pu", "efficiency_store", "efficiency_dispatch"):
            varying = table.index[series[name].max() > series[name].min()]
            self.remarks += named(f"{name} of storage units is taken at its least favourable", varying)
        dispatch, draws = series["efficiency_dispatch"].min(), series["efficiency_store"].min() > 0
        table["energy_mwh"] = table.p_nom * table.max_hours * dispatch
        table["charge_mw"] = table.p_nom * (-series["p_min_pu"].max()).clip(lower=0) * draws
        table["efficiency"] = (series["efficiency_store"].min() * dispatch).where(draws)
        table["marginal_cost"] = None
        names = {name: store_name(self.network, name) for name in table.index}
        share, inflow = series["p_max_pu"].clip(0, 1), series["inflow"].clip(lower=0) * dispatch
        return table.rename(index=names), share.rename(columns=names), inflow.rename(columns=names)

    def _outages(self, generators: Any, share: Any) -> Any:
        if "maintainable" not in generators or not generators.maintainable.any():
            return None
        wanted = generators[generators.maintainable]
        wanted = wanted.loc[wanted.index.repeat(wanted.maintenance_events)]
        table = wanted[[column for column in _OUTAGE_COLUMNS if column in wanted]].rename_axis("unit").copy()
        table["duration"] = [f"{hours:g} hours" for hours in wanted.maintenance_duration]
        if (wanted.maintenance_pu < 1).any():
            # PyPSA takes the share of what p_max_pu leaves.
            partial = wanted.index[wanted.maintenance_pu < 1].unique()
            varying = partial[share[partial].max() > share[partial].min()]
            self.remarks += named("maintenance_pu is taken of the highest p_max_pu", varying)
            table["lost_mw"] = (generators.p_nom * generators.maintenance_pu * share.max())[wanted.index].to_numpy()
        return table

    def _renewables(self, generators: Any, share: Any, maintained: set[str]) -> Any:
        """Which generators are renewables: those that vary, have no outage, and cost no more than any other."""
        varies = (share.max() > share.min()) & ~generators.index.isin(list(maintained))
        cheapest = generators.marginal_cost[~varies].min()
        is_renewable = varies & (generators.marginal_cost <= (cheapest if not varies.all() else 0))
        costly = generators.index[is_renewable & (generators.marginal_cost != 0)]
        self.remarks += named("the costs of renewables are left out", costly)
        return is_renewable

    def _units(self, units: Any) -> Any:
        own = _UNIT_COLUMNS + (["energy_mwh", "charge_mw", "efficiency"] if "energy_mwh" in units else [])
        table = units[["p_nom", "marginal_cost", *(column for column in own if column in units)]]
        if "energy_mwh" in table:
            # A generator's efficiency is that of burning its fuel.
            table = table.assign(efficiency=table.efficiency.where(table.energy_mwh.notna()))
        table = table.rename(columns={"p_nom": "capacity_mw"}).rename_axis("unit")
        if "forced_outage_rate" in units:
            derated = units.index[units.forced_outage_rate.fillna(0) != 0]
            self.remarks += named("forced outage rates count in `production`, and not in PyPSA's dispatch", derated)
        return table.assign(area=units.bus.map(self.area)) if self.area.nunique() > 1 else table

    def _ratings(self, units: Any, share: Any, inflow: Any) -> dict[str, list[Any]] | None:
        """A rating for each run of periods in which `p_max_pu` is the same, and below 1; and the stores' inflows."""
        cells = share.to_numpy().reshape(self.horizon, self.slices, len(units))
        lowest = cells.min(axis=1)
        uneven = units.index[(cells.max(axis=1) > lowest).any(axis=0)]
        self.remarks += named(f"p_max_pu is taken at its lowest in each {self.period}", uneven)
        rows = []
        for unit, size, shares in zip(units.index, units.p_nom, lowest.T, strict=True):
            for value, run in itertools.groupby(enumerate(shares, 1), key=lambda item: item[1]):
                periods = [number for number, _ in run]
                if value < 1:
                    rows.append((unit, periods[0], periods[-1], size * value))
        means = inflow.to_numpy().reshape(self.horizon, self.slices, inflow.shape[1]).mean(axis=1)
        inflows = [
            (store, period, period, None, mw)
            for store, cells in zip(inflow.columns, means.T, strict=True)
            for period, mw in enumerate(cells, 1)
            if mw > 0
        ]
        headings = ["units", "from", "to", "capacity_mw"]
        if inflows:
            return _columns([*headings, "inflow_mw"], [(*row, None) for row in rows] + inflows)
        return _columns(headings, rows)

    def _load(self, renewables: Any, share: Any) -> Any:
        import pandas as pd

        loads = self._table("Load")
        demand = self._series("Load", "p_set", loads.index).fillna(0) * -loads.sign
        output = share[renewables.index] * renewables.p_nom
        periods = [number for number in range(1, self.horizon + 1) for _ in range(self.slices)]
        tables = []
        for area in self.area.unique():
            load = demand.loc[:, loads.bus.map(self.area) == area].sum(axis=1).astype(float)
            # A negative load feeds the grid, as a renewable does.
            free = output.loc[:, renewables.bus.map(self.area) == area].sum(axis=1) - load.clip(upper=0)
            columns = {"period": periods, "area": area, "load_mw": load.clip(lower=0), "renewable_mw": free}
            tables.append(pd.DataFrame(columns))
        table = pd.concat(tables, ignore_index=True)
        unused = {"area": self.area.nunique() == 1, "renewable_mw": not table.renewable_mw.any()}
        return table.drop(columns=[column for column, is_unused in unused.items() if is_unused])

    def _ties(self) -> dict[str, list[Any]] | None:
        limits: dict[tuple[str, str], list[float]] = {}
        for component, letter in [("Line", "s"), ("Transformer", "s"), ("Link", "p")]:
            table = self._table(component, "bus0", "bus1")
            start, end = table.bus0.map(self.area), table.bus1.map(self.area)
            self.remarks += named("the limits of branches inside an area are left out", table.index[start == end])
            table = table[start != end]
            if component == "Transformer":
                table = table.assign(s_nom=table.type.map(self.network.transformer_types.s_nom).fillna(table.s_nom))
            forward = self._series(component, f"{letter}_max_pu", table.index)
            back = -self._series(component, "p_min_pu", table.index) if component == "Link" else forward
            varying = table.index[(forward.max() > forward.min()) | (back.max() > back.min())]
            self.remarks += named("the limits of branches are taken at their lowest", varying)
            for name, size in self._size(table, f"{letter}_nom").clip(upper=_UNLIMITED_MW).items():
                both = limits.setdefault((start[name], end[name]), [0.0, 0.0])
                both[0] += size * max(forward[name].min(), 0)
                both[1] += size * max(back[name].min(), 0)
        rows = [(*ends, *both) for ends, both in limits.items()]
        return _columns(["from", "to", "capacity_mw", "reverse_mw"], rows)


def _columns(headings: list[str], rows: list[tuple[Any, ...]]) -> dict[str, list[Any]] | None:
    return dict(zip(headings, map(list, zip(*rows, strict=True)), strict=True)) if rows else None


def _texts(outages: Tabular) -> set[str]:
    """Every text in a table of outages. Which column has the units is for the reader to say."""
    if outages is None or isinstance(outages, str | os.PathLike):
        return set()
    return {cell for _, cells in _tables.table("outages", outages).columns for cell in cells if isinstance(cell, str)}
