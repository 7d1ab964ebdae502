"""A coordinator's year is repeatable, and the peers are given the rules that its files state."""

import math
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest import TestCase

from bench.fleet import requests
from bench.fleet.folder import read_table


class Years(TestCase):
    def test_the_seed_decides(self):
        self.assertEqual(requests.invent(20, 1), requests.invent(20, 1))
        self.assertNotEqual(requests.invent(20, 1).requests, requests.invent(20, 2).requests)

    def test_a_buffer_is_the_fewest_days_that_are_exceeded_seldom_enough(self):
        for request in requests.invent(30, 1).requests:
            chances = [0.3 * math.exp(-extra / (0.15 * request.duration)) for extra in range(20)]
            self.assertEqual(request.buffer(0.9), sum(chance > 0.1 for chance in chances))
            self.assertEqual(request.buffer(0), 0)

    def test_the_files_allow_every_start_that_the_peers_have(self):
        year = requests.invent(15, 3)
        with TemporaryDirectory() as name:
            requests.write(year, Path(name))
            rows = read_table(Path(name, "outages.csv"))
        for request, row in zip(year.requests, rows, strict=True):
            for start, cost in year.costs(request).items():
                self.assertTrue(int(row["earliest"]) <= start + 1 <= int(row["latest"]) <= 366 - request.duration)
                self.assertIn(requests.WEEKDAYS[start % 7], row["start_days"].split())
                self.assertEqual(cost, int(row["priority"]) * abs(start + 1 - int(row["preferred_start"])))
