"""What a user asks for. Each function follows the command of the same name."""

from __future__ import annotations

import copy
import itertools
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from . import _keywords, _native, _tables
from ._errors import RequestError, TooLargeError, warn
from ._keywords import Goal, Schedule, Share, Windows
from ._progress import watch
from ._recipe import day
from ._results import Assessment, Context, Fits, Inspection, Options, Outcome, Plan, Report, Sweep, Tradeoff
from ._system import PathLike, System

if TYPE_CHECKING:
    from typing_extensions import Unpack

_R = TypeVar("_R", bound=Report)
_MOST_SCENARIOS = 10_000


def solve(system: System, objective: Goal | None = None, **keywords: Unpack[_keywords.Solve]) -> Outcome:
    """Find the best schedule and prove it, or explain why there is none.

    Other threads run meanwhile. Ctrl-C, or a notebook's interrupt, ends the search and returns its best schedule.

    Args:
        system: The fleet.
        objective: What to optimise, or a weighted sum such as "lole + 0.01*deviation". By default the system's own,
            or else `risk`, or `reserve` where no unit has a failure rate.
        **keywords: Any of those below.

    Keyword Args:
        then: A second objective, to choose among the schedules that are best by the first.
        demand: The demand in per cent of the system's, such as 103.
        margin: A safety margin in place of the system's, such as 0.15, or "none" to drop the demand rule.
        crew: A crew limit in place of the system's.
        windows: "given", "relaxed", or the number of periods by which to widen each side of every window.
        confidence: Gives each outage a buffer that covers its overrun with this chance, such as 0.9.
        tolerate: Whether to plan around the breaches that no schedule can avoid.
        plan: The standing plan: an `Outcome`, a frame with `unit` and `start`, or a file.
        now: A period or a date. Outages of the plan that started before it stay, and no other starts before it.
        time_limit: Seconds, 60 by default, or `None` for no limit.
        gap: Stop once the schedule is proven this near to the best, such as 0.001.
        threads: All cores by default.
        seed: Seeds every random choice.
        start: A schedule to start from, in any form that `plan` takes.
        method: "auto", "graph", "forward", "branch", "milp" or "anneal".
        solver: The solver of the mixed-integer model: "highs" or "microlp", which are built in, or the program of
            "cbc", "scip", "glpk", "gurobi" or "cplex".
        solver_command: Any other solver's command, as a text or a list of words, in which `{model}`, `{solution}`,
            `{seconds}` and `{threads}` are filled in.
        solver_option: Options for the solver under its own names, such as `{"presolve": "off"}`.
        formulation: How that model is written, "compact" or "xy".
        piecewise: Approximate `energy` by straight pieces, fitted to this share; `True` means 0.005.
        iterations: The annealer's moves. `severity`, `acceptance`, `cooling`, `reheating` and `epoch` tune it.
        explain: Whether to look for the cause where there is no schedule; `True` by default.
        progress: Whether to show a live line, as happens in a terminal or a notebook. Or a function, which gets a
            `Progress` ten times a second, and stops the search by returning `True`.
        verbose: Whether the solver prints its own log.

    Raises:
        MissingDataError: Where the system lacks the objective's data.
        RequestError: Where a keyword is out of range, or the keywords do not go together.
    """
    call = _Call("solve", system, keywords, _keywords.Solve, [objective])
    return call.search(Outcome, lambda settings: _native.solve(call.native, call.objectives[0], settings))


def check(system: System, schedule: Schedule, **keywords: Unpack[_keywords.Check]) -> Assessment:
    """Score any schedule, and list every rule that it breaks.

    Args:
        system: The fleet.
        schedule: An `Outcome`, a frame with `unit` and `start`, or a file, such as another solver's solution.
        **keywords: Those from `demand` to `now`, as in `solve`.
    """
    call = _Call("check", system, keywords, _keywords.Check)
    return Assessment(call.read("schedule", schedule, lambda given: _native.check(call.native, given)), call.context)


def inspect(system: System) -> Inspection:
    """Show how a system was read: its units, outages and periods, and what was left out."""
    call = _Call("inspect", system, {}, _keywords.Check)
    return Inspection(_native.inspect(call.native), call.context)


def options(
    system: System,
    objective: Goal | None = None,
    *,
    unit: str | Iterable[str] = (),
    **keywords: Unpack[_keywords.Solve],
) -> Options:
    """Find what each start of each outage would cost the whole plan.

    Args:
        system: The fleet.
        objective: As in `solve`.
        unit: The units or named outages to look at; all by default.
        **keywords: Those of `solve`. The time limit holds for all the work together.
    """
    names = [str(name) for name in several(unit)]
    call = _Call("options", system, keywords, _keywords.Solve, [objective], unit=names)
    return call.search(Options, lambda settings: _native.options(call.native, call.objectives[0], names, settings))


