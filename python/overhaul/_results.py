"""Results: their figures, their frames and their reports."""

from __future__ import annotations

import html
import json
import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Generic, Literal, TypeVar

from . import _frames
from ._errors import RequestError
from ._frames import Frame
from ._frozen import Availability, Finding, Frozen
from ._pypsa.applying import apply
from ._system import PathLike

_T = TypeVar("_T")
_R = TypeVar("_R", bound="Report")


@dataclass
class Context:
    """What a result keeps of the call that made it."""

    library: str | None
    #: Those that arose in Python, for the report to repeat.
    warnings: list[str]
    #: The files that Python read.
    inputs: list[Path]

    def output(self, path: PathLike) -> str:
        """The path, unless it is that of an input."""
        if Path(path).resolve() in self.inputs:
            raise RequestError(f"{path} is an input; choose another name for the output")
        return os.fspath(path)


class _Field(Generic[_T]):
    """An attribute that is the field of the same name in the result's JSON document, or `None` where that is absent."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, report: Report | None, owner: type) -> _T:
        return self if report is None else report._document.get(self.name)  # type: ignore[return-value]


class Report:
    """Any result. `print` shows it as the command does, and a notebook shows it with its charts.

    Attributes:
        warnings: What the user should know beside the figures.
        provenance: The version, the arguments, the inputs with their digests, and the settings of the search.
    """

    warnings = _Field[list[str]]()
    provenance = _Field[dict[str, Any]]()

    def __init__(self, finding: Finding, context: Context) -> None:
        self._finding, self._context = finding, context

    @cached_property
    def _document(self) -> dict[str, Any]:
        return self.to_dict()

    def to_dict(self) -> dict[str, Any]:
        """The whole result, as the command's JSON document."""
        document: dict[str, Any] = json.loads(self._finding.render("json", self._context.warnings))
        return document

    def to_html(self) -> str:
        """The report as one self-contained page."""
        return self._finding.render("html", self._context.warnings).decode()

    def save(self, *paths: PathLike) -> None:
        """Write each file in the format that its ending names: `.csv`, `.json`, `.html`, `.xlsx` or `.svg`.

        A file that the system was read from is refused, and a write that fails leaves an older file whole.
        """
        for path in paths:
            self._finding.save(self._context.output(path), self._context.warnings)

    def _frame(self, rows: Any, *first: str) -> Frame:
        return _frames.of_rows(rows, self._context.library, first)

    def _outcomes(self) -> list[Outcome]:
        return [Outcome(finding, self._context) for finding in self._finding.outcomes()]

    def __getstate__(self) -> dict[str, Any]:
        finding = self._finding if isinstance(self._finding, Frozen) else Frozen(self._finding, self._context.warnings)
        return {"_finding": finding, "_context": self._context}

    def __deepcopy__(self: _R, _: object = None) -> _R:
        # Nothing changes a finding, so a copy may share it.
        return type(self)(self._finding, self._context)

    __copy__ = __deepcopy__

    def __str__(self) -> str:
        return self._finding.text().rstrip()

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._finding.headline()}>"

    def _repr_html_(self) -> str | None:
        # The frame keeps the report's styles and the notebook's apart.
        return (
            f'<iframe title="{html.escape(self._finding.headline())}" sandbox="allow-scripts" '
            'style="width: 100%; height: 60rem; border: 0; resize: vertical" '
            f'srcdoc="{html.escape(self.to_html())}"></iframe>'
        )


