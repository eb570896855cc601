"""Reading and writing a graph file in whichever format it has."""

import gc
import gzip
import io
import os
import sys
import zlib
from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import Any, BinaryIO

from rainbow.colored import ColoredGraph
from rainbow.convert.outgoing import colored_to_networkx
from rainbow.convert.tables import Ends, checked_ends
from rainbow.errors import InputError, TimeLimitError
from rainbow.files import StrPath, write_atomically
from rainbow.formats import (
    digraph6,
    document,
    edge_list,
    gexf,
    gml,
    graphml,
    node_link,
    node_table,
    pair_lists,
    recognition,
)
from rainbow.formats.description import Request
from rainbow.formats.directions import UNDIRECTED
from rainbow.formats.node_table import NodeTable
from rainbow.formats.text import decode
from rainbow.graph import PartiteDigraph
from rainbow.vertices import checked_sizes

MAX_BYTES = 2**30
MAX_WRITTEN_EDGES = 10_000_000

_RENDERERS = {
    "json": document.render,
    "csv": edge_list.render,
    "graphml": graphml.render,
    "digraph6": digraph6.render,
}
FORMATS = tuple(_RENDERERS)
"""Those that are written."""

_DESCRIBERS = {"graphml": graphml.describe, "gexf": gexf.describe, "gml": gml.describe}


def read_graph(
    path: StrPath,
    *,
    part: Hashable = "part",
    sizes: Iterable[int] | None = None,
    edge_color: Hashable | None = None,
    directed: bool | None = None,
    nodes: StrPath | None = None,
    ends: Ends = None,
) -> PartiteDigraph | Any:
    """Read JSON, GraphML, GEXF, GML, an edge list or digraph6, told apart by content.

    A reading that is in doubt comes with a warning. Time and memory are linear in the file's size.

    Args:
        path: The file, which may be gzipped, or "-" for standard input.
        part: The attribute or the column that holds the parts.
        sizes: The part sizes of a digraph6 file that does not state them.
        edge_color: The attribute or the column with the colours of the edges. Parts then count only
            if `part` is given too.
        directed: Overrides the file. With True, each edge leads from its source to its target.
        nodes: A CSV table of the vertices, to go with a CSV table of the edges.
        ends: The columns of an edge list that hold the tails and the heads. Without a header,
            columns count from 1.

    Returns:
        A PartiteDigraph for a directed graph with parts. Any other comes as a graph of networkx,
        with the parts in the attribute "part", or the colours in `edge_color` or else in "color".

    Raises:
        InputError: The file cannot be read, is past 1 GB, holds several graphs, or mixes directed
            and undirected edges. The message names the file, the place and the fault.

    Examples:
        >>> from tempfile import TemporaryDirectory
        >>> table = "source,target,source_part,target_part\\na,b,x,y"
        >>> with TemporaryDirectory() as folder:
        ...     _ = Path(folder, "g.csv").write_text(table)
        ...     read_graph(Path(folder, "g.csv")).parts
        (('a',), ('b',))
    """
    sizes = None if sizes is None else checked_sizes(sizes)
    request = Request(part, sizes, edge_color, directed, checked_ends(ends))
    graph = only_graph(path, request, nodes)
    if graph.is_partite_digraph:
        return graph.partite
    if graph.lone_edges is not None:
        raise InputError(
            f"{path}: no graph of networkx holds both directed and undirected edges; "
            "pass directed=True or directed=False, or use `rainbow find`"
        )
    attribute = "color" if edge_color is None else edge_color
    return colored_to_networkx(graph, "part" if graph.edge_colors is None else attribute)


def write_graph(graph: PartiteDigraph, path: StrPath) -> None:
    """Write a graph to a file, in time linear in the size of the file.

    An old file is replaced only by a complete new one.

    Args:
        graph: The graph. A lazy one is read in full.
        path: The file. Its suffix chooses the format: .graphml, .csv or .d6, and otherwise JSON.
            The suffix of a format that is not written, such as .gml, is refused.

    Raises:
        InputError: The format cannot hold a name, the graph has more than 10 million edges, or the
            file cannot be written.

    Examples:
        >>> from tempfile import TemporaryDirectory
        >>> graph = PartiteDigraph([["a"], ["b"]], [("a", "b")])
        >>> with TemporaryDirectory() as folder:
        ...     write_graph(graph, Path(folder, "g.json"))
        ...     read_graph(Path(folder, "g.json")) == graph
        True
    """
    write_atomically(path, render_graph(graph, format_of(path)))


def format_of(path: StrPath) -> str:
    name = recognition.promised_by(Path(path).suffix) or "json"
    if name not in FORMATS:
        raise InputError(f"{path}: {name} is not written; use .json, .csv, .graphml or .d6")
    return name


def only_graph(path: StrPath, request: Request, nodes: StrPath | None = None) -> ColoredGraph:
    graph, *more = islice(graphs_in(path, request, nodes), 2)
    if more:
        raise InputError(
            f"{_title(path)}: the file holds more than one graph, "
            "which only `rainbow find` and `rainbow check` take"
        )
    return graph


def graphs_in(
    path: StrPath, request: Request, nodes: StrPath | None = None
) -> Iterator[ColoredGraph]:
    """At least one graph. Lines of digraph6 are read as they come, and may be any number."""
    table = None
    if nodes is not None:
        with _opened(nodes) as stream:
            table = node_table.parse(_text(_contents(stream)), request.part)
    with _opened(path, "" if nodes is None else f" with {_title(nodes)}") as stream:
        first = stream.readline(2**22)
        if digraph6.starts_stream(first) and table is None:
            lines = chain([first], iter(partial(stream.readline, MAX_BYTES), b""))
            graphs = digraph6.parse((line.decode("latin-1") for line in lines), request.sizes)
            yield from _numbered(graphs, request, "digraph6")
        else:
            suffix = Path(str(path).lower().removesuffix(".gz")).suffix
            yield from parse_graphs(_contents(stream, first), suffix, request, table)


