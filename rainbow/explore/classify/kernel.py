"""The compiled core for thin permutation witnesses. docs/mathematics/permutations.md argues it.

Vertex x of part p has the number 8p + x, so a set of vertices is one integer with a byte for each
part. A graph is an array: `steps[v, q]` is the in-neighbour of v in part q, or −1 if it has none.
`limits[m]` is the most vertices that a fan on m parts may have in one part, in the graph and in
its reverse. A graph with edges missing has smaller fans, so the limits prune it too.

numba's cache does not notice a change to a function in another file, so all of these stay in one.
"""

import numpy as np
from numpy.typing import NDArray

from rainbow.explore.compiling import compiled

Steps = NDArray[np.int8]
Integers = NDArray[np.int64]
Bytes = NDArray[np.uint8]

_EACH_BYTE = 0x0101010101010101


@compiled
def _count_by_part(vertices: int) -> int:
    """Replace each byte by the number of its bits."""
    pairs = vertices - (vertices >> 1 & 0x55 * _EACH_BYTE)
    fours = (pairs & 0x33 * _EACH_BYTE) + (pairs >> 2 & 0x33 * _EACH_BYTE)
    return (fours + (fours >> 4)) & 0x0F * _EACH_BYTE


@compiled
def _count(vertices: int) -> int:
    return _count_by_part(vertices) % 255


@compiled
def _lowest(vertices: int) -> int:
    return _count((vertices & -vertices) - 1)


@compiled
def _exceeds(vertices: int, limit: int) -> bool:
    """Are more than `limit` of them in one part?"""
    return (_count_by_part(vertices) + (15 - limit) * _EACH_BYTE) & 0x10 * _EACH_BYTE != 0


@compiled
def _reverse(steps: Steps) -> Steps:
    reverse = np.full_like(steps, -1)
    for vertex in range(len(steps)):
        for part in range(steps.shape[1]):
            if steps[vertex, part] >= 0:
                reverse[steps[vertex, part], vertex >> 3] = vertex
    return reverse


@compiled
def _fill_fans(steps: Steps, limits: Integers, fans: Integers) -> bool:
    """Put v and its fan on a set of other parts in `fans[v, set]`. Stop at one past its limit."""
    k = steps.shape[1]
    for parts in range(1 << k):
        limit = limits[_count(parts)]
        for vertex in range(8 * k):
            if not parts >> (vertex >> 3) & 1:
                fan = 0
                for first in range(k):
                    if parts >> first & 1 and steps[vertex, first] >= 0:
                        fan |= fans[steps[vertex, first], parts ^ 1 << first]
                if _exceeds(fan, limit):
                    return False
                fans[vertex, parts] = fan | 1 << vertex
    return True


@compiled
def _new_fans(k: int) -> Integers:
    return np.zeros((8 * k, 1 << k), np.int64)


@compiled
def _neighbour_tuples(steps: Steps, d: int, limits: Integers) -> list[tuple[int, int]]:
    """Each choice of a new vertex's in-neighbours that keeps its fans small, with its whole fan."""
    k = steps.shape[1]
    fans = _new_fans(k)
    _fill_fans(steps, limits, fans)
    tuples = [(0, 0)]
    for part in range(k):
        longer = tuples[:0]
        for earlier, _ in tuples:
            for vertex in range(8 * part, 8 * part + d):
                chosen = earlier | 1 << vertex
                fan, small = 0, True
                # The sets whose last part is this one. The last of them holds all parts so far.
                for parts in range(1 << part, 2 << part):
                    fan, rest = 0, chosen
                    while rest:
                        first = _lowest(rest)
                        rest &= rest - 1
                        if parts >> (first >> 3) & 1:
                            fan |= fans[first, parts ^ 1 << (first >> 3)]
                    if _exceeds(fan, limits[_count(parts)]):
                        small = False
                        break
                if small:
                    longer.append((chosen, fan))
        tuples = longer
    return tuples


@compiled
def _attach(steps: Steps, reverse: Steps, vertex: int, tails: int, heads: int, keep: bool) -> None:
    """Give a vertex of the last part these in- and out-neighbours, or take them away again."""
    last = vertex >> 3
    for part in range(last):
        tail, head = _lowest(tails & 255 << 8 * part), _lowest(heads & 255 << 8 * part)
        steps[vertex, part], reverse[vertex, part] = (tail, head) if keep else (-1, -1)
        steps[head, last] = reverse[tail, last] = vertex if keep else -1


