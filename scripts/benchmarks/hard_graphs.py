"""Time the exact finder on hard families, beside networkx and igraph.

Each figure comes from a process of its own, and is the CPU time of all its threads. Building the
graph is not timed. Our first call includes loading numba and the cached machine code, if it needs
them. The libraries list cycles up to the length of ours, or of the number of parts if there is
none, and the rainbow ones are picked out.
"""

import resource
import signal
from concurrent.futures.process import BrokenProcessPool
from functools import partial

import numpy as np

import rainbow
from scripts.benchmarks import cycle_families as families
from scripts.benchmarks.measuring import cpu_seconds, in_new_process

MOST_BYTES = 3 * 2**30
LIBRARY_SECONDS = 10


def pattern(kind):
    graph = rainbow.generate_graph(kind, 46, shuffle=True)
    ends = np.array(graph.edges) @ [46, 1]
    return np.repeat(np.arange(len(graph.sizes)), 46), *ends.T


def formula():
    return families.satisfiability(20, families.random_clauses(20, 100))


# The function to call, and the graph.
CASES = {
    "Ring of 20 layers": ("find_cycle", partial(families.ring_of_layers, 20, 5000, 10)),
    "Ring of 40 layers": (
        "find_cycle",
        partial(families.ring_of_layers, 40, 2500, 42, at_random=True),
    ),
    "A million edges": ("find_cycle", partial(families.random_edges, 300_000, 10**6, 10)),
    "Hamiltonian cycle": ("find_cycle", partial(families.hamiltonian, 50)),
    "3-SAT": ("find_cycle", formula),
    "Witness, 46×46": ("check_witness", partial(pattern, "cyclic")),
    "Hard, 47×46, shortest": ("shortest_cycle", partial(pattern, "hard")),
}


def by_rainbow(function, part, pairs, _bound):
    members = [np.flatnonzero(np.equal(part, label)).tolist() for label in sorted(set(part))]
    graph, call = rainbow.PartiteDigraph(members, pairs), getattr(rainbow, function)
    return lambda: call(graph).cycle if function == "check_witness" else call(graph)


def first_rainbow(cycles, part):
    return next((c for c in cycles if 1 < len(c) == len({part[v] for v in c})), None)


def by_networkx(_function, part, pairs, bound):
    import networkx as nx

    graph = nx.DiGraph(pairs)
    return lambda: first_rainbow(nx.simple_cycles(graph, length_bound=bound), part)


def by_igraph(_function, part, pairs, bound):
    import igraph

    graph = igraph.Graph(len(part), pairs, directed=True)
    # It holds all the cycles at once.
    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    return lambda: first_rainbow(graph.simple_cycles(max=bound), part)


def measure(case, finder, bound, cap, calls):
    """The times, the cycle's length and the number of parts. The timer ends the process."""
    function, build = CASES[case]
    part, tails, heads = (column.tolist() for column in build())
    pairs = list(zip(tails, heads, strict=True))
    job, times = finder(function, part, pairs, bound), []
    for _ in range(calls):
        signal.setitimer(signal.ITIMER_PROF, cap)
        seconds, cycle = cpu_seconds(job)
        signal.setitimer(signal.ITIMER_PROF, 0)
        times.append(seconds)
    if cycle:
        assert first_rainbow([cycle], part)
        assert set(zip(cycle, cycle[1:] + cycle[:1], strict=True)) <= set(pairs)
    return times, len(cycle or ()), len(set(part))


def by_library(case, finder, length, parts):
    try:
        [seconds], found, _ = in_new_process(
            measure, case, finder, length or parts, LIBRARY_SECONDS, 1
        )
    except BrokenProcessPool:
        return f">{LIBRARY_SECONDS}"
    except MemoryError:
        return f">{MOST_BYTES >> 30} GB"
    assert bool(found) == bool(length), f"{finder.__name__} disagrees on {case}"
    return f"{seconds:.2f}"


def beside_libraries():
    yield "Graph", "Cycle", "First call, s", "Second, s", "networkx, s", "igraph, s"
    for case in CASES:
        times, length, parts = in_new_process(measure, case, by_rainbow, None, 120, 2)
        others = [by_library(case, finder, length, parts) for finder in (by_networkx, by_igraph)]
        yield case, length or "none", *(f"{seconds:.2f}" for seconds in times), *others
