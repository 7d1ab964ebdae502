"""Figures and tables as Markdown."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

NONE = "–"


@dataclass(frozen=True)
class Target:
    claim: str
    measured: str
    met: bool | None
    """`None` where runs are missing, or were cut short."""


def significant(figure: float | None, digits: int = 3) -> str:
    if figure is None:
        return NONE
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(figure)))) if figure else 0
    return f"{figure:,.{decimals}f}".replace(",", " ")


def value(figure: float | None) -> str:
    return significant(figure, 8)


def seconds(figure: float | None) -> str:
    return NONE if figure is None else f"{significant(figure)} s"


def percent(share: float | None) -> str:
    return NONE if share is None else f"{significant(round(100 * share, 5), 2)}%"


def threads(count: int) -> str:
    return "1 thread" if count == 1 else f"{count} threads"


def table(header: Sequence[str], rows: Iterable[Sequence[str]], words: int = 1) -> str:
    """The first `words` columns are set left, and the figures after them right. With no rows there is no table."""
    body = [[cell.replace("|", "\\|") for cell in row] for row in rows]
    rule = ["---" if column < words else "--:" for column in range(len(header))]
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, rule, *body]) if body else ""


def section(heading: str, introduction: str, *bodies: str) -> str:
    """Nothing, where every body is empty."""
    return "\n\n".join(filter(None, [heading, introduction, *bodies])) if any(bodies) else ""


def targets(found: Iterable[Target]) -> str:
    verdicts = {True: "met", False: "**missed**", None: "not judged"}
    return table(["target", "measured", "verdict"], ([t.claim, t.measured, verdicts[t.met]] for t in found), 3)
