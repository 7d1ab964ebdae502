"""What a network holds that a system cannot, each in a sentence."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Iterator
from typing import Any

_BRANCH = "bus0 bus1 active s_nom s_nom_extendable s_max_pu"
#: By component, the attributes that the bridge reads, or warns of as it reads.
_READ = {
    "Generator": "bus active carrier sign p_nom p_nom_extendable p_max_pu marginal_cost "
    "maintainable maintenance_duration maintenance_events maintenance_pu",
    "StorageUnit": "bus active sign p_nom p_nom_extendable p_max_pu p_min_pu max_hours efficiency_store "
    "efficiency_dispatch inflow",
    "Load": "bus active sign p_set",
    "Link": "bus0 bus1 active p_nom p_nom_extendable p_max_pu p_min_pu",
    "Line": _BRANCH,
    "Transformer": f"{_BRANCH} type",
    "Bus": "carrier",
}
_INVESTMENT = "capital_cost overnight_cost discount_rate fom_cost build_year lifetime length terrain_factor"
_IMPEDANCE = "type x r g b num_parallel s_nom_min s_nom_max s_nom_mod"
#: Those that cannot change what a dispatch costs, but through something that has a warning of its own: a capacity that
#: may be extended, a loop of lines or a global constraint.
_IDLE = {
    "Generator": f"{_INVESTMENT} type control q_set weight efficiency p_nom_min p_nom_max p_nom_mod",
    "StorageUnit": f"{_INVESTMENT} type carrier control q_set p_nom_min p_nom_max p_nom_mod cyclic_state_of_charge",
    "Load": "type carrier q_set",
    "Link": f"{_INVESTMENT} type carrier p_nom_min p_nom_max p_nom_mod",
    "Line": f"{_INVESTMENT} {_IMPEDANCE} carrier",
    "Transformer": f"{_INVESTMENT} {_IMPEDANCE} model tap_ratio tap_side tap_position phase_shift",
    "Bus": "type x y unit location v_nom v_mag_pu_set v_mag_pu_min v_mag_pu_max",
}
#: Plain words for some of the others.
_MEANINGS = {
    ("Generator", "committable"): "unit commitment is",
    ("Generator", "p_min_pu"): "least outputs (p_min_pu) are",
    ("Generator", "p_set"): "set outputs (p_set) are",
    ("Generator", "ramp_limit_up"): "limits on ramping up are",
    ("Generator", "ramp_limit_down"): "limits on ramping down are",
    ("Generator", "marginal_cost_quadratic"): "quadratic costs are",
    ("Generator", "e_sum_max"): "upper limits on energy are",
    ("Generator", "e_sum_min"): "lower limits on energy are",
    ("Link", "efficiency"): "the losses of links are",
    ("Link", "marginal_cost"): "the costs of links are",
    ("Link", "bus2"): "the further ports of links are",
}


def named(what: str, names: Iterable[Any]) -> list[str]:
    """The sentence with the first few names, or nothing where there is no name."""
    names = [str(name) for name in names]
    more = f" and {len(names) - 4} more" if len(names) > 4 else ""
    return [f"{what}: {', '.join(names[:4])}{more}"] if names else []


def active(network: Any, component: str) -> Any:
    """The table of those components that take part in the dispatch."""
    table = network.components[component].static
    return table[table.active] if "active" in table else table


def omissions(network: Any) -> Iterator[str]:
    """All that is left out whichever way the buses are grouped."""
    yield from named(
        "storage of the component Store is left out; give it as a StorageUnit", active(network, "Store").index
    )
    if hasattr(network, "processes"):
        yield from named("processes are left out", active(network, "Process").index)
    yield from named("global constraints, such as a cap on emissions, are left out", network.global_constraints.index)
    if _has_loop(network):
        yield "loop flows are left out: power takes any route within the lines' limits, whatever their reactances"
    for component, attribute, is_beyond, bound, what in [
        ("Generator", "p_max_pu", operator.gt, 1, "output above p_nom is"),
        ("Generator", "p_max_pu", operator.lt, 0, "output below 0 is"),
        ("Link", "p_min_pu", operator.gt, 0, "the least flows of links are"),
        ("Link", "p_max_pu", operator.lt, 0, "the least flows back through links are"),
    ]:
        cells = network.get_switchable_as_dense(component, attribute)[active(network, component).index]
        yield from named(f"{what} left out", cells.columns[is_beyond(cells, bound).any()])
    for component in _READ:
        yield from _unread(network, component)


def _unread(network: Any, component: str) -> Iterator[str]:
    """Each input that is not at PyPSA's default and that the bridge does not read, whatever version added it."""
    parts, table = network.components[component], active(network, component)
    known = {"name", *_READ[component].split(), *_IDLE[component].split()}
    inputs = parts.defaults[parts.defaults.status.str.startswith("Input")]
    for attribute, default in inputs.default.items():
        if attribute in known or attribute not in table:
            continue
        found, series = _differs(table[attribute], default).to_dict(), parts.dynamic.get(attribute)
        found |= {} if series is None else _differs(series, default).any().to_dict()
        what = _MEANINGS.get((component, attribute), f"{attribute} of {parts.list_name} is")
        yield from named(f"{what} left out", (name for name in table.index if found[name]))
    for attribute, curves in getattr(parts, "piecewise", {}).items():
        what = "costs" if attribute == "marginal_cost" else f"curves of {attribute}"
        yield from named(f"piecewise {what} are left out", dict.fromkeys(curves.columns.get_level_values(0)))


def _differs(cells: Any, default: Any) -> Any:
    return cells.notna() & (cells != default)


def _has_loop(network: Any) -> bool:
    """Whether lines and transformers offer two routes between any buses. Flows through links are chosen freely."""
    island = {bus: bus for bus in network.buses.index}

    def root(bus: Any) -> Any:
        while island[bus] != bus:
            island[bus] = island[island[bus]]
            bus = island[bus]
        return bus

    for component in ("Line", "Transformer"):
        branches = active(network, component)
        for start, end in zip(branches.bus0, branches.bus1, strict=True):
            if root(start) == root(end):
                return True
            island[root(start)] = root(end)
    return False
