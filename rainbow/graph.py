"""PartiteDigraph, the one graph type."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from rainbow.errors import InputError, brief
from rainbow.notebook import graph_svg
from rainbow.storage import ArrayEdges, Edges, FunctionEdges, ListedEdges
from rainbow.vertices import NamedVertices, Place, Vertex, Vertices, checked_sizes

Parts = Iterable[Iterable[Vertex]] | Mapping[Any, Iterable[Vertex]]


class PartiteDigraph:
    """An immutable digraph whose vertices are divided into parts.

    Parallel edges count once. Loops and edges inside a part are kept, but lie on no rainbow cycle
    and cover no vertex. Building sorts the edges, and each then takes 8 bytes.

    Args:
        parts: The vertices of each part, or a mapping from a label for each part to its vertices. A
            vertex is any hashable value.
        edges: (tail, head) pairs.

    Raises:
        InputError: A vertex is listed twice or is not hashable, or an edge is no pair of vertices.

    Examples:
        >>> graph = PartiteDigraph([["a0", "a1"], ["b"]], [("a0", "b"), ("b", "a1")])
        >>> graph.sizes, graph.predecessors("b"), graph.part_of("b")
        ((2, 1), ('a0',), 1)
    """

    __slots__ = ("_edges", "_labels", "_pairs")

    _edges: Edges
    _labels: tuple[Hashable, ...] | None
    _pairs: tuple[tuple[Vertex, Vertex], ...] | None

    def __init__(self, parts: Parts, edges: Iterable[Sequence[Vertex]]) -> None:
        labels, members = _labels_and_members(parts)
        self._edges = _listed_edges(NamedVertices(members), edges)
        self._labels = labels
        self._pairs = None

    @classmethod
    def _from_edges(cls, edges: Edges, labels: tuple[Hashable, ...] | None = None) -> Self:
        graph = cls.__new__(cls)
        graph._edges, graph._labels, graph._pairs = edges, labels, None
        return graph

    def _renamed(self, names: Mapping[Vertex, Vertex]) -> Self:
        vertices = NamedVertices(map(names.__getitem__, members) for members in self.parts)
        return self._from_edges(ListedEdges(vertices, self._edges.listed().keys), self._labels)

    @classmethod
    def from_predecessors(cls, array: ArrayLike, sizes: Iterable[int] | None = None) -> Self:
        """Make the covered graph in which `(j, array[i, j, x])` has an edge to `(i, x)`.

        The array is not copied, so leave it unchanged. Past 10 million entries it may be mapped
        from disk, since an entry is then checked only when it is read.

        Args:
            array: k×k×d integers. The diagonal is ignored.
            sizes: The size of each part, if not d. Entries past the size of a part are ignored.

        Returns:
            A graph in which vertex x of part i is named (i, x).

        Raises:
            InputError: The shape or a size is wrong, or an entry names no vertex.

        Examples:
            >>> PartiteDigraph.from_predecessors([[[0], [0]], [[0], [0]]]).edges
            (((0, 0), (1, 0)), ((1, 0), (0, 0)))
        """
        try:
            table = np.asarray(array)
        except ValueError:
            raise InputError("the predecessor array has rows of different lengths") from None
        if table.ndim != 3 or table.shape[0] != table.shape[1]:
            raise InputError(f"the predecessor array must have shape (k, k, d), not {table.shape}")
        if table.dtype.kind not in "iu":
            raise InputError(f"the predecessor array must hold integers, not {table.dtype}")
        k, _, d = table.shape
        sizes = (d,) * k if sizes is None else checked_sizes(sizes)
        if len(sizes) != k or max(sizes, default=0) > d:
            raise InputError(
                f"an array of shape {table.shape} needs {k} sizes of at most {d}, "
                f"not {brief.repr(sizes)}"
            )
        return cls._from_edges(ArrayEdges(Vertices(sizes), table))

    @classmethod
    def from_function(
        cls, parts: Parts | Iterable[int], predecessor: Callable[[Vertex, int], Vertex]
    ) -> Self:
        """Make a covered graph whose edges are computed when they are needed, and never stored.

        Args:
            parts: As for the constructor, or the part sizes, and then vertices are named `(i, x)`.
            predecessor: `predecessor(v, j)` is the vertex of part j that has an edge to v. It is
                never asked about v's own part, and must give the same answer each time.

        Returns:
            A graph that takes memory for its parts alone.

        Raises:
            InputError: The parts are wrong. A wrong answer of the function raises when it is used.

        Examples:
            >>> graph = PartiteDigraph.from_function([10**6] * 1000, lambda v, j: (j, v[1] // 2))
            >>> graph.has_edge((7, 21), (0, 42))
            True
        """
        if not callable(predecessor):
            raise InputError(f"predecessor must be a function, not {brief.repr(predecessor)}")
        labels, members = _labels_and_members(parts)
        if members and isinstance(members[0], Iterable):
            vertices: Vertices = NamedVertices(members, lazy=True)
        else:
            vertices = Vertices(checked_sizes(members))
        return cls._from_edges(FunctionEdges(vertices, predecessor), labels)

    @property
    def parts(self) -> tuple[Sequence[Vertex], ...]:
        """The vertices of each part."""
        return self._edges.vertices.parts

    @property
    def sizes(self) -> tuple[int, ...]:
        """The number of vertices in each part."""
        return self._edges.vertices.sizes

    @property
    def labels(self) -> tuple[Hashable, ...]:
        """What each part is called: 0, 1, 2, ... unless the parts came with labels."""
        return tuple(range(len(self.sizes))) if self._labels is None else self._labels

    @property
    def edges(self) -> tuple[tuple[Vertex, Vertex], ...]:
        """Every (tail, head) pair, in the order of the vertices. A lazy graph is read in full."""
        if self._pairs is None:
            tails, heads = self._edges.listed().ends()
            order = np.argsort(tails, kind="stable")
            name = self._edges.vertices.names().__getitem__
            ends = (map(name, numbers[order].tolist()) for numbers in (tails, heads))
            self._pairs = tuple(zip(*ends, strict=True))
        return self._pairs

    def predecessors(self, v: Vertex) -> tuple[Vertex, ...]:
        """The vertices with an edge to `v`, in time about linear in their number.

        Args:
            v: A vertex.

        Raises:
            InputError: `v` is not a vertex of the graph.

        Examples:
            >>> PartiteDigraph([[1, 2], [3]], [(1, 3), (2, 3)]).predecessors(3)
            (1, 2)
        """
        return tuple(map(self._edges.vertices.name, self._edges.tails(self._place(v))))

    def has_edge(self, u: Vertex, v: Vertex) -> bool:
        """Whether `u` and `v` are vertices with an edge between them, in logarithmic time.

        Args:
            u: The tail.
            v: The head.

        Examples:
            >>> graph = PartiteDigraph([[1], [2]], [(1, 2)])
            >>> graph.has_edge(1, 2), graph.has_edge(2, 1), graph.has_edge(1, 7)
            (True, False, False)
        """
        tail, head = map(self._edges.vertices.place, (u, v))
        return tail is not None and head is not None and self._edges.has(tail, head)

    def part_of(self, v: Vertex) -> int:
        """The index of the part that holds `v`, in constant time.

        Args:
            v: A vertex.

        Raises:
            InputError: `v` is not a vertex of the graph.

        Examples:
            >>> graph = PartiteDigraph({"odd": [1, 3], "even": [2]}, [])
            >>> graph.part_of(2), graph.labels[graph.part_of(2)]
            (1, 'even')
        """
        return self._place(v)[0]

    def _place(self, v: Vertex) -> Place:
        place = self._edges.vertices.place(v)
        if place is None:
            raise InputError(f"{brief.repr(v)} is not a vertex of the graph")
        return place

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, PartiteDigraph):
            return NotImplemented
        return self is other or (
            (self.sizes, self.labels) == (other.sizes, other.labels)
            and np.array_equal(self._edges.listed().keys, other._edges.listed().keys)
            and self._edges.vertices.names() == other._edges.vertices.names()
        )

    def __hash__(self) -> int:
        return hash((self.sizes, self._edges.count))

    def _repr_svg_(self) -> str | None:
        return graph_svg(self)

    def __repr__(self) -> str:
        return (
            f"<PartiteDigraph with {len(self.sizes)} parts, {self._edges.vertices.count} vertices "
            f"and {self._edges.count} edges>"
        )


def _labels_and_members(parts: Any) -> tuple[tuple[Hashable, ...] | None, tuple[Any, ...]]:
    if isinstance(parts, Mapping):
        return tuple(parts), tuple(parts.values())
    if not isinstance(parts, Iterable):
        raise InputError(f"parts must be a list of parts, not {brief.repr(parts)}")
    return None, tuple(parts)


def _listed_edges(vertices: NamedVertices, edges: Iterable[Sequence[Vertex]]) -> ListedEdges:
    if not isinstance(edges, Iterable):
        raise InputError(f"edges must be a list of pairs, not {brief.repr(edges)}")
    numbers = vertices.numbers

    def ends() -> Iterable[int]:
        for edge in edges:
            try:
                tail, head = () if isinstance(edge, str | set | frozenset | dict) else edge
                yield numbers[tail]
                yield numbers[head]
            except KeyError as error:
                raise InputError(
                    f"edge {brief.repr(edge)} names {brief.repr(error.args[0])}, "
                    "which is in no part"
                ) from None
            except (TypeError, ValueError):
                raise InputError(f"edge {brief.repr(edge)} is not a pair of vertices") from None

    flat = np.fromiter(ends(), dtype=np.int64)
    return ListedEdges.from_numbers(vertices, flat[::2], flat[1::2])
