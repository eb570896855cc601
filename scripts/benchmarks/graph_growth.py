"""Time and memory of each graph reader and finder, at a usual size and with ten times the edges.

Times are CPU seconds. Memory is the peak that Python and numpy allocate during the call, measured
in a second run. A growth near 10 is linear.
"""

import math
import random
import tempfile
import tracemalloc
from functools import partial
from itertools import count, takewhile
from pathlib import Path

import rainbow
from scripts.benchmarks.measuring import least_seconds


def certain_graph(method, edges):
    """The largest graph without a 2-cycle, up to that many edges, on which `method` is certain."""
    least = (
        (d, next(k for k in count(d) if rainbow.is_certain(method, [d] * k))) for d in count(2)
    )
    fitting = takewhile(lambda shape: shape[0] * shape[1] ** 2 <= max(edges, 1000), least)
    return rainbow.generate_graph("random", *max(fitting), two_cycles=False)


def random_graph(edges, k=30):
    return rainbow.generate_graph("random", max(2, round(edges / (k * (k - 1)))), k)


def reading(suffix, folder, edges):
    # A digraph6 file grows with the square of the vertices, so it is the parts that grow here.
    graph = rainbow.generate_graph("random", 10, round(math.sqrt(edges / 10)))
    path = folder / f"graph.{suffix}"
    rainbow.write_graph(graph, path)
    return graph, partial(rainbow.read_graph, path)


def converting(to_library, from_library, edges):
    graph = random_graph(edges)
    return graph, partial(from_library, to_library(graph))


def finding(method, build, edges):
    graph = build(edges)
    return graph, partial(rainbow.find_cycle, graph, method=method)


def calling(function, build, edges):
    graph = build(edges)
    return graph, partial(function, graph)


def pattern(kind, edges):
    return rainbow.generate_graph(kind, round(edges ** (1 / 3)), shuffle=True)


def ring(edges):
    parts = [[v] for v in range(edges)]
    return rainbow.PartiteDigraph(parts, [(v, (v + 1) % edges) for v in range(edges)])


def six_layers(edges):
    """Sparse and strongly connected, but each cycle passes through the three parts twice."""
    rng, n = random.Random(0), edges // 24 * 6
    pairs = [(v, rng.randrange((v + 1) % 6, n, 6)) for v in range(n) for _ in range(4)]
    return rainbow.PartiteDigraph([range(i, n, 3) for i in range(3)], pairs)


def jobs(folder):
    for suffix in ("json", "csv", "graphml", "d6"):
        yield f"read .{suffix}", partial(reading, suffix, folder)
    yield "from_networkx", partial(converting, rainbow.to_networkx, rainbow.from_networkx)
    yield "from_igraph", partial(converting, rainbow.to_igraph, rainbow.from_igraph)
    for method in ("bypass", "transversal", "sampling"):
        yield method, partial(finding, method, partial(certain_graph, method))
    yield "exact, hard", partial(finding, "exact", partial(pattern, "hard"))
    yield "exact, sparse and cycle-free", partial(finding, "exact", six_layers)
    yield "exact, one long ring", partial(finding, "exact", ring)
    yield "shortest_cycle, hard", partial(calling, rainbow.shortest_cycle, partial(pattern, "hard"))
    yield "check_witness", partial(calling, rainbow.check_witness, partial(pattern, "cyclic"))


def measured(prepare, edges):
    graph, job = prepare(edges)
    seconds, _ = least_seconds(job)
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return len(graph.edges), 1000 * seconds, peak / 2**20


def tenfold():
    yield "Job", "Edges", "Growth", "ms", "Growth", "MB", "Growth"
    with tempfile.TemporaryDirectory() as folder:
        for name, prepare in jobs(Path(folder)):
            cells = [name]
            figures = measured(prepare, 10_000), measured(prepare, 100_000)
            for small, large, digits in zip(*figures, (0, 1, 2), strict=True):
                cells += [f"{large:,.{digits}f}", f"{large / small:.1f}"]
            yield cells
