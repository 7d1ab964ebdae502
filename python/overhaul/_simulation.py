"""A plan, played hour by hour many times over."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from . import _keywords, _native
from ._errors import warn
from ._frames import Frame
from ._keywords import Schedule
from ._progress import watch
from ._results import Report, _Field
from ._study import _Call
from ._system import System

if TYPE_CHECKING:
    from typing_extensions import Unpack

#: By name, figures that each have a `value` and an `error`.
_Figures: TypeAlias = dict[str, dict[str, float]]


class Simulation(Report):
    """What `simulate` found. Each figure is a mean for one pass of the horizon, with its `value` and standard `error`.

    Attributes:
        years: How many times the horizon was played.
        seed: The seed of the draws.
        seconds: The time taken.
        stop: Why it ended: "years", "precision", "no_loss", "time_limit" or "interrupted".
        total: `lolh`, `lold`, `eue` and `events`: the hours and the days with any load lost, the MWh lost, and the runs
            of such hours.
        no_maintenance: The same with no planned outage, on the same draws.
        eue_quantiles: The EUE that "50", "90", "95" and "99" years in a hundred do not exceed.
        broken: By rule, the share of years in which it is broken, where outages may overrun.
        compared: The `total`, `areas` and `periods` of the plan that it was compared with.
        difference: The same for that plan less this one.
    """

    years = _Field[int]()
    seed = _Field[int]()
    seconds = _Field[float]()
    stop = _Field[Literal["years", "precision", "no_loss", "time_limit", "interrupted"]]()
    total = _Field[_Figures]()
    no_maintenance = _Field[_Figures]()
    eue_quantiles = _Field[dict[str, float]]()
    broken = _Field[_Figures | None]()
    compared = _Field[dict[str, Any] | None]()
    difference = _Field[dict[str, Any] | None]()

    @property
    def periods(self) -> Frame:
        """A row for each period, with `lolh`, `lolh_error` and so on."""
        return self._frame(map(_flat, self._document["periods"]), "period")

    @property
    def areas(self) -> Frame:
        """The same for each area. It has no row where the load is not by area."""
        return self._frame(map(_flat, self._document.get("areas", [])), "area")


def _flat(row: dict[str, Any]) -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for key, cell in row.items():
        flat |= {key: cell["value"], f"{key}_error": cell["error"]} if isinstance(cell, dict) else {key: cell}
    return flat


def simulate(
    system: System, schedule: Schedule = None, *, compare: Schedule = None, **keywords: Unpack[_keywords.Simulate]
) -> Simulation:
    """Play a plan many times over, with forced outages that last, ties, stores, weather years and overruns.

    Other threads run meanwhile. Ctrl-C, or a notebook's interrupt, ends it and returns the years that it has.

    Args:
        system: The fleet, with its load and forced outage rates.
        schedule: An `Outcome`, a frame with `unit` and `start`, or a file. With none, only the fixed outages are out.
        compare: A second plan, to play on the same draws.
        **keywords: Those below, and those of `check`.

    Keyword Args:
        years: How many times to play the horizon.
        precision: Or play until the standard errors of LOLH and EUE are this share of them; 0.01 by default.
        time_limit: Seconds, or `None` for no limit. It is 60 unless `years` is given.
        seed: Seeds every draw.
        threads: All cores by default. The figures do not depend on it.
        progress: As in `solve`. A function gets a `SimulationProgress`.

    Raises:
        RequestError: Where the system has no load series, a unit has no forced outage rate, or a keyword is out of
            range.
    """
    call = _Call("simulate", system, keywords, _keywords.Simulate)
    starts, other = (
        None if given is None else call.read(name, given, lambda table: _native.starts(call.native, table))
        for name, given in [("schedule", schedule), ("compare", compare)]
    )
    progress = call.keywords.pop("progress", None)
    settings = _native.SimulationSettings(_keywords.texts(call.keywords), other)
    finding, _ = watch(lambda: _native.simulate(call.native, starts, settings), settings, progress)
    warn(sorted(finding.warnings()))
    return Simulation(finding, call.context)
