"""The state of a search: which cases are open, and what the finished ones said."""

from __future__ import annotations

import heapq
import zlib
from typing import TYPE_CHECKING

from rainbow.errors import RainbowError
from rainbow.search.answers import graph_of, labels_of, witness_fault
from rainbow.search.folder import CaseOutcome
from rainbow.search.formulas.cases import Case, first_cases
from rainbow.search.formulas.problem import Problem
from rainbow.search.runs.estimate import CaseCounts
from rainbow.search.runs.results import SearchResult

if TYPE_CHECKING:
    from rainbow.graph import PartiteDigraph

_Turn = tuple[int, int, tuple[int, ...]]

_SAMPLE = 24


def turn(case: Case) -> _Turn:
    """Level by level, shuffled so that any start of a level is a fair sample of it."""
    return len(case.path), zlib.crc32(case.name.encode()) if case.path[1:] else 0, case.path


class Agenda:
    """Hands out cases in a fixed order: a sample from top to bottom, and then all others in turn.

    The sample holds the first cases, and at each depth some children of those sampled above.
    The witness of the earliest case wins, so the answer does not depend on the number of workers.
    """

    def __init__(self, problem: Problem, encoding: int, sample_only: bool = False) -> None:
        self.problem = problem
        self._sample_only = sample_only
        self._witnesses: dict[_Turn, PartiteDigraph] = {}
        self._waiting: dict[_Turn, Case] = {}
        self._queue: list[_Turn] = []
        self._taken: set[_Turn] = set()
        self._children: dict[_Turn, list[_Turn]] = {}
        self._counts = CaseCounts()
        self._level = self._add(first_cases(problem, encoding))
        self._sampled = set(self._level)
        self._counts.open[1] = len(self._level)

    def take(self) -> Case | None:
        """The next case that can still matter. It stays open until its outcome is recorded."""
        upcoming = self._upcoming()
        if upcoming is None or not self._matters(upcoming):
            return None
        self._taken.add(upcoming)
        return self._waiting.pop(upcoming)

    def record(self, case: Case, outcome: CaseOutcome) -> None:
        """Close an open case, taken or not."""
        place = turn(case)
        if outcome.status == "found":
            graph = graph_of(self.problem, outcome.edges)
            if fault := witness_fault(self.problem, graph):
                raise RainbowError(f"the graph from case {case.name} is no witness: {fault}")
            self._witnesses[place] = graph
        children = case.children(outcome.cubes) if outcome.status == "split" else []
        self._waiting.pop(place, None)
        self._taken.discard(place)
        self._children[place] = self._add(children)
        self._counts.record(len(case.path), outcome.seconds, len(children))
        while self._level and all(member in self._children for member in self._level):
            offspring = (child for member in self._level for child in self._children[member])
            self._level = heapq.nsmallest(_SAMPLE, offspring)
            self._sampled.update(self._level)

    @property
    def witness(self) -> PartiteDigraph | None:
        return self._witnesses[min(self._witnesses, key=self._rank)] if self._witnesses else None

    @property
    def finished(self) -> bool:
        return not any(place and self._matters(place) for place in [self._upcoming(), *self._taken])

    def result(self) -> SearchResult:
        counts, open_cases = self._counts, self._counts.open.total()
        settled = bool(self._witnesses) or not open_cases
        left = counts.estimate()
        known = not settled and not self._level
        share = counts.seconds / (counts.seconds + left.seconds) if known and left.seconds else 0.0
        return SearchResult(
            "found" if self._witnesses else "none" if settled else "unknown",
            self.witness,
            **self.problem.keywords(),
            labels=None if self.witness is None else labels_of(self.problem, self.witness),
            cases_done=counts.done,
            cases_open=open_cases,
            share_settled=1.0 if settled else share,
            seconds=counts.seconds,
            seconds_left=0.0 if settled else left.seconds if known else None,
            seconds_left_range=(0.0, 0.0) if settled else left.range if known else None,
        )

    def _add(self, cases: list[Case]) -> list[_Turn]:
        added = {turn(case): case for case in cases}
        self._waiting |= added
        for place in added:
            heapq.heappush(self._queue, place)
        return list(added)

    def _upcoming(self) -> _Turn | None:
        while self._queue and self._queue[0] not in self._waiting:
            heapq.heappop(self._queue)
        sampled = (place for place in self._level if place in self._waiting)
        return next(sampled, self._queue[0] if self._queue else None)

    def _rank(self, place: _Turn) -> tuple[bool, _Turn]:
        return place not in self._sampled, place

    def _matters(self, place: _Turn) -> bool:
        if self._sample_only and place not in self._sampled:
            return False
        return all(self._rank(place) < self._rank(found) for found in self._witnesses)
