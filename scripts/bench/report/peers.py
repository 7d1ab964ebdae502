"""The comparison with peers, as Markdown."""

from collections.abc import Iterator

from bench.measure.contenders import CONTENDERS, PEERS
from bench.measure.records import OURS, Case, Result
from bench.report import text
from bench.report.race import Race, charged
from bench.report.text import Target
from bench.suites import published
from bench.suites.peers import SETS

TWENTY = SETS["scenarios"]
HEADINGS = {
    "scenarios": "The 20 published scenarios",
    "reserve": "The two `reserve` scenarios",
    "eskom": "Eskom",
    "generated": "Generated fleets",
    "larger": "Larger fleets by the day",
    "tuning": "Fleets for tuning",
}
KEY = (
    "A time is that of the whole process, to a proof. A run with no proof shows its gap at the cap, or `none` where "
    "it had no schedule. The ratio is the best peer's time over overhaul's; `>` marks one for which no peer had a "
    "proof, so that the cap stands for their time."
)


def page(race: Race, threads: int, chart: str | None) -> str:
    shortfalls = ([case.name, how] for cases in SETS.values() for case in cases if (how := race.shortfall(case)))
    return text.section(
        f"## Time to a proof, on {text.threads(threads)}",
        "",
        text.targets(targets(race)),
        f"![Scenarios proven against time]({chart})" if chart else "",
        KEY,
        *(text.section(f"### {HEADINGS[name]}", "", _times(race, cases)) for name, cases in SETS.items()),
        text.section(
            "### Where overhaul is not ahead",
            "Peers are timed here without Python's share.",
            text.table(["case", "how"], shortfalls, 2),
        ),
    )


def targets(race: Race) -> Iterator[Target]:
    yield from _published_targets(race)
    yield from _baseline_targets(race)
    yield from _generated_targets(race)


def _published_targets(race: Race) -> Iterator[Target]:
    if (mean := race.mean_ratio(TWENTY)) is not None:
        bare = race.mean_ratio(TWENTY, whole=False) or mean
        capped = sum(not any(peer.proven for peer in peers) for peers in map(race.peers, TWENTY) if peers)
        complete = all(race.get(case, name) for case in TWENTY for name in [OURS, *PEERS])
        complete &= all(max((peer.run.cap for peer in race.peers(case)), default=0) == 60 for case in TWENTY)
        yield Target(
            "Over the 20 scenarios, the geometric mean of the best peer's time over ours is at least 100",
            f"{text.significant(mean)}, or {text.significant(bare)} without Python's share of the peers' times; "
            f"in {capped} no peer has a proof, and the cap counts as their time",
            bare >= 100 if complete else None,
        )
    cases = list(published.scenarios())
    if ours := race.of(OURS, cases):
        proven, peak = sum(result.proven for result in ours), max(result.megabytes for result in ours)
        total, complete = sum(map(charged, ours)), len(ours) == len(cases)
        yield Target(
            "All 22 scenarios are proven, and none takes more than 500 MB",
            f"{proven} of {len(ours)}, in {text.seconds(total)} together and at most {peak:.0f} MB",
            proven == len(cases) and peak <= 500 if complete else None,
        )


def _baseline_targets(race: Race) -> Iterator[Target]:
    cases = [case for case in published.scenarios() if race.get(case, OURS) and race.get(case, "baseline")]
    if cases:
        ours, theirs = (sum(map(charged, race.of(name, cases))) for name in (OURS, "baseline"))
        yield Target(
            "The 22 scenarios take no longer than with the baseline",
            f"{text.seconds(ours)} against {text.seconds(theirs)}, a ratio of {ours / theirs:.2f}",
            ours <= theirs if len(cases) == len(published.scenarios()) else None,
        )


def _generated_targets(race: Race) -> Iterator[Target]:
    cases = SETS["generated"]
    if not (ours := [result for result in race.of(OURS, cases) if race.peers(result.run.case)]):
        return
    by_peers = [result for result in ours if any(peer.proven for peer in race.peers(result.run.case))]
    proven, missed = sum(result.proven for result in ours), sum(not result.proven for result in by_peers)
    later = sum(race.shortfall(result.run.case) is not None for result in by_peers)
    mean, bare = race.mean_ratio(cases) or 1, race.mean_ratio(cases, whole=False) or 1
    claims = [
        (
            "On the generated fleets, overhaul proves everything that any peer proves",
            f"the peers together prove {len(by_peers)}, of which overhaul misses {missed}",
            missed == 0,
        ),
        ("It proves none later than the best peer", f"it is later on {later} of {len(by_peers)}", later == 0),
        ("It proves nine in ten", f"{proven} of {len(ours)}", proven >= 0.9 * len(ours)),
        (
            "The geometric mean of the best peer's time over ours is at least 10",
            f"{text.significant(mean)}, or {text.significant(bare)} without Python's share of the peers' times",
            bare >= 10,
        ),
    ]
    for claim, measured, met in claims:
        yield Target(claim, measured, met if len(ours) == len(cases) else None)


def _times(race: Race, cases: list[Case]) -> str:
    names = race.contenders(cases)
    cases = [case for case in cases if race.contenders([case])]
    header = ["case", "best value", *(CONTENDERS[name].title for name in names), "ratio"]
    rows = [[c.name, _best(race, c), *(_cell(race.get(c, name)) for name in names), _ratio(race, c)] for c in cases]
    columns = [race.of(name, cases) for name in names]
    totals = {
        "proven": [f"{sum(result.proven for result in column)} of {len(column)}" for column in columns],
        "cap": [", ".join(f"{cap:g} s" for cap in sorted({r.run.cap for r in column})) for column in columns],
        "peak memory": [f"{max(result.megabytes for result in column):.0f} MB" for column in columns],
    }
    rows += [[f"**{title}**", "", *cells, ""] for title, cells in totals.items() if cases]
    return text.table(header, rows)


def _best(race: Race, case: Case) -> str:
    values = [result.value for name in CONTENDERS for result in race.of(name, [case]) if result.value is not None]
    return text.value(min(values, key=lambda value: case.sign * value, default=None))


def _cell(result: Result | None) -> str:
    if result is None:
        return ""
    if result.proven:
        return text.seconds(result.seconds)
    if result.status in ("invalid", "refuted", "error"):
        return result.status
    return "none" if result.value is None else "no bound" if result.gap is None else f"gap {text.percent(result.gap)}"


def _ratio(race: Race, case: Case) -> str:
    ours, ratio = race.get(case, OURS), race.ratio(case)
    if ours is None or ratio is None:
        return text.NONE
    mark = "< " if not ours.proven else "" if any(peer.proven for peer in race.peers(case)) else "> "
    return mark + text.significant(ratio, 2)
