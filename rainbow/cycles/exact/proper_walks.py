"""Closed walks in which no two consecutive arcs share a colour, found in polynomial time.

Each rainbow cycle is such a *proper* walk. So a start that lies on no short one is settled, and so
is a start whose shortest one happens to be rainbow.
"""

from collections import defaultdict

from rainbow.clock import Deadline
from rainbow.cycles.exact.network import distinct
from rainbow.cycles.exact.sweep import Region

_Step = tuple[int, int]
"""A vertex, and the colour of the arc that led to it."""


def cost(region: Region) -> int:
    """In steps of the depth-first search."""
    return 4 * len(region.heads) * len(distinct(region.colors[region.tails == region.start]))


def shortest_walk(region: Region, deadline: Deadline) -> list[_Step]:
    """The steps of a shortest proper closed walk from the start, or none if it is too long."""
    leaving: dict[int, list[tuple[int, int, int]]] = defaultdict(list)
    for tail, head, color, distance in deadline.paced(region.arcs()):
        leaving[tail].append((head, color, distance))

    def beginning_with(first_color: int, longest: int) -> list[_Step]:
        level = [(head, color) for head, color, _ in leaving[region.start] if color == first_color]
        before: dict[_Step, _Step | None] = dict.fromkeys(level)
        # Once two colours have led to a vertex, each arc out of it can be taken.
        arrivals = defaultdict(int, {head: 1 for head, _ in level})
        for length in range(2, longest + 1):
            level, previous = [], level
            for step in deadline.paced(previous):
                for head, color, distance in leaving[step[0]]:
                    if color in (step[1], first_color) or length + distance > longest:
                        continue
                    if head == region.start:
                        walk = [(head, color), step]
                        while earlier := before[walk[-1]]:
                            walk.append(earlier)
                        return walk[::-1]
                    if arrivals[head] < 2 and (head, color) not in before:
                        arrivals[head] += 1
                        before[head, color] = step
                        level.append((head, color))
            if not level:
                break
        return []

    best: list[_Step] = []
    for color in dict.fromkeys(color for _, color, _ in leaving[region.start]):
        best = beginning_with(color, len(best) - 1 if best else region.longest) or best
    return best


def is_rainbow_cycle(walk: list[_Step]) -> bool:
    return all(len(set(column)) == len(walk) for column in zip(*walk, strict=True))
