"""Results on disk, one JSON file a run, so that an interrupted benchmark loses only the runs in progress."""

import json
import re
from dataclasses import asdict
from pathlib import Path

from bench.errors import BenchmarkError
from bench.measure.records import Case, Point, Result, Run

FORMAT = 1


class Store:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def get(self, run: Run) -> Result | None:
        return _read(self._path(run)) if self._path(run).exists() else None

    def all(self) -> list[Result]:
        return [_read(path) for path in sorted(self.folder.glob("*.json"))]

    def save(self, result: Result) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        path = self._path(result.run)
        partial = path.with_suffix(".partial")
        partial.write_text(json.dumps({"format": FORMAT, **asdict(result)}) + "\n", encoding="utf-8")
        partial.replace(path)

    def _path(self, run: Run) -> Path:
        return self.folder / (re.sub(r"[^\w.]+", "-", f"{run.name} {run.threads} threads") + ".json")


def _read(path: Path) -> Result:
    try:
        fields = json.loads(path.read_text(encoding="utf-8"))
        if fields.pop("format") != FORMAT:
            raise ValueError(f"its format is not {FORMAT}")
        fields["run"] = Run(**{**fields["run"], "case": Case(**fields["run"]["case"])})
        fields["progress"] = [Point(*point) for point in fields["progress"]]
        fields["memory"] = [tuple(sample) for sample in fields["memory"]]
        return Result(**fields)
    except (KeyError, TypeError, ValueError) as error:
        raise BenchmarkError(
            f"{path} is not a result of this benchmark ({error}); delete it to run it again"
        ) from error
