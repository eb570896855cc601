"""Prices from the problem with divisible goods. Any prices give a true bound, so floats will do."""

from typing import Any

import numpy as np

from efx.clock import Effort
from efx.nash.welfare import Floats
from efx.problem import AllocationProblem
from efx.search.bundles.gains import Gain
from efx.search.bundles.logs import ONE, Fixed

_ROUNDS = 12
_CLOSE_ENOUGH = 2e-5
_FIRST_LINES = (0, 12, 15, 29, 32)


def highest_price(problem: AllocationProblem) -> int:
    """Below this, no sum of prices over all agents and goods overflows."""
    return 2**59 // max(problem.values.size, 1)


def find_prices(
    problem: AllocationProblem, gains: list[Gain], effort: Effort
) -> tuple[Fixed, list[float]]:
    """Return each good's price, and the units near which each agent's bundle is likely to lie.

    The linear program bounds each gain by a few of its lines, and adds those that it breaks.
    """
    from ortools.linear_solver.pywraplp import Solver

    n, m = problem.values.shape
    solver = Solver.CreateSolver("GLOP")
    solver.SetSolverSpecificParametersAsString(
        f"use_preprocessing: false use_dual_simplex: true max_number_of_iterations: {50 * (n + m)}"
    )
    supplies = [solver.Constraint(-solver.infinity(), int(seats)) for seats in problem.seats]
    buyers = []
    for gain, capacity in zip(gains, problem.capacities.tolist(), strict=True):
        effort.spend(300 + 12 * m)
        buyers.append(
            _Buyer(solver, gain, capacity, supplies, min(problem.seats.sum() / n, capacity))
        )
    solver.Objective().SetMaximization()
    prices = np.zeros(m)
    for _ in range(_ROUNDS):
        effort.spend(n * (150 + m * (3 + n // 8)))
        if solver.Solve() != Solver.OPTIMAL:
            break
        prices = np.array([supply.dual_value() for supply in supplies])
        # A change to the program voids its solution, so all of that is read first.
        broken = [(buyer, line) for buyer in buyers if (line := buyer.broken_line())]
        if not broken:
            break
        for buyer, line in broken:
            buyer.add_line(*line)
    return np.clip(prices * ONE, 0, highest_price(problem)).astype(np.int64), [
        b.centre for b in buyers
    ]


class _Buyer:
    """One agent in the program: the part that she gets of each good, and how far she is served."""

    def __init__(
        self, solver: Any, gain: Gain, capacity: int, supplies: list[Any], size: float
    ) -> None:
        self._solver, self._gain, self._goods = solver, gain, np.flatnonzero(gain.units)
        self._parts = [solver.NumVar(0, 1, "") for _ in self._goods]
        self._served = solver.NumVar(int(gain.floor > 0), 1, "")
        self._level = solver.NumVar(-solver.infinity(), solver.infinity(), "")
        solver.Objective().SetCoefficient(self._level, 1)
        room, least = solver.Constraint(-solver.infinity(), 0), solver.Constraint(0, len(supplies))
        room.SetCoefficient(self._served, -capacity)
        least.SetCoefficient(self._served, -int(gain.floor == 0))
        for good, part in zip(self._goods.tolist(), self._parts, strict=True):
            for constraint in (supplies[good], room, least):
                constraint.SetCoefficient(part, 1)
        self.centre = float(np.sort(gain.units)[::-1][: max(round(size), 1)].sum())
        lines = gain.lines(self.centre)
        for t in _FIRST_LINES:
            self.add_line(lines.constants[t] / ONE, lines.slopes[t, self._goods] / ONE)

    def add_line(self, constant: float, slopes: Floats) -> None:
        line = self._solver.Constraint(0, self._solver.infinity())
        line.SetCoefficient(self._level, -1)
        line.SetCoefficient(self._served, float(constant))
        for part, slope in zip(self._parts, slopes.tolist(), strict=True):
            line.SetCoefficient(part, slope)

    def broken_line(self) -> tuple[float, Floats] | None:
        """Move the centre to the line that the solution breaks most, and return that line."""
        parts = np.array([part.solution_value() for part in self._parts])
        lines = self._gain.lines(self.centre)
        constants, slopes = lines.constants / ONE, lines.slopes[:, self._goods] / ONE
        heights = constants * self._served.solution_value() + (slopes * parts).sum(axis=1)
        t = heights.argmin()
        self.centre = float(lines.touching[t])
        holds = heights[t] > self._level.solution_value() - _CLOSE_ENOUGH
        return None if holds else (constants[t], slopes[t])
