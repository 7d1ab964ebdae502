"""Puts the whole report together from the saved results."""

from collections.abc import Iterator
from pathlib import Path

from bench.errors import BenchmarkError
from bench.fleet.folder import write_table
from bench.measure.contenders import CONTENDERS
from bench.measure.records import Result
from bench.measure.store import Store
from bench.report import charts, fleets, peers, text
from bench.report.audit import audit
from bench.report.race import Race
from bench.suites.fleets import ESKOM, GMLC

COLUMNS = ["case", "contender", "method", "seed", "ended_by", "threads", "cap", "status", "value", "bound"]
COLUMNS += ["seconds", "seconds_without_python", "peak_mb", "note"]


def write(folder: Path) -> tuple[str, list[str]]:
    """Writes report.md, runs.csv and the charts beside the results. Returns the report and the failures."""
    side_by_side, large = Store(folder / "peers").all(), Store(folder / "fleets").all()
    results, failures = audit(side_by_side + large)
    if not results:
        raise BenchmarkError(f"{folder} has no results; run `scripts/benchmark peers` or `fleets` first")
    notes = ([result.run.name, result.note] for result in results if result.note)
    sections = [
        "# Benchmark results",
        text.section("## Failures", "", "\n".join(f"- {failure}" for failure in failures)),
        *_peers(results[: len(side_by_side)], folder),
        *_fleets(results[len(side_by_side) :], folder),
        text.section("## Notes on single runs", "", text.table(["run", "note"], notes, 2)),
        text.section("## Versions and hardware", "", _versions(results)),
    ]
    report = "\n\n".join(filter(None, sections)) + "\n"
    (folder / "report.md").write_text(report, encoding="utf-8")
    write_table(folder / "runs.csv", COLUMNS, map(_row, results))
    return report, failures


def _by_threads(results: list[Result]) -> Iterator[tuple[int, list[Result]]]:
    for threads in sorted({result.run.threads for result in results}):
        yield threads, [result for result in results if result.run.threads == threads]


def _peers(results: list[Result], folder: Path) -> Iterator[str]:
    for threads, group in _by_threads(results):
        race = Race(group)
        chart = f"proven-{threads}.svg" if race.contenders(peers.TWENTY) else None
        if chart:
            charts.proven_against_time(race, peers.TWENTY, folder / chart)
        yield peers.page(race, threads, chart)


def _fleets(results: list[Result], folder: Path) -> Iterator[str]:
    for threads, group in _by_threads(results):
        findings = fleets.Findings(group, threads)
        panels = [panel for case in ESKOM + GMLC if (panel := findings.longest(case))]
        chart = f"fleets-{threads}.svg" if panels else None
        if chart:
            charts.courses(panels, folder / chart)
        yield fleets.page(findings, threads, chart)


def _versions(results: list[Result]) -> str:
    rows = [["machine", "; ".join(sorted({result.machine for result in results}))]]
    for name, contender in CONTENDERS.items():
        if versions := sorted({result.version for result in results if result.run.contender == name}):
            rows.append([contender.title, "; ".join(versions)])
    return text.table(["what", "version"], rows, 2)


def _row(result: Result) -> list[object]:
    run = result.run
    setup = [run.case.name, run.contender, run.method, run.seed, "interrupt" if run.interrupt else "limit", run.threads]
    spent = [round(result.seconds, 5), round(result.working, 5), round(result.megabytes, 1)]
    return [*setup, run.cap, result.status, result.value, result.bound, *spent, result.note]