class Plan(Report):
    """A result with one schedule.

    Attributes:
        scores: The schedule's value by each objective that the data allow.
        adequacy: The indices of loss of load, with and without maintenance, where the data allow them.
        declined_priority: The total priority of the requests that are declined.
        room_mw: For each period, how many MW more could be out; `None` where nothing limits that.
    """

    declined_priority = _Field[float | None]()
    room_mw = _Field[list[float | None] | None]()
    scores = _Field[dict[str, float]]()
    adequacy = _Field[dict[str, Any] | None]()

    @property
    def schedule(self) -> Frame:
        """A row for each outage that runs, with `unit`, `outage`, `start`, `end` and any dates.

        Periods count from 1, and `end` is the last period out of service. It is `None` with no schedule.
        """
        if not self._finding.has_schedule():
            return None
        return self._frame(self._document["schedule"], "unit", "outage", "start", "end")

    @property
    def declined(self) -> Frame:
        """A row for each request that is declined, with its `priority`."""
        return self._frame(self._document.get("declined", []), "unit", "outage", "priority")

    @property
    def requests(self) -> Frame:
        """The answer to each request: its `verdict` and, unless that is "as_asked", the `rule` and the `reason`."""
        rows = (
            row | {"rule": reason.get("rule"), "reason": reason.get("message")}
            for row in self._document.get("requests", [])
            for reason in [row.get("reason", {})]
        )
        return self._frame(rows, "unit", "outage", "verdict", "asked", "start", "by", "rule", "reason")

    @property
    def tolerated(self) -> Frame:
        """A row for each breach that no schedule can avoid, under `tolerate`."""
        return self._frame(self._document.get("tolerated", []), "rule", "units", "periods", "amount", "message")

    @property
    def availability(self) -> Frame:
        """A row for each period, and a column for each unit with the share of its capacity that is in service."""
        if (found := self._finding.availability()) is None:
            return None
        available, library = Availability(*found), self._context.library
        columns: dict[str, list[Any]] = {"period": list(range(1, available.horizon + 1))}
        if days := available.first_days:
            columns["start_date"] = _frames.dates(days, library)
        for unit, cells in zip(available.units, available.shares, strict=True):
            columns[f"{unit} (unit)" if unit in columns else unit] = cells
        return _frames.of_columns(columns, library)

    def apply_to(self, network: Any) -> None:
        """Write the outages into a PyPSA network: each generator's `p_max_pu` falls to its share that is in service.

        `p_min_pu` falls with it, and the generators are no longer `maintainable`. The network is changed in place, so
        give it a copy to try several plans.

        Raises:
            RequestError: Where there is no schedule, or a unit that goes out is no generator of the network.
        """
        if (found := self._finding.availability()) is None:
            raise RequestError("there is no schedule to apply")
        apply(network, Availability(*found))

    def _starts(self) -> dict[str, list[Any]]:
        """The schedule as a table that finds its outages by name, and so serves a changed system too."""
        if not self._finding.has_schedule():
            raise RequestError("this outcome has no schedule")
        rows = [row for key in ["schedule", "declined", "history"] for row in self._document.get(key, [])]
        start = "start_date" if "start_date" in self._document else "start"
        keys = ["unit", "outage", start, *(["name"] if any("name" in row for row in rows) else [])]
        return {key: [row.get(key) for row in rows] for key in keys}


class Outcome(Plan):
    """What `solve` found.

    Attributes:
        objective: What was optimised.
        status: "optimal" and "infeasible" are proven. A "feasible" schedule keeps every rule, and a better one may
            exist. With "unknown", none was found and none was ruled out.
        stop: Why the search ended: "proven", "gap", "time_limit", "interrupted" or "converged".
        value: The schedule's value by the objective.
        bound: No schedule is better than this.
        gap: The distance between the two, as a share of the value.
        then: The `objective`, `status`, `value` and `bound` of the second objective, where there is one.
        method: The method that gave the result.
        seconds: The time taken.
        cause: Why no schedule exists, in a sentence or two.
        conflict: The requirements that cannot all hold.
        repairs: Changes, each of which gives the system a schedule.
    """

    objective = _Field[str]()
    status = _Field[Literal["optimal", "feasible", "infeasible", "unknown"]]()
    stop = _Field[Literal["proven", "gap", "time_limit", "interrupted", "converged"]]()
    value = _Field[float | None]()
    bound = _Field[float | None]()
    gap = _Field[float | None]()
    then = _Field[dict[str, Any] | None]()
    method = _Field[str]()
    seconds = _Field[float]()
    cause = _Field[str | None]()
    conflict = _Field[list[dict[str, Any]] | None]()
    repairs = _Field[list[dict[str, Any]] | None]()


