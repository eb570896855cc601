"""A network as the pieces that a cycle cannot leave, and the order in which to search them."""

import numpy as np

from rainbow.clock import Deadline
from rainbow.cycles.exact import piece_kernels
from rainbow.cycles.exact.kernel_runner import KernelRunner
from rainbow.cycles.exact.network import Flags, Network, distinct, offsets, ranked
from rainbow.cycles.exact.piece_kernels import UNSEEN
from rainbow.vertices import Integers

# A piece is long and thin if it has this many times the vertices of its widest level.
_THIN = 6
# Searching from 64 starts at once pays with this many arcs for each vertex, or this few vertices.
_DENSE = 12
_FEW = 512


def split(
    network: Network, remaining: Flags, least: int, through: int | None, runner: KernelRunner
) -> Network:
    """The strong components or blocks on the `remaining` vertices that have `least` colours.

    A vertex that lies in several blocks is copied into each.
    """
    kept = remaining[network.tails] & remaining[network.heads]
    tails, heads, colors = network.tails[kept], network.heads[kept], network.colors[kept]
    count, deadline = network.count, runner.deadline
    piece = _piece_of_arcs(tails, heads, count, network.directed, runner)
    inside = np.flatnonzero(piece != UNSEEN)
    piece, palette = piece[inside], int(colors.max(initial=0)) + 1
    longest = np.bincount(distinct(piece * palette + colors[inside]) // palette, minlength=count)
    is_wanted = longest >= least
    if through is not None:
        is_wanted &= np.bincount(piece, network.number[tails[inside]] == through, count) > 0
    arcs, piece = inside[is_wanted[piece]], piece[is_wanted[piece]]
    tails, heads, colors = tails[arcs], heads[arcs], _renumbered(colors[arcs], palette)[1]
    deadline.check()
    if network.directed:
        old, tails = _renumbered(tails, count)
        heads = _renumbered(heads, count)[1]
    else:
        copies, tails = ranked(tails * count + piece)
        deadline.check()
        old, heads = copies // max(count, 1), ranked(heads * count + piece)[1]
        order = tails.argsort(kind="stable")
        tails, heads, colors, piece = tails[order], heads[order], colors[order], piece[order]
        arcs = arcs[order]
    deadline.check()
    home = np.empty(len(old), dtype=np.int64)
    home[tails] = piece
    return Network(
        tails,
        heads,
        colors,
        network.directed,
        network.has_parts,
        part=network.part[old],
        number=network.number[old],
        piece=_renumbered(home, count)[1],
        longest=np.minimum(longest[home], np.bincount(home)[home]),
        rows=None if network.rows is None else network.rows[kept][arcs],
    )


def _renumbered(values: Integers, bound: int) -> tuple[Integers, Integers]:
    """`ranked`, for values below a small bound."""
    occurs = np.zeros(bound, dtype=bool)
    occurs[values] = True
    return np.flatnonzero(occurs), (occurs.cumsum() - 1)[values]


def _piece_of_arcs(
    tails: Integers, heads: Integers, count: int, directed: bool, runner: KernelRunner
) -> Integers:
    first_out = offsets(tails, count)
    order, low, label, path, waiting = np.full((5, count), UNSEEN)
    registers = np.array([0, directed, 0, 0, 0, 0])
    state = piece_kernels.Labelling(
        registers, first_out, heads, first_out.copy(), order, low, label, path, waiting
    )
    runner.bind(piece_kernels.label, state)()
    if directed:
        return np.where(label[tails] == label[heads], label[tails], UNSEEN)
    return np.asarray(np.where(order[tails] > order[heads], label[tails], label[heads]))


def levels(network: Network, runner: KernelRunner) -> Integers:
    """The distance of each vertex from one vertex of its piece."""
    roots = np.unique(network.piece, return_index=True)[1]
    level, queue = np.full((2, network.count), UNSEEN)
    level[roots], queue[: len(roots)] = 0, roots
    registers = np.array([0, 0, len(roots)])
    state = piece_kernels.Levels(registers, network.first_out, network.heads, level, queue)
    runner.bind(piece_kernels.measure, state)()
    return np.asarray(level)


def cross_sections(network: Network, level: Integers) -> Flags:
    """The widest of the middle levels of each long, thin piece. It meets most of the cycles."""
    sizes = np.bincount(network.piece)
    firsts = sizes.cumsum() - sizes
    slot = firsts[network.piece] + level
    widths = np.bincount(slot, minlength=network.count)
    depth = np.add.reduceat(widths > 0, firsts)[network.piece]
    widths[slot[abs(2 * level - depth) > depth // 2]] = 0
    best = np.maximum.reduceat(widths * network.count + np.arange(network.count), firsts)
    width, widest = np.divmod(best[network.piece], network.count)
    return np.asarray((slot == widest) & (_THIN * width <= sizes[network.piece]))


def on_no_short_walk(network: Network, starts: Integers, longest: int, deadline: Deadline) -> Flags:
    """Marks starts that lie on no closed walk of at most `longest` arcs, where that is quick.

    One bit of a word stands for each of 64 starts, so a dense piece is read once a level for all.
    """
    marked = np.zeros(network.count, dtype=bool)
    longest = min(longest, int(network.longest.max()))
    is_quick = network.count <= _FEW or len(network.heads) >= _DENSE * network.count
    if not network.directed or not is_quick or longest > 128:
        return marked
    for first in range(0, len(starts), 64):
        batch = starts[first : first + 64]
        bits = np.uint64(1) << np.arange(len(batch), dtype=np.uint64)
        leads_to = np.zeros(network.count, dtype=np.uint64)
        leads_to[batch] = bits
        is_closed = np.zeros(len(batch), dtype=bool)
        for _ in range(longest):
            deadline.check()
            leads_to = np.bitwise_or.reduceat(leads_to.take(network.heads), network.first_out[:-1])
            is_closed |= (leads_to[batch] & bits) > 0
            if is_closed.all():
                return marked
        marked[batch] = ~is_closed
    return marked


def likeliest_starts_first(network: Network) -> Integers:
    """The vertices that have arcs, with those first whose deletion helps most.

    Those are the vertices of small parts, since each lost part cuts deep, or those with most arcs.
    """
    degree = network.first_out[1:] - network.first_out[:-1]
    vertices = np.flatnonzero(degree)
    part = network.part[vertices]
    cost = np.bincount(part)[part] if network.has_parts else -degree[vertices]
    return vertices[cost.argsort(kind="stable")]