def sweep(
    system: System,
    objective: Goal | Iterable[Goal] | None = None,
    *,
    demand: float | Iterable[float] | None = None,
    margin: Share | Iterable[Share] | None = None,
    crew: float | Iterable[float] | None = None,
    windows: Windows | Iterable[Windows] | None = None,
    confidence: Share | Iterable[Share] | None = None,
    tolerate: bool = False,
    headroom: bool = False,
    **keywords: Unpack[_keywords.Search],
) -> Sweep:
    """Solve every combination of these objectives, demands, margins, crews, windows and confidences.

    Args:
        system: The fleet.
        objective: One objective or several.
        demand: Demands in per cent of the system's, such as `range(100, 106)`.
        margin: Safety margins in place of the system's.
        crew: Crew limits in place of the system's.
        windows: Settings of the windows, such as `["given", 2, "relaxed"]`.
        confidence: Chances with which buffers cover the overruns.
        tolerate: As in `solve`.
        headroom: Whether also to find the greatest demand at which a schedule exists.
        **keywords: The others of `solve`. The time limit holds for each scenario.
    """
    given = {"tolerate": tolerate or None, "confidence": confidence, "windows": windows, "crew": crew, "margin": margin}
    lists, demands = {key: several(values) for key, values in given.items()}, several(demand)
    call = _Call("sweep", system, keywords, _keywords.Search, several(objective), demand=demands, **lists)
    objectives, limits = list(dict.fromkeys(call.objectives)), _combinations(**lists)
    scenarios = [limit + level for limit in limits for level in _combinations(demand=demands)]
    if not objectives or not scenarios:
        raise RequestError("a list of objectives or scenarios is empty; expected at least one of each")
    limits = limits if headroom else []
    return call.search(Sweep, lambda settings: _native.sweep(call.native, objectives, scenarios, limits, settings))


def tradeoff(
    system: System, objectives: Sequence[Goal], *, points: int = 10, **keywords: Unpack[_keywords.Trade]
) -> Tradeoff:
    """Find schedules that trade one objective against another, from the best by the first to the best by the second.

    Args:
        system: The fleet.
        objectives: Two objectives, such as `["risk", "lole"]`.
        points: The most schedules to find, the two ends among them.
        **keywords: Those of `solve`. The time limit holds for each search, and there is about one a point.
    """
    call = _Call("tradeoff", system, keywords, _keywords.Trade, several(objectives), points=[points])
    names = call.objectives
    if len(names) != 2 or points < 2:
        raise RequestError("expected two objectives, such as ['risk', 'energy'], and at least two points")
    return call.search(Tradeoff, lambda settings: _native.tradeoff(call.native, names, points, settings))


def export(
    system: System, output: PathLike, objective: Goal | None = None, **keywords: Unpack[_keywords.Export]
) -> list[str]:
    """Write the mixed-integer model for another solver. `check` reads that solver's solution file.

    Args:
        system: The fleet.
        output: A file whose name ends in `.lp` or `.mps`.
        objective: As in `solve`.
        **keywords: `formulation`, `piecewise`, and those of `check`.

    Returns:
        Sentences on how the file's objective differs from the system's, such as that it is negated.
    """
    call = _Call("export", system, keywords, _keywords.Export, [objective])
    paths, settings = [call.context.output(output)], call.settings()
    return _native.Model(call.native, call.objectives[0], settings).save(paths)


def fit(system: System, *, tolerance: Share = 0.005, unit: str | Iterable[str] = ()) -> Fits:
    """Fit straight pieces to each outage's energy curve, as `piecewise` does.

    Args:
        system: The fleet.
        tolerance: Segments are added until the sum of the errors is below this share of the sum of the values.
        unit: The units or named outages to fit; all by default.
    """
    call, names = _Call("fit", system, {}, _keywords.Check), [str(name) for name in several(unit)]
    return Fits(_native.fit(call.native, names, _keywords.share("tolerance", tolerance)), call.context)


