"""Generator maintenance scheduling: decide when each power plant goes out of service, and prove that no plan is better.

Describe a fleet as a `System` of data frames, `read` one from files, or take it `from_pypsa`. Then `solve` it:

    >>> import overhaul
    >>> outcome = overhaul.solve(overhaul.read("ieee-rts"), objective="risk")
    >>> outcome.status, round(outcome.value, 6)
    ('optimal', 57.886081)

`outcome.schedule` is a data frame, and `outcome.save("plan.html")` writes a report with a Gantt chart.
"""

from ._errors import (
    InputError,
    InternalError,
    MissingDataError,
    OverhaulError,
    OverhaulWarning,
    Problem,
    RequestError,
    TooLargeError,
)
from ._model import Model, model
from ._native import VERSION as __version__
from ._progress import Progress, SimulationProgress
from ._pypsa.reading import from_pypsa
from ._rates import rates
from ._results import Assessment, Fits, Inspection, Options, Outcome, Rates, Report, Sweep, Tradeoff
from ._simulation import Simulation, simulate
from ._study import check, export, fit, inspect, options, solve, sweep, tradeoff
from ._system import System, read

__all__ = [
    "Assessment",
    "Fits",
    "InputError",
    "Inspection",
    "InternalError",
    "MissingDataError",
    "Model",
    "Options",
    "Outcome",
    "OverhaulError",
    "OverhaulWarning",
    "Problem",
    "Progress",
    "Rates",
    "Report",
    "RequestError",
    "Simulation",
    "SimulationProgress",
    "Sweep",
    "System",
    "TooLargeError",
    "Tradeoff",
    "__version__",
    "check",
    "export",
    "fit",
    "from_pypsa",
    "inspect",
    "model",
    "options",
    "rates",
    "read",
    "simulate",
    "solve",
    "sweep",
    "tradeoff",
]
