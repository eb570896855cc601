"""The exact search over bundles.

Put any prices of at least 0 on the goods. An allocation gains at most the price of all the seats
plus each agent's profit. So in one that comes within a margin of that bound, every bundle is within
the same margin of its agent's best buy. Those bundles are listed, and `Cover` tries their
combinations. The margin grows until it reaches down to the best allocation known.
"""

from contextlib import suppress

from efx.clock import Effort, OutOfEffortError
from efx.model import Bundles
from efx.nash.welfare import Score
from efx.search.best import Best
from efx.search.bundles.cover import Cover
from efx.search.bundles.gains import Gain
from efx.search.bundles.listing import BundleLister, most_bundles
from efx.search.bundles.logs import ONE, doublings_above, exp_above, log_below
from efx.search.bundles.prices import find_prices

MOST_AGENTS = 200
_MOST_BONUS = 2**50  # so that sums over all agents fit in 64 bits
_FIRST_MARGIN = ONE >> 9


def search_bundles(best: Best, effort: Effort) -> None:
    """Improve `best`, and lower its ceiling, until it is settled or the effort is spent."""
    problem = best.problem
    # More than any product, so that serving one more agent outweighs it.
    bonus = doublings_above(sum(int(row.sum()).bit_length() for row in problem.values) + 1)
    if len(problem.values) <= MOST_AGENTS and bonus <= _MOST_BONUS:
        with suppress(OutOfEffortError):
            _search(best, bonus, effort)


def _search(best: Best, bonus: int, effort: Effort) -> None:
    problem, floors = best.problem, _floors(best)
    if any(map(int.__gt__, floors, problem.best_holdings())):
        best.exhaust()
        return
    served = int(problem.needy.sum()) if best.ceiling is None else best.ceiling.served

    def to_beat() -> int:
        return best.score.served * bonus + log_below(best.score.product + 1) if best.found else 0

    def visit(bundles: Bundles) -> int:
        best.offer(bundles)
        return to_beat()

    def rule_out(gain: int) -> None:
        """Record that no allocation but the best known gains more than this."""
        ceiling = Score(served, exp_above(gain - served * bonus))
        best.bound(max(ceiling, best.score) if best.found else ceiling)
        if gain < to_beat():
            best.exhaust()

    gains = [Gain(row, floor, bonus) for row, floor in zip(problem.values, floors, strict=True)]
    prices, centres = find_prices(problem, gains, effort)
    listers = [BundleLister(problem, i, gain, centres[i], prices) for i, gain in enumerate(gains)]
    money = sum(map(int.__mul__, prices.tolist(), problem.seats.tolist()))
    rule_out(money + sum(lister.top for lister in listers))
    for lister in listers:
        if best.settled:
            return
        lister.lower_top(effort)
    bound = money + sum(lister.top for lister in listers)
    rule_out(bound)
    margin, listed = _FIRST_MARGIN, 0
    while not best.settled:
        margin = min(margin, bound - to_beat())
        listings = []
        for lister in listers:
            listings.append(lister.within(margin, effort))
            if (count := sum(len(listing.gains) for listing in listings)) > most_bundles(
                len(prices)
            ):
                return
        Cover(problem, listings, bound - margin, visit, effort).search(prices)
        rule_out(bound - margin - 1)
        margin, listed = margin * (2 if count > max(1.5 * listed, 500) else 4), count


def _floors(best: Best) -> list[int]:
    """Return what each agent must get in any allocation that is better than the best known."""
    needy = best.problem.needy.tolist()
    everyone = best.found and best.score.served == sum(needy)
    pairs = zip(best.problem.least_values(), needy, strict=True)
    return [max(least, int(everyone and is_needy)) for least, is_needy in pairs]
