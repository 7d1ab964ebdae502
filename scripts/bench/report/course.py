"""A traced run's figures at any moment."""

from bench.measure.records import Point, Result


def course(result: Result) -> list[Point]:
    """Its progress, with the checked result at the end."""
    return [*result.progress, Point(result.seconds, result.value, result.bound)]


def at(result: Result, seconds: float) -> Point:
    """The last figures that it had shown by then."""
    earlier = [point for point in course(result) if point.seconds <= seconds]
    return earlier[-1] if earlier else Point(seconds, None, None)


def first(result: Result, better_than: float | None = None) -> float | None:
    """When it first had a schedule, or one better than this."""
    case = result.run.case
    found = (point for point in course(result) if point.value is not None)
    return next((p.seconds for p in found if better_than is None or case.beats(p.value, better_than, 0)), None)


def matches(ours: Result, other: Result) -> bool:
    """Whether our schedule is at least as good, to the precision of a sum of floats."""
    return ours.value is not None and not ours.run.case.beats(other.value, ours.value, 1e-9)
