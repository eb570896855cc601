"""The symmetry that a problem prescribes, and the relabellings that it leaves free."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import TypeVar, cast

from rainbow.search.formulas.groups import parse_group
from rainbow.search.formulas.problem import Edge, Problem
from rainbow.search.formulas.survival import Relabelling, exchange, survives
from rainbow.search.formulas.symmetry import Ring, parse_symmetry

Item = TypeVar("Item")
Vertices = TypeVar("Vertices", bound=tuple[int, ...])

# Every two of up to eight things are swapped; beyond that the number of swaps grows linearly.
_NEAR = 7


@dataclass(frozen=True)
class Action:
    automorphisms: list[Relabelling]
    """Generators of the group that the witness must admit."""
    fixed_edges: list[Edge]
    """Edges that some relabelling of every such witness has."""
    swaps: list[Relabelling]
    """Relabellings that commute with the automorphisms, and keep the fixed edges and conditions."""

    def orbit(self, start: Vertices) -> list[Vertices]:
        """The images of a tuple of vertices under the group, itself first."""
        members, seen = [start], {start}
        for member in members:
            for automorphism in self.automorphisms:
                image = cast(Vertices, tuple(automorphism.get(v, v) for v in member))
                if image not in seen:
                    seen.add(image)
                    members.append(image)
        return members


@lru_cache(maxsize=1)
def action_of(problem: Problem) -> Action:
    if problem.group is not None:
        action = _labelled(problem.group, problem)
    elif problem.symmetry is not None:
        action = _cyclic(parse_symmetry(problem.symmetry, problem.sizes), problem)
    else:
        action = _cyclic([Ring(1)] * len(problem.sizes), problem)
    return replace(action, swaps=[swap for swap in action.swaps if survives(problem, swap)])


def near_pairs(items: Sequence[Item]) -> Iterator[tuple[Item, Item]]:
    for position, first in enumerate(items):
        for second in items[position + 1 : position + 1 + _NEAR]:
            yield first, second


def _labelled(group: str, problem: Problem) -> Action:
    """A graph is labelled in a group exactly when left multiplication, in all parts, keeps it."""
    parts = problem.parts
    automorphisms = [
        {vertex: part[image[x]] for part in parts for x, vertex in enumerate(part)}
        for image in parse_group(group, problem.sizes).generators
    ]
    action = Action(automorphisms, [], [exchange(*pair) for pair in near_pairs(parts[1:])])
    # Right multiplication within a part makes its label from part 0 the identity. If the
    # conditions survive the exchange of two parts, they survive this in both or in neither.
    fixed_edges = [
        (0, part[0])
        for part in parts[1:]
        if all(survives(problem, dict(action.orbit((part[0], v)))) for v in part)
    ]
    return replace(action, fixed_edges=fixed_edges)


def _cyclic(rings: list[Ring], problem: Problem) -> Action:
    automorphism: Relabelling = {}
    swaps: list[Relabelling] = []
    blocks: dict[tuple[Ring, int], list[range]] = {}
    parts = iter(problem.parts)
    for ring in rings:
        members = [next(parts) for _ in range(ring.length)]
        size = len(members[0])
        lengths = [*ring.cycles, *[1] * (size - sum(ring.cycles))]
        orbits = [
            [part[x] for x in range(*ends) for part in members]
            for ends in pairwise(accumulate(lengths, initial=0))
        ]
        automorphism |= _rotation(orbits, 1)
        swaps += [exchange(*pair) for pair in near_pairs(orbits) if len(pair[0]) == len(pair[1])]
        for orbit in orbits:
            steps = range(ring.length, len(orbit), ring.length)
            swaps += [_rotation([orbit], step) for step in steps[:_NEAR]]
        swaps += [_rotation(orbits, step) for step in range(1, ring.length)]
        blocks.setdefault((ring, size), []).append(range(members[0].start, members[-1].stop))
    swaps += [exchange(*pair) for alike in blocks.values() for pair in near_pairs(alike)]
    return Action([automorphism], [], swaps)


def _rotation(orbits: list[list[int]], step: int) -> Relabelling:
    return {v: orbit[(i + step) % len(orbit)] for orbit in orbits for i, v in enumerate(orbit)}
