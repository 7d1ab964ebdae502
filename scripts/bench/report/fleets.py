"""The results on large fleets, as Markdown."""

from collections.abc import Iterator

from bench.measure.contenders import CONTENDERS
from bench.measure.records import OURS, Case, Result, Run, gap
from bench.report import text
from bench.report.course import at, first
from bench.report.promises import promises
from bench.report.text import Target
from bench.suites import fleets
from bench.suites.fleets import Fleets

MOMENTS = (0.2, 1, 10)


class Findings:
    """The results on one number of threads. Where a full run is missing, one that was cut short stands in."""

    def __init__(self, results: list[Result], threads: int) -> None:
        self.results = {result.run: result for result in results}
        caps = sorted({result.run.cap for result in results}, reverse=True)
        self.plans = [Fleets(threads), *(Fleets(threads, cap) for cap in caps)]

    def _all(self, runs: list[Run]) -> list[Result]:
        return [self.results[run] for run in runs] if all(run in self.results for run in runs) else []

    def targets(self) -> Iterator[Target]:
        for versions in zip(*map(promises, self.plans), strict=True):
            claim, full, judge = versions[0]
            if runs := next((runs for _, runs, _ in versions if self._all(runs)), None):
                measured, met = judge(*self._all(runs))
                cut = f"cut to {max(run.cap for run in runs):g} s: "
                yield Target(claim, measured, met) if runs == full else Target(claim, cut + measured, None)

    def longest(self, case: Case) -> list[Result]:
        """The longest traced run of each method, and of HiGHS."""
        found = [r for r in self.results.values() if r.run.case == case and r.run.traced and not r.run.interrupt]
        longest = {(r.run.contender, r.run.method): r for r in sorted(found, key=lambda result: result.run.cap)}
        keys = [*((OURS, method) for method in fleets.METHODS), ("highs", "auto")]
        return [longest[key] for key in keys if key in longest]

    def scaling(self) -> list[Result]:
        return next(filter(None, (self._all([p.run(c, 10) for c in fleets.COPIES.values()]) for p in self.plans)), [])


def label(run: Run) -> str:
    return run.method if run.contender == OURS else f"plain {CONTENDERS[run.contender].title}"


def page(findings: Findings, threads: int, chart: str | None) -> str:
    results = [result for case in [*fleets.ESKOM, *fleets.GMLC] for result in findings.longest(case)]
    header = ["case", "method", "first schedule", *(f"gap at {moment:g} s" for moment in MOMENTS)]
    courses = text.table([*header, "ended", "value", "bound", "gap", "MB"], map(_course, results), 2)
    rows = ([result.run.case.name, text.seconds(first(result)), *_end(result)] for result in findings.scaling())
    return text.section(
        f"## Large fleets, on {text.threads(threads)}",
        "",
        text.targets(findings.targets()),
        text.section(
            "### Against time",
            "Plain HiGHS has the exported compact model. Times count from the start of the process.",
            f"![Value, bound and memory against time]({chart})" if chart else "",
            courses,
        ),
        text.section(
            "### Against size",
            "`eskom-x10` is ten copies of the fleet, with perturbed ages and failure rates, and ten times the demand.",
            text.table(["case", "first schedule", "ended", "value", "bound", "gap", "MB"], rows),
        ),
    )


def _course(result: Result) -> list[str]:
    points = [at(result, moment) if result.proven or moment <= result.run.cap else None for moment in MOMENTS]
    gaps = [text.percent(gap(point.value, point.bound)) if point else "" for point in points]
    return [result.run.case.name, label(result.run), text.seconds(first(result)), *gaps, *_end(result)]


def _end(result: Result) -> list[str]:
    closing = "proven" if result.proven else result.status if result.value is None else text.percent(result.gap)
    figures = text.value(result.value), text.value(result.bound)
    return [text.seconds(result.seconds), *figures, closing, f"{result.megabytes:.0f}"]
