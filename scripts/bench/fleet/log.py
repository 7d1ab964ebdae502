"""Simulated outage logs, in the wide layout in which ENTSO-E's are published."""

import csv
import random
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from pathlib import Path

FIRST = datetime(2000, 1, 1, tzinfo=UTC)
ROWS_A_UNIT = 500
HEADINGS = (
    "outage_id zone country unit_name unit_eic fuel psr_type status doc_type outage_start outage_end duration_hours "
    "nominal_mw available_mw mw_unavailable mwh_unavailable last_updated revision"
)


def write_log(path: Path, rows: int, seed: int = 0) -> None:
    """So many rows in random order. One in ten revises the row before it, and one event in four is a derate."""
    dice = random.Random(seed)
    table = [row for unit in range(rows // ROWS_A_UNIT) for row in _rows_of(unit, dice)]
    dice.shuffle(table)
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([HEADINGS.split(), *table])


def _rows_of(unit: int, dice: random.Random) -> Iterator[list[object]]:
    plant = ["FR", "France", f"STATION {unit}", f"17W100P1{unit:08}", dice.choice(["Nuclear", "Fossil Gas"]), "B14"]
    start, event = FIRST, ""
    for row in range(ROWS_A_UNIT):
        revision = 2 if row % 10 == 9 else 1
        if revision == 1:
            start, event = start + timedelta(minutes=round(dice.expovariate(1 / 24_000))), f"{dice.getrandbits(88):x}"
        hours, left = dice.randint(1, 100), dice.choice([0, 0, 0, 600])
        end, kind = start + timedelta(hours=hours), dice.choice(["forced", "planned"])
        yield [
            event,
            *plant,
            kind,
            "A80",
            start,
            end,
            hours,
            900,
            left,
            900 - left,
            hours * (900 - left),
            end,
            revision,
        ]
