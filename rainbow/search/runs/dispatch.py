"""Keeping a pool's workers busy with the cases of an agenda."""

from collections import deque
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from time import monotonic
from typing import Any

from rainbow.search.folder import CaseOutcome, Certificate
from rainbow.search.formulas.cases import Case, Cube
from rainbow.search.runs.agenda import Agenda, turn
from rainbow.search.runs.attempt import Method, Task, attempt, foresee
from rainbow.search.runs.pools import Pool
from rainbow.solvers import SOLVERS
from rainbow.solvers.cadical import SURVEY

_PATIENCE_SECONDS = 0.5


class Dispatcher:
    """When no case waits, idle workers start on the children that a slow case may come to have.

    Such work counts only once the case has split and the agenda hands out those very children.
    So the tree of cases is the same for any number of workers.
    """

    def __init__(
        self, agenda: Agenda, pool: Pool, method: Method, redone: dict[Case, Task], look_ahead: bool
    ) -> None:
        self._agenda, self._pool, self._method, self._redone = agenda, pool, method, redone
        self._look_ahead = look_ahead and method.solver in SOLVERS and method.budget > 2 * SURVEY
        self._busy: set[Future[Any]] = set()
        self._attempts: dict[Case, Future[tuple[CaseOutcome, Certificate | None]]] = {}
        self._due: list[Case] = []
        self._unsurveyed: dict[Case, float] = {}
        self._surveys: dict[Case, Future[tuple[Cube, ...]]] = {}
        self._foreseen: deque[Case] = deque()

    def fill(self) -> None:
        """Start what there is room for."""
        capacity = self._pool.capacity()
        while len(self._busy) < capacity and (case := self._agenda.take()):
            self._due.append(case)
            self._start(case)
        # The last place of the capacity is a queue, where a guess could hold up a real case.
        while self._look_ahead and len(self._busy) < capacity - 1 and self._guess():
            pass

    def results(self, seconds: float) -> Iterator[tuple[Case, CaseOutcome, Certificate | None]]:
        """Yield what finishes within `seconds`."""
        if not any(self._attempts[case].done() for case in self._due):
            wait(self._busy, min(seconds, _PATIENCE_SECONDS), FIRST_COMPLETED)
        self._busy = {future for future in self._busy if not future.done()}
        done = [case for case in self._due if self._attempts[case].done()]
        # An error ends the run, so what succeeded goes first.
        for case in sorted(done, key=lambda case: bool(self._attempts[case].exception())):
            self._due.remove(case)
            outcome, certificate = self._attempts.pop(case).result()
            self._settle(case, outcome)
            yield case, outcome, certificate

    def _start(self, case: Case) -> None:
        if case not in self._attempts:
            task = self._redone.get(case) or Task(case, self._method)
            self._attempts[case] = self._pool.submit(attempt, task)
            self._busy.add(self._attempts[case])
            if task.earlier is None:
                self._unsurveyed[case] = monotonic()

    def _guess(self) -> bool:
        """Start a foreseen child, or else foresee some. False if there is nothing to start."""
        for case, survey in list(self._surveys.items()):
            if survey.done():
                self._foreseen += sorted(case.children(self._surveys.pop(case).result()), key=turn)
        if self._foreseen:
            self._start(self._foreseen.popleft())
            return True
        for case, since in self._unsurveyed.items():
            if monotonic() - since > _PATIENCE_SECONDS and not self._attempts[case].done():
                del self._unsurveyed[case]
                self._surveys[case] = self._pool.submit(foresee, Task(case, self._method))
                self._busy.add(self._surveys[case])
                return True
        return False

    def _settle(self, parent: Case, outcome: CaseOutcome) -> None:
        """Forget the guesses that the outcome has overtaken."""

        def below(case: Case) -> bool:
            return case.path[: len(parent.path)] == parent.path

        self._unsurveyed.pop(parent, None)
        self._surveys.pop(parent, None)
        self._foreseen = deque(case for case in self._foreseen if not below(case))
        if outcome.status != "split":
            for guesses in (self._attempts, self._unsurveyed, self._surveys):
                for case in list(filter(below, guesses)):
                    del guesses[case]
