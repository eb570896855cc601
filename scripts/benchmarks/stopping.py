"""How long a time limit or Ctrl-C can go unnoticed, in each stage of the finder.

A call runs in a process of its own until it ends or its limit stops it. Meanwhile a timer sends a
signal every 10 ms, and each look at the clock is noted. The longest gap between two looks is the
most that any limit could have been overrun by. The longest between two signals that Python heard is
the same for Ctrl-C. Gaps are in CPU time.
"""

import os
import signal
import tempfile
import time
from contextlib import suppress
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np

import rainbow
from rainbow import clock, find_cycle
from scripts.benchmarks import cycle_families as families
from scripts.benchmarks.measuring import in_new_process

LIMIT_SECONDS = 4


def million(form, **options):
    part, tails, heads = families.random_edges(300_000, 10**6, 10)
    return partial(find_cycle, form(tails, heads), part.tolist(), **options)


def as_pairs(tails, heads):
    return list(zip(tails.tolist(), heads.tolist(), strict=True))


def as_networkx(tails, heads):
    import networkx as nx

    graph = nx.empty_graph(300_000, nx.DiGraph)
    graph.add_edges_from(as_pairs(tails, heads))
    return graph


def as_igraph(tails, heads):
    import igraph

    return igraph.Graph(300_000, as_pairs(tails, heads), directed=True)


def as_matrix(tails, heads):
    from scipy.sparse import coo_array

    return coo_array((np.ones(len(tails)), (tails, heads)), shape=(300_000, 300_000))


def colored_million(directed):
    _, tails, heads = families.random_edges(300_000, 10**6, 10)
    edges = np.stack([tails, heads, (tails + heads) % 10], axis=1)
    if directed:
        edges = np.concatenate([edges[::2], edges[::2, [1, 0, 2]]])
    return partial(rainbow.shortest_cycle, edges, edge_color="third", directed=directed)


def of_family(graph, function=find_cycle):
    part, tails, heads = graph
    return partial(function, as_pairs(tails, heads), part.tolist())


def pigeons(holes):
    """A ring of full layers, with one layer more than it has parts for, and two layers of two."""
    layers = [range(at * holes, (at + 1) * holes) for at in range(holes + 1)]
    count = holes * (holes + 1)
    layers += [range(count, count + 2), range(count + 2, count + 4)]
    edges = [(u, v) for at, layer in enumerate(layers) for u in layers[at - 1] for v in layer]
    return partial(find_cycle, edges, lambda v: v % holes if v < count else v)


def count_cycles(*arguments, **options):
    return sum(1 for _ in rainbow.all_cycles(*arguments, **options))


def lazy(d, k, method):
    graph = rainbow.PartiteDigraph.from_function([d] * k, lambda v, j: (j, (v[1] - (j > v[0])) % d))
    return partial(find_cycle, graph, method=method)


def weighted_million(length_bound):
    part, tails, heads = families.random_edges(300_000, 10**6, 10)
    weight = np.random.default_rng(0).normal(size=len(tails))
    options = {"weight": weight, "length_bound": length_bound}
    return partial(rainbow.lightest_cycle, as_pairs(tails, heads), part.tolist(), **options)


def reading(suffix):
    """The command keeps its limit by a signal while it reads, so only that gap counts."""
    path = Path(f"graph.{suffix}")
    rainbow.write_graph(rainbow.generate_graph("random", 100, 100), path)
    return lambda time_limit: rainbow.read_graph(path)


STAGES = {
    "a million edges, networkx": partial(million, as_networkx),
    "a million edges, igraph": partial(million, as_igraph),
    "a million edges, a list": partial(million, as_pairs),
    "a million edges, scipy, undirected": partial(million, as_matrix, directed=False),
    "a million coloured edges, shortest": partial(colored_million, False),
    "the same, in opposite pairs": partial(colored_million, True),
    "compiling": lambda: of_family(families.ring_of_layers(40, 2500, 36, at_random=True)),
    "compiled search": lambda: of_family(families.ring_of_layers(40, 2500, 40, at_random=True)),
    "table of sets": partial(pigeons, 17),
    "CP-SAT": lambda: of_family(families.satisfiability(300, families.random_clauses(300, 1290))),
    "all_cycles": lambda: partial(count_cycles, rainbow.generate_graph("random", 30, 30)),
    "count_cycles": lambda: partial(rainbow.count_cycles, rainbow.generate_graph("random", 6, 20)),
    "lightest_cycle of a million edges": partial(weighted_million, None),
    "lightest_cycle of up to 4": partial(weighted_million, 4),
    "contraction": partial(lazy, 500, 790, "contraction"),
    "sampling": partial(lazy, 100_000, 272_000, "sampling"),
    "transversal": partial(lazy, 500, 5000, "transversal"),
    "listing a function's edges": partial(lazy, 200, 200, "exact"),
    **{f"reading .{suffix}": partial(reading, suffix) for suffix in ("json", "csv", "graphml")},
}


class Gaps:
    def __init__(self):
        self.last, self.longest = time.process_time(), 0.0

    def note(self, *_):
        now = time.process_time()
        self.last, self.longest = now, max(self.longest, now - self.last)
        return time.monotonic()


def measure(stage, limit, scratch):
    os.chdir(scratch)
    call = STAGES[stage]()
    looks, signals = Gaps(), Gaps()
    clock.monotonic = looks.note
    signal.signal(signal.SIGALRM, signals.note)
    signal.setitimer(signal.ITIMER_REAL, 0.01, 0.01)
    with suppress(rainbow.TimeLimitError):
        call(time_limit=limit)
    signal.setitimer(signal.ITIMER_REAL, 0)
    looks.note()
    signals.note()
    by_limit = signals if stage.startswith("reading") else looks
    return by_limit.longest, signals.longest


def longest_gaps():
    yield "Stage", "Time limit, s", "Ctrl-C, s"
    for stage in STAGES:
        is_cold = stage == "compiling"
        with (
            tempfile.TemporaryDirectory() as scratch,
            patch.dict(os.environ, {"NUMBA_CACHE_DIR": scratch} if is_cold else {}),
        ):
            gaps = in_new_process(measure, stage, LIMIT_SECONDS * (3 if is_cold else 1), scratch)
        yield stage, *(f"{gap:.2f}" for gap in gaps)
