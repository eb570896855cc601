from itertools import permutations, product

import pytest
from ortools.sat.python import cp_model

from rainbow import InputError, PartiteDigraph, at_most, check_witness, witness_model


class Collector(cp_model.CpSolverSolutionCallback):
    def __init__(self, model):
        super().__init__()
        self.model, self.graphs = model, []

    def on_solution_callback(self):
        self.graphs.append(self.model.graph(self))


def solutions(model):
    solver, collector = cp_model.CpSolver(), Collector(model)
    solver.parameters.enumerate_all_solutions = True
    solver.parameters.num_workers = 1
    solver.solve(model.model, collector)
    return [graph.edges for graph in collector.graphs]


def test_the_solutions_are_the_witnesses_once_each():
    parts = [[(0, 0), (0, 1)], [(1, 0), (1, 1), (1, 2)]]
    slots = [[(u, v) for u in tails] for tails, heads in permutations(parts) for v in heads]
    graphs = (PartiteDigraph(parts, edges) for edges in product(*slots))
    expected = sorted(graph.edges for graph in graphs if check_witness(graph))
    assert sorted(solutions(witness_model([2, 3]))) == expected


def test_paths_add_no_solutions_of_their_own():
    arcs = list(permutations(range(3), 2))
    cycles = [[(0, 1), (1, 2), (2, 0)], [(1, 0), (2, 1), (0, 2)], *([a, a[::-1]] for a in arcs)]
    labellings = (dict(zip(arcs, labels, strict=True)) for labels in product(range(3), repeat=6))
    count = sum(all(sum(map(label.get, cycle)) % 3 for cycle in cycles) for label in labellings)
    found = solutions(witness_model([3] * 3, group="Z3"))
    assert len(found) == len(set(found)) == count


def test_a_constraint_of_ones_own_and_conditions_hold():
    forbidden, wanted = ((0, 0), (1, 0)), ((2, 2), (0, 1))
    m = witness_model([3, 3, 3], where=[at_most(0, [forbidden])])
    m.model.add(m.edge[wanted] + m.edge[forbidden] == 1)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    assert solver.solve(m.model) == cp_model.OPTIMAL
    graph = m.graph(solver)
    assert check_witness(graph) and graph.has_edge(*wanted) and not graph.has_edge(*forbidden)
    m.model.add(m.edge[wanted[::-1]] == 1)
    assert solver.solve(m.model) == cp_model.INFEASIBLE
    with pytest.raises(InputError, match="no solution"):
        m.graph(solver)
