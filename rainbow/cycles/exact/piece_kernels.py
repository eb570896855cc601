"""The kernels that take a network apart. See `kernel_runner` for what a kernel is."""

from typing import NamedTuple

from rainbow.vertices import Integers

PAUSED, FINISHED = 0, 1
UNSEEN = -1


class Labelling(NamedTuple):
    registers: Integers
    """Steps; 1 if directed; the next root; vertices seen; the heights of `path` and `waiting`."""
    first_out: Integers
    heads: Integers
    next_arc: Integers
    order: Integers
    """When the search first met each vertex."""
    low: Integers
    label: Integers
    path: Integers
    waiting: Integers


def label(state: Labelling, fuel: int) -> int:
    """Tarjan's low points: label the strong components, or the blocks of an undirected graph.

    A vertex gets the block of the edge by which the search reached it.
    """
    registers, first_out, heads, next_arc, order, low, label, path, waiting = state
    steps, directed, root = registers[0], registers[1], registers[2]
    seen, depth, height = registers[3], registers[4], registers[5]
    pause = steps + fuel
    while steps < pause and root < len(order):
        steps += 1
        fresh = UNSEEN
        if depth:
            vertex = path[depth - 1]
            arc, end, lowest = next_arc[vertex], first_out[vertex + 1], low[vertex]
            while arc < end and fresh == UNSEEN:
                head = heads[arc]
                arc += 1
                if order[head] == UNSEEN:
                    fresh = head
                elif order[head] < lowest and label[head] == UNSEEN:
                    lowest = order[head]
            steps += arc - next_arc[vertex]
            next_arc[vertex], low[vertex] = arc, lowest
            if fresh == UNSEEN:
                depth -= 1
                parent = path[depth - 1] if depth else vertex
                low[parent] = min(low[parent], lowest)
                if lowest >= order[vertex if directed else parent]:
                    while label[vertex] == UNSEEN:
                        height -= 1
                        label[waiting[height]] = vertex
        elif order[root] == UNSEEN:
            fresh = root
        else:
            root += 1
        if fresh != UNSEEN:
            order[fresh] = low[fresh] = seen
            path[depth] = waiting[height] = fresh
            seen, depth, height = seen + 1, depth + 1, height + 1
    registers[0], registers[2] = steps, root
    registers[3], registers[4], registers[5] = seen, depth, height
    return PAUSED if root < len(order) else FINISHED


class Levels(NamedTuple):
    registers: Integers
    """Steps; the front and the end of `queue`."""
    first_out: Integers
    heads: Integers
    level: Integers
    queue: Integers


def measure(state: Levels, fuel: int) -> int:
    """Breadth-first search: the level of a vertex is its distance from those first in `queue`."""
    registers, first_out, heads, level, queue = state
    steps, front, end = registers[0], registers[1], registers[2]
    pause = steps + fuel
    while steps < pause and front < end:
        vertex = queue[front]
        front += 1
        steps += 1 + first_out[vertex + 1] - first_out[vertex]
        for head in heads[first_out[vertex] : first_out[vertex + 1]]:
            if level[head] == UNSEEN:
                level[head] = level[vertex] + 1
                queue[end] = head
                end += 1
    registers[0], registers[1], registers[2] = steps, front, end
    return PAUSED if front < end else FINISHED
