"""Fans as graphs whose part 0 is the root: those that give the upper bounds, and their check.

A hub is unfolded: the last vertices of every other part are its copies, one for each hub.
"""

from collections.abc import Sequence
from itertools import permutations, product

from rainbow.cycles.find import find_cycle
from rainbow.fans.cases import FanKind, Sizes
from rainbow.fans.encoding import ROOT, Moves, Node
from rainbow.fans.hub_encoding import HUB
from rainbow.graph import PartiteDigraph


def fan_from_moves(sizes: Sizes, hubs: int, moves: Moves) -> PartiteDigraph:
    """The graph of these moves, where `sizes` counts the plain vertices."""

    def vertex(state: Node, part: int) -> Node:
        return (part + 1, state[1] + sizes[part] * (state[0] == HUB))

    def copies(state: Node, avoided: int) -> list[Node]:
        if state[0] == HUB:
            return [vertex(state, part) for part in range(len(sizes)) if part != avoided]
        return [(0, 0) if state == ROOT else vertex(state, state[0])]

    parts = [[(part, at) for at in range(size + hubs)] for part, size in enumerate(sizes, 1)]
    edges = [
        (vertex(end, part), head)
        for (start, part), end in moves.items()
        for head in copies(start, part)
    ]
    return PartiteDigraph([[(0, 0)], *parts], edges)


def plain_sizes(fan: PartiteDigraph, hubs: int) -> Sizes:
    return tuple(size - hubs for size in fan.sizes[1:])


def supersequence(letters: int) -> list[int]:
    """A sequence that holds every permutation; from M = 3 letters on, it has M² − 2M + 4 places.

    >>> supersequence(4)
    [0, 1, 2, 3, 0, 1, 2, 0, 3, 1, 2, 0]
    """
    if letters < 3:
        return [0, 1, 0][: 2 * letters - 1]
    sequence, written = [0], 0
    for run in (letters - 1, *[letters - 2] * (letters - 3), letters - 1):
        sequence += [1 + (written + at) % (letters - 1) for at in range(run)] + [0]
        written += run
    return sequence


def constructed_fan(kind: FanKind) -> PartiteDigraph:
    """The least fan that we can write down. Letters that come round in turn make it injective."""
    rounds = list(range(kind.parts)) * kind.parts
    sequence = rounds if kind.permutation else supersequence(kind.parts)
    return _fan_from_sequence([HUB] * kind.hubs + sequence, kind)


def _fan_from_sequence(sequence: Sequence[int], kind: FanKind) -> PartiteDigraph:
    """Each step goes to the next place that holds its letter or a hub."""
    states = [(letter, sequence[:at].count(letter)) for at, letter in enumerate(sequence)]
    moves: Moves = {}
    for word in permutations(range(kind.parts)):
        state, onward = ROOT, iter(states)
        for part in word:
            moves[state, part] = end = next(place for place in onward if place[0] in (part, HUB))
            state = end
    sizes = [
        max((at + 1 for letter, at in moves.values() if letter == part), default=0)
        for part in range(kind.parts)
    ]
    return fan_from_moves(tuple(sizes), kind.hubs, moves)


def fan_fault(graph: PartiteDigraph, kind: FanKind) -> str | None:
    """Why `graph` does not hold a fan of this kind, or None if it does."""
    if graph.sizes[:1] != (1,):
        return "its first part is not a single root"
    if len(graph.sizes) != kind.parts + 1 or min(graph.sizes[1:]) < kind.hubs:
        return "its sizes differ"
    for word in permutations(range(1, len(graph.sizes))):
        vertex = graph.parts[0][0]
        for part in word:
            tails = [tail for tail in graph.predecessors(vertex) if graph.part_of(tail) == part]
            if len(tails) != 1:
                return f"vertex {vertex!r} has {len(tails)} in-edges from part {part}, and not one"
            vertex = tails[0]
    if fault := _hub_fault(graph, kind.hubs):
        return fault
    if kind.permutation and not _is_injective(graph, kind.hubs):
        return "two plain vertices of one part have the same plain in-neighbour"
    return None if find_cycle(graph, method="exact") is None else "it has a rainbow cycle"


def _hub_fault(graph: PartiteDigraph, hubs: int) -> str | None:
    """A hub's copies must step alike, and never to another of them."""
    for hub in range(hubs):
        copies = [members[hub - hubs] for members in graph.parts[1:]]
        tails = {tail for copy in copies for tail in graph.predecessors(copy)}
        if not tails.isdisjoint(copies):
            return f"hub {hub} steps to itself"
        for tail, copy in product(tails, copies):
            if graph.part_of(tail) != graph.part_of(copy) and not graph.has_edge(tail, copy):
                return f"the copies of hub {hub} step differently"
    return None


def _is_injective(graph: PartiteDigraph, hubs: int) -> bool:
    plain = {vertex for members in graph.parts[1:] for vertex in members[: len(members) - hubs]}
    entries = [(tail, graph.part_of(head)) for tail, head in graph.edges if {tail, head} <= plain]
    return len(set(entries)) == len(entries)
