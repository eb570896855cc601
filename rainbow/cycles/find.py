"""The calls that users make: choose a finder, run it, and check what it returns."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any, Literal, get_args

from rainbow.clock import Deadline
from rainbow.colored import ColoredGraph
from rainbow.convert import (
    PART,
    AnyGraph,
    By,
    ColorSource,
    Ends,
    PartSource,
    as_asked,
    as_colored,
    number_of,
)
from rainbow.cycles import bypass, contraction, exact, sampling, transversal
from rainbow.cycles.checking import Checker
from rainbow.cycles.covering import UncoveredError
from rainbow.errors import InputError, PreconditionError, brief
from rainbow.graph import PartiteDigraph
from rainbow.storage import MAX_EDGES, Edges
from rainbow.vertices import Place, Vertex, checked_sizes, whole_number

Method = Literal["auto", "bypass", "transversal", "sampling", "contraction", "exact"]
METHODS: tuple[Method, ...] = get_args(Method)

_CRITERIA = {
    "bypass": bypass.is_certain,
    "transversal": transversal.is_certain,
    "sampling": sampling.is_certain,
    "contraction": contraction.is_certain,
}
_FINDERS = {
    "bypass": bypass.find,
    "transversal": transversal.find,
    "sampling": sampling.find,
    "contraction": contraction.find,
}

# The most edges that `auto` reads on walks that are not certain to succeed.
_MOST_SAMPLED = 5_000_000


def find_cycle(
    graph: AnyGraph,
    part: PartSource = PART,
    method: Method = "auto",
    seed: int = 0,
    *,
    edge_color: ColorSource | None = None,
    through: Vertex | None = None,
    directed: bool | None = None,
    by: By = None,
    ends: Ends = None,
    time_limit: float | None = None,
) -> list[Vertex] | None:
    """Find a cycle that repeats no part, or no colour of an edge.

    A cycle has at least two vertices, so loops are ignored. In an undirected graph it has three,
    unless it uses two parallel edges of different colours. The problem is NP-complete: the time is
    exponential in the number of parts or colours at worst, and most graphs take about as long as
    reading their edges.

    Args:
        graph: A graph of networkx, igraph or rustworkx, a dict of neighbours, a list of edges, a
            table of them such as a DataFrame, a numpy or scipy adjacency matrix, or a
            PartiteDigraph. It is not changed.
        part: The name of a vertex attribute, a mapping or a function from vertices to parts, a list
            of sets, a list with the label of each of the vertices 0, 1, 2, ..., or igraph's
            clustering.
        method: "auto" and "exact" are right on every graph. "contraction", "sampling",
            "transversal" and "bypass" take polynomial time ("sampling" on average) on a covered
            digraph with enough parts.
        seed: For the random walks of "sampling", with which "auto" begins.
        edge_color: The name of an edge attribute or a column, a mapping from edges, a function of
            (u, v) or (u, v, data), or a list. Any name reads the entries of a matrix, or the third
            items of plain tuples. Parts then count only if `part` is given too.
        through: A vertex that the cycle must start at.
        directed: False ignores directions. A dict, a list or a matrix is directed by default.
        by: For igraph and rustworkx, whether vertices go by "index" or by "name", in the arguments
            and in the result. By default the result has indices, and names are tried where indices
            do not fit.
        ends: For a table, the columns of the tails and of the heads. They need no naming if they
            are called source and target, or from and to.
        time_limit: The most seconds to take.

    Returns:
        The vertices in order, without the first one again, or None if there provably is no cycle.

    Raises:
        InputError: A vertex has no part, an edge has no colour, or an argument is wrong.
        PreconditionError: A fast method was chosen, and `is_certain` does not hold for it, or an
            in-edge that it looks for is missing. Or a lazy graph is too large to read in full.
        TimeLimitError: The time ran out.

    Examples:
        >>> import networkx as nx
        >>> graph = nx.DiGraph([("a", "b"), ("b", "c"), ("c", "a")])
        >>> find_cycle(graph, {"a": "red", "b": "green", "c": "blue"})
        ['a', 'b', 'c']
        >>> print(find_cycle(graph, [{"a", "c"}, {"b"}]))
        None
        >>> edges = [(1, 2, "red"), (2, 3, "green"), (1, 3, "blue")]
        >>> find_cycle(edges, edge_color="color", directed=False, through=2)
        [2, 1, 3]
    """
    deadline = Deadline(time_limit)
    colored = as_asked(graph, part, edge_color, directed, by, ends, deadline)
    start = None if through is None else number_of(through, colored, graph, by)
    return run_finder(colored, method, seed, deadline, start)[0]


def shortest_cycle(
    graph: AnyGraph,
    part: PartSource = PART,
    *,
    edge_color: ColorSource | None = None,
    through: Vertex | None = None,
    directed: bool | None = None,
    by: By = None,
    ends: Ends = None,
    time_limit: float | None = None,
) -> list[Vertex] | None:
    """Find a rainbow cycle with the fewest vertices.

    It costs about as much as proving that a graph has no rainbow cycle: exponential in the number
    of parts or colours at worst.

    Args:
        graph: A graph in any form that `find_cycle` takes.
        part: The part of each vertex, as for `find_cycle`.
        edge_color: The colour of each edge, as for `find_cycle`.
        through: A vertex that the cycle must start at.
        directed: False ignores the directions of the edges.
        by: For igraph and rustworkx, whether vertices go by "index" or by "name".
        ends: For a table, the columns of the tails and of the heads.
        time_limit: The most seconds to take.

    Returns:
        The vertices in order, or None if there provably is no rainbow cycle.

    Raises:
        InputError: A vertex has no part, an edge has no colour, or an argument is wrong.
        PreconditionError: A lazy graph is too large to read in full.
        TimeLimitError: The time ran out.

    Examples:
        >>> from rainbow import generate_graph
        >>> len(shortest_cycle(generate_graph("hard", 6, 10)))
        7
    """
    deadline = Deadline(time_limit)
    colored = as_asked(graph, part, edge_color, directed, by, ends, deadline)
    start = None if through is None else number_of(through, colored, graph, by)
    return run_exact(colored, deadline, start, shortest=True)


def all_cycles(
    graph: AnyGraph,
    part: PartSource = PART,
    *,
    edge_color: ColorSource | None = None,
    through: Vertex | None = None,
    directed: bool | None = None,
    by: By = None,
    ends: Ends = None,
    length_bound: int | None = None,
    edges: bool = False,
    time_limit: float | None = None,
) -> Iterator[list[Any]]:
    """Generate each rainbow cycle once.

    An undirected cycle comes in one direction, and a cycle that parallel edges can colour in many
    ways comes once. The wait for one cycle can be exponential in the number of parts or colours.
    Cycles are found as they are asked for, so the memory does not grow with their number.

    Args:
        graph: A graph in any form that `find_cycle` takes.
        part: The part of each vertex, as for `find_cycle`.
        edge_color: The colour of each edge, as for `find_cycle`.
        through: A vertex that each cycle must start at.
        directed: False ignores the directions of the edges.
        by: For igraph and rustworkx, whether vertices go by "index" or by "name".
        ends: For a table, the columns of the tails and of the heads.
        length_bound: The most vertices that a cycle may have.
        edges: Give each cycle as edges that make it rainbow, named as in `WeightedCycle`.
        time_limit: The most seconds from this call on, with the time between two cycles.

    Returns:
        An iterator of lists of vertices, or of edges.

    Raises:
        InputError: At once, for a vertex without a part, an edge without a colour, or a wrong
            argument.
        PreconditionError: A lazy graph is too large to read in full.
        TimeLimitError: The time ran out before the last cycle.

    Examples:
        >>> from rainbow import generate_graph
        >>> sum(1 for _ in all_cycles(generate_graph("cyclic", 1, 4)))
        20
        >>> rows = [("a", "b", "red"), ("a", "b", "blue"), ("b", "c", "red"), ("c", "a", "green")]
        >>> list(all_cycles(rows, edge_color="color", edges=True))
        [[('a', 'b', 1), ('b', 'c', 2), ('c', 'a', 3)]]
    """
    from rainbow.cycles import listing

    deadline = Deadline(time_limit)
    colored = as_asked(graph, part, edge_color, directed, by, ends, deadline)
    start = None if through is None else number_of(through, colored, graph, by)
    return listing.run_listing(colored, length_bound, start, deadline, as_edges=edges)


def count_cycles(
    graph: AnyGraph,
    part: PartSource = PART,
    *,
    edge_color: ColorSource | None = None,
    through: Vertex | None = None,
    directed: bool | None = None,
    by: By = None,
    ends: Ends = None,
    length_bound: int | None = None,
    time_limit: float | None = None,
) -> int:
    """Count the cycles that `all_cycles` would give, exactly.

    With k parts, up to about 20, the time grows as 2ᵏ at worst, however many cycles there are. With
    coloured edges it grows with the number of rainbow paths.

    Args:
        graph: A graph in any form that `find_cycle` takes.
        part: The part of each vertex, as for `find_cycle`.
        edge_color: The colour of each edge, as for `find_cycle`.
        through: A vertex that each cycle must pass.
        directed: False ignores the directions of the edges.
        by: For igraph and rustworkx, whether vertices go by "index" or by "name".
        ends: For a table, the columns of the tails and of the heads.
        length_bound: The most vertices that a cycle may have.
        time_limit: The most seconds to take.

    Returns:
        The number of rainbow cycles.

    Raises:
        InputError: A vertex has no part, an edge has no colour, or an argument is wrong.
        PreconditionError: A lazy graph is too large to read in full.
        TimeLimitError: The time ran out.

    Examples:
        >>> from rainbow import generate_graph
        >>> count_cycles(generate_graph("cyclic", 1, 12))
        119481284
    """
    from rainbow.cycles import listing

    deadline = Deadline(time_limit)
    colored = as_asked(graph, part, edge_color, directed, by, ends, deadline)
    start = None if through is None else number_of(through, colored, graph, by)
    return listing.run_count(colored, length_bound, start, deadline)


def cycle_colors(
    graph: AnyGraph,
    cycle: Sequence[Vertex],
    edge_color: ColorSource = "color",
    *,
    directed: bool | None = None,
    by: By = None,
    ends: Ends = None,
) -> list[Hashable] | None:
    """Give each edge of a cycle a different colour from those that it has in the graph.

    This checks a cycle, and tells which of several parallel edges it uses. It reads the whole
    graph, and then finds a bipartite matching.

    Args:
        graph: A graph in any form that `find_cycle` takes.
        cycle: The vertices in order, without the first one again.
        edge_color: The colour of each edge, as for `find_cycle`.
        directed: False ignores the directions of the edges.
        by: For igraph and rustworkx, whether vertices go by "index" or by "name".
        ends: For a table, the columns of the tails and of the heads.

    Returns:
        For each i, the colour of an edge from `cycle[i]` to the next vertex. None if `cycle` is no
        rainbow cycle of the graph.

    Raises:
        InputError: An edge has no colour, or `cycle` names a vertex that the graph lacks.

    Examples:
        >>> edges = [("a", "b", "red"), ("a", "b", "blue"), ("b", "a", "red")]
        >>> cycle_colors(edges, ["a", "b"], directed=True)
        ['blue', 'red']
    """
    if edge_color is None or not isinstance(cycle, Iterable):
        raise InputError("cycle_colors needs a list of vertices, and the colours in `edge_color`")
    colored = as_colored(graph, "part", edge_color, directed, by, ends=ends)
    return Checker(colored).colors([number_of(vertex, colored, graph, by) for vertex in cycle])


def is_certain(method: Method, sizes: Iterable[int]) -> bool:
    """Whether a method is sure to find a cycle in every covered graph with these part sizes.

    The answer is exact. Its time is about linear in the number of parts, but for sizes so near a
    threshold that long integers must decide.

    Args:
        method: "contraction", "sampling", "transversal" or "bypass". For "auto" and "exact", any of
            the four.
        sizes: The number of vertices in each part.

    Returns:
        True if `find_cycle` with this method must succeed, so that no witness has these sizes.

    Raises:
        InputError: The method is unknown, or a size is not a whole number.

    Examples:
        >>> is_certain("contraction", [10] * 15), is_certain("contraction", [10] * 16)
        (False, True)
    """
    _require_method(method)
    sizes = checked_sizes(sizes)
    criteria = [_CRITERIA[method]] if method in _CRITERIA else _CRITERIA.values()
    return len(sizes) > 1 and 0 not in sizes and any(holds(sizes) for holds in criteria)


def run_finder(
    graph: ColoredGraph, method: Method, seed: int, deadline: Deadline, through: int | None = None
) -> tuple[list[Vertex] | None, str]:
    """The answer of `find_cycle`, and the method that gave it."""
    _require_method(method)
    seed = whole_number(seed, "seed")
    can_walk = graph.is_partite_digraph and through is None
    if method in _FINDERS:
        if not can_walk:
            raise PreconditionError(
                f"{method} needs a directed graph with parts, and cannot aim at a vertex; "
                "use auto or exact"
            )
        return Checker(graph).by_place(_by_bound(graph.partite, method, seed, deadline)), method
    if (
        method == "auto"
        and can_walk
        and (found := _if_covered(graph.partite._edges, seed, deadline))
    ):
        return Checker(graph).by_place(found[0]), found[1]
    return run_exact(graph, deadline, through), "exact"


def run_exact(
    graph: ColoredGraph, deadline: Deadline, through: int | None, *, shortest: bool = False
) -> list[Vertex] | None:
    cycle = exact.find(graph, deadline, shortest=shortest, through=through)
    return cycle and Checker(graph, through, deadline).by_number(cycle)


def _require_method(method: str) -> None:
    if method not in METHODS:
        raise InputError(f"unknown method {method!r}; choose one of {', '.join(METHODS)}")


def _by_bound(graph: PartiteDigraph, method: Method, seed: int, deadline: Deadline) -> list[Place]:
    if not is_certain(method, graph.sizes):
        reason = (
            f"{len(graph.sizes)} parts of up to {max(graph.sizes, default=0)} vertices are too few"
            if all(graph.sizes)
            else "a part is empty"
        )
        raise PreconditionError(f"{method} cannot promise a cycle: {reason}; use auto or exact")
    try:
        return _FINDERS[method](graph._edges, seed, deadline)
    except UncoveredError as gap:
        raise PreconditionError(
            f"{method} needs a covered graph, but vertex "
            f"{brief.repr(graph._edges.vertices.name(gap.head))} has no in-edge from part "
            f"{brief.repr(graph.labels[gap.part])}; use auto or exact"
        ) from None


def _if_covered(edges: Edges, seed: int, deadline: Deadline) -> tuple[list[Place], str] | None:
    """A cycle in polynomial time and its finder, unless a missing in-edge is met first."""
    sizes = edges.vertices.sizes
    if len(sizes) < 2 or 0 in sizes:
        return None
    with suppress(UncoveredError):
        if sampling.is_certain(sizes):
            return sampling.find(edges, seed, deadline), "sampling"
        budget = min(edges.count // 16, _MOST_SAMPLED)
        if cycle := sampling.try_within(edges, seed, deadline, budget):
            return cycle, "sampling"
        k = contraction.parts_needed(sizes)
        could_be_covered = edges.count >= (len(sizes) - 1) * edges.vertices.count
        if k and could_be_covered and (k - 1) * sum(sorted(sizes)[:k]) <= MAX_EDGES:
            return contraction.find(edges, seed, deadline), "contraction"
    return None
