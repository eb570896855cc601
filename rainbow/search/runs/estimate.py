"""The work that a search has left, from the cases that it has finished.

The finished cases at each depth stand for all at that depth. With the sample that the agenda
takes first, this is stochastic enumeration (Rubinstein, 2013).
"""

from collections import Counter, defaultdict
from dataclasses import dataclass
from math import exp, sqrt


@dataclass(frozen=True)
class WorkEstimate:
    seconds: float
    range: tuple[float, float]
    """Two standard errors either way, as a factor. It cannot see a tail that no case has shown."""


class CaseCounts:
    """The cases of a search, counted by depth."""

    def __init__(self) -> None:
        self.open: Counter[int] = Counter()
        self._levels: dict[int, _Level] = defaultdict(_Level)

    def record(self, depth: int, seconds: float, children: int) -> None:
        self.open[depth] -= 1
        self.open[depth + 1] += children
        self._levels[depth].add(seconds, children)

    @property
    def done(self) -> int:
        return sum(level.count for level in self._levels.values())

    @property
    def seconds(self) -> float:
        return sum(level.seconds for level in self._levels.values())

    def estimate(self) -> WorkEstimate:
        """The time for all open cases and their offspring, to one below the depth reached."""
        depths = sorted(self._levels)
        coming, born = {}, 0.0
        for depth in depths:
            level = self._levels[depth]
            coming[depth] = self.open[depth] + born
            born = coming[depth] * level.children / level.count
        total = variance = subtree = 0.0
        if depths:
            # No case has finished one level down. The level above stands in, give or take half.
            deepest = self._levels[depths[-1]]
            subtree = deepest.seconds / deepest.count
            total = (self.open[depths[-1] + 1] + born) * subtree
            variance = (total / 2) ** 2
        for depth in reversed(depths):
            level, cases = self._levels[depth], coming[depth]
            total += cases * level.seconds / level.count
            subtree, spread = level.cost(subtree)
            variance += spread * (cases + cases**2 / level.count)
        factor = exp(2 * sqrt(variance) / total) if total else 1.0
        return WorkEstimate(total, (total / factor, total * factor))


@dataclass
class _Level:
    """Sums over the finished cases at one depth, so that an estimate costs nothing."""

    count: int = 0
    seconds: float = 0.0
    children: int = 0
    seconds_squared: float = 0.0
    children_squared: int = 0
    products: float = 0.0

    def add(self, seconds: float, children: int) -> None:
        self.count += 1
        self.seconds += seconds
        self.children += children
        self.seconds_squared += seconds**2
        self.children_squared += children**2
        self.products += seconds * children

    def cost(self, child: float) -> tuple[float, float]:
        """The mean and variance of a case's time with its subtree, if a child's takes `child`."""
        mean = (self.seconds + child * self.children) / self.count
        squares = self.seconds_squared + child * (2 * self.products + child * self.children_squared)
        return mean, max(0.0, squares - self.count * mean**2) / max(1, self.count - 1)
