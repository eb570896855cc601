"""Two ways to find the cycle of sources that U₃ needs, once U₁ and U₂ do not apply."""

from collections.abc import Iterator

import numpy as np

from efx.charity.champions import Champions
from efx.charity.envy_graph import Forest
from efx.charity.rules import SourceCycle
from efx.charity.state import PartialAllocation

# Deciding whether U₃ applies at all means finding a rainbow cycle in any graph, which is hard.
_BACKTRACKING_STEPS = 20_000


def cut_source_cycle(rainbow_cycle: list[tuple[int, int]]) -> SourceCycle:
    """Lemma 14: cut a cycle of distinct sources, perhaps just one, from a rainbow cycle."""
    walk: dict[int, int] = {}
    source = rainbow_cycle[0][1]
    for good, champions_source in reversed(rainbow_cycle):
        walk[source] = good
        source = champions_source
        if source in walk:
            break
    return _closed_part(walk, source)


def walk_to_source_cycle(
    state: PartialAllocation, forest: Forest, champions: Champions
) -> SourceCycle | None:
    """Go from source to champion's source, each time with a new good, until the walk closes.

    With as many pool goods as sources it closes without a step back. With fewer it backtracks,
    for a bounded number of steps.
    """
    pool = state.pool()
    steps_left = _BACKTRACKING_STEPS + len(forest.roots)

    def favourites(source: int) -> Iterator[int]:
        return map(int, pool[np.argsort(-state.values[source, pool], kind="stable")])

    for first in forest.roots.tolist():
        walk: dict[int, int] = {}
        used: set[int] = set()
        stack = [(first, favourites(first))]
        while stack and steps_left:
            steps_left -= 1
            source, options = stack[-1]
            used.discard(walk.pop(source, -1))
            good = next((good for good in options if good not in used), None)
            if good is None:
                stack.pop()
                continue
            walk[source] = good
            used.add(good)
            following = int(forest.source[champions.of(source, good).agent])
            if following in walk:
                return _closed_part(walk, following)
            stack.append((following, favourites(following)))
    return None


def _closed_part(walk: dict[int, int], repeated: int) -> SourceCycle:
    return list(walk.items())[list(walk).index(repeated) :]
