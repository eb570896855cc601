"""Time listing, counting, the shortest and the lightest cycle beside igraph and plain CP-SAT.

Each side starts from the same object, so our times include its conversion. Times are the least CPU
time in a few runs, after all imports. The answers must agree.
"""

import math
import random
from collections import defaultdict
from functools import partial
from itertools import pairwise, permutations

import igraph
from ortools.sat.python import cp_model

import rainbow
from scripts.benchmarks.measuring import least_seconds, milliseconds, ratio

CPSAT_SECONDS = 60


def row(job, ours, peer, theirs, is_finished=True):
    over = "" if is_finished else ">"
    return job, milliseconds(ours), peer, over + milliseconds(theirs), over + ratio(theirs / ours)


def random_graph(count, degree, parts):
    rng = random.Random(0)
    pairs = sorted({tuple(rng.sample(range(count), 2)) for _ in range(count * degree)})
    graph = igraph.Graph(count, pairs, directed=True)
    graph.vs["part"] = [rng.randrange(parts) for _ in range(count)]
    graph.es["weight"] = [rng.randint(-50, 100) for _ in pairs]
    return graph


def by_igraph(graph, bound):
    part = graph.vs["part"]
    return [c for c in graph.simple_cycles(max=bound) if len({part[v] for v in c}) == len(c)]


def lightest_by_igraph(graph, bound):
    weight = dict(zip(graph.get_edgelist(), graph.es["weight"], strict=True))
    return min(sum(map(weight.get, pairwise([*c, c[0]]))) for c in by_igraph(graph, bound))


def by_circuit(arcs):
    """The least weight of a cycle on arcs (tail, head, colour, weight), if it is proved in time."""
    model, count = cp_model.CpModel(), max(max(arc[:2]) for arc in arcs) + 1
    taken = [model.new_bool_var("") for _ in arcs]
    skipped = [model.new_bool_var("") for _ in range(count)]
    links = [(*arc[:2], take) for arc, take in zip(arcs, taken, strict=True)]
    model.add_circuit(links + [(v, v, skip) for v, skip in enumerate(skipped)])
    of_color = defaultdict(list)
    for arc, take in zip(arcs, taken, strict=True):
        of_color[arc[2]].append(take)
    for group in of_color.values():
        model.add_at_most_one(group)
    model.add_linear_constraint(count - sum(skipped), 2, count)
    model.minimize(cp_model.LinearExpr.weighted_sum(taken, [arc[3] for arc in arcs]))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 1, CPSAT_SECONDS
    return round(solver.objective_value) if solver.solve(model) == cp_model.OPTIMAL else None


def beside_circuit(job, ours, answer, arcs):
    theirs, expected = least_seconds(partial(by_circuit, arcs))
    assert expected in (None, answer)
    return row(job, ours, "CP-SAT", theirs, expected is not None)


def listing():
    for count, degree, parts in [(300, 20, 10), (1000, 30, 20)]:
        graph = random_graph(count, degree, parts)
        for bound in (3, 4):
            ours, found = least_seconds(lambda: list(rainbow.all_cycles(graph, length_bound=bound)))  # noqa: B023
            theirs, expected = least_seconds(partial(by_igraph, graph, bound))
            assert sorted(map(sorted, found)) == sorted(map(sorted, expected))
            job = f"List {len(found):,} cycles of up to {bound}, among {count:,} vertices"
            yield row(job, ours, "igraph", theirs)


def counting():
    small = rainbow.to_igraph(rainbow.generate_graph("random", 4, 7))
    ours, count = least_seconds(partial(rainbow.count_cycles, small))
    theirs, expected = least_seconds(partial(by_igraph, small, 7))
    assert count == len(expected)
    yield row(f"Count {count:,} cycles, 7×4", ours, "igraph", theirs)
    ours, count = least_seconds(
        partial(rainbow.count_cycles, rainbow.generate_graph("random", 6, 10))
    )
    yield f"Count {count:,} cycles, 10×6", milliseconds(ours), "", "", ""


def circulant():
    edges = [(i, (i + hop) % 100, i) for i in range(100) for hop in (1, 2)]
    ours, cycle = least_seconds(
        partial(rainbow.shortest_cycle, edges, edge_color="color", directed=False)
    )
    arcs = [(*ends, color, 1) for u, v, color in edges for ends in ((u, v), (v, u))]
    yield beside_circuit("Shortest: coloured circulant", ours, len(cycle), arcs)


def currencies():
    """In millionths: a change of value, a fee, a venue's own error, and one that all share."""
    markets = {"many gains": (1000, 0), "shared errors": (5000, 2000)}
    for name, (fee, shared) in markets.items():
        rng = random.Random(0)
        value = [rng.gauss(0, 10**6) for _ in range(50)]
        fees = {pair: rng.gauss(fee, shared) for pair in permutations(range(50), 2)}
        arcs = [
            (u, v, venue, math.floor(value[v] - value[u] + rng.gauss(fees[u, v], 1000)))
            for u, v in fees
            for venue in range(12)
        ]
        options = {"ends": (0, 1), "edge_color": 2, "weight": 3, "directed": True}
        ours, best = least_seconds(partial(rainbow.lightest_cycle, arcs, **options))
        yield beside_circuit(f"Lightest: currencies, {name}", ours, best.weight, arcs)


def bounded():
    graph, job = random_graph(1000, 10, 10), "Lightest of up to 4, among 1,000 vertices"
    ours, best = least_seconds(partial(rainbow.lightest_cycle, graph, length_bound=4))
    theirs, expected = least_seconds(partial(lightest_by_igraph, graph, 4))
    assert best.weight == expected
    yield row(job, ours, "igraph", theirs)


def beside_igraph_and_cpsat():
    yield "Job", "rainbow, ms", "Peer", "Its ms", "Times faster"
    for job in (listing, counting, circulant, currencies, bounded):
        yield from job()