@compiled
def _scarcest(options: Integers, count: int, d: int, k: int, used: Integers) -> tuple[int, int]:
    """The side (0 for in, 1 for out) and the unused vertex that the fewest options hold."""
    fewest, best = count + 1, (0, 0)
    for side in range(2):
        for vertex in range(8 * k):
            if vertex & 7 < d and not used[side] >> vertex & 1:
                holders = 0
                for option in range(count):
                    holders += options[side, option] >> vertex & 1
                if holders < fewest:
                    fewest, best = holders, (side, vertex)
                    if not holders:
                        return best
    return best


@compiled
def _last_part_leads(fans: Integers, reverse_fans: Integers, d: int, k: int) -> bool:
    """Has the last part the largest whole fans? In each graph some part has."""
    scores = np.zeros(k, np.int64)
    for part in range(k):
        others = (1 << k) - 1 ^ 1 << part
        for vertex in range(8 * part, 8 * part + d):
            scores[part] += _count(fans[vertex, others]) ** 2 * 64
            scores[part] += _count(reverse_fans[vertex, others]) ** 2
    return bool(scores[k - 1] == scores.max())


@compiled
def add_part(smaller: Steps, d: int, limits: Integers) -> tuple[int, list[Steps]]:
    """Count the ways to add a part, up to the order of its vertices. List those where it leads.

    An *option* is a new vertex: in-neighbours, and out-neighbours outside their fan. The new part
    is d options that hold each old vertex once on either side.
    """
    k = smaller.shape[1]
    steps = np.full((8 * k + 8, k + 1), -1, np.int8)
    steps[: 8 * k, :k] = smaller
    reverse = _reverse(steps)
    fans, reverse_fans = _new_fans(k + 1), _new_fans(k + 1)
    outgoing = _neighbour_tuples(_reverse(smaller), d, limits)
    pairs = [
        (tails, heads)
        for tails, fan in _neighbour_tuples(smaller, d, limits)
        for heads, _ in outgoing
        if not fan & heads
    ]
    # For each depth: the options still open, the vertices used, the one to cover, the option tried.
    options = np.empty((d + 1, 2, len(pairs)), np.int64)
    for option, pair in enumerate(pairs):
        options[0, 0, option], options[0, 1, option] = pair
    counts = np.full(d + 1, len(pairs))
    used = np.zeros((d + 1, 2), np.int64)
    targets = [_scarcest(options[0], len(pairs), d, k, used[0])] * d
    tried = np.full(d + 1, -1)
    ways, found = 0, [steps][:0]
    depth = 0
    while depth >= 0:
        option, (side, target) = tried[depth], targets[depth]
        if option >= 0:
            tails, heads = options[depth, 0, option], options[depth, 1, option]
            _attach(steps, reverse, 8 * k + depth, tails, heads, False)
        option += 1
        while option < counts[depth] and not options[depth, side, option] >> target & 1:
            option += 1
        if option == counts[depth]:
            depth -= 1
            continue
        tried[depth] = option
        tails, heads = options[depth, 0, option], options[depth, 1, option]
        _attach(steps, reverse, 8 * k + depth, tails, heads, True)
        if not (_fill_fans(steps, limits, fans) and _fill_fans(reverse, limits, reverse_fans)):
            continue
        if depth == d - 1:
            ways += 1
            if _last_part_leads(fans, reverse_fans, d, k + 1):
                found.append(steps.copy())
            continue
        count = 0
        for other in range(counts[depth]):
            if not (options[depth, 0, other] & tails or options[depth, 1, other] & heads):
                options[depth + 1, 0, count] = options[depth, 0, other]
                options[depth + 1, 1, count] = options[depth, 1, other]
                count += 1
        used[depth + 1, 0], used[depth + 1, 1] = used[depth, 0] | tails, used[depth, 1] | heads
        depth += 1
        counts[depth], tried[depth] = count, -1
        targets[depth] = _scarcest(options[depth], count, d, k, used[depth])
    return ways, found


@compiled
def round_trips(maps: Steps) -> Bytes:
    """For each two permutations, the sum of the squares of their product's cycle lengths.

    It is 0 if the product has a fixed point.
    """
    count, d = maps.shape
    kinds = np.zeros((count, count), np.uint8)
    for i in range(count):
        for j in range(count):
            kind = 0
            for start in range(d):
                x, length = maps[j, maps[i, start]], 1
                while x != start:
                    x, length = maps[j, maps[i, x]], length + 1
                if length == 1:
                    kind = 0
                    break
                kind += length
            kinds[i, j] = kind
    return kinds


