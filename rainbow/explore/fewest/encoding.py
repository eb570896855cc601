"""The formula "some covered graph has at most so many rainbow cycles".

This is all that a lower bound trusts, and docs/mathematics/frontier.md argues that it misses no
graph. Stored proofs are checked against a formula that is rebuilt byte for byte, so a change to
those bytes needs a new version of the format.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice, permutations
from math import perm

from rainbow.errors import InputError
from rainbow.search.formulas.problem import Edge, Problem
from rainbow.solvers.formula import Formula

Word = tuple[range, ...]
"""Different parts. Its walk goes from a vertex to the in-neighbour in each of them in turn."""

_MOST_CLAUSES = 5_000_000
# Comparing more variables than this no longer shortens the search.
_COMPARED = 70


class FewCyclesFormula:
    """Each graph in normal form with at most `most` cycles has a relabelling among its models."""

    def __init__(self, problem: Problem, most: int) -> None:
        self.formula = Formula()
        self._parts = sorted(problem.parts, key=len)
        self._root = self._parts[0][0]
        self.edge: dict[Edge, int] = {}
        self._cover(problem.permutation)
        # Each cycle is counted once: at its vertex in the earliest of its parts.
        ends = {
            start: self._follow_walks(start, self._parts[position + 1 :])
            for position, part in enumerate(self._parts)
            for start in part
        }
        cycles = {start: self._close_walks(start, ends[start]) for start in ends}
        counts = [self.formula.tally(("at", v), [[x] for x in cycles[v]], most + 1) for v in cycles]
        for too_many in self.formula.tally("cycles", counts, most + 1)[most:]:
            self.formula.add(-too_many)

        if not problem.permutation:
            self._root_has_most_out_edges()
        elif most < problem.sizes[0]:
            # A cycle meets the root's part once at most, so some vertex there lies on none.
            for cycle in cycles[self._root]:
                self.formula.add(-cycle)
        for part in self._parts[1:]:
            self.formula.add(self.edge[part[0], self._root])
        self._break_symmetry(ends[self._root])

    def _cover(self, permutation: bool) -> None:
        """Each vertex has one in-edge from each other part."""
        formula, edge = self.formula, self.edge
        for tails, heads in permutations(self._parts, 2):
            edge |= {(u, v): formula.variable("edge", u, v) for v in heads for u in tails}
            formula.exactly_one += [tuple(edge[u, v] for u in tails) for v in heads]
            if permutation:
                formula.exactly_one += [tuple(edge[u, v] for v in heads) for u in tails]

    def _follow_walks(self, start: int, parts: Sequence[range]) -> dict[Word, dict[int, int]]:
        """For each word and each vertex of its last part, a variable: the walk ends there."""
        formula, edge = self.formula, self.edge
        ends: dict[Word, dict[int, int]] = {
            (part,): {v: edge[v, start] for v in part} for part in parts
        }
        for length in range(2, len(parts) + 1):
            for word in permutations(parts, length):
                ends[word] = {v: formula.variable("walk", start, word, v) for v in word[-1]}
                formula.exactly_one.append(tuple(ends[word].values()))
                for tail, end in ends[word].items():
                    for head, before in ends[word[:-1]].items():
                        formula.add(-before, -edge[tail, head], end)
        return ends

    def _close_walks(self, start: int, ends: dict[Word, dict[int, int]]) -> list[int]:
        """For each word, a variable that is true if an edge from `start` closes its walk."""
        cycles = [self.formula.variable("cycle", start, word) for word in ends]
        for cycle, word in zip(cycles, ends, strict=True):
            for vertex, end in ends[word].items():
                self.formula.add(-end, -self.edge[start, vertex], cycle)
        return cycles

    def _root_has_most_out_edges(self) -> None:
        """Among the vertices of the smallest parts, which have k − 1 or more on average."""
        k = len(self._parts)

        def more_than(tail: int) -> list[int]:
            out_edges = [variable for (u, _), variable in self.edge.items() if u == tail]
            return self.formula.count(("out", tail), out_edges, 2 * k)

        rivals = [v for part in self._parts if len(part) == len(self._parts[0]) for v in part]
        root = more_than(self._root)
        if k > 1:
            self.formula.add(root[k - 2])
        for rival in rivals[1:]:
            for its, roots in zip(more_than(rival), root, strict=True):
                self.formula.add(-its, roots)

    def _break_symmetry(self, ends: dict[Word, dict[int, int]]) -> None:
        """Of all labellings that keep the root and its in-neighbours first, take the greatest.

        Each variable that is compared stands under the vertices that name it: an edge under its
        ends, and the end of a walk under the first vertices of the word's parts and itself.
        """
        home = self._parts[0]
        # The root's out-edges, its walks, and then the other edges, nearest to the root first.
        facts: dict[tuple[int, ...], int] = {
            pair: x for pair, x in self.edge.items() if pair[0] == self._root
        }
        for word in (word for word in ends if len(word) > 1):
            facts |= {(*(part[0] for part in word), v): x for v, x in ends[word].items()}
        rank = {v: (part == home, v - part[0], v) for part in self._parts for v in part}
        for pair in sorted(self.edge, key=lambda pair: (rank[pair[1]], pair[0])):
            facts[pair] = self.edge[pair]
        for number, swap in enumerate(self._swaps()):
            images = ((x, facts[tuple(swap.get(v, v) for v in name)]) for name, x in facts.items())
            self.formula.not_below(("tied", number), islice(_undecided(images), _COMPARED))

    def _swaps(self) -> Iterator[dict[int, int]]:
        for part in self._parts:
            yield from ({u: v, v: u} for u, v in combinations(part[1:], 2))
        for one, other in combinations(self._parts[1:], 2):
            if len(one) == len(other):
                yield dict(zip([*one, *other], [*other, *one], strict=True))


def _undecided(pairs: Iterator[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    """The pairs that can differ when all earlier ones are tied."""
    compared = set()
    for left, right in pairs:
        if left != right and (right, left) not in compared:
            compared.add((left, right))
            yield left, right


def require_small_formula(problem: Problem, most: int) -> None:
    """Refuse a formula that would be too large, without building any of it."""
    sizes = sorted(problem.sizes)
    k, d = len(sizes), sizes[-1]
    walks = sum(size * perm(k - 1 - i, n) for i, size in enumerate(sizes) for n in range(1, k - i))
    clauses = walks * (2 * d * d + most) + k * d * d * (3 * _COMPARED // 2 + 8 * k * k)
    if clauses > _MOST_CLAUSES:
        raise InputError(
            f"counting the cycles of {problem} would take about {clauses:,} clauses, and the limit "
            f"is {_MOST_CLAUSES:,}; annealing gives an upper bound"
        )
