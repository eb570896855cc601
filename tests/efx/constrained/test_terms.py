"""Each term, alone and in pairs, against brute force."""

import os
from fractions import Fraction
from itertools import combinations, permutations
from random import Random

import numpy as np
import pytest
from scipy.optimize import linprog

import efx
from efx import Terms
from efx.constrained import search
from efx.report.terminal import describe_result
from tests.efx.constrained.oracle import KINDS, Oracle, bundles_in, random_case

MIXES = [*combinations(KINDS, 1), *combinations(KINDS, 2)]
TRIPLES = [
    ("seats", "fill", "max_goods"),
    ("seats", "min_group", "min_goods"),
    ("shares", "max_goods", "fill"),
    ("give", "max_goods", "fill"),
    ("chores", "shares", "forbid"),
]
ROUNDS = int(os.environ.get("EFX_TEST_ROUNDS", "1"))  # raise it for a longer hunt


def cases(kinds, count, purpose):
    for round_ in range(count * ROUNDS):
        random = Random(f"{purpose} {kinds} {round_}")
        rows, terms = random_case(random, kinds)
        yield rows, Terms(**terms), Oracle(rows, terms), random


def mixes(chosen):
    return pytest.mark.parametrize("kinds", chosen, ids="+".join)


@mixes(MIXES + TRIPLES)
def test_the_terms_hold_then_the_strongest_fairness_then_the_best_welfare(kinds):
    for rows, terms, oracle, _ in cases(kinds, 2, "best"):
        if (best := oracle.strongest()) is None:
            with pytest.raises(efx.ConflictError):
                efx.allocate(rows, terms=terms)
            continue
        result = efx.allocate(rows, terms=terms)
        x = bundles_in(result)
        assert oracle.keeps_terms(x) and oracle.gives_enough(x) and oracle.meets(x, best[0])
        assert (result.fairness, result.epsilon, oracle.welfare(x)) == best
        assert oracle.margin(x) == best[1] and result.proved_best
        assert (result.efx_exists is False) == (best[0] != "EFX")


@mixes(MIXES + TRIPLES)
def test_the_checks_agree_with_the_definitions_on_any_allocation(kinds):
    checks = {
        "envy-free": efx.ef_violations,
        "EFX": efx.efx_violations,
        "weak EFX": efx.weak_efx_violations,
        "EF1": efx.ef1_violations,
    }
    for rows, terms, oracle, random in cases(kinds, 1, "check"):
        instance, splits = efx.Instance(rows).with_terms(terms), list(oracle.splits())
        for x in [
            *random.choices(splits, k=12),
            *random.choices(oracle.allocations or splits, k=8),
        ]:
            plan = dict(enumerate(x))
            assert (not efx.limit_violations(instance, plan)) == oracle.keeps_terms(x)
            if oracle.keeps_terms(x):
                assert efx.best_epsilon(instance, plan) == oracle.epsilon(x)
                for notion, check in checks.items():
                    assert (not check(instance, plan)) == oracle.meets(x, notion)


ENGINE_ONLY = [("shares",), ("give",), ("chores",), ("clashes", "seats"), ("caps",), *TRIPLES]


@mixes(ENGINE_ONLY)
def test_prefer_gives_the_best_without_envy_or_proves_that_there_is_none(kinds):
    for rows, terms, oracle, _ in cases(kinds, 3, "prefer"):
        if not oracle.allocations or not any(map(oracle.gives_enough, oracle.allocations)):
            continue
        result = efx.allocate(rows, terms=terms, prefer="envy-free")
        fair = [x for x in oracle.allocations if oracle.meets(x, "envy-free")]
        fair = [x for x in fair if oracle.gives_enough(x) and oracle.leaves_nothing(x)]
        assert result.envy_free_exists == bool(fair)
        if fair:
            assert bundles_in(result) in fair
            assert oracle.welfare(bundles_in(result)) == max(map(oracle.welfare, fair))


@mixes([("seats",), ("copies",), *ENGINE_ONLY])
@pytest.mark.parametrize("even", [False, True])
def test_payments_follow_the_shares_and_end_all_envy_wherever_any_can(kinds, even):
    for rows, terms, oracle, random in cases(kinds, 2, "pay"):
        if not (rivals := list(filter(oracle.gives_enough, oracle.allocations))):
            continue
        cash = random.choice([0, 7, 1000])
        result = efx.allocate(
            rows, payments=True, terms=terms + Terms(cash=cash, even_payments=even)
        )
        x, slack = bundles_in(result), Fraction(1 + max(oracle.shares), 100)
        assert oracle.keeps_terms(x) and sum(result.payments.values()) == cash
        assert oracle.is_payable(x) == any(map(oracle.is_payable, rivals))
        assert oracle.envy_after(x, result.payments) <= slack or not oracle.is_payable(x)
        if both := [y for y in rivals if oracle.is_payable(y) and oracle.meets(y, "EFX")]:
            assert x in both and oracle.welfare(x) == max(map(oracle.welfare, both))


