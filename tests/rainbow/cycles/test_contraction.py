"""The contraction finder, and the two lemmas beneath it on real witnesses."""

import json
import random
from fractions import Fraction
from itertools import permutations
from pathlib import Path

import numpy as np
import pytest

from rainbow import PartiteDigraph, PreconditionError, check_witness, find_cycle, generate_graph
from rainbow.clock import NEVER
from rainbow.colored import ColoredGraph
from rainbow.cycles.contraction import BLOCK, BlockFans, ContractedGraph
from rainbow.cycles.find import run_finder
from tests.rainbow.graphs import is_rainbow_cycle

LEDGER = json.loads((Path(__file__).parents[3] / "data/ledger.json").read_text("utf-8"))


def ledger_witnesses():
    for stored in (entry["witness"] for entry in LEDGER["entries"] if entry.get("witness")):
        parts, edges = ([list(map(str, row)) for row in stored[key]] for key in ("parts", "edges"))
        yield PartiteDigraph(parts, edges)


def uncontracted(graph):
    return ContractedGraph(graph._edges, range(len(graph.sizes)), NEVER)


def move(graph, state, part):
    return int(graph.moves(np.array([state]), part)[0])


def unfolded(graph):
    """Each part holds its plain states, and a copy of each hub."""
    parts = {
        part: [
            (part, int(x)) for x in (*graph.plain[graph.part_of[graph.plain] == part], *graph.hubs)
        ]
        for part in graph.parts
    }
    edges = [
        ((other, move(graph, state, other)), (part, state))
        for part, other in permutations(graph.parts, 2)
        for _, state in parts[part]
    ]
    return PartiteDigraph(parts, edges)


def basins(graph, block):
    """For each target, the sources from which some word over the block leads there."""
    found = {}

    def follow(source, state, unused):
        for part in unused:
            end = move(graph, state, part)
            found.setdefault(end, set()).add(source)
            follow(source, end, unused - {part})

    for state in (*graph.plain, *graph.hubs):
        if graph.part_of[state] not in block:
            follow(int(state), state, set(block))
    return found


def potential(graph):
    return Fraction(len(graph.plain), len(graph.parts)) + Fraction(19, 30) * len(graph.hubs)


@pytest.mark.parametrize("d", range(1, 41))
def test_a_cycle_is_found_at_the_least_certain_k_where_none_is_short(d):
    k = (30 * d - 7) // 19 + 1
    graph = generate_graph("hard", d, k, seed=d)
    cycle = find_cycle(graph, method="contraction")
    assert is_rainbow_cycle(graph, cycle) and len(cycle) > d
    with pytest.raises(PreconditionError, match="too few"):
        find_cycle(generate_graph("hard", d, k - 1), method="contraction")


def test_each_contraction_of_a_witness_in_the_ledger_is_a_witness():
    rng, contractions = random.Random(0), 0
    for witness in ledger_witnesses():
        for _ in range(4):
            graph = uncontracted(witness)
            while len(graph.parts) > 1:
                block = tuple(rng.sample(graph.parts, rng.randint(1, min(len(graph.parts) - 1, 4))))
                basin_of = basins(graph, block)
                fans = BlockFans(graph, block)
                best, its_basin = fans.best_contraction()
                assert fans.closed_word() is None and set(its_basin) == basin_of.get(best, set())
                hub = rng.choice([best, *basin_of])
                graph.contract(block, hub, np.array(sorted(basin_of.get(hub, ())), dtype=int))
                assert check_witness(unfolded(graph))
                contractions += 1
    assert contractions > 100


def with_copies(graph, rng):
    """Uneven parts and maps that are not injective, with no shorter cycle than before."""
    k, d = len(graph.sizes), graph.sizes[0]
    originals = [[*range(d), *rng.choices(range(d), k=rng.choice([0, 0, 1, d]))] for _ in range(k)]
    table = np.zeros((k, k, 2 * d), dtype=int)
    for i, j in permutations(range(k), 2):
        for x, original in enumerate(originals[i]):
            tail = graph._edges.predecessor((i, original), j)
            table[i, j, x] = rng.choice([y for y, of in enumerate(originals[j]) if of == tail])
    return PartiteDigraph.from_predecessors(table, map(len, originals))


@pytest.mark.parametrize("seed", range(12))
def test_the_chosen_contraction_gains_what_the_proof_promises(seed):
    rng = random.Random(seed)
    d = rng.randint(6, 16)
    graph = uncontracted(with_copies(generate_graph("cyclic", d, shuffle=True, seed=seed), rng))
    while len(graph.parts) > BLOCK:
        before, fans = potential(graph), BlockFans(graph, graph.next_block())
        graph.contract(fans.block, *fans.best_contraction())
        assert before - potential(graph) >= BLOCK * Fraction(19, 30)
    assert check_witness(unfolded(graph))


@pytest.mark.parametrize("seed", range(10))
def test_uneven_parts_count_by_their_mean(seed):
    rng = random.Random(seed)
    d = rng.randint(5, 12)
    graph = with_copies(generate_graph("hard", d, 5 * d // 2, seed), rng)
    assert is_rainbow_cycle(graph, find_cycle(graph, method="contraction"))


def test_auto_contracts_where_sampling_fails_and_searches_where_an_in_edge_is_missing():
    graph = generate_graph("hard", 30, 48)
    assert run_finder(ColoredGraph(graph), "auto", 0, NEVER)[1] == "contraction"
    forwards = PartiteDigraph(graph.parts, [(u, v) for u, v in graph.edges if u < v])
    assert run_finder(ColoredGraph(forwards), "auto", 0, NEVER) == (None, "exact")
