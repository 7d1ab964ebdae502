"""Reads the free MPS that `overhaul export` writes, and scales its rows to whole numbers without rounding a factor."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache

TOLERANCE = Fraction(1, 10**6)
"""The demand rule's. A right-hand side such as 1234.9999999999998 stands for 1235."""

exact = cache(Fraction)


@dataclass
class Column:
    integer: bool
    cost: float = 0.0
    lower: Fraction = Fraction(0)
    upper: Fraction | None = None


@dataclass
class Row:
    relation: str
    terms: dict[str, Fraction] = field(default_factory=dict)
    rhs: Fraction = Fraction(0)

    def whole(self) -> tuple[dict[str, int], int | None, int | None]:
        """The same row for whole variables: its factors, and the least and greatest sum."""
        scale = math.lcm(*(factor.denominator for factor in self.terms.values()))
        factors = {name: factor.numerator * scale // factor.denominator for name, factor in self.terms.items()}
        least = None if self.relation == "L" else math.ceil((self.rhs - TOLERANCE) * scale)
        greatest = None if self.relation == "G" else math.floor((self.rhs + TOLERANCE) * scale)
        return factors, least, greatest


def read(lines: Iterable[str]) -> tuple[dict[str, Column], dict[str, Row]]:
    columns: dict[str, Column] = {}
    rows: dict[str, Row] = {}
    section, integer = "", False
    for line in lines:
        match (section if line.startswith(" ") else "heading"), line.split():
            case "heading", [word, *_]:
                section = word
            case "ROWS", ["N", _]:
                pass
            case "ROWS", [relation, name]:
                rows[name] = Row(relation)
            case "COLUMNS", [_, "'MARKER'", marker]:
                integer = marker == "'INTORG'"
            case "COLUMNS", [name, row, figure]:
                if name not in columns:
                    columns[name] = Column(integer)
                if row in rows:
                    rows[row].terms[name] = exact(figure)
                else:
                    columns[name].cost = float(figure)
            case "RHS", [_, row, figure]:
                rows[row].rhs = exact(figure)
            case "BOUNDS", ["LO" | "UP" | "FX" as kind, _, name, figure]:
                if kind != "UP":
                    columns[name].lower = exact(figure)
                if kind != "LO":
                    columns[name].upper = exact(figure)
            case _:
                raise ValueError(f"unexpected in {section}: {line!r}")
    return columns, rows