@mixes([("copies",), ("shares",), ("give",), ("chores",)])
@pytest.mark.parametrize("even", [False, True])
def test_cash_alone_costs_nobody_anything_and_ends_all_envy_wherever_it_can(kinds, even):
    for rows, terms, oracle, random in cases(kinds, 3, "cash"):
        cash = random.choice([1, max(rows[0]) // 2, 2 * max(rows[0])])
        result = efx.allocate(rows, terms=terms + Terms(cash=cash, even_payments=even))
        assert min(result.payments.values()) >= 0 and sum(result.payments.values()) == cash
        rivals = filter(oracle.gives_enough, oracle.allocations)
        if any(oracle.is_payable(x) and oracle.cash_needed(x) <= cash for x in rivals):
            assert oracle.envy_after(bundles_in(result), result.payments) <= Fraction(8, 100)
        else:
            assert (result.fairness, result.epsilon) == oracle.strongest()[:2]


@mixes([("shares",), ("max_goods", "min_goods"), ("chores",)])
@pytest.mark.parametrize("pay_in", [False, True])
def test_even_payments_leave_the_worst_off_what_a_linear_program_does(kinds, pay_in):
    for rows, terms, oracle, _ in cases(kinds, 3, "even"):
        if not oracle.allocations:
            continue
        cash, n, w = 2 * sum(rows[0]), len(rows), oracle.shares
        terms += Terms(cash=cash, even_payments=True)
        result = efx.allocate(rows, payments=pay_in, terms=terms)
        x, per_share = bundles_in(result), np.eye(n, n + 1) / [*w, 1]
        pairs = list(permutations(range(n), 2))
        best = linprog(
            [0] * n + [-1],
            [per_share[j] - per_share[i] for i, j in pairs] + [*(np.eye(n + 1)[n] - per_share)],
            [float(oracle.per_share(x, i, i) - oracle.per_share(x, i, j)) for i, j in pairs]
            + [float(oracle.per_share(x, i, i)) for i in range(n)],
            [[1] * n + [0]],
            [cash],
            [(None if pay_in else 0, None)] * n + [(None, None)],
        )
        if best.success:
            worst = min(oracle.per_share(x, i, i, result.payments[i]) for i in range(n))
            assert float(worst) == pytest.approx(-best.fun, abs=0.011)


@mixes(ENGINE_ONLY)
def test_the_verdicts_on_any_allocation_are_true(kinds):
    for rows, terms, oracle, random in cases(kinds, 3, "verdicts"):
        for x in random.sample(oracle.allocations, min(len(oracle.allocations), 1)):
            verdicts = efx.assess(rows, dict(enumerate(x)), terms=terms)
            assert verdicts.envy_free == oracle.meets(x, "envy-free")
            beaten = any(oracle.improves(y, x) for y in oracle.allocations)
            assert verdicts.pareto_optimal == (not beaten)
            assert not beaten or oracle.improves(bundles_in(verdicts.improvement), x)


@mixes(ENGINE_ONLY)
def test_redoing_parts_and_comparing_lazily_give_the_same_answers(kinds, monkeypatch):
    for name, value in {"_FEW_PAIRS": 0, "_FEW_AGENTS": 0, "_MOST_IDLE_PARTS": 2}.items():
        monkeypatch.setattr(search, name, value)
    for rows, terms, oracle, _ in cases(kinds, 2, "large"):
        if best := oracle.strongest():
            result = efx.allocate(rows, terms=terms)
            assert (result.fairness, result.epsilon, oracle.welfare(bundles_in(result))) == best


@mixes([("together", "copies", "shares"), ("chores", "forbid", "seats"), *ENGINE_ONLY])
def test_the_words_call_a_split_envy_free_or_not_efx_only_if_it_is(kinds):
    for rows, terms, oracle, random in cases(kinds, 2, "words"):
        if oracle.strongest() is None:
            continue
        paying = random.choice([Terms(), Terms(), Terms(cash=5), Terms(even_payments=True)])
        result = efx.allocate(rows, terms=terms + paying, explain=True, weak=random.random() < 0.2)
        x = bundles_in(result)
        for text in (describe_result(result, None, 100), efx.render_report(result)):
            assert paying or ("Fair (envy-free" in text) == oracle.meets(x, "envy-free")
            assert paying or result.weak or ("Not EFX" in text) != oracle.meets(x, "EFX")
