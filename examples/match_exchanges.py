"""For a programmer with a solver: the disjoint exchange cycles that serve the most patients.

Each patient comes with a donor who suits only others. The operations of one cycle happen at once,
so a cycle has at most three pairs, and no two at the same hospital.
"""

from ortools.sat.python import cp_model

import rainbow

HOSPITAL = {1: "North", 2: "South", 3: "East", 4: "North", 5: "South", 6: "North", 7: "East"}
DONOR_SUITS = {1: [2], 2: [3, 4], 3: [1], 4: [2, 5, 6], 5: [4, 7], 6: [4, 7], 7: [6]}


def main() -> None:
    cycles = list(rainbow.all_cycles(DONOR_SUITS, HOSPITAL, length_bound=3))
    print(f"{len(cycles)} exchanges are possible.")

    model = cp_model.CpModel()
    chosen = {tuple(cycle): model.new_bool_var(str(cycle)) for cycle in sorted(cycles)}
    for pair in HOSPITAL:
        model.add_at_most_one(is_chosen for cycle, is_chosen in chosen.items() if pair in cycle)
    model.maximize(sum(len(cycle) * is_chosen for cycle, is_chosen in chosen.items()))
    solver = cp_model.CpSolver()
    if solver.solve(model) != cp_model.OPTIMAL:
        raise SystemExit("The solver did not finish.")

    print(f"These serve {solver.objective_value:.0f} of {len(HOSPITAL)} patients:")
    for cycle, is_chosen in chosen.items():
        if solver.value(is_chosen):
            print(" ", " -> ".join(f"{pair} ({HOSPITAL[pair]})" for pair in cycle))


if __name__ == "__main__":
    main()
