"""find_fewest_cycles: annealing from above, and a SAT solver from below."""

from collections.abc import Callable, Iterable
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

from rainbow.clock import Deadline
from rainbow.errors import InputError, RainbowError
from rainbow.explore.anneal.run import anneal_witness, annealing_problem
from rainbow.explore.fewest import folder as stored
from rainbow.explore.fewest.encoding import FewCyclesFormula, require_small_formula
from rainbow.explore.fewest.folder import FewestCycles, counted
from rainbow.files import StrPath
from rainbow.generators import cyclic_graph
from rainbow.lock import claim
from rainbow.records import require_fresh
from rainbow.search.answers import graph_of
from rainbow.search.formulas.problem import Problem
from rainbow.solvers import cadical
from rainbow.vertices import whole_number

_ANNEALING_STEPS = 200_000


def find_fewest_cycles(
    sizes: Iterable[int],
    *,
    permutation: bool = False,
    seed: int = 0,
    time_limit: float | None = None,
    out: StrPath | None = None,
    progress: Callable[[FewestCycles], None] | None = None,
) -> FewestCycles:
    """Find the fewest rainbow cycles that a covered graph of these sizes can have.

    It is 0 exactly if there is a witness. Four parts of three vertices take a second. For five of
    four, the bounds 2 and 3 take a minute, and closing that gap far longer.
    See docs/mathematics/frontier.md.

    Args:
        sizes: The number of vertices in each part.
        permutation: Consider only graphs with a bijection from each part to each other.
        seed: For the annealing that finds the first graph.
        time_limit: Seconds after which to return the bounds so far. Compiling is not counted.
        out: A folder for the graph and the proof, which `verify_fewest_cycles` checks. A later
            call goes on from its bounds.
        progress: Called with the bounds, at first and whenever they improve.

    Raises:
        InputError: The formula would be too large, or `out` holds something else.

    Examples:
        >>> result = find_fewest_cycles([3, 3, 3, 3])
        >>> result.lower, result.upper
        (3, 3)
    """
    problem = annealing_problem(sizes, permutation)
    require_small_formula(problem, 0)
    seed = whole_number(seed, "seed")
    Deadline(time_limit)  # refuses a bad limit before the folder is touched
    folder = None if out is None else Path(out)
    with claim(folder) if folder else nullcontext():
        lower = _open(folder, problem) if folder else 0
        anneal_witness(problem.sizes, permutation=permutation, steps=0)  # compiles
        deadline = Deadline(time_limit)
        known = _first_bounds(problem, lower, seed, deadline, folder)
        while True:
            if progress:
                progress(known)
            if known.lower == known.upper or not (better := _improve(known, deadline, folder)):
                return known
            known = better


def _open(folder: Path, problem: Problem) -> int:
    """The lower bound that `folder` holds."""
    if (found := stored.read_claim(folder)) is None:
        require_fresh(folder / stored.RECORD_NAME)
        stored.write_claim(folder, problem, 0)
        return 0
    if found[0] != problem:
        raise InputError(f"{folder} holds the search for {found[0]}, not for {problem}")
    return found[1]


def _first_bounds(
    problem: Problem, lower: int, seed: int, deadline: Deadline, folder: Path | None
) -> FewestCycles:
    has_graph = folder and (folder / stored.BEST_NAME).exists()
    earlier = stored.read_best(folder, problem, lower) if folder and has_graph else None
    annealed = anneal_witness(
        problem.sizes,
        permutation=problem.permutation,
        seed=seed,
        steps=_ANNEALING_STEPS,
        time_limit=deadline.remaining(),
    )
    graph, cycles = annealed.graph, annealed.cycles
    d, k = problem.sizes[0], len(problem.sizes)
    # The cyclic construction has d cycles on d + 1 parts and none on fewer. Annealing can miss it.
    if set(problem.sizes) == {d} and k <= d + 1 and cycles > d * (k > d):
        graph, cycles = cyclic_graph(d, k), d * (k > d)
    # With the time used up, no formula follows.
    if deadline.remaining():
        require_small_formula(problem, cycles)
    if earlier and earlier.upper <= cycles:
        return earlier
    known = counted(problem, lower, graph)
    if folder:
        stored.write_best(folder, known.graph)
    return known


def _improve(known: FewestCycles, deadline: Deadline, folder: Path | None) -> FewestCycles | None:
    """Raise one bound or lower the other. None if the time runs out."""
    if not deadline.remaining():
        return None
    problem = Problem(known.sizes, known.permutation)
    # Small bounds are far quicker to prove, and are what a run keeps if it is cut short.
    target = min(known.upper, known.lower + max(1, known.lower // 4))
    encoded = FewCyclesFormula(problem, target - 1)
    answer = cadical.solve(encoded.formula, None, lambda: not deadline.remaining(), bool(folder))
    if answer.status == "unknown":
        return None
    if answer.status == "found":
        edges = [edge for edge, x in encoded.edge.items() if x in answer.true_variables]
        better = counted(problem, known.lower, graph_of(problem, edges))
        if better.upper >= target:
            raise RainbowError("internal error: the solver's graph has too many rainbow cycles")
        if folder:
            stored.write_best(folder, better.graph)
        return better
    if folder and answer.proof is not None:
        # The claim moves only once its proof is there, and the old proof goes only after that.
        formula_path, proof_path = stored.certificate_paths(folder, target)
        stored.write_packed(formula_path, encoded.formula.dimacs())
        stored.write_packed(proof_path, answer.proof)
        stored.write_claim(folder, problem, target)
        for superseded in stored.certificate_paths(folder, known.lower):
            superseded.unlink(missing_ok=True)
    return replace(known, lower=target)
