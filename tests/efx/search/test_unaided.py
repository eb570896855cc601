"""Each exact search by itself, with no allocation to start from, on values that often tie."""

import math
from random import Random

import pytest

from efx.clock import Clock, Effort
from efx.nash.optimum import find_optimum
from efx.nash.welfare import Score
from efx.problem import AllocationProblem, Notion
from efx.search.best import Best
from efx.search.bundles.search import search_bundles
from tests.efx.limited_brute_force import World

NOTIONS = pytest.mark.parametrize("notion", [Notion.EFX, Notion.WEAK_EFX, Notion.ENVY_FREE])


def problems(notion, limited):
    """Yield problems with the best welfare that brute force finds in them."""
    random = Random(f"{notion} {limited}")
    for _ in range(25):
        n, m = random.choice([(2, 4), (3, 3), (3, 4)] if limited else [(2, 5), (3, 4), (3, 5)])
        rows = [[random.choice([0, 1, 1, 2, 2, 3]) for _ in range(m)] for _ in range(n)]
        rows[0] = [value or 1 for value in rows[0]]  # the searches get only goods that are valued
        rows[-1] = random.choice([rows[0], rows[-1]])
        world = World(rows, {1: random.choice([1, 2])}, {0: 2}) if limited else World(rows)
        fair = {
            Notion.EFX: world.is_efx,
            Notion.WEAK_EFX: world.is_weak_efx,
            Notion.ENVY_FREE: world.is_envy_free,
        }[notion]
        best = world.best(fair) if limited else world.best(world.is_complete, fair)
        yield AllocationProblem.of(world.instance, notion=notion, complete=not limited), world, best


@NOTIONS
@pytest.mark.parametrize("limited", [False, True])
def test_the_search_over_bundles(notion, limited):
    for problem, world, best in problems(notion, limited):
        found = Best(problem)
        search_bundles(found, Effort(math.inf, Clock(), ""))
        assert found.settled
        assert (world.welfare(found.bundles) if found.found else None) == best


@NOTIONS
def test_the_search_good_by_good(notion):
    for problem, world, best in problems(notion, limited=False):
        n, effort = len(world.rows), Effort(math.inf, Clock(), "")
        found = find_optimum(problem, [1] * n, Score(n, 10**9), None, effort)
        assert found.proved
        assert (found.bundles and world.welfare(found.bundles)) == best
