"""False claims are caught, and true ones are not."""

from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace
from unittest import TestCase

from bench.measure.contenders import Claim
from bench.measure.records import Case, Point
from bench.measure.trial import settle
from bench.report.audit import audit
from bench.tests.samples import ENERGY, RISK, proof, timeout


def failures(*results):
    return len(audit(list(results))[1])


class Audit(TestCase):
    def test_a_peer_that_beats_our_optimum_is_a_failure(self):
        self.assertEqual(failures(proof("overhaul", 1), timeout("cbc", value=9.999)), 1)
        self.assertEqual(failures(proof("overhaul", 1, ENERGY), timeout("cbc", ENERGY, 10.001, 12)), 1)

    def test_a_worse_schedule_or_one_within_the_tolerance_is_not(self):
        self.assertEqual(failures(proof("overhaul", 1), timeout("cbc"), timeout("scip", value=9.999995)), 0)
        self.assertEqual(failures(proof("overhaul", 1, ENERGY), timeout("cbc", ENERGY, 9, 12)), 0)

    def test_so_is_a_false_bound_at_any_time_or_a_false_infeasible(self):
        self.assertEqual(failures(replace(timeout("overhaul"), progress=[Point(1, 12, 10.5)]), proof("cbc", 1)), 1)
        self.assertEqual(failures(replace(proof("overhaul", 1, value=None), status="infeasible"), timeout("cbc")), 1)

    def test_the_known_optimum_holds_on_both_sides(self):
        counts = [failures(proof("overhaul", 1, Case("unit21", "risk"), value)) for value in (43.5, 43.529425, 43.6)]
        self.assertEqual(counts, [1, 0, 1])

    def test_a_peer_loses_a_false_proof(self):
        (_, peer), found = audit([proof("overhaul", 1), proof("cbc", 1, value=10.5)])
        self.assertEqual((peer.status, peer.proven, found), ("refuted", False, []))


class Settling(TestCase):
    def status(self, bound, finished=True, violations=()):
        assessment = {"feasible": not violations, "violations": violations, "scores": {RISK.objective: 10.0}}
        result = timeout("cbc")
        settle(SimpleNamespace(check=lambda *_: assessment), result, Claim(finished, bound, Path("any")))
        return result.status

    def test_a_proof_needs_the_checkers_score_to_meet_the_bound(self):
        self.assertEqual([self.status(10), self.status(9.99), self.status(10, False)], ["optimal", *["feasible"] * 2])

    def test_a_schedule_that_breaks_a_rule_proves_nothing(self):
        self.assertEqual(self.status(10, violations=[{"message": "week 3 is short"}]), "invalid")
