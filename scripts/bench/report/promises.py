"""The targets for large fleets, each with its measurement."""

import math
import statistics
from collections.abc import Callable, Iterator
from functools import partial

from bench.measure.records import Case, Result, Run, gap
from bench.report import text
from bench.report.course import first, matches
from bench.suites import fleets, published
from bench.suites.fleets import Fleets

Finding = tuple[str, bool]
Promise = tuple[str, list[Run], Callable[..., Finding]]
"""A claim, its runs, and a judge that takes their results."""


def promises(plan: Fleets) -> Iterator[Promise]:
    for case in fleets.ESKOM:
        ours, name = plan.run(case, 10), case.name
        yield f"{name}: beats the published schedule within 0.2 s", [plan.run(case, 0.2)], _beats_published
        yield f"{name}: in 10 s, as good as HiGHS in 60 s", [ours, plan.highs(case)], _matches_highs
        yield f"{name}: in 10 s, a gap of at most 0.15%", [ours], partial(_closes, 0.0015)
        yield f"{name}: a proof in 60 s", [plan.run(case, 60)], _proves
    for case in fleets.GMLC:
        runs = [plan.run(case, 10), plan.highs(case)]
        yield f"{case.name}: in 10 s, as good as HiGHS in 60 s, with a bound", runs, _matches_highs
    runs = [plan.run(case, 30) for case in fleets.ADEQUACY]
    yield f"{fleets.OUTSIDE}: 30 s of `eue` gives less EUE than 30 s of `reserve`", runs, _less_unserved
    for case in fleets.LOSS:
        most = fleets.LOSS_GAPS[case.objective]
        yield (
            f"{case.name}: in 30 s, a gap of at most {text.percent(most)}",
            [plan.run(case, 30)],
            partial(_closes, most),
        )
    for case in fleets.ANNEALED:
        claim = f"{case.name}: annealing is within 0.5% of the optimum in 2 s, by the median of ten seeds"
        yield claim, plan.annealings(case), partial(_anneals, case)
    tenfold = [plan.run(fleets.COPIES[10], 60)]
    yield "10 times Eskom: a first schedule within 2 s, and under 1 GB", tenfold, _starts_small
    yield "10 times Eskom: in 60 s, a gap of at most 1%", tenfold, partial(_closes, 0.01)
    ends = [plan.run(fleets.COPIES[times], 10) for times in (1, 10)]
    yield "From 1 to 10 times Eskom, the time to a first schedule and the memory grow at most 20-fold", ends, _grows
    for method in fleets.STOPPED:
        runs = plan.stops(method)
        yield f"`{method}` returns its best schedule within 1 s of its time limit and of Ctrl-C", runs, _stops


def _beats_published(result: Result) -> Finding:
    theirs = published.annealed(result.run.case)
    when = first(result, better_than=theirs)
    measured = f"after {text.seconds(when)}; {text.value(result.value)} at the end, against {text.value(theirs)}"
    return measured, when is not None and when <= 0.2 and result.run.case.beats(result.value, theirs)


def _matches_highs(ours: Result, highs: Result) -> Finding:
    measured = f"{text.value(ours.value)} with bound {text.value(ours.bound)}, against {text.value(highs.value)}"
    return measured, matches(ours, highs) and ours.bound is not None and highs.status != "error"


def _closes(most: float, result: Result) -> Finding:
    return text.percent(result.gap), result.gap is not None and result.gap <= most


def _proves(result: Result) -> Finding:
    return (
        f"after {text.seconds(result.seconds)}" if result.proven else f"gap {text.percent(result.gap)}",
        result.proven,
    )


def _less_unserved(by_eue: Result, by_reserve: Result) -> Finding:
    ours, theirs = (result.scores.get("eue") for result in (by_eue, by_reserve))
    measured = f"{text.significant(ours, 12)} against {text.significant(theirs, 12)} MWh"
    # No tolerance: where spare capacity is ample, good schedules differ only in the tenth digit.
    return measured, ours is not None and theirs is not None and ours < theirs


def _anneals(case: Case, *results: Result) -> Finding:
    optimum = published.optimum(case)
    offs = [math.inf if (off := gap(optimum, result.value)) is None else off for result in results]
    median, worst = (
        text.percent(off) if off < math.inf else "no schedule" for off in (statistics.median(offs), max(offs))
    )
    return f"{median}; the worst is {worst}", statistics.median(offs) <= 0.005


def _starts_small(result: Result) -> Finding:
    when = first(result)
    return (
        f"{text.seconds(when)}, {result.megabytes:.0f} MB",
        when is not None and when <= 2 and result.megabytes < 1000,
    )


def _grows(once: Result, tenfold: Result) -> Finding:
    small, large = first(once), first(tenfold)
    if small is None or large is None:
        return "no schedule", False
    time, memory = large / small, tenfold.megabytes / once.megabytes
    return f"time {time:.1f}-fold, memory {memory:.1f}-fold", max(time, memory) <= 20


def _stops(*results: Result) -> Finding:
    late = max(0, *(result.seconds - result.run.cap for result in results))
    failed = [f"failed: {result.run.name}" for result in results if not _keeps_its_best(result)]
    return "; ".join([f"at most {late:.2f} s late in {len(results)} runs", *failed]), late <= 1 and not failed


def _keeps_its_best(result: Result) -> bool:
    lost = any(result.run.case.beats(point.value, result.value) for point in result.progress)
    return result.status in ("feasible", "optimal") and result.value is not None and not lost
