"""Each option of `allocate` against brute force."""

from contextlib import contextmanager
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from efx import allocate
from efx.search import rounds
from tests.efx.limited_brute_force import (
    bundles_in,
    limited_worlds,
    one_each_worlds,
    plain_worlds,
    worlds,
)

EXAMPLES = settings(max_examples=80)


@contextmanager
def as_if_large(pretend):
    """Small instances are settled good by good, which would leave the other searches untried."""
    with pytest.MonkeyPatch.context() as patch:
        if pretend:
            patch.setattr(rounds.Rounds, "_search_by_goods", lambda *_: None)
            patch.setattr(rounds, "_TINY", 0)
        yield


def run(world, large=False, **options):
    with as_if_large(large):
        result = allocate(world.instance, **options)
    assert world.keeps_limits(bundles_in(result))
    return result, bundles_in(result)


@EXAMPLES
@given(plain_worlds())
def test_the_search_over_bundles_alone_proves_the_best_complete_efx(world):
    result, bundles = run(world, large=True)
    assert world.is_complete(bundles) and world.is_efx(bundles)
    assert world.welfare(bundles) == world.best(world.is_complete, world.is_efx)
    assert result.proved_best


@EXAMPLES
@given(limited_worlds().filter(lambda world: world.instance.limits), st.booleans())
def test_limits_are_kept_by_the_best_efx_allocation(world, large):
    result, bundles = run(world, large)
    assert world.is_efx(bundles)
    assert world.welfare(bundles) == world.best(world.is_efx)
    assert result.proved_best and not result.no_complete_efx


@EXAMPLES
@given(worlds(), st.booleans(), st.booleans())
def test_prefer_gives_the_best_envy_free_allocation_or_proves_that_there_is_none(
    world, weak, large
):
    result, bundles = run(world, large, prefer="envy-free", weak=weak)
    gives_all = world.wastes_nothing if weak or world.instance.limits else world.is_complete
    best = world.best(gives_all, world.is_envy_free)
    assert result.envy_free_exists == (best is not None)
    if best is None:
        assert world.welfare(bundles) == world.welfare(run(world, weak=weak)[1])
        assert world.is_efx(bundles, weak)
    else:
        assert world.is_envy_free(bundles) and gives_all(bundles)
        assert (world.welfare(bundles), result.proved_best) == (best, True)


@EXAMPLES
@given(worlds(), st.booleans())
def test_weak_gives_the_best_weak_efx_allocation_that_wastes_nothing(world, large):
    result, bundles = run(world, large, weak=True)
    best = world.best(world.wastes_nothing, world.is_weak_efx)
    assert world.is_weak_efx(bundles)
    assert result.proved_best == world.wastes_nothing(bundles) == (best is not None)
    assert best in (None, world.welfare(bundles))
    assert result.complete or world.instance.limits


@EXAMPLES
@given(worlds(), st.booleans())
def test_leave_unwanted_leaves_what_nobody_values_and_costs_nothing(world, weak):
    result, bundles = run(world, weak=weak, leave_unwanted=True)
    unwanted = [g for g in world.goods if not any(world.value(i, g) for i in world.agents)]
    assert set(unwanted) <= set(result.unallocated)
    assert world.instance.limits or result.unallocated == unwanted
    assert world.is_efx(bundles, weak)
    assert world.welfare(bundles) == world.welfare(run(world, weak=weak)[1])


@EXAMPLES
@given(worlds(), st.booleans(), st.sampled_from(["welfare", "envy-free"]), st.booleans())
def test_payments_are_whole_cents_that_cancel_and_end_all_envy(world, weak, prefer, large):
    result, bundles = run(world, large, payments=True, weak=weak, prefer=prefer)
    payments = result.payments
    assert sum(payments.values()) == 0
    assert all((amount * 100).denominator == 1 for amount in payments.values())
    assert world.envy_after(bundles, payments) <= Fraction(1, 100)
    assert not (world.is_envy_free(bundles) and any(payments.values()))
    assert result.complete or world.instance.limits
    if result.fairness != "envy-free with payments":
        assert world.is_efx(bundles, weak)
    if result.proved_best and result.fairness != "envy-free":
        gives_all = (
            [world.wastes_nothing] if weak else [world.is_complete] * (not world.instance.limits)
        )
        fair = world.is_weak_efx if weak else world.is_efx
        assert world.welfare(bundles) == world.best(*gives_all, fair, world.is_payable)


@EXAMPLES
@given(worlds(), st.booleans(), st.sampled_from(["welfare", "envy-free"]), st.data())
def test_no_option_lowers_anyone_below_the_start(world, weak, prefer, data):
    start = data.draw(st.sampled_from([x for x in world.allocations if world.is_efx(x, weak)]))
    _, bundles = run(world, start=dict(enumerate(start)), weak=weak, prefer=prefer)
    assert world.values(bundles) == world.values(start) or world.improves(bundles, start)


@EXAMPLES
@given(one_each_worlds())
def test_one_good_each_without_envy_is_decided_by_matching_alone(world):
    with pytest.MonkeyPatch.context() as patch:
        for name in ("search_bundles", "search_limited"):
            patch.setattr(rounds, name, lambda *_: None)
        result, bundles = run(world, large=True, prefer="envy-free")
    best = world.best(world.wastes_nothing, world.is_envy_free)
    assert result.envy_free_exists == (best is not None)
    assert best in (None, world.welfare(bundles))
