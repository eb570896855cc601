import random
from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rainbow
from efx.charity.plans import paper_plan, rainbow_plan
from efx.charity.source_cycles import cut_source_cycle
from efx.methods import allocate
from tests.efx import brute_force as brute


def run_and_check_each_step(rows, method, epsilon, start, seed=0):
    steps = []
    result = allocate(rows, method, epsilon, seed, start=start, trace=steps.append)
    before = start
    for step in steps:
        after = step.allocation.bundles
        assert brute.is_efx(rows, after, epsilon)
        values = list(zip(*(brute.own_values(rows, b) for b in (before, after)), strict=True))
        assert all(old <= new for old, new in values)
        assert {i for i in after if set(after[i]) != set(before[i])} == set(step.agents)
        given_before, given_after = ({g for b in x.values() for g in b} for x in (before, after))
        assert given_after - given_before == set(step.goods)
        if step.rule == "U1":
            assert len(given_after) == len(given_before) + 1
        elif step.rule == "envy_cycle":
            assert all(values[i][0] < values[i][1] for i in step.agents)
        else:
            assert any(old < (1 - epsilon) * new for old, new in values)
        before = after
    assert {i: sorted(goods) for i, goods in before.items()} == result.bundles
    for rule in ("envy_cycle", "U1", "U2", "U3"):
        assert result.rule_counts[rule] == sum(step.rule == rule for step in steps)
    check_the_end(rows, result, epsilon)
    return result, steps


def check_the_end(rows, result, epsilon):
    """The paper's assumption (*) holds, and the pool is within its bound."""
    own, bundles, pool = brute.own_values(rows, result.bundles), result.bundles, result.unallocated
    envy = nx.DiGraph()
    envy.add_nodes_from(bundles)
    envy.add_edges_from(
        (i, j) for i in bundles for j in bundles if own[i] < brute.worth(rows[i], bundles[j])
    )
    assert nx.is_directed_acyclic_graph(envy)
    assert all(own[i] >= (1 - epsilon) * brute.worth(rows[i], pool) for i in bundles)
    for source in (i for i in bundles if not envy.in_degree(i)):
        for good in pool[:3]:
            assert not brute.is_efx(rows, bundles | {source: [*bundles[source], good]}, epsilon)
    assert len(pool) <= result.pool_bound
    assert result.method == "paper" or result.pool_bound < len(rows)


@settings(max_examples=300)
@given(brute.tables(5, 12), brute.EPSILONS, st.booleans(), st.data())
def test_invariants_hold_after_every_step(rows, epsilon, paper, data):
    start = brute.cut_to_efx(rows, data.draw(brute.partial_allocations(rows)), epsilon)
    run_and_check_each_step(rows, "paper" if paper and epsilon else "rainbow", epsilon, start)


def test_poor_starts_exercise_every_rule():
    draw, fired = random.Random(0), set()
    for _ in range(150):
        n, m = draw.randint(2, 7), draw.randint(8, 18)
        base = [draw.choice([0, 1, 5, 20, 60]) for _ in range(m)]
        rows = [[value * draw.randint(5, 15) for value in base] for _ in range(n)]
        owners = [draw.randrange(n) if value < 20 else -1 for value in base]
        start = brute.cut_to_efx(rows, brute.bundles_of(owners, n))
        _, steps = run_and_check_each_step(rows, "rainbow", 0, start)
        fired |= {(step.rule, len(step.agents) > 1) for step in steps}
    assert fired >= {("envy_cycle", True), ("U1", False), ("U2", False), ("U3", True)}


def stuck_instance(seed, leaders=15, goods_each=7):
    """At ε = 1/8, a start at which only U₃ applies, with 105 pool goods that two agents value.

    Each leader holds a prize and a trinket, and envies one follower. Everyone values each prize
    at nearly her own 1000, so a pool good worth 150 added to it causes strong envy. Seven such
    goods are not yet heavily envied.
    """
    draw, n = random.Random(seed), 2 * leaders
    rows = [[draw.randint(995, 1000) for _ in range(leaders)] + [0] * n for _ in range(n)]
    start = {}
    for leader in range(leaders):
        follower = leaders + leader
        start[leader], start[follower] = [leader, n + leader], [follower]
        rows[leader][leader] = rows[follower][follower] = 1000
        rows[leader][follower] = 1001
    for _ in range(goods_each):
        agents = draw.sample(range(n), n)
        for pair in zip(agents[::2], agents[1::2], strict=True):
            for i, row in enumerate(rows):
                row.append(150 * (i in pair))
    return rows, start


@pytest.mark.parametrize("finder", ["bypass", "sampling", "contraction"])
@pytest.mark.parametrize("seed", range(2))
def test_u3_by_way_of_the_group_champion_graph(finder, seed, monkeypatch):
    finders, find_cycle = [], rainbow.find_cycle
    method = "paper" if finder == "bypass" else "rainbow"
    if finder == "contraction":
        monkeypatch.setattr(rainbow, "is_certain", lambda name, _: name == finder)

    def spy(graph, method, seed):
        finders.append(method)
        return find_cycle(graph, method=method, seed=seed)

    monkeypatch.setattr(rainbow, "find_cycle", spy)
    rows, start = stuck_instance(seed)
    result, steps = run_and_check_each_step(rows, method, Fraction(1, 8), start, seed)
    assert set(finders) == {finder}
    assert result.rule_counts["rainbow_cycle"] == len(finders)

    # Read only now, so the lazy graph must still describe the allocation of its own step.
    first = steps[0]
    graph = rainbow.to_networkx(first.graph)
    assert first.rule == "U3"
    assert len({good for good, _ in graph}) == 105
    assert all(graph.in_degree(vertex) == 104 for vertex in graph)
    assert nx.is_path(graph, [*first.cycle, first.cycle[0]])
    for (good, champions_source), (_, source) in graph.edges:
        tree = (champions_source, champions_source + 15)
        assert any(Fraction(7, 8) * (rows[a][source] + rows[a][good]) > 1000 for a in tree)


@pytest.mark.parametrize(
    ("rainbow_cycle", "expected"),
    [
        ([(10, 0), (11, 1)], [(0, 11), (1, 10)]),
        ([(10, 0), (11, 0)], [(0, 11)]),
        ([(10, 0), (11, 1), (12, 2), (13, 1)], [(1, 12), (2, 11)]),
    ],
)
def test_a_cycle_of_distinct_sources_is_cut_from_a_rainbow_cycle(rainbow_cycle, expected):
    assert cut_source_cycle(rainbow_cycle) == expected


@pytest.mark.parametrize("n", [1, 2, 30, 400, 3000])
@pytest.mark.parametrize("epsilon", [Fraction(1, 2), Fraction(1, 10)])
def test_plans_choose_the_best_d(n, epsilon):
    d = paper_plan(n, epsilon).d
    assert (d - 1) ** 5 < n / epsilon <= d**5

    def most_parts(d):
        return next(k for k in range(d, 999) if rainbow.is_certain("contraction", [d] * (k + 1)))

    bounds = [n // (epsilon * (1 - epsilon) * (d + 1)) + most_parts(d) for d in range(1, 160)]
    assert rainbow_plan(n, epsilon).pool_bound == min(n - 1, *bounds)
