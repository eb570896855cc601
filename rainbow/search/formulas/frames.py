"""What a first case takes for granted, and the relabellings that it leaves free."""

from dataclasses import dataclass, field
from itertools import combinations

from rainbow.search.formulas.action import action_of, near_pairs
from rainbow.search.formulas.encoding import encode
from rainbow.search.formulas.problem import Edge, Problem
from rainbow.search.formulas.profiles import Profile
from rainbow.search.formulas.roots import Root
from rainbow.search.formulas.survival import Relabelling, exchange

# Three parts are rotated only among the first few, so that the relabellings stay few.
_ROTATED = 5


@dataclass(frozen=True)
class Frame:
    fixed_edges: list[Edge]
    swaps: list[Relabelling]
    """Relabellings that keep the fixed edges, and so map the case to itself."""
    order: list[Edge]
    """The one order of edges that all comparisons share. Any order is sound."""
    root: int = 0
    near: dict[int, range] = field(default_factory=dict)
    """The root's in-neighbours, each with its part. Empty if there is no root."""


def frame_of(problem: Problem, root: Root | None, encoding: int) -> Frame:
    if root is not None:
        return _rooted_frame(problem, root.profile, encoding)
    action = action_of(problem)
    order = sorted(encode(problem).edge, key=lambda edge: (edge[0] != 0, edge[::-1]))
    return Frame(action.fixed_edges, action.swaps, order)


def _rooted_frame(problem: Problem, profile: Profile, encoding: int) -> Frame:
    """In each other part, the root's out-neighbours come first and its in-neighbour next."""
    others = problem.parts
    home = others.pop(problem.sizes.index(profile.size))
    root = home[0]
    fixed_edges, near, cells = [], {}, [home[1:]]
    alike: dict[tuple[int, int], list[range]] = {}
    for count, size in profile.counts:
        part = others.pop([len(other) for other in others].index(size))
        fixed_edges += [(root, head) for head in part[:count]] + [(part[count], root)]
        near[part[count]] = part
        cells += [part[:count], part[count + 1 :]]
        alike.setdefault((count, size), []).append(part)
    swaps = [exchange([first], [second]) for cell in cells for first, second in near_pairs(cell)]
    swaps += [exchange(*pair) for parts in alike.values() for pair in near_pairs(parts)]
    edges = encode(problem).edge
    if encoding == 1:
        order = sorted(edges, key=lambda e: (e[1] not in near, not near.keys() >= {*e}, e[::-1]))
        return Frame(fixed_edges, swaps, order, root, near)
    for parts in alike.values():
        for a, b, c in combinations(parts[:_ROTATED], 3):
            turn = dict(zip([*a, *b, *c], [*b, *c, *a], strict=True))
            swaps += [turn, {image: vertex for vertex, image in turn.items()}]
    rank = _outwards(problem, home, near)
    order = sorted(edges, key=lambda edge: (rank[edge[1]], edge[::-1]))
    return Frame(fixed_edges, swaps, order, root, near)


def _outwards(problem: Problem, home: range, near: dict[int, range]) -> dict[int, int]:
    """Ranks that follow the root's fan; its own part and its out-neighbours, never in it, go last.

    A comparison prunes only once all before it are settled, and the solver settles the fan first.
    """
    far = max(problem.sizes)
    rank = dict.fromkeys(range(sum(problem.sizes)), 2 * far)
    rank |= {vertex: far + vertex - home[0] for vertex in home}
    return rank | {v: v - first for first, part in near.items() for v in range(first, part.stop)}
