"""What unit propagation alone shows. It guides a search, and no answer rests on it."""

from collections import deque
from collections.abc import Iterable, Sequence

from rainbow.solvers.cadical import LEAVE_SIGNALS
from rainbow.solvers.formula import Clause, Formula


def cubes(formula: Formula, choices: Sequence[Clause], wanted: int) -> list[Clause]:
    """About `wanted` conjunctions that survive unit propagation.

    Each takes one literal from the first few `choices` that leave a choice.
    """
    from pysat.solvers import Minisat22
    from pysolvers import minisat22_propagate

    def survives(*cube: int) -> bool:
        return bool(minisat22_propagate(solver.minisat, cube, 0, LEAVE_SIGNALS)[0])

    growing: deque[tuple[Clause, int]] = deque([((), 0)])
    complete: list[Clause] = []
    with Minisat22() as solver:
        for clause in formula.cnf():
            solver.add_clause(clause)
        while growing and len(growing) + len(complete) < wanted:
            cube, position = growing.popleft()
            if position == len(choices):
                complete.append(cube)
                continue
            viable = [x for x in choices[position] if survives(*cube, x)]
            if len(viable) == 1:
                growing.appendleft(((*cube, *viable), position + 1))
            else:
                growing.extend(((*cube, x), position + 1) for x in viable)
    return complete + [cube for cube, _ in growing]


def refutes(clauses: Iterable[Clause]) -> bool:
    """Whether propagation finds a conflict."""
    from pysat.solvers import Minisat22

    with Minisat22() as solver:
        return not all(solver.add_clause(clause, no_return=False) for clause in clauses)
