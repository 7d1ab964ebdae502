"""Generated fleets are repeatable, and keep their planted schedules."""

from itertools import pairwise, product
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest import TestCase

from bench.fleet import folder
from bench.fleet.generate import Recipe, generate, multiply

TRAITS = list(product((False, True), repeat=3))
RECIPES = [Recipe(n, p, *traits, n) for n, p in ((1, "day"), (25, "week"), (30, "day")) for traits in TRAITS]


class Generator(TestCase):
    def assert_feasible(self, system, starts):
        placed = [(unit, outage, start) for (unit, _, outage), start in zip(system.outages(), starts, strict=True)]
        for _, outage, start in placed:
            self.assertTrue(1 <= outage.earliest <= start <= outage.latest <= system.horizon + 1 - outage.duration)
        for (unit, outage, start), (other, _, later) in pairwise(placed):
            self.assertTrue(unit != other or start + outage.duration <= later)
        for period, demand in enumerate(system.demand, 1):
            running = [(unit, o, period - start) for unit, o, start in placed if 0 <= period - start < o.duration]
            in_service = system.capacity - sum(unit.capacity for unit, _, _ in running)
            self.assertGreaterEqual(in_service, demand * (1 + system.margin))
            self.assertLessEqual(sum(o.crew[done] for _, o, done in running if o.crew), system.crew or 0)
            for group in system.groups:
                self.assertLessEqual(sum(unit.name in group.units for unit, _, _ in running), group.limit)

    def test_the_planted_schedule_keeps_every_rule(self):
        for recipe in RECIPES:
            with self.subTest(recipe.name):
                system, starts = generate(recipe)
                self.assertEqual((len(system.units), system.crew is not None), (recipe.units, recipe.crews))
                self.assert_feasible(system, starts)

    def test_copies_keep_the_repeated_schedule(self):
        system, starts = generate(Recipe(20, "week", crews=True, groups=True, tight=True))
        copies = multiply(system, 3, seed=1)
        self.assertEqual(len({unit.name for unit in copies.units}), 60)
        self.assert_feasible(copies, starts * 3)

    def test_the_seed_decides(self):
        once, again, other = (generate(Recipe(20, seed=seed))[0].units for seed in (1, 1, 2))
        self.assertEqual(once, again)
        self.assertNotEqual(once, other)

    def test_names_and_files_read_back(self):
        self.assertEqual([Recipe.named(recipe.name) for recipe in RECIPES], RECIPES)
        system, _ = generate(RECIPES[-1])
        with TemporaryDirectory() as name:
            folder.write_system(system, Path(name))
            self.assertEqual(folder.read_system(Path(name)), system)
