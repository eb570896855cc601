"""List the classes of witnesses by adding one part at a time.

A witness less one part is a witness. So extending one witness of each class on the smaller sizes
in every way reaches each class on the larger ones.
"""

import time
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path

from rainbow.clock import Deadline
from rainbow.cycles.witness import check_witness
from rainbow.errors import InputError, RainbowError, TimeLimitError
from rainbow.explore.canonical import NumberedGraph
from rainbow.explore.classify.checkpoint import (
    Checkpoint,
    ClassCount,
    load_checkpoint,
    save_checkpoint,
)
from rainbow.explore.classify.estimate import estimate_classes, relabellings
from rainbow.explore.classify.extension import Edges, extensions, part_ranges
from rainbow.files import StrPath
from rainbow.graph import PartiteDigraph
from rainbow.lock import claim
from rainbow.notebook import ShownAsTable
from rainbow.search.formulas.problem import Problem

MAX_PART_SIZE = 16
MAX_CLASSES = 5_000_000
# Each class on the way to the full sizes starts a search of its own.
MAX_CLASSES_TO_EXTEND = 200_000
# Up to this d, a permutation witness with more than d parts is thin.
# See docs/mathematics/permutations.md.
MAX_THIN_PART_SIZE = 7
_SECONDS_BETWEEN_REPORTS = 0.2
_SECONDS_BETWEEN_SAVES = 10.0


@dataclass(frozen=True, slots=True)
class WitnessClass(ShownAsTable):
    """One witness of an isomorphism class, with the order of its automorphism group.

    There may be millions, so `graph` and `generators` are built each time that they are read.
    """

    group_order: int
    _sizes: tuple[int, ...] = field(repr=False)
    _names: tuple[tuple[int, int], ...] = field(repr=False)
    _edge_ends: bytes = field(repr=False)

    @property
    def graph(self) -> PartiteDigraph:
        """The witness. Vertex x of part i is `(i, x)`."""
        parts = [[(part, x) for x in range(size)] for part, size in enumerate(self._sizes)]
        edges = sorted((self._names[tail], self._names[head]) for tail, head in self._edges())
        return PartiteDigraph(parts, edges)

    @property
    def generators(self) -> tuple[dict[Hashable, Hashable], ...]:
        """Automorphisms of `graph` that generate its group, each mapping vertex to vertex."""
        if self.group_order == 1:
            return ()
        return tuple(
            dict(sorted(zip(self._names, (self._names[image] for image in images), strict=True)))
            for images in NumberedGraph(sorted(self._sizes), self._edges()).generators()
        )

    def _edges(self) -> Iterator[tuple[int, int]]:
        return zip(self._edge_ends[::2], self._edge_ends[1::2], strict=True)


