"""The walks that lead back from the root, and a bound on the fans that they make up.

A word is a list of different parts, each named by the root's in-neighbour there. Its walk starts
at the root and steps to the in-neighbour in each part in turn, so its end has a rainbow path to the
root. A witness meets all clauses here if each variable is true just when its name says so.
"""

from collections.abc import Sequence
from itertools import combinations, permutations

from rainbow.search.formulas.encoding import Encoding
from rainbow.search.formulas.roots import LEAST_FAN, fan_parts
from rainbow.solvers.formula import Formula

Word = tuple[int, ...]
Ends = dict[Word, dict[int, int]]
"""For each word and each vertex of its last part, a variable: the walk ends there."""

_LONGEST = 4


def words(letters: Sequence[int], longest: int = _LONGEST) -> list[Word]:
    return [word for length in range(1, longest + 1) for word in permutations(letters, length)]


def follow_walks(
    encoding: Encoding, root: int, parts: dict[int, range], longest_cycle: int
) -> Ends:
    """`parts` gives the part of each in-neighbour of the root.

    A walk with the root is a cycle's worth of vertices, so it stays below `longest_cycle` steps.
    """
    formula, edge = encoding.formula, encoding.edge
    ends: Ends = {(near,): {v: edge[v, root] for v in part} for near, part in parts.items()}
    for word in words(list(parts), min(_LONGEST, longest_cycle - 1))[len(parts) :]:
        ends[word] = {v: formula.variable("walk", word, v) for v in parts[word[-1]]}
        formula.exactly_one.append(tuple(ends[word].values()))
        for tail, end in ends[word].items():
            formula.add(-end, -edge[root, tail])
            for head, before in ends[word[:-1]].items():
                formula.add(-before, -edge[tail, head], end)
    return ends


def bound_excess(formula: Formula, ends: Ends, parts: dict[int, range], most: int) -> None:
    """The root's excess, as `roots` defines it, is at most `most`."""
    count = fan_parts(len(parts) + 1)
    least, excesses = LEAST_FAN[count], []
    for letters in combinations(parts, count):
        member = {v: formula.variable("fan", letters, v) for near in letters for v in parts[near]}
        for word in words(letters, count):
            for vertex, end in ends[word].items():
                formula.add(-end, member[vertex])
        shares = [
            formula.tally(("share", letters, near), [[member[v]] for v in parts[near]], len(member))
            for near in letters
        ]
        excesses.append(formula.tally(("size", letters), shares, least + most + 1)[least:])
    for too_much in formula.tally("excess", excesses, most + 1)[most:]:
        formula.add(-too_much)
