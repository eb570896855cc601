"""Finding one cycle: beside networkx, by contraction, in a lazy graph, and in small graphs."""

import random
import statistics
import sys
import time
from functools import partial

import rainbow
from scripts.benchmarks.measuring import (
    in_new_process,
    least_seconds,
    milliseconds,
    peak_megabytes,
    ratio,
    run_command,
)

MASK = 2**64 - 1
NETWORKX_SECONDS = 3


def by_networkx(graph, bound):
    import networkx as nx  # not above, where it would count towards the lazy graph's memory

    part = dict(graph.nodes(data="part"))
    cycles = nx.simple_cycles(graph, length_bound=bound)
    return next((c for c in cycles if 1 < len(c) == len({part[v] for v in c})), None)


def sparse(n, k, degree, acyclic=False):
    rng = random.Random(0)
    pairs = [rng.sample(range(n), 2) for _ in range(degree * n)]
    edges = map(sorted, pairs) if acyclic else pairs
    return rainbow.PartiteDigraph([range(i, n, k) for i in range(k)], edges)


def band(n, k, hop):
    """Short hops round a circle, with random parts: many long cycles, and few rainbow ones."""
    rng = random.Random(0)
    hops = [(v, (v + h) % n) for v in range(n) for h in range(1, hop + 1) if rng.random() < 0.6]
    part = [rng.randrange(k) for _ in range(n)]
    return rainbow.PartiteDigraph([[v for v in range(n) if part[v] == i] for i in range(k)], hops)


def cases():
    generate = partial(rainbow.generate_graph, two_cycles=False, shuffle=True)
    for d, k in [(5, 12), (30, 82)]:
        yield f"Random, {k}×{d}", generate("random", d, k)
    for d in (5, 8, 14):
        yield f"Hard, {d + 1}×{d}", generate("hard", d)
    yield "Witness, 8×8", generate("cyclic", 8)
    yield "Sparse, 50,000 vertices", sparse(50_000, 6, 2)
    yield "Acyclic, 50,000 vertices", sparse(50_000, 10, 4, acyclic=True)
    yield "Band, 30 parts", band(140, 30, 6)


def beside_networkx():
    """networkx keeps its best time under three length bounds: the tight one, k, and none."""
    yield "Graph", "Shortest cycle", "rainbow, ms", "networkx, ms", "Times faster"
    for name, partite in cases():
        graph, k = rainbow.to_networkx(partite), len(partite.sizes)
        shortest = rainbow.shortest_cycle(partite)
        ours, cycle = least_seconds(partial(rainbow.find_cycle, graph))
        assert bool(cycle) == bool(shortest)
        best = NETWORKX_SECONDS
        for bound in dict.fromkeys([len(shortest), k, None] if shortest else [k]):
            seconds, found = least_seconds(partial(by_networkx, graph, bound), best)
            if seconds is not None:
                assert bool(found) == bool(cycle)
                best = min(best, seconds)
        over = ">" * (best == NETWORKX_SECONDS)
        length = len(shortest) if shortest else "none"
        yield name, length, milliseconds(ours), over + milliseconds(best), over + ratio(best / ours)


def contraction():
    """On hard graphs with the fewest parts at which it is certain."""
    yield "Hard graph", "Edges", "`contraction`, ms", "`exact`, ms"
    for d in (10, 40, 160):
        k = (30 * d - 7) // 19 + 1
        find = partial(rainbow.find_cycle, rainbow.generate_graph("hard", d, k))
        times = [least_seconds(partial(find, method=name))[0] for name in ("contraction", "exact")]
        yield f"{k}×{d}", f"{k * (k - 1) * d:,}", *map(milliseconds, times)


def lazy_run(seed):
    d, k = 100_000, 272_000

    def predecessor(v, j):
        mixed = hash((seed, v, j)) * 0x9E3779B97F4A7C15 & MASK
        return j, (mixed >> 24) % d

    start = time.process_time()
    cycle = rainbow.find_cycle(rainbow.PartiteDigraph.from_function([d] * k, predecessor))
    seconds = time.process_time() - start
    assert all(predecessor(v, cycle[at - 1][0]) == cycle[at - 1] for at, v in enumerate(cycle))
    return seconds, peak_megabytes()


def lazy_graph():
    seconds, megabytes = zip(*(in_new_process(lazy_run, seed) for seed in range(30)), strict=True)
    yield "Lazy random graph, 30 seeds", "Median s", "Worst s", "MB"
    times = f"{statistics.median(seconds):.2f}", f"{max(seconds):.2f}"
    yield "272,000×100,000", *times, f"{max(megabytes):.0f}"


def small_calls():
    """With the conversion from networkx. None may load numba."""
    yield "Call", "ms"
    plain, loading = (
        min(run_command([sys.executable, "-c", code])[1] for _ in range(15))
        for code in ("pass", "from rainbow import find_cycle")
    )
    yield "`from rainbow import find_cycle`", milliseconds(loading - plain)
    ring = rainbow.PartiteDigraph([[0], [1], [2]], [(0, 1), (1, 2), (2, 0)])
    triangle = partial(rainbow.find_cycle, rainbow.to_networkx(ring))
    yield "A triangle", f"{1000 * least_seconds(triangle)[0]:.2f}"
    for name, call, graph in [
        ("Sparse, 3,000 vertices", rainbow.find_cycle, sparse(3000, 6, 2)),
        ("`check_witness`, 14×14", rainbow.check_witness, rainbow.generate_graph("cyclic", 14)),
    ]:
        yield name, milliseconds(least_seconds(partial(call, rainbow.to_networkx(graph)))[0])
    assert "numba" not in sys.modules
