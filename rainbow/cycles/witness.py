"""The witness check: is a graph covered and free of rainbow cycles?"""

from dataclasses import dataclass

from rainbow.clock import Deadline
from rainbow.colored import ColoredGraph
from rainbow.convert import AnyGraph, By, Ends, PartSource, as_partite
from rainbow.cycles.covering import first_uncovered
from rainbow.cycles.find import run_finder
from rainbow.graph import PartiteDigraph
from rainbow.notebook import ShownAsTable
from rainbow.storage import ListedEdges
from rainbow.vertices import Vertex


@dataclass(frozen=True)
class WitnessCheck(ShownAsTable):
    """What `check_witness` returns: true for a witness, and else one thing that is wrong.

    Attributes:
        witness: Whether the graph is covered and has no rainbow cycle.
        cycle: A rainbow cycle. It is looked for only in a covered graph.
        uncovered_vertex: A vertex with no in-edge from `uncovered_part`. It is None also if all the
            parts are empty.
        uncovered_part: The label of that part: its index, unless the parts came with labels.

    Examples:
        >>> check_witness([("a", "b")], {"a": "red", "b": "blue"})
        WitnessCheck(witness=False, cycle=None, uncovered_vertex='a', uncovered_part='blue')
    """

    witness: bool
    cycle: list[Vertex] | None = None
    uncovered_vertex: Vertex | None = None
    uncovered_part: Vertex | None = None

    def __bool__(self) -> bool:
        return self.witness


def check_witness(
    graph: AnyGraph,
    part: PartSource = "part",
    *,
    by: By = None,
    ends: Ends = None,
    time_limit: float | None = None,
) -> WitnessCheck:
    """Decide whether every vertex has an in-edge from every other part, and no cycle is rainbow.

    A witness with k parts of at most d vertices proves R(d) ≥ k. None of its parts is empty. The
    first test takes linear time, and the second costs what `find_cycle` does.

    Args:
        graph: A directed graph, in any form that `find_cycle` takes.
        part: The part of each vertex, as for `find_cycle`.
        by: For igraph and rustworkx, whether vertices go by "index" or by "name".
        ends: For a table, the columns of the tails and of the heads.
        time_limit: The most seconds to take.

    Returns:
        A result that is true for a witness, and else names a cycle or an uncovered vertex.

    Raises:
        InputError: The graph is undirected, a vertex has no part, or an argument is wrong.
        TimeLimitError: The time ran out.

    Examples:
        >>> from rainbow import generate_graph
        >>> bool(check_witness(generate_graph("cyclic", 2, 2)))
        True
        >>> len(check_witness(generate_graph("cyclic", 2, 3)).cycle)
        3
    """
    deadline = Deadline(time_limit)
    return run_check(as_partite(graph, part, by, deadline, ends), deadline)


def run_check(partite: PartiteDigraph, deadline: Deadline) -> WitnessCheck:
    if not partite.sizes:
        return WitnessCheck(False)
    edges = partite._edges
    if isinstance(edges, ListedEdges) and (gap := first_uncovered(edges)):
        return WitnessCheck(False, None, edges.vertices.name(gap[0]), partite.labels[gap[1]])
    if 0 in partite.sizes:
        names = (members[0] for members in partite.parts if members)
        return WitnessCheck(False, None, next(names, None), partite.labels[partite.sizes.index(0)])
    cycle, _ = run_finder(ColoredGraph(partite), "auto", 0, deadline)
    return WitnessCheck(cycle is None, cycle)