@compiled
def _with_map(steps: Steps, part: int, into: int, images: Steps) -> Steps:
    steps = steps.copy()
    for x in range(len(images)):
        steps[8 * part + x, into] = 8 * into + images[x]
    return steps


@compiled
def _triple_tables(steps: Steps, d: int, limits: Integers) -> Bytes:
    """What an unfinished graph on three parts says of a new vertex, and [1] what its reverse says.

    With the in-neighbours y and z in parts 1 and 2, `[0, 0, y, z]` is the set of those in part 0
    that keep its fan small, and `[0, 1, y, z]` is what y and z bring to that fan in part 0.
    """
    tables = np.zeros((2, 2, 8, 8), np.uint8)
    fans = _new_fans(3)
    for side in range(2):
        _fill_fans(_reverse(steps) if side else steps, limits, fans)
        for y in range(d):
            for z in range(d):
                fan, allowed = fans[8 + y, 0b101] | fans[16 + z, 0b011], 0
                for x in range(d):
                    allowed |= (not _exceeds(fan | fans[x, 0b110], limits[3])) << x
                tables[side, 0, y, z], tables[side, 1, y, z] = allowed, fan & 255
    return tables


@compiled
def _has_matching(allowed: Bytes, d: int, stack: Integers) -> bool:
    """Can each y get a z of its own, and an x of its own from the set `allowed[y, z]`?"""
    stack[0], height = 0, 1
    while height:
        height -= 1
        used = stack[height]  # the x in one byte, and the z in the next
        y = _count(used) // 2
        if y == d:
            return True
        for z in range(d):
            free = 0 if used >> 8 + z & 1 else allowed[y, z] & ~used
            while free:
                stack[height] = used | 256 << z | free & -free
                height += 1
                free &= free - 1
    return False


@compiled
def three_part_witnesses(
    maps: Steps, kinds: Bytes, back_from_1: int, back_from_2: int, limits: Integers
) -> list[tuple[int, Steps]]:
    """The witnesses on three parts that may take a fourth, with the kind of round trip 1, 2, 1.

    The steps out of part 0 are `maps[0]`, the identity, and those into it are given. The round
    trip between parts 1 and 2 is of no lesser kind than that between 0 and 2.
    """
    d = maps.shape[1]
    base = np.full((24, 3), -1, np.int8)
    base = _with_map(_with_map(base, 0, 1, maps[0]), 0, 2, maps[0])
    base = _with_map(_with_map(base, 1, 0, maps[back_from_1]), 2, 0, maps[back_from_2])
    # The maps from 1 to 2, and from 2 to 1, that close no triangle.
    forths, backs = np.flatnonzero(kinds[back_from_2]), np.flatnonzero(kinds[back_from_1])
    back_tables = np.empty((len(backs), 2, 2, 8, 8), np.uint8)
    for place, back in enumerate(backs):
        back_tables[place] = _triple_tables(_with_map(base, 2, 1, maps[back]), d, limits)
    # The x that can join a set of vertices of part 0, within the limit.
    room = np.zeros(256, np.uint8)
    for fan in range(256):
        for x in range(d):
            room[fan] |= (not _exceeds(fan | 1 << x, limits[3])) << x
    allowed, stack = np.zeros((8, 8), np.uint8), np.zeros(d**3 + 1, np.int64)
    least = kinds[0, back_from_2]
    found = [(0, base)][:0]
    for forth in forths:
        half = _with_map(base, 1, 2, maps[forth])
        tables = _triple_tables(half, d, limits)
        for j in np.flatnonzero(kinds[forth][backs] >= least):
            for side in range(2):
                xs = zs = 0
                for y in range(d):
                    row = 0
                    for z in range(d):
                        fits = room[tables[side, 1, y, z] | back_tables[j, side, 1, y, z]]
                        fits &= tables[side, 0, y, z] & back_tables[j, side, 0, y, z]
                        allowed[y, z] = fits
                        row |= fits
                        zs |= (fits != 0) << z
                    xs |= row
                    if not row:
                        break
                if not (row and xs & zs == (1 << d) - 1 and _has_matching(allowed, d, stack)):
                    break
            else:
                whole = _with_map(half, 2, 1, maps[backs[j]])
                found.append((int(kinds[forth, backs[j]]), whole))
    return found