def parse_graphs(
    data: bytes, suffix: str, request: Request, nodes: NodeTable | None = None
) -> Iterable[ColoredGraph]:
    text = _text(data)
    try:
        with _without_collector():
            return _of_text(text, suffix, request, nodes)
    except InputError:
        # Only now, since the title above a table may look like anything.
        recognition.refuse_foreign_text(text, suffix)
        raise


@contextmanager
def _without_collector() -> Iterator[None]:
    """Its passes over millions of new objects would free nothing, and hold up Ctrl-C."""
    was_enabled = gc.isenabled()
    try:
        gc.disable()
        yield
    finally:
        if was_enabled:
            gc.enable()


def _of_text(
    text: str, suffix: str, request: Request, nodes: NodeTable | None
) -> Iterable[ColoredGraph]:
    name = recognition.format_in(text, suffix)
    if request.ends is not None and name != "csv":
        raise InputError(f"`ends` names two columns of an edge list, and this file is {name}")
    if nodes is not None and name != "csv":
        raise InputError(f"a table of nodes goes with a CSV edge list, and this file is {name}")
    if name == "digraph6":
        return _numbered(digraph6.parse(text.splitlines(), request.sizes), request, name)
    if name == "a list of pairs":
        return _numbered(pair_lists.parse(text.splitlines(), request.sizes), request, "pairs")
    if request.sizes is not None:
        raise InputError(f"`sizes` is for digraph6 and lists of pairs, and this file is {name}")
    if name == "json":
        return [_of_json(document.parse_json(text), request)]
    if name != "csv":
        return [_DESCRIBERS[name](text).graph(request)]
    if (described := edge_list.describe(text, request, nodes)) is None:
        # Many formats would pass for a list without a header.
        recognition.refuse_foreign_text(text, suffix)
        described = edge_list.describe_plain(text, request, nodes)
    return [described.graph(request)]


def _text(data: bytes) -> str:
    if data.startswith(b"\x1f\x8b"):
        try:
            data = _contents(gzip.GzipFile(fileobj=io.BytesIO(data)))
        except (OSError, EOFError, zlib.error) as error:
            if isinstance(error, TimeLimitError):
                raise
            raise InputError(f"the gzip archive is damaged: {error}") from None
    recognition.refuse_foreign_bytes(data)
    text = decode(data)
    if not text or text.isspace():
        raise InputError("the file is empty")
    return text


def _of_json(parsed: Any, request: Request) -> ColoredGraph:
    if recognition.is_node_link(parsed):
        return node_link.describe(parsed, request.directed is None).graph(request)
    _refuse_attributes(request, document.FORMAT)
    graph = document.graph_from_document(parsed)
    if request.directed is None and "directed" in parsed:
        request = replace(request, directed=node_link.direction_in(parsed) != UNDIRECTED)
    return ColoredGraph(graph, request.directed is not False)


def _numbered(
    graphs: Iterable[PartiteDigraph], request: Request, name: str
) -> Iterator[ColoredGraph]:
    _refuse_attributes(request, name)
    for graph in graphs:
        yield ColoredGraph(graph, request.directed is not False)


def _refuse_attributes(request: Request, name: str) -> None:
    for asked in ("edge_color", "part", "weight", "ends"):
        if getattr(request, asked) != getattr(Request(), asked):
            raise InputError(f"`{asked}` names an attribute, and a file of {name} has none")


def render_graph(graph: PartiteDigraph, name: str) -> bytes:
    if not isinstance(graph, PartiteDigraph):
        raise InputError(
            f"only a PartiteDigraph can be written, not a {type(graph).__name__}; "
            "see from_networkx and from_igraph"
        )
    if max(graph._edges.count, sum(graph.sizes)) > MAX_WRITTEN_EDGES:
        raise InputError(f"a file holds at most {MAX_WRITTEN_EDGES:,} edges, and as many vertices")
    data = _RENDERERS[name](graph).encode()
    _refuse_oversize(len(data))
    return data


def _title(path: StrPath) -> str:
    return "standard input" if path == "-" else str(path)


@contextmanager
def _opened(path: StrPath, companion: str = "") -> Iterator[BinaryIO]:
    """A stream to read, whose name is put on the errors."""
    try:
        if path == "-" and sys.stdin is None:
            raise InputError("it is closed")
        with nullcontext(sys.stdin.buffer) if path == "-" else Path(path).open("rb") as stream:
            yield stream
    except TimeLimitError:  # an OSError by descent, but no fault of the file
        raise
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from error
    except InputError as error:
        raise InputError(f"{_title(path)}{companion}: {error}") from None


def _contents(stream: BinaryIO | gzip.GzipFile, start: bytes = b"") -> bytes:
    with suppress(io.UnsupportedOperation):
        _refuse_oversize(os.fstat(stream.fileno()).st_size)
    chunks, length = [start], len(start)
    while chunk := stream.read(2**22):
        chunks.append(chunk)
        _refuse_oversize(length := length + len(chunk))
    return b"".join(chunks)


def _refuse_oversize(length: int) -> None:
    if length > MAX_BYTES:
        raise InputError(f"a graph file is limited to {MAX_BYTES >> 20} MB")
