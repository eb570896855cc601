"""The compiled steps of the local search.

A graph is an array: `graph[i, j, x]` is the in-neighbour in part j of vertex x of part i.
An edge u → v lies on as many rainbow cycles as there are rainbow paths from v to u. A rainbow
cycle enters a part once at most, so no edge into a part changes that number for another. One
count of the paths that leave a part therefore lets all edges into it be redrawn together.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rainbow.explore.anneal.lanes import LANES, add, load, store, zeros
from rainbow.explore.compiling import compiled

Graph = NDArray[np.uint8]
Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]
# Two vertices are joined by fewer than e·(k − 2)! rainbow paths: exact in float32 up to k = 12.
Floats = NDArray[np.float32]

# exp(−cost) in whole numbers, for costs in steps of 1/_GRAIN. The last entry is 0.
_GRAIN = 64
_ODDS = np.rint(2.0**24 * np.exp(-np.arange(18 * _GRAIN) / _GRAIN)).astype(np.int64)

UNMET = 2**36
"""A graph's score is its cycles, and this for each edge by which it misses a condition. No graph
has so many cycles, so one that meets the conditions is better than any that does not."""


class Quotas(NamedTuple):
    """The conditions of `where`: a graph has `least[c]` to `most[c]` of the edges of condition c.

    The edge from (j, u) to (i, v) has the number e = ((i·k + j)·d + v)·d + u.
    It belongs to the conditions `members[starts[e] : starts[e + 1]]`.
    """

    starts: Integers
    members: Integers
    least: Integers
    most: Integers


@compiled
def _scramble(state: np.uint64) -> np.uint64:
    """The output function of SplitMix64."""
    state = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    state = (state ^ (state >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return state ^ (state >> np.uint64(31))


@compiled
def _draw(stream: np.uint64, position: int, bound: int) -> int:
    """The number below `bound` ≤ 2³¹ at a position of a random stream."""
    bits = _scramble(stream + np.uint64(position) * np.uint64(0x9E3779B97F4A7C15))
    return int(np.int64(bits >> np.uint64(32)) * bound >> 32)


@compiled
def _odds(cost: np.float32) -> int:
    return int(_ODDS[np.uint64(min(cost * np.float32(_GRAIN), np.float32(len(_ODDS) - 1)))])


@compiled
def _aligned(rows: int) -> Floats:
    """Room for rows of which none straddles two cache lines."""
    room = np.zeros((rows + 1) * LANES, np.float32)
    skip = -np.int64(room.ctypes.data) // 4 % LANES
    return room[skip : skip + rows * LANES].reshape(rows, LANES)


@compiled
def _count_paths(
    graph: Graph,
    sizes: Integers,
    part: int,
    first: int,
    longest: int,
    through: Floats,
    by_length: Floats,
) -> None:
    """Count the rainbow paths from the LANES vertices of `part` that begin with `first`.

    Paths of more than `longest` vertices are left out.
    Row (length·k + j)·d + x of `by_length` gets those with `length` vertices that end in vertex x
    of part j. `through` is room for the same, split by the set of other parts that a path meets.
    """
    k, d = len(sizes), graph.shape[2]
    flat = graph.reshape(-1)
    members = np.empty(k, np.int64)
    maps = np.empty(k, np.int64)
    tails = np.empty(k, np.int64)
    by_length[:] = 0
    # Subsets of the other parts, with bit b standing for part b, or b + 1 from `part` on.
    for subset in range(1, 1 << (k - 1)):
        count = 0
        for bit in range(k - 1):
            members[count] = bit
            count += subset >> bit & 1
        for last in range(count if count < longest else 0):
            bit = members[last]
            j = bit + (bit >= part)
            ends = (subset * (k - 1) + bit) * d
            totals = ((count + 1) * k + j) * d
            if count == 1:
                for x in range(sizes[j]):
                    for lane in range(LANES):
                        is_edge = graph[j, part, x] == first + lane
                        through[ends + x, lane] = by_length[totals + x, lane] = is_edge
                continue
            for position in range(count - 1):
                before = members[position + (position >= last)]
                maps[position] = (j * k + before + (before >= part)) * d
                tails[position] = ((subset ^ 1 << bit) * (k - 1) + before) * d
            for x in range(sizes[j]):
                paths = zeros()
                for position in range(count - 1):
                    tail = tails[position] + flat[np.uint64(maps[position] + x)]
                    paths = add(paths, load(through, tail))
                store(through, ends + x, paths)
                store(by_length, totals + x, add(load(by_length, totals + x), paths))


@compiled
def _price_edges(
    graph: Graph,
    sizes: Integers,
    part: int,
    penalties: Floats,
    room: tuple[Floats, Floats],
    cycles: Floats,
    costs: Floats,
) -> None:
    """Fill in, for each possible edge into `part`, the cycles that it closes and their penalty.

    The edge from vertex u of part j to vertex v is at [v // LANES, (j·d + u)·LANES + v % LANES].
    """
    through, by_length = room
    width, longest = cycles.shape[1], len(penalties) - 1
    for block in range((sizes[part] + LANES - 1) // LANES):
        _count_paths(graph, sizes, part, block * LANES, longest, through, by_length)
        paths = by_length.reshape(-1, width)
        cycles[block] = 0
        costs[block] = 0
        for length in range(2, longest + 1):
            penalty = penalties[length]
            for edge in range(width):
                cycles[block, edge] += paths[length, edge]
                costs[block, edge] += paths[length, edge] * penalty


@compiled
def _at(table: Floats, tail: int, head: int) -> np.float32:
    return np.float32(table[np.uint64(head // LANES), np.uint64(tail * LANES + head % LANES)])


@compiled
def _tally(quotas: Quotas, held: Integers, edge: int, change: int) -> int:
    """Count an edge in (1) or out (−1) of `held`. Returns how much more is then unmet."""
    worse = 0
    for at in range(quotas.starts[edge], quotas.starts[edge + 1]):
        condition = quotas.members[at]
        # The edge counts as the larger of the two numbers between which it moves.
        rank = held[condition] + (change > 0)
        worse += change * (
            int(rank > quotas.most[condition]) - int(rank <= quotas.least[condition])
        )
        held[condition] += change
    return worse


@compiled
def _move(quotas: Quotas, held: Integers, edges: int, old: int, new: int) -> int:
    """The same for a new tail. `edges` is the number of the edge from tail 0."""
    return _tally(quotas, held, edges + old, -1) + _tally(quotas, held, edges + new, 1)


@compiled
def _hold(graph: Graph, sizes: Integers, quotas: Quotas) -> tuple[Integers, int]:
    """How many edges of each condition the graph has, and by how many it misses them in all."""
    k, _, d = graph.shape
    held, unmet = np.zeros(len(quotas.least), np.int64), quotas.least.sum()
    for i in range(k):
        for j in range(k):
            for head in range(sizes[i] if j != i else 0):
                unmet += _tally(quotas, held, ((i * k + j) * d + head) * d + graph[i, j, head], 1)
    return held, unmet


def count_unmet(graph: Graph, sizes: Integers, quotas: Quotas) -> int:
    return int(_hold(graph, sizes, quotas)[1])


@compiled
def _redraw_freely(
    graph: Graph,
    sizes: Integers,
    part: int,
    costs: Floats,
    fixed: Mask,
    quotas: Quotas | None,
    held: Integers,
    fine: np.float32,
    stream: np.uint64,
) -> int:
    """Give each vertex of `part` new in-neighbours, each with odds exp(−cost).

    Each edge by which a condition is unmet costs `fine`. Returns how many more of them there are.
    """
    k, _, d = graph.shape
    sums = np.empty(d, np.int64)
    worse = 0
    for j in range(k):
        for head in range(sizes[part] if j != part else 0):
            if fixed[part, j, head]:
                continue
            edges = ((part * k + j) * d + head) * d
            if quotas is not None:
                worse += _tally(quotas, held, edges + graph[part, j, head], -1)
                for tail in range(sizes[j]):
                    fines = fine * _tally(quotas, held, edges + tail, 1)
                    costs[head // LANES, (j * d + tail) * LANES + head % LANES] += fines
                    _tally(quotas, held, edges + tail, -1)
            least = _at(costs, j * d, head)
            for tail in range(1, sizes[j]):
                least = min(least, _at(costs, j * d + tail, head))
            total = 0
            for tail in range(sizes[j]):
                total += _odds(_at(costs, j * d + tail, head) - least)
                sums[tail] = total
            ticket = _draw(stream, j * d + head, total)
            chosen = 0
            for tail in range(sizes[j]):
                chosen += sums[tail] <= ticket
            graph[part, j, head] = chosen
            if quotas is not None:
                worse += _tally(quotas, held, edges + chosen, 1)
    return worse


@compiled
def _redraw_by_swaps(
    graph: Graph,
    part: int,
    costs: Floats,
    fixed: Mask,
    quotas: Quotas | None,
    held: Integers,
    fine: np.float32,
    stream: np.uint64,
) -> int:
    """The same for bijections: offer each two vertices of `part` to swap their in-neighbours."""
    k, _, d = graph.shape
    worse = 0
    for j in range(k):
        edges = (part * k + j) * d * d
        for one in range(d if j != part else 0):
            for other in range(one):
                if fixed[part, j, one] or fixed[part, j, other]:
                    continue
                mine, yours = graph[part, j, one], graph[part, j, other]
                kept = _at(costs, j * d + mine, one) + _at(costs, j * d + yours, other)
                swapped = _at(costs, j * d + yours, one) + _at(costs, j * d + mine, other)
                change = 0
                if quotas is not None:
                    change += _move(quotas, held, edges + one * d, mine, yours)
                    change += _move(quotas, held, edges + other * d, yours, mine)
                    swapped += fine * np.float32(change)
                ticket = _draw(
                    stream, (j * d + one) * d + other, _ODDS[0] + _odds(abs(swapped - kept))
                )
                if (ticket < _ODDS[0]) == (swapped < kept):
                    graph[part, j, one], graph[part, j, other] = yours, mine
                    worse += change
                elif quotas is not None:
                    _move(quotas, held, edges + one * d, yours, mine)
                    _move(quotas, held, edges + other * d, mine, yours)
    return worse


@compiled
def _cycles_through(graph: Graph, sizes: Integers, part: int, cycles: Floats) -> int:
    total = 0
    for j in range(len(sizes)):
        for head in range(sizes[part] if j != part else 0):
            total += int(_at(cycles, j * graph.shape[2] + graph[part, j, head], head))
    return total


@compiled
def _make_room(k: int, d: int) -> tuple[tuple[Floats, Floats], Floats, Floats]:
    room = _aligned((1 << (k - 1)) * (k - 1) * d), _aligned((k + 1) * k * d)
    cycles = np.zeros(((d + LANES - 1) // LANES, k * d * LANES), np.float32)
    return room, cycles, cycles.copy()


@compiled
def count_cycles(graph: Graph, sizes: Integers, longest: int) -> int:
    """The number of rainbow cycles of up to `longest` vertices, each counted at its last part."""
    total = 0
    for k in range(2, len(sizes) + 1):
        prefix = graph[:k, :k].copy()
        room, cycles, costs = _make_room(k, graph.shape[2])
        last = k - 1
        penalties = np.zeros(min(k, longest) + 1, np.float32)
        _price_edges(prefix, sizes[:k], last, penalties, room, cycles, costs)
        total += _cycles_through(prefix, sizes[:k], last, cycles)
    return total


@compiled
def advance(
    graph: Graph,
    best: Graph,
    sizes: Integers,
    permutation: bool,
    penalties: Floats,
    fixed: Mask,
    quotas: Quotas | None,
    key: np.uint64,
    step: int,
    stop: int,
    current: int,
    fewest: int,
) -> tuple[int, int, int]:
    """Take the steps up to `stop`, or up to a witness; return `step`, `current` and `fewest` anew.

    `graph` has the score `current` and `best` has `fewest`; both change in place, but for the
    `fixed` entries. A cycle of length n costs `penalties[n]`, and longer ones do not count. An
    unmet edge costs `penalties[0]`. A step's random numbers depend on `key` and its own number
    alone, so it does not matter how a run is cut into calls.
    """
    room, cycles, costs = _make_room(len(sizes), graph.shape[2])
    held, fine = np.zeros(0, np.int64), penalties[0]
    if quotas is not None:
        held = _hold(graph, sizes, quotas)[0]
    while step < stop and fewest > 0:
        part = step % len(sizes)
        stream = _scramble(key ^ _scramble(np.uint64(step)))
        _price_edges(graph, sizes, part, penalties, room, cycles, costs)
        current -= _cycles_through(graph, sizes, part, cycles)
        if permutation:
            worse = _redraw_by_swaps(graph, part, costs, fixed, quotas, held, fine, stream)
        else:
            worse = _redraw_freely(graph, sizes, part, costs, fixed, quotas, held, fine, stream)
        current += _cycles_through(graph, sizes, part, cycles) + UNMET * worse
        if current < fewest:
            fewest = current
            # A slice assignment would take seconds longer to compile.
            for place in np.ndindex(graph.shape):
                best[place] = graph[place]
        step += 1
    return step, current, fewest
