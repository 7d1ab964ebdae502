"""Works through the runs that have no result yet, each job on cores of its own."""

import os
import sys
import threading
from concurrent.futures import ThreadPoolExecutor, as_completed

from bench.errors import BenchmarkError
from bench.measure import process
from bench.measure.contenders import CONTENDERS
from bench.measure.records import Result, Run
from bench.measure.store import Store
from bench.measure.trial import trial
from bench.measure.workshop import Workshop


def pending(shop: Workshop, store: Store, runs: list[Run]) -> list[Run]:
    """The runs with no result, or with one that failed or came from another build or version."""
    versions = {name: CONTENDERS[name].version(shop) for name in {run.contender for run in runs}}
    saved = ((run, store.get(run)) for run in runs)
    return [run for run, old in saved if not old or old.status == "error" or old.version != versions[run.contender]]


def core_sets(jobs: int, threads: int) -> list[list[int]]:
    cores = sorted(os.sched_getaffinity(0))
    if jobs * threads > len(cores):
        raise BenchmarkError(
            f"{jobs} jobs of {threads} threads need {jobs * threads} cores, and there are {len(cores)}"
        )
    return [cores[job * threads : (job + 1) * threads] for job in range(jobs)]


def perform(shop: Workshop, store: Store, runs: list[Run], cores: list[list[int]]) -> None:
    for run in runs:
        shop.system(run.case.system)
    free, lock = list(cores), threading.Lock()

    def pin() -> None:
        # This pins the calling thread alone, and the processes that it starts inherit that.
        with lock:
            os.sched_setaffinity(0, free.pop())

    def work(run: Run) -> Result:
        result = trial(shop, run)
        store.save(result)
        return result

    with ThreadPoolExecutor(len(cores), initializer=pin) as pool:
        try:
            for done, future in enumerate(as_completed([pool.submit(work, run) for run in runs]), 1):
                print(f"[{done}/{len(runs)}] {_line(future.result())}", file=sys.stderr)
        except BaseException:
            process.abandoned.set()
            pool.shutdown(cancel_futures=True)
            raise


def _line(result: Result) -> str:
    figures = [f"{name} {figure:.9g}" for name, figure in (("value", result.value), ("bound", result.bound)) if figure]
    parts = [result.status, *figures, f"{result.seconds:.3f} s", f"{result.megabytes:.0f} MB", result.note]
    return f"{result.run.name}: {', '.join(filter(None, parts))}"
