"""List the thin permutation witnesses one part at a time, and count each stage twice."""

from collections.abc import Iterator
from math import factorial

import numpy as np

from rainbow.errors import RainbowError
from rainbow.explore.canonical import NumberedGraph
from rainbow.explore.classify.checkpoint import Checkpoint, ClassCount
from rainbow.explore.classify.estimate import relabellings
from rainbow.explore.classify.extension import Edges
from rainbow.explore.classify.kernel import Integers, Steps, add_part
from rainbow.explore.classify.starts import Starts

# A fan on m parts has at most m vertices in each.
THIN = np.arange(9)


def advance(run: Checkpoint, limits: Integers = THIN) -> Iterator[None]:
    """Bring `run` to its end. Pause before each batch, where it can be saved."""
    d = run.sizes[0]
    while not run.stages or (run.classes and run.stages[-1].parts < len(run.sizes)):
        parts = 4 + len(run.stages)
        starts = Starts(d, limits) if parts == 4 else None
        batches = len(run.classes if starts is None else starts)
        seen = {_numbered(graph, d, parts).key() for graph in run.found}
        while run.done < batches:
            yield
            if starts is None:
                graph = run.classes[run.done]
                batch = [(_to_steps(graph, d, parts - 1), _orbit(graph, d, parts - 1))]
            else:
                batch = starts.batch(run.done)
            for smaller, weight in batch:
                ways, larger = add_part(smaller, d, limits)
                run.labelled_count += weight * ways * factorial(d)
                for graph in map(_to_text, larger):
                    if (key := _numbered(graph, d, parts).key()) not in seen:
                        seen.add(key)
                        run.found.append(graph)
            run.done += 1
        _close_stage(run, d, parts)


def _close_stage(run: Checkpoint, d: int, parts: int) -> None:
    """The labelled witnesses were counted as extensions. The classes must hold just as many."""
    in_classes = sum(_orbit(graph, d, parts) for graph in run.found)
    if in_classes != run.labelled_count:
        raise RainbowError(
            f"internal error: on {parts} parts the classes hold {in_classes:,} labelled "
            f"witnesses, but {run.labelled_count:,} were counted"
        )
    run.stages.append(ClassCount(parts, len(run.found), in_classes))
    run.classes, run.found, run.done, run.labelled_count = run.found, [], 0, 0


def listed_classes(run: Checkpoint) -> Iterator[tuple[Edges, int]]:
    """One witness of each class of a finished run, with the order of its group."""
    d, parts = run.sizes[0], len(run.sizes)
    for graph in run.classes:
        yield _edges(graph, d, parts), _numbered(graph, d, parts).group_order()


def _edges(graph: str, d: int, parts: int) -> Edges:
    places = ((head, q) for head in range(d * parts) for q in range(parts) if q != head // d)
    return tuple((d * q + int(x), head) for (head, q), x in zip(places, graph, strict=True))


def _numbered(graph: str, d: int, parts: int) -> NumberedGraph:
    return NumberedGraph([d] * parts, _edges(graph, d, parts))


def _orbit(graph: str, d: int, parts: int) -> int:
    return relabellings([d] * parts) // _numbered(graph, d, parts).group_order()


def _to_text(steps: Steps) -> str:
    return (steps[steps >= 0] % 8 + ord("0")).tobytes().decode()


def _to_steps(graph: str, d: int, parts: int) -> Steps:
    steps = np.full((8 * parts, parts), -1, np.int8)
    for tail, head in _edges(graph, d, parts):
        steps[head // d * 8 + head % d, tail // d] = tail // d * 8 + tail % d
    return steps
