"""The verdicts on large fleets, and the results that they are read from."""

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest import TestCase

from bench.measure.records import Point, Result
from bench.measure.store import Store
from bench.report.course import at, first
from bench.report.fleets import Findings
from bench.suites import fleets, published

PLAN, RISK = fleets.Fleets(2), fleets.ESKOM[0]


def result(run, value, bound=None, late=0.0, progress=()):
    return Result(run, "feasible", run.cap + late, run.cap + late, 50, value, bound, progress=[*progress])


def verdicts(*results):
    return [target.met for target in Findings([*results], 2).targets()]


class Verdicts(TestCase):
    def test_figures_at_a_moment(self):
        traced = result(PLAN.run(RISK, 10), 5, 4, progress=[Point(0.1, None, 1), Point(0.3, 9, 1), Point(2, 6, 3)])
        self.assertEqual([at(traced, t).value for t in (0, 0.2, 1, 5, 10)], [None, None, 9, 6, 5])
        self.assertEqual([first(traced), first(traced, 7), first(traced, 5)], [0.3, 2, None])

    def test_the_match_with_highs_and_the_gap(self):
        highs = result(PLAN.highs(RISK), 300)
        self.assertEqual(verdicts(result(PLAN.run(RISK, 10), 300, 299.5), highs), [True, False, None])
        self.assertEqual(verdicts(result(PLAN.run(RISK, 10), 300.01, 299.6), highs), [False, True, None])

    def test_runs_that_were_cut_short_are_not_judged(self):
        self.assertEqual(set(verdicts(result(fleets.Fleets(2, 1).run(RISK, 10), 300, 299.9))), {None})

    def test_annealing_goes_by_the_median_and_a_run_with_no_schedule_is_the_worst(self):
        runs, optimum = PLAN.annealings(fleets.ANNEALED[0]), published.optimum(fleets.ANNEALED[0])
        for good, met in ((6, True), (5, False)):
            results = [result(run, optimum * 1.004 if run.seed <= good else None) for run in runs]
            self.assertEqual(verdicts(*results), [met])

    def test_one_late_return_or_lost_schedule_misses(self):
        results = [result(run, 10, late=0.9) for run in PLAN.stops("milp")]
        self.assertEqual(verdicts(*results), [True])
        for change in ({"seconds": 3.1}, {"value": None}, {"progress": [Point(1, 9, None)]}):
            self.assertEqual(verdicts(*results[:-1], replace(results[-1], **change)), [False])

    def test_every_run_has_a_file_of_its_own_and_reads_back(self):
        runs = {run for part in PLAN.parts().values() for run in part}
        saved = [replace(result(run, 1, progress=[Point(1, 2, None)]), memory=[(1, 2)]) for run in runs]
        with TemporaryDirectory() as folder:
            store = Store(Path(folder))
            for each in saved:
                store.save(each)
            self.assertEqual([store.get(run) for run in runs], saved)
