"""Time listing, counting, the shortest and the lightest cycle beside igraph and plain CP-SAT.

Each side starts from the same object, so our times include its conversion. Times are the least CPU
time of the process in a few runs, after all imports. The answers must agree.
"""

import argparse
import math
import random
import time
from collections import defaultdict
from functools import partial
from itertools import pairwise, permutations

import igraph
from ortools.sat.python import cp_model

import rainbow


def timed(job, seconds=1.5):
    times = []
    while len(times) < 15 and sum(times) < seconds:
        start = time.process_time()
        result = job()
        times.append(time.process_time() - start)
    return min(times), result


def row(job, ours, peer, theirs, is_finished=True):
    over, under = ("", "") if is_finished else ("> ", "< ")
    print(
        f"| {job} | {1000 * ours:,.1f} ms | {peer} | {over}{1000 * theirs:,.1f} ms "
        f"| {under}{ours / theirs:.2g} |",
        flush=True,
    )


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


def by_circuit(arcs, cap, lengths=None):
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
    model.add_linear_constraint(count - sum(skipped), *(lengths or (2, count)))
    model.minimize(cp_model.LinearExpr.weighted_sum(taken, [arc[3] for arc in arcs]))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 1, cap
    return round(solver.objective_value) if solver.solve(model) == cp_model.OPTIMAL else None


def beside_circuit(job, ours, answer, arcs, cap, lengths=None):
    theirs, expected = timed(partial(by_circuit, arcs, cap, lengths))
    assert expected in (None, answer)
    row(job, ours, "CP-SAT", theirs, expected is not None)


def listing(_cap):
    for count, degree, parts in [(300, 20, 10), (500, 40, 8), (1000, 10, 10), (1000, 30, 20)]:
        graph = random_graph(count, degree, parts)
        for bound in (3, 4):
            ours, found = timed(lambda: list(rainbow.all_cycles(graph, length_bound=bound)))  # noqa: B023
            theirs, expected = timed(partial(by_igraph, graph, bound))
            assert sorted(map(sorted, found)) == sorted(map(sorted, expected))
            job = (
                f"List {len(found):,} cycles of up to {bound}: {count:,} vertices, degree {degree}"
            )
            row(job, ours, "igraph", theirs)


def counting(_cap):
    small = rainbow.to_igraph(rainbow.generate_graph("random", 4, 7))
    ours, count = timed(partial(rainbow.count_cycles, small))
    theirs, expected = timed(partial(by_igraph, small, 7))
    assert count == len(expected)
    row(f"Count {count:,} cycles: random, d = 4, k = 7", ours, "igraph", theirs)
    ours, count = timed(partial(rainbow.count_cycles, rainbow.generate_graph("random", 6, 10)))
    print(f"| Count {count:,} cycles: random, d = 6, k = 10 | {1000 * ours:,.1f} ms | | | |")


def circulant(cap):
    edges = [(i, (i + hop) % 100, i) for i in range(100) for hop in (1, 2)]
    ours, cycle = timed(partial(rainbow.shortest_cycle, edges, edge_color="color", directed=False))
    arcs = [(*ends, color, 1) for u, v, color in edges for ends in ((u, v), (v, u))]
    beside_circuit("Shortest: coloured circulant, 100 vertices", ours, len(cycle), arcs, cap)


def currencies(cap):
    """In millionths: a change of value, a fee, a venue's own error, and one that all share."""
    markets = {"few gains": (3000, 0), "many gains": (1000, 0), "shared errors": (5000, 2000)}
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
        ours, best = timed(partial(rainbow.lightest_cycle, arcs, **options))
        beside_circuit(f"Lightest: 50 currencies, 12 venues, {name}", ours, best.weight, arcs, cap)


def bounded(cap):
    graph, job = random_graph(1000, 10, 10), "Lightest of up to 4: 1,000 vertices, degree 10"
    ours, best = timed(partial(rainbow.lightest_cycle, graph, length_bound=4))
    theirs, expected = timed(partial(lightest_by_igraph, graph, 4))
    assert best.weight == expected
    row(job, ours, "igraph", theirs)
    part = graph.vs["part"]
    arcs = [(*edge.tuple, part[edge.target], edge["weight"]) for edge in graph.es]
    beside_circuit(job, ours, best.weight, arcs, cap, (2, 4))


def main():
    jobs = {job.__name__: job for job in (listing, counting, circulant, currencies, bounded)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=jobs, action="append")
    parser.add_argument("--cap", type=float, default=30, help="seconds for each run of CP-SAT")
    options = parser.parse_args()
    print("| Job | rainbow | Peer | Its time | Ours ÷ its |\n|---|--:|---|--:|--:|")
    for name in options.only or jobs:
        jobs[name](options.cap)


if __name__ == "__main__":
    main()
