"""The formulas of a search as DIMACS, for other solvers."""

from rainbow.search.formulas.breaking import case_formula
from rainbow.search.formulas.cases import Case
from rainbow.search.formulas.encoding import encode
from rainbow.search.formulas.problem import Problem
from rainbow.solvers.formula import Formula

_BROKEN = "symmetry is broken, so added clauses may give a false UNSAT (see --no-symmetry-breaking)"


def case_dimacs(case: Case) -> str:
    """The formula that the search solves, which admits only some relabellings of a witness."""
    scope = "all cases" if case.profile is None else f"case {case.name}"
    return _commented(case.problem, case_formula(case), f"{scope}; {_BROKEN}")


def unbroken_dimacs(problem: Problem) -> str:
    """The formula that admits every witness in normal form."""
    return _commented(problem, encode(problem).formula, "all cases; no symmetry is broken")


def _commented(problem: Problem, formula: Formula, scope: str) -> str:
    names = [f"{i} {x}" for i, size in enumerate(problem.sizes) for x in range(size)]
    return formula.dimacs(
        [
            f"rainbow-dimacs version 1: {problem}; {scope}",
            "edge V I X J Y: variable V is the edge from vertex X of part I to vertex Y of part J",
            *(f"edge {x} {names[u]} {names[w]}" for (u, w), x in encode(problem).edge.items()),
        ]
    )
