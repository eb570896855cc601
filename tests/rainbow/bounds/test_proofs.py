"""The proofs of the manual, run step by step on every witness in the ledger."""

import math
import random
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import accumulate, combinations, permutations, product

import pytest

from rainbow import PartiteDigraph, find_fan, generate_graph
from rainbow.bounds.ledger import fan_floors
from rainbow.bounds.theorems import most_parts_by_fans
from rainbow.detour_count import detour_count_fails
from tests.rainbow.bounds.machines import WITNESSES

every_witness = pytest.mark.parametrize("graph", WITNESSES.values(), ids=WITNESSES)


class Walks:
    """A graph in normal form, with the detour coding for fans on 1 + r and 1 + s parts."""

    def __init__(self, graph):
        self.parts, self.k = graph.parts, len(graph.sizes)
        self.part = {v: graph.part_of(v) for members in graph.parts for v in members}
        self.step = {(v, self.part[u]): u for u, v in graph.edges}
        self.fan = cache(self._fan)

    def walk(self, v, word):
        return tuple(accumulate(word, lambda u, part: self.step[u, part], initial=v))

    def word(self, vertices):
        return tuple(map(self.part.get, vertices))

    def edge(self, u, v):
        return self.step.get((v, self.part[u])) == u

    def _fan(self, v, parts):
        return {u for word in permutations(parts) for u in self.walk(v, word)[1:]}

    def marked_paths(self, r, s):
        """Each as the walk up to the jump, the walk from it, and the parts that are left."""
        top = self.k - r - s
        for order in permutations(range(self.k)):
            for v, i in product(self.parts[order[0]], range(1, top)):
                before = self.walk(v, order[1:i])
                fan = self.fan(before[-1], (order[i], *order[top + r :]))
                for y in fan.intersection(self.parts[order[i]]):
                    for m in range(i + 1, top + 1) if self.edge(y, before[-1]) else [top]:
                        yield before, self.walk(y, order[i + 1 : m]), order[m:]

    def encode(self, before, after, rest):
        j = max((j for j in range(1, len(before)) if self.edge(after[0], before[j - 1])), default=0)
        return before[:j] + after, before[j], self.word(before[j + 1 :]) + rest

    def decode(self, cut, x, word, reserved):
        j = max((j for j in range(1, len(cut) + 1) if self.edge(x, cut[j - 1])), default=0)
        onward = self.walk(x, word[: len(word) - reserved])
        n = next((n for n, u in enumerate(onward, 1) if self.edge(cut[j], u)), len(onward))
        return cut[:j] + onward[:n], cut[j:], word[n - 1 :]


def count_coded_paths(graph, r, s):
    walks, count = Walks(graph), 0
    for marked in walks.marked_paths(r, s):
        cut, x, word = walks.encode(*marked)
        assert cut == walks.walk(cut[0], walks.word(cut[1:]))
        assert x not in walks.fan(cut[-1], (walks.part[x], *word[len(word) - r - s :][:r]))
        assert walks.decode(cut, x, word, r + s) == marked
        count += 1
    return count


@every_witness
def test_the_detour_code_gives_the_marked_path_back(graph):
    k, order = len(graph.sizes), sum(graph.sizes)
    marked = count_coded_paths(graph, 0, 0)
    assert marked == math.factorial(k - 1) * order * math.comb(k, 2)
    assert not detour_count_fails(graph.sizes)


@every_witness
def test_the_code_still_decodes_with_a_fan_at_each_end(graph):
    k, floors = len(graph.sizes), fan_floors()
    for r, s in product(range(k), repeat=2):
        if 0 < r + s <= k - 2:
            steps = k - r - s - 1
            least = math.comb(steps, 2) + steps * Fraction(floors[s + 1], s + 1)
            assert (
                count_coded_paths(graph, r, s) >= math.factorial(k - 1) * sum(graph.sizes) * least
            )


@every_witness
def test_fans_are_large_and_never_meet_in_the_middle(graph):
    walks, k, d = Walks(graph), len(graph.sizes), max(graph.sizes)
    totals, floors = Counter(), fan_floors()
    for m in range(1, k):
        for v, parts in product(walks.part, combinations(range(k), m)):
            if walks.part[v] not in parts:
                fan, others = walks.fan(v, parts), tuple(sorted(set(range(k)) - set(parts)))
                assert fan == {
                    u for members in find_fan(graph, v, parts).parts[1:] for u in members
                }
                assert len(fan) >= floors[m]
                assert not any(v in walks.fan(u, others) for u in fan)
                totals[m] += Fraction(len(fan), m * len(walks.part) * math.comb(k - 1, m))
    assert all(totals[m] + totals[k - m] <= d for m in range(1, k))
    assert all(k <= most_parts_by_fans(d, pair, floors) for pair in product(floors, repeat=2))


@pytest.mark.parametrize("sizes", [(2, 2), (2, 2, 4)])
def test_the_detour_count_is_tight_where_the_page_says_so(sizes):
    walks = Walks(next(graph for graph in WITNESSES.values() if graph.sizes == sizes))
    codes = sum(
        sizes[order[0]] * (sizes[part] - 1)
        for order in permutations(range(len(sizes)))
        for part in order[1:]
    )
    assert len(list(walks.marked_paths(0, 0))) == codes


def test_the_coding_breaks_on_a_graph_with_a_rainbow_cycle():
    graph = generate_graph("cyclic", 3, 4)
    with pytest.raises(AssertionError):
        count_coded_paths(PartiteDigraph(graph.parts, graph.edges), 0, 0)


@pytest.mark.parametrize("letters", [2, 3, 4])
def test_no_sequence_of_rare_letters_holds_every_order(letters):
    rng = random.Random(0)
    sequence = [*range(letters)] * (letters - 1)
    for _ in range(2000):
        rng.shuffle(sequence)
        rests = ((order, iter(sequence)) for order in permutations(range(letters)))
        assert not all(all(letter in rest for letter in order) for order, rest in rests)


@every_witness
def test_a_walk_is_determined_by_its_set_of_vertices(graph):
    walks = Walks(graph)
    for start, home in walks.part.items():
        words = permutations(set(range(walks.k)) - {home})
        visited = [frozenset(walks.walk(start, word)) for word in words]
        assert len(set(visited)) == len(visited)
