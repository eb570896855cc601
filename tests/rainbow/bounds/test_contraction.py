"""The lemmas of docs/mathematics/contraction.md on real machines, and the choice of blocks."""

import math
import random
from fractions import Fraction
from functools import cache
from itertools import pairwise
from statistics import mean

import pytest

from rainbow import known_bounds
from rainbow.bounds.contraction import refuting_blocks
from rainbow.bounds.ledger import fan_table
from tests.rainbow.bounds.machines import WITNESSES, Machine, descendants

MACHINES = {name: Machine.of(graph) for name, graph in WITNESSES.items()}
MACHINES |= {f"cyclic {d}": Machine.cyclic(d) for d in (6, 7)}
every_machine = pytest.mark.parametrize("first", MACHINES.values(), ids=MACHINES)


def gain(row, most_hubs, hub_cost):
    """Just below the largest G that the potential lemma allows, by the quadratic formula."""
    parts, roots = len(row) - 1, []
    for hubs, plain in enumerate(row[: most_hubs + 1]):
        linear = plain / parts + hub_cost * (hubs - 1)
        roots.append((linear + math.sqrt(linear**2 + 4 * hubs * hub_cost**2)) / 2)
    return min(roots) - 1e-12


def last_term(row, most_hubs, hub_cost):
    return min(
        Fraction(plain, len(row) - 1) + hub_cost * hubs
        for hubs, plain in enumerate(row[:most_hubs], 1)
    )


@every_machine
def test_fans_obey_the_table_and_some_contraction_lowers_the_potential(first):
    for machine in descendants(first, random.Random(0)):
        assert not machine.has_closed_word()
        assert machine.is_injective() or not first.is_injective()
        table, hubs = fan_table(first.is_injective()), machine.hubs(machine.letter)
        for size, row in enumerate(table[: len(machine.letters) - 1], 1):
            for fan in (f for block in machine.blocks(size) for f in machine.fans(block).values()):
                assert len(fan) - machine.hubs(fan) >= row[min(machine.hubs(fan), size)]
            smaller = list(machine.contractions(size))
            for cost in (Fraction(1, 2), Fraction(19, 30), Fraction(9, 10)):
                least = min(each.potential(cost) for each in smaller)
                assert machine.potential(cost) - least >= gain(row, hubs, cost)


@every_machine
def test_the_block_inequality_holds_with_the_true_mean_size_of_a_fan(first):
    for size in range(1, len(first.letters)):
        sizes = [len(fan) for block in first.blocks(size) for fan in first.fans(block).values()]
        least = min(smaller.potential(1) for smaller in first.contractions(size))
        assert least <= first.potential(1) - mean(map(Fraction, sizes)) / size + 1


@pytest.mark.parametrize("permutation", [False, True])
def test_no_fan_in_the_table_lies_below_the_line_from_h_to_zero(permutation):
    for parts, row in enumerate(fan_table(permutation), 1):
        assert all(plain * parts >= row[0] * (parts - hubs) for hubs, plain in enumerate(row))


@pytest.mark.parametrize("permutation", [False, True])
@pytest.mark.parametrize("d", [*range(2, 40), 100, 1000])
def test_the_blocks_that_are_named_prove_the_bound(permutation, d):
    table = fan_table(permutation)
    blocks = refuting_blocks(d, table)
    *rows, last = [table[m - 1] for m in (blocks.first, *[5] * blocks.fives, blocks.last) if m]
    gains = sum(gain(row, hubs, blocks.hub_cost) for hubs, row in enumerate(rows))
    assert gains + last_term(last, len(rows), blocks.hub_cost) > d + 1e-6


@pytest.mark.parametrize("permutation", [False, True])
def test_no_other_blocks_and_no_finer_hub_cost_give_a_better_bound(permutation):
    table = fan_table(permutation)

    @cache
    def best(parts, hubs, cost):
        sizes = [
            gain(row, hubs, cost) + best(parts - size, min(hubs + 1, 6), cost)
            for size, row in enumerate(table[: parts - 1], 1)
        ]
        return max(sizes + [last_term(row, hubs, cost) for row in table[parts - 1 : parts] if hubs])

    costs = [at / 120 for at in range(40, 120)]
    for d in range(5, 36):
        allowed = refuting_blocks(d, table).parts - 1
        assert max(best(allowed, 0, cost) for cost in costs) < d + 1e-9, d


@pytest.mark.parametrize(("permutation", "cost"), [(False, 19), (True, 21)])
def test_the_closed_forms_are_never_better_and_in_the_end_the_same(permutation, cost):
    for d in [*range(5, 200), 10**6, 10**9 - 1, 10**9]:
        upper, closed = known_bounds(d, permutation=permutation).upper, 30 * d // cost - 1
        assert upper == closed or (upper < closed and d < 30), d


def test_the_worked_example():
    a, b, z = ([(part, label) for label in range(4)] for part in (0, 1, 3))
    (left,) = (
        m for m in Machine.cyclic(4).contractions(2) if m.letters == {0, 1} and z[0] in m.letter
    )
    arrows = {(u, end) for (u, _), end in left.moves.items()}
    around = [z[0], b[0], a[0], b[3], a[3], z[0]]
    assert arrows == {*pairwise(around), (z[0], a[0])}
    assert left.potential(1) == 3
