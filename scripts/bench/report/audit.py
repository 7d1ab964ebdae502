"""Holds every claim against every checked schedule of the same case."""

from dataclasses import replace

from bench.measure.records import OURS, Result
from bench.suites import published


def refutation(result: Result, results: list[Result]) -> str | None:
    """Why a result's bound, or its claim that no schedule exists, is false."""
    case = result.run.case
    known = [(other.value, f"the schedule of {other.run.contender}") for other in results if other.run.case == case]
    bounds = [result.bound, result.value if result.status == "optimal" else None]
    bounds += [point.bound for point in result.progress]
    for value, source in [*known, (published.optimum(case), "the known optimum")]:
        if value is not None and result.status == "infeasible":
            return f"it says infeasible, and {source} scores {value}"
        if beaten := [bound for bound in bounds if case.beats(value, bound)]:
            return f"it claims a bound of {beaten[0]}, and {source} scores {value}"
    return None


def audit(results: list[Result]) -> tuple[list[Result], list[str]]:
    """The results with refuted claims withdrawn, and the failures: any fault of overhaul's, and any run that broke."""
    audited, failures = [], []
    for result in results:
        if reason := refutation(result, results):
            result = replace(result, status="refuted", bound=None, note=reason)
        elif result.run.case.beats(result.value, published.optimum(result.run.case)):
            result = replace(
                result, status="error", note=f"its schedule scores {result.value}, beyond the known optimum"
            )
        if result.status == "error" or (result.run.contender == OURS and result.status in ("refuted", "invalid")):
            failures.append(f"{result.run.name}: {result.note}")
        audited.append(result)
    return audited, failures
