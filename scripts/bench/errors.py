"""The one error that is shown without a traceback."""


class BenchmarkError(Exception):
    """Something that the user can put right."""
