"""A run's time limit, its reports of progress, and effort that is counted in steps."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic

from efx.result import Progress

_SECONDS_BETWEEN_REPORTS = 0.1
_SECONDS_OF_GRACE = 0.5


class Clock:
    """Tells the algorithms when to stop, and remembers whether it ever did."""

    def __init__(
        self,
        time_limit: float | None = None,
        progress: Callable[[Progress], None] | None = None,
        goods: int = 0,
        stop: Callable[[], bool] | None = None,
    ) -> None:
        self._deadline = math.inf if time_limit is None else monotonic() + time_limit
        self._progress, self._stop = progress, stop
        self._last = Progress("", 0, goods)
        self._next_report = 0.0
        self._stopped = False
        self.limited = self._deadline < math.inf
        self.timed_out = False

    def expired(self) -> bool:
        """Return whether time is up. Ask only where a yes would cut work short."""
        self._stopped = self._stopped or (self._stop is not None and self._stop())
        expired = self._stopped or monotonic() >= self._deadline
        self.timed_out |= expired
        return expired

    def seconds_left(self) -> float:
        return max(self._deadline - monotonic(), 0)

    def allows(self, seconds: float) -> bool:
        """Return whether a step that cannot be cut short would end in time, or else expire."""
        if seconds > self.seconds_left() + _SECONDS_OF_GRACE:
            self._deadline = monotonic()
        return not self.expired()

    @contextmanager
    def reserving(self, share: float, most: float) -> Iterator[None]:
        """Keep a share of the time left, but at most `most` seconds, for what follows the block."""
        deadline = self._deadline
        self._deadline -= min(self.seconds_left() * share, most) if share else 0
        try:
            yield
        finally:
            self._deadline = deadline

    def report(self, stage: str, allocated: int | None = None) -> None:
        """Report a new stage or a newly complete allocation at once, and the rest now and then."""
        if self._progress is None:
            return
        last, now = self._last, monotonic()
        allocated = max(last.allocated, allocated or 0)  # a part counts only its own goods
        completed = last.allocated < allocated == last.goods
        if stage != last.stage or completed or now >= self._next_report:
            self._next_report = now + _SECONDS_BETWEEN_REPORTS
            self._last = Progress(stage, allocated, last.goods)
            self._progress(self._last)


class OutOfEffortError(Exception):
    """A search has used up its steps, or the time."""


class Effort:
    """Steps that a search may take. Each is very roughly a microsecond, but no clock counts it."""

    def __init__(self, steps: float, clock: Clock, stage: str) -> None:
        self.left, self.clock, self.stage = steps, clock, stage

    def spend(self, steps: float) -> None:
        self.left -= steps
        self.clock.report(self.stage)
        if self.left < 0 or self.clock.expired():
            raise OutOfEffortError
