"""HiGHS, with its default settings but for the gaps and the threads."""

from typing import Any

import highspy

from bench.peers.protocol import Answer, progress, serve


def solve(model: str, threads: int, seconds: float) -> Answer:
    highs = highspy.Highs()
    options = {"log_to_console": False, "mip_rel_gap": 0.0, "mip_abs_gap": 0.0, "time_limit": seconds}
    options_for_threads = {"threads": threads, "parallel": "on" if threads > 1 else "off"}
    for name, value in [*options.items(), *options_for_threads.items()]:
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise RuntimeError(f"HiGHS refuses the option {name}")
    if highs.readModel(model) == highspy.HighsStatus.kError:
        raise RuntimeError(f"HiGHS cannot read {model}")
    highs.cbMipLogging.subscribe(_log)
    highs.run()
    info, statuses = highs.getInfo(), highspy.HighsModelStatus
    solved = info.primal_solution_status == highspy.kSolutionStatusFeasible
    values = zip(highs.getLp().col_names_, highs.getSolution().col_value, strict=True) if solved else []
    finished = highs.getModelStatus() in (statuses.kOptimal, statuses.kInfeasible)
    # HiGHS does not always bring its bound up to date as it finishes.
    bound = info.objective_function_value if finished and solved else info.mip_dual_bound
    return Answer(finished, bound, [name for name, value in values if value > 0.5])


def _log(event: Any) -> None:
    progress(event.data_out.mip_primal_bound, event.data_out.mip_dual_bound)


if __name__ == "__main__":
    serve(solve)