@dataclass(frozen=True)
class Classification(ShownAsTable):
    """Every class of witnesses on `sizes`, the most symmetric first.

    If there are `stages`, these are the classes of thin witnesses. Each stage has the `count` and
    the `labelled_count` of those on a number of `parts`, from four on.
    """

    sizes: tuple[int, ...]
    permutation: bool
    classes: tuple[WitnessClass, ...] = field(repr=False)
    stages: tuple[ClassCount, ...] = field(default=(), repr=False)

    @property
    def count(self) -> int:
        """The number of classes."""
        return len(self.classes)

    @property
    def labelled_count(self) -> int:
        """The number of witnesses on fixed vertices: the sizes of all classes together."""
        group = relabellings(self.sizes)
        return sum(group // member.group_order for member in self.classes)


def classify_witnesses(
    sizes: Iterable[int],
    *,
    permutation: bool = False,
    thin: bool = False,
    time_limit: float | None = None,
    out: StrPath | None = None,
    progress: Callable[[int], None] | None = None,
) -> Classification:
    """List the witnesses with exactly one in-edge per vertex and other part, up to isomorphism.

    An isomorphism may rename vertices and reorder parts. The cost is a few canonical forms for each
    class, on these sizes and on their smaller parts.

    Args:
        sizes: The number of vertices in each part.
        permutation: List only those with a bijection from each part to each other.
        thin: Of those, list only the ones whose fans on m parts have at most m vertices in each
            part, also with all edges reversed. With d + 1 or more parts of d = 5, 6 or 7 vertices
            there are no others, and it need not be given.
        time_limit: Seconds after which to give up.
        out: A folder that keeps a run over thin witnesses, for a later call to go on from.
        progress: Called with the number of classes found so far; for thin ones, in all stages.

    Raises:
        InputError: The sizes have too many classes, or `out` holds another run.
        TimeLimitError: The time ran out.

    Examples:
        >>> result = classify_witnesses([3, 3])
        >>> result.count, [member.group_order for member in result.classes]
        (3, [6, 1, 1])
    """
    problem = Problem(sizes, permutation)
    deadline = Deadline(time_limit)
    # Small parts first: they have the fewest witnesses to extend.
    ascending = sorted(problem.sizes)
    pruned = _prunes_by_fans(problem, thin)
    if not pruned:
        if out is not None:
            raise InputError(
                "only a run over thin permutation witnesses on four parts or more "
                "can be kept in a folder"
            )
        _refuse_hopeless(ascending, problem.permutation)
    order = sorted(range(len(ascending)), key=problem.sizes.__getitem__)
    names = tuple((part, x) for part in order for x in range(problem.sizes[part]))
    classes: list[WitnessClass] = []
    next_report = time.monotonic()

    def tick(on_the_way: int = 0) -> None:
        nonlocal next_report
        deadline.check()
        if progress and time.monotonic() >= next_report:
            progress(len(classes) + on_the_way)
            next_report = time.monotonic() + _SECONDS_BETWEEN_REPORTS

    stages: tuple[ClassCount, ...] = ()
    if pruned:
        stages, found = _thin_representatives(ascending, None if out is None else Path(out), tick)
    else:
        found = _representatives(ascending, problem.permutation, tick)
    for edges, group_order in found:
        member = WitnessClass(group_order, problem.sizes, names, bytes(chain.from_iterable(edges)))
        if not check_witness(member.graph):
            raise RainbowError("internal error: a class failed the witness check")
        classes.append(member)
    classes.sort(key=lambda member: -member.group_order)
    return Classification(problem.sizes, problem.permutation, tuple(classes), stages)


def _prunes_by_fans(problem: Problem, thin: bool) -> bool:
    d, k = max(problem.sizes), len(problem.sizes)
    if thin not in (True, False):
        raise InputError(f"thin must be True or False, not {thin!r}")
    if thin and not problem.permutation:
        raise InputError("only permutation witnesses can be asked to be thin")
    if thin and d > MAX_THIN_PART_SIZE:
        raise InputError(f"thin witnesses are listed for d up to {MAX_THIN_PART_SIZE}, not {d}")
    # On three parts all are thin. Below d = 5 the plain listing is quick, and rests on no fans.
    return k >= 4 and (thin or (problem.permutation and 5 <= d <= MAX_THIN_PART_SIZE and k > d))


def _thin_representatives(
    sizes: list[int], folder: Path | None, tick: Callable[[int], None]
) -> tuple[tuple[ClassCount, ...], Iterator[tuple[Edges, int]]]:
    from rainbow.explore.classify.thin import advance, listed_classes

    with claim(folder) if folder else nullcontext():
        run = load_checkpoint(folder, sizes) if folder else Checkpoint(sizes)
        next_save = time.monotonic()
        for _ in advance(run):
            try:
                tick(sum(stage.count for stage in run.stages) + len(run.found))
            except TimeLimitError:
                if folder:
                    save_checkpoint(run, folder)
                raise
            if folder and time.monotonic() >= next_save:
                save_checkpoint(run, folder)
                next_save = time.monotonic() + _SECONDS_BETWEEN_SAVES
        if folder:
            save_checkpoint(run, folder)
    return tuple(run.stages), listed_classes(run)


def _representatives(
    sizes: Sequence[int], permutation: bool, tick: Callable[[], None]
) -> Iterator[tuple[Edges, int]]:
    """One witness of each class, with the order of its group."""
    seen: list[set[bytes]] = [set() for _ in sizes]

    def descend(count: int, edges: Edges) -> Iterator[tuple[Edges, int]]:
        graph = NumberedGraph(sizes[:count], edges)
        key, known = graph.key(), seen[count - 1]
        if key in known:
            return
        known.add(key)
        _refuse_past_limit(sizes, count, len(known), "at least")
        if count == len(sizes):
            yield edges, graph.group_order()
            return
        larger = sizes[: count + 1]
        rivals = [part for part in part_ranges(larger) if len(part) == larger[-1]]
        for extended in extensions(larger, edges, permutation, tick):
            if _last_leads(rivals, extended):
                yield from descend(count + 1, extended)

    return descend(1, ())


def _last_leads(rivals: Sequence[range], edges: Edges) -> bool:
    """Has the last of these parts the greatest out-degrees?

    Any part of the largest size could have been added last. Each class has one that leads, so
    the other ways to reach it can be dropped before they cost a canonical form.
    """
    degrees = [0] * rivals[-1].stop
    for tail, _ in edges:
        degrees[tail] += 1
    profiles = [sorted(degrees[part.start : part.stop]) for part in rivals]
    return profiles[-1] == max(profiles)


def _refuse_hopeless(sizes: Sequence[int], permutation: bool) -> None:
    if sizes[-1] > MAX_PART_SIZE:
        raise InputError(f"classify takes parts of up to {MAX_PART_SIZE} vertices, not {sizes[-1]}")
    for count, expected in enumerate(estimate_classes(sizes, permutation), 2):
        _refuse_past_limit(sizes, count, round(expected, 2 - len(str(expected))), "roughly")


def _refuse_past_limit(sizes: Sequence[int], count: int, classes: int, qualifier: str) -> None:
    """Refuse if the first `count` parts have too many classes."""
    complete = count == len(sizes)
    limit = MAX_CLASSES if complete else MAX_CLASSES_TO_EXTEND
    if classes > limit:
        raise InputError(
            f"too many classes: sizes {','.join(map(str, sizes[:count]))} have {qualifier} "
            f"{classes:,}, and classify can {'list' if complete else 'add a part to'} {limit:,}"
        )
