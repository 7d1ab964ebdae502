"""What a network holds that a system cannot, each in a sentence."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any

#: What is left out, with the component and attribute that say it, and a test of whether they do.
_ATTRIBUTES: list[tuple[str, str, str, Callable[[Any], Any]]] = [
    ("unit commitment is", "Generator", "committable", lambda cells: cells),
    ("least outputs (p_min_pu) are", "Generator", "p_min_pu", lambda cells: cells != 0),
    ("set outputs (p_set) are", "Generator", "p_set", lambda cells: cells.fillna(0) != 0),
    ("limits on ramping up are", "Generator", "ramp_limit_up", lambda cells: cells.notna()),
    ("limits on ramping down are", "Generator", "ramp_limit_down", lambda cells: cells.notna()),
    ("quadratic costs are", "Generator", "marginal_cost_quadratic", lambda cells: cells != 0),
    ("upper limits on energy are", "Generator", "e_sum_max", lambda cells: cells < float("inf")),
    ("lower limits on energy are", "Generator", "e_sum_min", lambda cells: cells > 0),
    ("output above p_nom is", "Generator", "p_max_pu", lambda cells: cells > 1),
    ("the losses of links are", "Link", "efficiency", lambda cells: cells != 1),
    ("the costs of links are", "Link", "marginal_cost", lambda cells: cells != 0),
    ("the least flows of links are", "Link", "p_min_pu", lambda cells: cells > 0),
    ("the set flows of links are", "Link", "p_set", lambda cells: cells.fillna(0) != 0),
    ("the further ports of links are", "Link", "bus2", lambda cells: cells.fillna("") != ""),
    ("the commitment of links is", "Link", "committable", lambda cells: cells),
    ("the maintenance of links is", "Link", "maintainable", lambda cells: cells),
]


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
    yield from named("storage is left out", [*active(network, "StorageUnit").index, *active(network, "Store").index])
    if hasattr(network, "processes"):
        yield from named("processes are left out", active(network, "Process").index)
    yield from named("global constraints, such as a cap on emissions, are left out", network.global_constraints.index)
    if _has_loop(network):
        yield "loop flows are left out: power takes any route within the lines' limits, whatever their reactances"
    for what, component, attribute, is_set in _ATTRIBUTES:
        yield from named(f"{what} left out", _having(network, component, attribute, is_set))
    curves = getattr(network.components["Generator"], "piecewise", {}).get("marginal_cost")
    if curves is not None:
        yield from named("piecewise costs are left out", dict.fromkeys(curves.columns.get_level_values(0)))


def _having(network: Any, component: str, attribute: str, is_set: Callable[[Any], Any]) -> list[Any]:
    table, series = active(network, component), network.components[component].dynamic.get(attribute)
    if attribute not in table:
        return []
    found = is_set(table[attribute]).to_dict() | ({} if series is None else is_set(series).any().to_dict())
    return [name for name in table.index if found[name]]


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
