"""Local search over complete allocations: repair envy, then raise the Nash welfare."""

from collections.abc import Iterator

from numpy.random import Generator

from efx.clock import Clock
from efx.model import Owners
from efx.problem import AllocationProblem
from efx.search.swaps.exchanges import BASE_WEIGHT, Exchanges

_WEIGHT_GROWTH = 2.0
_WEIGHT_MEMORY = 0.5
_HEAVIEST = 1e9


def better_allocations(
    problem: AllocationProblem, first: Owners, random: Generator, clock: Clock
) -> Iterator[Owners]:
    """Yield allocations that look fair in floating point, each of higher welfare than the last.

    While a pair is treated unfairly, one of the two makes her best exchange; if she has none,
    that pair's penalty grows until she has. Once all is fair, agents take turns to gain welfare.
    When nobody can, a random exchange shakes the best allocation so far.

    Effort is counted in steps: so many to reach a first result, and so many after that.
    """
    n, m = problem.values.shape
    state = Exchanges(problem, first, random)
    steps_left = min(100 * n + 2 * m, 2000 + 4 * n)
    improve_steps = min(2 * n * m, 1500) * 400**2 // (400**2 + n**2)
    waiting = dict.fromkeys(random.permutation(n).tolist())
    best: tuple[tuple[int, float], Owners] | None = None
    changed: tuple[int, ...] | None
    while True:
        violations = state.violations()
        if not len(violations) and (best is None or state.welfare() > best[0]):
            steps_left = improve_steps if best is None else steps_left
            best = state.welfare(), state.owners()
            yield best[1]
        if steps_left <= 0 or clock.expired():
            return
        steps_left -= 1
        clock.report("raising the Nash welfare")
        if len(violations):
            envied, envier = divmod(int(violations[random.integers(len(violations))]), n)
            changed = state.improve(envier if envied == n or random.random() < 0.5 else envied)
            if changed is None:
                weight = state.weights[envied, envier] * _WEIGHT_GROWTH
                state.weights[envied, envier] = weight
                if weight > _HEAVIEST:
                    state.weights[:] = BASE_WEIGHT
                    changed = state.random_swap()
        elif waiting:
            agent = next(iter(waiting))
            del waiting[agent]
            changed = state.improve(agent)
        else:
            state.restore(best[1] if best else state.owners())
            state.weights[:] = BASE_WEIGHT + (state.weights - BASE_WEIGHT) * _WEIGHT_MEMORY
            changed = (*state.random_swap(), *state.random_swap())
        waiting.update(dict.fromkeys(changed or ()))
