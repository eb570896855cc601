"""Which problems to search for what was asked, and which allocation to take."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

from efx.clock import Clock
from efx.model import Bundles, Instance
from efx.nash.welfare import score_of, share_of_bound
from efx.payments import is_payable, made_payable
from efx.problem import AllocationProblem, Goal, Notion
from efx.search.finish import hand_out_unwanted, polish
from efx.search.parts import Search
from efx.search.rounds import QUICK, USUAL

_POLISHING = 0.05, 1.0  # the share of a time limit, and the most seconds, kept for it


@dataclass(frozen=True)
class BestFound:
    """An allocation, and how it stands among those that meet the terms of `problem`.

    Attributes:
        problem: None where the bundles had to change hands for payments, and need not be EFX.
        gap: The most that its geometric mean falls short by. None where there is no bound.
        exists: Whether an allocation that is not partial meets the terms. None if not decided.
        envy_free_exists: The same for envy-free ones, if those were sought.
    """

    bundles: Bundles
    problem: AllocationProblem | None
    gap: Fraction | None = None
    exists: bool | None = None
    envy_free_exists: bool | None = None


def search_for(instance: Instance, goal: Goal, seed: int, clock: Clock) -> BestFound:
    """Search for the goal, with the usual effort or for as long as a time limit allows."""
    with clock.reserving(*_POLISHING):
        fair = chosen = _begun(goal.fair_problem(instance), goal, seed, clock)
        envy_free = None
        if goal.envy_free:
            envy_free = _seek_envy_free(fair, goal.envy_free_problem(instance), goal, seed, clock)
        if envy_free and envy_free.best.found:
            chosen = envy_free
        elif goal.payable:
            chosen = _seek_payable(fair, goal, seed, clock)
        else:
            _play_on(fair, goal, clock)
    if goal.payable and not chosen.best.found and (chosen is not fair):
        outcome = _passed_around(instance, fair, goal)
    else:
        outcome = _finished(instance, chosen, goal, clock)
    return replace(outcome, envy_free_exists=_exists(envy_free) if envy_free else None)


def quick_search_for(instance: Instance, goal: Goal, seed: int, clock: Clock) -> BestFound | None:
    """Play only the first round of what `search_for` would. None if it decides nothing."""
    if goal.envy_free:
        search = Search(goal.envy_free_problem(instance), seed, clock)
    else:
        search = _begun(goal.fair_problem(instance), goal, seed, clock)
    search.play_until(QUICK)
    if search.best.found:
        return _finished(instance, search, goal, clock, polished=False)
    return BestFound([], search.problem, exists=False) if search.best.exhausted else None


def _begun(problem: AllocationProblem, goal: Goal, seed: int, clock: Clock) -> Search:
    search = Search(problem, seed, clock)
    search.begin(goal.start or [[] for _ in problem.values])
    if search.best.found and problem.complete:
        clock.report("raising the Nash welfare", problem.values.shape[1])
    return search


def _play_on(search: Search, goal: Goal, clock: Clock) -> None:
    search.play_until(USUAL)
    # From a start there may be no complete allocation, so time alone is no reason to go on.
    if clock.limited and (search.best.found or goal.start is None):
        search.play_until(math.inf)


def _seek_envy_free(
    fair: Search, problem: AllocationProblem, goal: Goal, seed: int, clock: Clock
) -> Search:
    search = Search(problem, seed, clock)

    def learn_from_the_fair() -> None:
        search.offer(fair.bundles or [])
        if fair.best.ceiling is not None:
            search.best.bound(fair.best.ceiling)

    fair.play_until(QUICK)
    if not (fair.best.settled and problem.admits(fair.bundles or [])):
        search.play_until(QUICK)
    learn_from_the_fair()
    search.play_until(USUAL)
    if not search.best.found:
        fair.play_until(USUAL)
        learn_from_the_fair()
    _play_on(search, goal, clock)
    return search


def _seek_payable(fair: Search, goal: Goal, seed: int, clock: Clock) -> Search:
    """Return `fair` if it is proved best and payments can end its envy. Else search for such."""
    fair.play_until(USUAL)
    problem, bundles = fair.problem, fair.bundles or []
    if (fair.best.settled or clock.expired()) and is_payable(problem, bundles):
        return fair
    search = Search(replace(problem, accepts=is_payable), seed, clock)
    singles = [
        sorted(goods, key=lambda g: problem.values[i, g])[-1:] for i, goods in enumerate(bundles)
    ]
    for each in (bundles, singles)[: 1 if clock.expired() else 2]:
        search.offer(made_payable(problem, each))
    if fair.best.ceiling is not None:
        search.best.bound(fair.best.ceiling)
    _play_on(search, goal, clock)
    return search


def _passed_around(instance: Instance, fair: Search, goal: Goal) -> BestFound:
    """No fair allocation was found whose envy payments can end, so payments alone make it fair."""
    problem = replace(fair.problem, notion=Notion.NONE, accepts=is_payable)
    bundles = made_payable(problem, fair.bundles or [])
    while problem.wanted_only and (wishes := problem.wishes_with_room(bundles)).any():
        agent, good = divmod(int((problem.values * wishes).argmax()), wishes.shape[1])
        bundles[agent] = [*bundles[agent], good]
        bundles = made_payable(problem, bundles)
    if not goal.leave_unwanted:
        bundles = hand_out_unwanted(instance, problem, bundles)
    return BestFound(bundles, None)


def _finished(
    instance: Instance, search: Search, goal: Goal, clock: Clock, polished: bool = True
) -> BestFound:
    best, problem = search.best, search.problem
    if polished and not (goal.payable and problem.accepts is None and not goal.envy_free):
        polish(best, clock)
    bundles = search.bundles or []
    if not goal.leave_unwanted:
        accepts = is_payable if goal.payable else None
        bundles = hand_out_unwanted(instance, replace(problem, accepts=accepts), bundles)
    gap = None
    if best.ceiling is not None and _exists(search) is not False:
        gap = 1 - share_of_bound(score_of(problem.own(bundles)), best.ceiling)
    return BestFound(bundles, problem, gap, _exists(search))


def _exists(search: Search) -> bool | None:
    return search.best.found or (False if search.best.exhausted else None)
