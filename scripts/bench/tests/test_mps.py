"""The rows that CP-SAT gets allow the same schedules as the file's."""

from unittest import TestCase

from bench.peers import mps

TEXT = """* a comment
NAME model FREE
ROWS
 N objective
 L demand_1
 G other
COLUMNS
 MARKER 'MARKER' 'INTORG'
 a objective -2.5
 a demand_1 0.1
 a other 2
 b demand_1 0.25
 MARKER 'MARKER' 'INTEND'
 constant objective 7
RHS
 RHS demand_1 {room}
 RHS other 0.5
BOUNDS
 UP BOUND a 1
 UP BOUND b 1
 FX BOUND constant 1
ENDATA"""


class Scaling(TestCase):
    def test_columns(self):
        columns, _ = mps.read(TEXT.format(room=1).splitlines())
        self.assertEqual(
            [columns["a"], columns["constant"]], [mps.Column(True, -2.5, 0, 1), mps.Column(False, 7, 1, 1)]
        )

    def test_factors_are_exact_and_only_the_noise_of_floats_is_forgiven(self):
        for room, greatest in (("0.35", 7), ("0.34999999999999", 7), ("0.3499", 6)):
            _, rows = mps.read(TEXT.format(room=room).splitlines())
            self.assertEqual(rows["demand_1"].whole(), ({"a": 2, "b": 5}, None, greatest))
            self.assertEqual(rows["other"].whole(), ({"a": 2}, 1, None))
