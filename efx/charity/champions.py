"""Champions: the paper's most envious agents, with their witnesses."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from efx.charity.state import PartialAllocation


class Champion(NamedTuple):
    """`agent` heavily envies the goods `witness`, and nobody strongly envies them."""

    agent: int
    witness: list[int]


def find_champion(state: PartialAllocation, goods: list[int]) -> Champion:
    """Observation 7: return a most-envious-agent-witness pair for heavily envied goods.

    A good is dropped whenever somebody heavily envies the rest. One pass is enough: a good that
    cannot be dropped from a set cannot be dropped from a subset. Earlier goods are tried first.
    """
    surplus = state.by_good[goods].sum(axis=0) - state.tolerated
    envious = np.flatnonzero(surplus > 0)
    surplus = surplus[envious]
    witness = []
    for good in goods:
        without = surplus - state.by_good[good, envious]
        still = without > 0
        if still.any():
            envious, surplus = envious[still], without[still]
        else:
            witness.append(good)
    # Any of them will do. The one who gains the largest share makes for the fewest steps.
    shares = surplus / (surplus + state.tolerated[envious])
    return Champion(int(envious[shares.argmax()]), witness)


class Champions:
    """The champion of X_s ∪ g for each source s and pool good g, found when first asked for.

    Where U₁ does not apply, each of those sets has one.
    """

    def __init__(self, state: PartialAllocation) -> None:
        self._state = state
        self._known: dict[tuple[int, int], Champion] = {}

    def exist(self, source: int, goods: list[int]) -> NDArray[np.bool_]:
        """For each of the goods g, whether anyone heavily envies X_s ∪ g."""
        state = self._state
        room = state.tolerated - state.by_good[state.bundle(source)].sum(axis=0)
        return np.asarray((state.by_good[goods] > room).any(axis=1))

    def of(self, source: int, good: int) -> Champion:
        if (source, good) not in self._known:
            goods = [*sorted(self._state.bundle(source)), good]
            self._known[source, good] = find_champion(self._state, goods)
        return self._known[source, good]
