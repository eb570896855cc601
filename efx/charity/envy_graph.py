"""The envy graph: its sources, its cycles, and a spanning forest."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from efx.charity.state import EMPTY, PartialAllocation

_ROOT = -1


def sources(state: PartialAllocation) -> NDArray[np.intp]:
    """Return the agents whom nobody envies."""
    is_source = np.ones(state.n, dtype=bool)
    is_source[state.holder[state.enviers > 0]] = False
    return np.flatnonzero(is_source)


def eliminate_envy_cycles(state: PartialAllocation) -> Iterator[list[int]]:
    """Lemma 6: pass bundles along envy cycles until there is none, and yield each when done.

    A depth-first search sets aside each agent who envies only bundles already set aside. Values
    only rise, so no later exchange can put her on a cycle.
    """
    active = state.holder != EMPTY
    for first in np.flatnonzero(active).tolist():
        path: dict[int, None] = {}
        while active[first]:
            slot = next(reversed(path), first)
            path[slot] = None
            agent = state.holder[slot]
            envied = (state.envy[:, agent] & active).nonzero()[0]
            if not len(envied):
                active[slot] = False
                path.popitem()
                continue
            favourite = int(envied[state.worth[envied, agent].argmax()])
            if favourite not in path:
                path[favourite] = None
                continue
            cycle: list[int] = []
            while favourite in path:
                cycle.append(int(state.holder[path.popitem()[0]]))
            state.reassign({agent: cycle[k - 1] for k, agent in enumerate(cycle)}, {})
            yield cycle


class Forest:
    """A spanning forest of an acyclic envy graph, rooted at its sources.

    `source[a]` is the paper's s(a). Paths in different trees never meet, as U₃ needs; paths from
    "any source" might.
    """

    def __init__(self, state: PartialAllocation) -> None:
        self.roots = frontier = sources(state)
        self.source = np.arange(state.n)
        self._parent = np.full(state.n, _ROOT)
        unreached = np.flatnonzero(state.enviers)
        while len(unreached) and len(frontier):
            edges = state.envy[np.ix_(unreached, frontier)]
            reached = edges.any(axis=1)
            parents = frontier[edges[reached].argmax(axis=1)]
            frontier, unreached = state.holder[unreached[reached]], unreached[~reached]
            self._parent[frontier] = parents
            self.source[frontier] = self.source[parents]

    def path_to(self, agent: int) -> list[int]:
        """Return the path from s(agent) to the agent, on which each envies the next."""
        path = [agent]
        while self._parent[path[-1]] != _ROOT:
            path.append(int(self._parent[path[-1]]))
        return path[::-1]