class Assessment(Plan):
    """What `check` found.

    Attributes:
        feasible: Whether the schedule keeps every rule.
    """

    feasible = _Field[bool]()

    @property
    def violations(self) -> Frame:
        """A row for each broken rule."""
        return self._frame(self._document["violations"], "rule", "units", "periods", "amount", "message")


class Inspection(Report):
    """How a system was read.

    Attributes:
        unread: The files, sheets and columns that were not read.
    """

    unread = _Field[list[dict[str, str]]]()

    @property
    def units(self) -> Frame:
        """A row for each unit."""
        return self._frame(self._document["units"], "unit", "capacity_mw")

    @property
    def outages(self) -> Frame:
        """A row for each outage, with its duration and its window in periods."""
        return self._frame(self._document["outages"], "unit", "outage", "duration", "earliest", "latest")

    @property
    def periods(self) -> Frame:
        """A row for each period, with its demand, and the capacity that it needs and has."""
        return self._frame(self._document["periods"], "period")

    def _repr_html_(self) -> None:
        return None


class Options(Report):
    """What `options` found."""

    @property
    def outcome(self) -> Outcome:
        """The best plan with no start forced."""
        return self._outcomes()[0]

    @property
    def table(self) -> Frame:
        """A row for each start of each outage. `value` is the best plan's with that start, and `extra` what it adds."""
        rows = (
            {key: cell for key, cell in outage.items() if key != "starts"} | start
            for outage in self._document["outages"]
            for start in outage["starts"]
        )
        return self._frame(rows, "unit", "outage", "start", "status", "value", "bound", "extra", "reason")


class _Several(Report):
    """A result with several plans."""

    @property
    def outcomes(self) -> list[Outcome]:
        """The outcome of each row of `table`, with its schedule."""
        return self._outcomes()

    def _table(self, *keys: str) -> Frame:
        rows = (
            {key: (result | result["scenario"]).get(key) for key in keys} | result["scores"]
            for result in self._document["results"]
        )
        return self._frame(rows, *keys)


class Sweep(_Several):
    """What `sweep` found.

    Attributes:
        headroom_percent: The greatest demand at which a schedule exists, where that was asked for.
        headroom: The same under each setting of margin, crew and windows, with what binds there.
    """

    headroom_percent = _Field[float | None]()
    headroom = _Field[list[dict[str, Any]] | None]()

    @property
    def table(self) -> Frame:
        """A row for each objective and scenario, with its result and its scores."""
        scenario = ["objective", "demand_percent", "safety_margin", "crew", "windows"]
        scenario += ["confidence"] * any("confidence" in result["scenario"] for result in self._document["results"])
        return self._table(*scenario, "status", "stop", "value", "change_percent", "bound", "gap", "seconds")


class Tradeoff(_Several):
    """What `tradeoff` found.

    Attributes:
        complete: Whether it is proven that no weighted sum of the two objectives has a further schedule.
    """

    complete = _Field[bool]()

    @property
    def table(self) -> Frame:
        """A row for each schedule, with its scores. `proven` says that no other schedule dominates it."""
        return self._table("point", "status", "proven")


class Rates(Report):
    """What `rates` found.

    Attributes:
        period: What rates and ages are counted in.
        events: How many rows of the log became what, such as failures or overruns.
        overruns: The `overrun_chance` and `overrun` of planned outages, where the log has their `planned_end`.
    """

    period = _Field[Literal["week", "day"]]()
    events = _Field[dict[str, int]]()
    overruns = _Field[dict[str, Any] | None]()

    @property
    def table(self) -> Frame:
        """A row for each unit, with its `failure_rate` from `low` to `high`, `forced_outage_rate`, `age` and tests."""
        return self._frame(self._document["units"], "unit", "failures")


class Fits(Report):
    """What `fit` found."""

    @property
    def table(self) -> Frame:
        """A row for each outage, with its `breakpoints`, its `knots` and the `error` of the fit."""
        rows = ({**row, "knots": [list(map(float, knot)) for knot in row["knots"]]} for row in self._document["fits"])
        return self._frame(rows, "unit", "outage")
