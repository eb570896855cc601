"""Where a run stands, and the folder that keeps it."""

import json
from dataclasses import dataclass, replace
from itertools import permutations
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbow.errors import InputError
from rainbow.explore.anneal.start import Start, first_graph
from rainbow.formats import write_graph
from rainbow.graph import PartiteDigraph
from rainbow.records import read_record, require_fresh, write_record
from rainbow.search.formulas.problem import Problem

FORMAT = "rainbow-anneal"
STATE_NAME = "anneal.json"
BEST_NAME = "best.json"
MAX_STEPS = 2**62


@dataclass(frozen=True, eq=False)
class AnnealState:
    """All that the rest of a run depends on. The graphs are arrays of predecessors."""

    problem: Problem
    seed: int
    start: Start
    steps: int
    current: NDArray[np.uint8]
    best: NDArray[np.uint8]

    def best_graph(self) -> PartiteDigraph:
        return PartiteDigraph.from_predecessors(self.best, self.problem.sizes)


def first_state(problem: Problem, seed: int, start: Start = ()) -> AnnealState:
    graph = first_graph(problem, seed, start)
    return AnnealState(problem, seed, start, 0, graph, graph)


def save_state(state: AnnealState, folder: Path) -> None:
    sizes = state.problem.sizes
    document = {
        **{key: value for key, value in _identity(state).items() if value is not None},
        "steps": state.steps,
        "current": _to_lists(state.current, sizes),
        "best": _to_lists(state.best, sizes),
    }
    # An older release would go on with such a run as if it were a plain one.
    version = 2 if state.start or state.problem.conditions else 1
    write_record(folder / STATE_NAME, FORMAT, document, version)
    write_graph(state.best_graph(), folder / BEST_NAME)


def load_state(folder: Path, first: AnnealState) -> AnnealState | None:
    """The run from `first` in `folder`, or None if that is empty. Other content is refused."""
    path = folder / STATE_NAME
    document = read_record(path, FORMAT, newest=2)
    if document is None:
        require_fresh(path)
        return None
    try:
        return _from_document(document, first)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _identity(state: AnnealState) -> dict[str, Any]:
    return {
        "sizes": list(state.problem.sizes),
        "permutation": state.problem.permutation,
        "seed": state.seed,
        "start": [[list(tail), list(head)] for tail, head in state.start] or None,
        "conditions": state.problem.conditions.document() or None,
    }


def _from_document(document: dict[str, Any], first: AnnealState) -> AnnealState:
    for key, wanted in _identity(first).items():
        if document.get(key) != wanted:
            raise InputError(
                f'this is another run: "{key}" is {json.dumps(document.get(key)):.80}, '
                f"not {json.dumps(wanted):.80}"
            )
    steps = document.get("steps")
    if type(steps) is not int or not 0 <= steps <= MAX_STEPS:
        raise InputError('"steps" is not a number of steps')
    current, best = (
        _to_array(document.get(key), key, first.problem) for key in ("current", "best")
    )
    return replace(first, steps=steps, current=current, best=best)


def _to_lists(graph: NDArray[np.uint8], sizes: tuple[int, ...]) -> list[list[list[int]]]:
    return [
        [graph[i, j, :size].tolist() if i != j else [] for j in range(len(sizes))]
        for i, size in enumerate(sizes)
    ]


def _to_array(lists: Any, key: str, problem: Problem) -> NDArray[np.uint8]:
    """Check every entry, since the compiled code uses them as indices unchecked."""
    sizes = problem.sizes
    k = len(sizes)
    if not _is_list(lists, k) or not all(_is_list(row, k) for row in lists):
        raise InputError(f'"{key}" is not a table of {k} by {k} lists')
    graph = np.zeros((k, k, max(sizes)), np.uint8)
    for i, j in permutations(range(k), 2):
        tails = lists[i][j]
        if not _is_list(tails, sizes[i]) or not all(
            type(tail) is int and 0 <= tail < sizes[j] for tail in tails
        ):
            raise InputError(f'"{key}"[{i}][{j}] is not {sizes[i]} numbers below {sizes[j]}')
        if problem.permutation and len(set(tails)) < len(tails):
            raise InputError(f'"{key}"[{i}][{j}] is not a permutation')
        graph[i, j, : sizes[i]] = tails
    for (j, tail), (i, head) in problem.conditions.containing:
        if graph[i, j, head] != tail:
            raise InputError(f'"{key}" lacks the edge from {j, tail} to {i, head}')
    return graph


def _is_list(value: Any, length: int) -> bool:
    return isinstance(value, list) and len(value) == length
