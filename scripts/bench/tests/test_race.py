"""The ratios and their mean, against sums done by hand."""

from unittest import TestCase

from bench.report import peers, text
from bench.report.race import Race
from bench.tests.samples import ENERGY, RISK, proof, timeout


class Ratios(TestCase):
    def test_the_best_peer_counts_and_a_timeout_is_its_cap(self):
        first = [proof("overhaul", 0.01), proof("highs", 4, working=3), proof("cbc", 9), timeout("scip")]
        race = Race([*first, proof("overhaul", 0.6, ENERGY), timeout("highs", ENERGY)])
        self.assertAlmostEqual(race.ratio(RISK), 400)
        self.assertAlmostEqual(race.ratio(ENERGY), 100)
        self.assertAlmostEqual(race.mean_ratio([RISK, ENERGY]), 200)
        self.assertAlmostEqual(race.mean_ratio([RISK, ENERGY], whole=False), 30_000**0.5)

    def test_a_proof_after_the_cap_is_a_timeout(self):
        self.assertEqual(Race([proof("overhaul", 1), proof("cbc", 70)]).ratio(RISK), 60)

    def test_our_own_timeouts_count_against_us(self):
        race = Race([timeout("overhaul"), proof("highs", 15), timeout("overhaul", ENERGY), timeout("highs", ENERGY)])
        self.assertAlmostEqual(race.mean_ratio([RISK, ENERGY]), 0.5)
        self.assertEqual(race.shortfall(RISK), "HiGHS proves it, and overhaul does not")

    def test_the_baseline_is_no_peer(self):
        self.assertIsNone(Race([proof("overhaul", 1), proof("baseline", 2)]).mean_ratio([RISK]))

    def test_the_newest_build_replaces_an_older_one_with_a_longer_cap(self):
        old, new = proof("overhaul", 1, version="a", ended=1), proof("overhaul", 2, cap=5, version="b", ended=2)
        self.assertIs(Race([new, old]).get(RISK, "overhaul"), new)

    def test_schedules_and_bounds_are_compared_in_the_sense_of_the_objective(self):
        for case, finding in ((RISK, "a tighter bound from CBC"), (ENERGY, "a better schedule from CBC")):
            bound = 10 - case.sign * 3
            race = Race([timeout("overhaul", case, 10, bound), timeout("cbc", case, 11, bound + 1)])
            self.assertEqual(race.shortfall(case), finding)

    def test_the_headline_is_judged_only_when_every_run_is_there(self):
        names = ["highs", "cbc", "scip", "cpsat", "intervals", "highs-xy"]
        for ours, verdict in ((0.5, True), (0.7, False)):
            results = [proof("overhaul", ours, case) for case in peers.TWENTY]
            results += [timeout(name, case) for case in peers.TWENTY for name in names]
            self.assertIs(next(peers.targets(Race(results))).met, verdict)
            self.assertIsNone(next(peers.targets(Race(results[:-1]))).met)

    def test_figures_keep_their_leading_digits(self):
        shown = [text.seconds(0.012345), text.value(130581.238509), text.percent(0.00149), text.percent(0)]
        self.assertEqual(shown, ["0.0123 s", "130 581.24", "0.15%", "0%"])
