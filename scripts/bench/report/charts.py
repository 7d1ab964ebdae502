"""The charts, as SVG files whose bytes depend on the results alone."""

import math
from pathlib import Path
from typing import Any

from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from bench.measure.contenders import CONTENDERS
from bench.measure.records import OURS, Case, Result
from bench.report.course import course
from bench.report.fleets import label
from bench.report.race import Race, charged

# Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
PALETTE = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#777777", "#000000", "#F0E442"]
DASHES = ["-", "-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (2, 2))]
METHOD_COLOURS = dict(zip(["auto", "plain HiGHS", "anneal", "milp", "graph"], PALETTE, strict=False))


def proven_against_time(race: Race, cases: list[Case], path: Path) -> None:
    figure = Figure(figsize=(8, 4), layout="constrained")
    axes = figure.subplots()
    columns = {name: race.of(name, cases) for name in race.contenders(cases)}
    begin = min(charged(result) for results in columns.values() for result in results) / 2
    for name, results in columns.items():
        times, style = sorted(charged(result) for result in results if result.proven), list(CONTENDERS).index(name)
        axes.step(
            [begin, *times, max(result.run.cap for result in results)],
            [*range(len(times) + 1), len(times)],
            where="post",
            color=PALETTE[style],
            linestyle=DASHES[style % len(DASHES)],
            linewidth=2.6 if name == OURS else 1.6,
            label=f"{CONTENDERS[name].title}: {len(times)} of {len(results)}",
        )
    _time_axis(axes, begin)
    axes.set(ylabel="scenarios proven", ylim=(-0.4, max(map(len, columns.values())) + 0.6))
    axes.yaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    figure.legend(loc="outside right upper", frameon=False)
    _save(figure, path)


def courses(panels: list[list[Result]], path: Path) -> None:
    """A column for each case: values and bounds about the best value above, and memory below."""
    figure = Figure(figsize=(max(7, 2.8 * len(panels)), 5.6), layout="constrained")
    grid = figure.subplots(2, len(panels), sharex=True, sharey="row", squeeze=False, height_ratios=[5, 2])
    lines = {}
    for results, above, below in zip(panels, *grid, strict=True):
        case = results[0].run.case
        best = case.sign * min((case.sign * r.value for r in results if r.value is not None), default=math.nan)
        for result in results:
            times, values, bounds = zip(*course(result), strict=True)
            name = label(result.run)
            style = {"where": "post", "color": METHOD_COLOURS[name], "zorder": 3 if name == "auto" else 2}
            for figures, dashes in ((bounds, "--"), (values, "-")):
                offs = [math.nan if f is None else 100 * case.sign * (f - best) / abs(best) for f in figures]
                (lines[name],) = above.step(times, offs, linestyle=dashes, marker=".", markevery=[-1], **style)
            below.step(*zip(*result.memory, (result.seconds, result.megabytes), strict=True), **style)
        above.set_title(case.name, fontsize=10)
        above.set_yscale("symlog", linthresh=0.01, linscale=0.6)
        above.set_ylim(-30, 30)
        above.yaxis.set_major_formatter(FuncFormatter(lambda off, _: f"{off:+g}%" if off else "best"))
        _time_axis(above, 0.01)
        _time_axis(below, 0.01)
        above.set_xlabel("")
    grid[0][0].set_ylabel("value (solid) and bound (dashed)")
    grid[1][0].set(ylabel="peak memory, MB", ylim=(0, None))
    figure.legend(lines.values(), lines.keys(), loc="outside upper center", ncols=len(lines), frameon=False)
    _save(figure, path)


def _time_axis(axes: Any, begin: float) -> None:
    axes.set(xscale="log", xlabel="seconds, whole process")
    axes.set_xlim(left=begin, auto=None)
    axes.xaxis.set_major_formatter(FuncFormatter(lambda seconds, _: f"{seconds:g}"))
    axes.xaxis.set_minor_formatter("")
    axes.grid(color="#e6e6e6")
    axes.spines[["top", "right"]].set_visible(False)


def _save(figure: Any, path: Path) -> None:
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "overhaul"}):
        figure.savefig(path, facecolor="white", metadata={"Date": None, "Creator": None})