class _Call:
    """One call's system, with its scenario and standing plan applied, and the keywords that are left."""

    def __init__(
        self,
        function: str,
        system: System,
        keywords: Mapping[str, Any],
        allowed: type,
        objectives: Sequence[str | None] = (),
        **others: Sequence[Any],
    ) -> None:
        """`others` are the function's own arguments, for the provenance."""
        if not isinstance(system, System):
            raise TypeError(f"{function}() got a {type(system).__name__}; expected a System, such as read() gives")
        self.keywords = _keywords.stated(function, keywords, allowed)
        self.context = Context(system._library, list(system._remarks), list(system._inputs))
        self.arguments = [function, *_flags({"objective": objectives, **others}), *_keyword_flags(self.keywords)]
        scenario = {key: self.keywords.pop(key) for key in _keywords.Scenario.__annotations__ if key in self.keywords}
        self.native = system._native.with_scenario(_keywords.texts(scenario)) if scenario else system._native
        self.native = self.native.with_arguments(self.arguments)
        plan, now = self.keywords.pop("plan", None), self.keywords.pop("now", None)
        if plan is not None:
            now = None if now is None else day(now)
            self.native = self.read("plan", plan, lambda given: self.native.with_plan(given, now))
        elif now is not None:
            raise RequestError("`now` needs a `plan`, whose outages before it have begun")
        self.objectives = self._adopt(objectives)

    def _adopt(self, objectives: Sequence[str | None]) -> list[str]:
        """The objectives' names. A weighted sum becomes the system's own, and is then named `sum`."""
        systems = [self.native if text is None else self.native.with_objective(text) for text in objectives]
        names = [system.usual_objective() for system in systems]
        sums = {text: system for text, system, name in zip(objectives, systems, names, strict=True) if name == "sum"}
        sums.pop("sum", None)
        if len(sums) > 1:
            raise RequestError("several objectives are weighted sums; expected one sum at a time")
        self.native = next(iter(sums.values()), self.native)
        return names

    def again(self, function: str, keywords: Mapping[str, Any], allowed: type) -> _Call:
        """A further call on the same system, with other keywords."""
        call = copy.copy(self)
        call.keywords, call.context = _keywords.stated(function, keywords, allowed), copy.deepcopy(self.context)
        call.native = self.native.with_arguments([*self.arguments, function, *_keyword_flags(call.keywords)])
        return call

    def add_input(self, name: str, content: bytes) -> None:
        self.native = self.native.with_input(name, content)

    def read(self, name: str, schedule: Schedule, reader: Callable[[Any], tuple[Any, list[Any]]]) -> Any:
        """Pass a schedule to one of the native readers, and issue its warnings."""
        tables = {}
        if isinstance(schedule, str | os.PathLike):
            self.context.inputs.append(path := Path(schedule).resolve())
            if path.is_file():
                self.add_input(os.fspath(schedule), path.read_bytes())
        else:
            tables[name] = _tables.table(name, schedule._starts() if isinstance(schedule, Plan) else schedule)
            self.add_input(name, repr(tables[name].columns).encode())
        with _tables.labelling(tables):
            value, notes = reader((name, tables[name].columns) if tables else os.fspath(schedule))
        self.context.warnings += warn(_tables.labelled(notes, tables))
        return value

    def settings(self) -> _native.Settings:
        def made(start: Any) -> tuple[_native.Settings, list[Any]]:
            settings = _native.Settings(self.native, _keywords.texts(self.keywords), start)
            return settings, settings.warnings

        start = self.keywords.pop("start", None)
        settings: _native.Settings = made(None)[0] if start is None else self.read("start", start, made)
        return settings

    def search(self, kind: type[_R], work: Callable[[_native.Settings], _native.Finding]) -> _R:
        progress = self.keywords.pop("progress", None)
        settings = self.settings()
        finding, stopped = watch(lambda: work(settings), settings, progress)
        if stopped and kind in (Sweep, Tradeoff):
            self.context.warnings += warn(["the work was stopped early, so some results are missing or not proven"])
        warn(sorted(finding.warnings()))
        return kind(finding, self.context)


def _flags(lists: Mapping[str, Sequence[Any]]) -> list[str]:
    stated = {key: [str(value) for value in values if value is not None] for key, values in lists.items()}
    return [f"--{key}={','.join(texts)}" for key, texts in stated.items() if texts]


def _keyword_flags(keywords: Mapping[str, Any]) -> list[str]:
    """As the command would have them. Schedules are among the inputs instead."""
    plain = {key: value for key, value in keywords.items() if key not in ("plan", "start", "progress")}
    return [f"--{key.replace('_', '-')}={text}" for key, text in _keywords.texts(plain)]


def several(values: Any) -> list[Any]:
    return list(values) if isinstance(values, Iterable) and not isinstance(values, str) else [values]


def _combinations(**choices: Any) -> list[list[tuple[str, str]]]:
    """Every scenario with one of each keyword's values. The last keyword varies fastest."""
    values = [dict.fromkeys(several(choice)) for choice in choices.values()]
    rows = list(itertools.islice(itertools.product(*values), _MOST_SCENARIOS + 1))
    if len(rows) > _MOST_SCENARIOS:
        raise TooLargeError(f"the sweep has more than {_MOST_SCENARIOS} scenarios; take larger steps")
    scenarios = (dict(zip(choices, row, strict=True)) for row in rows)
    return [_keywords.texts(_keywords.stated("sweep", scenario, _keywords.Scenario)) for scenario in scenarios]
