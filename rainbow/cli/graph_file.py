"""The GRAPH argument of `find`, `check` and `draw`, and how its vertices are named."""

import atexit
import gc
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, fields
from functools import wraps
from typing import Any, NoReturn

import click
from click.core import ParameterSource

from rainbow.cli.common import note, warnings_as_notes
from rainbow.clock import NEVER, Deadline
from rainbow.colored import ColoredGraph
from rainbow.errors import InputError, brief
from rainbow.formats.choice import graphs_in, only_graph
from rainbow.formats.description import Request
from rainbow.formats.spellings import tidy
from rainbow.formats.text import spelled
from rainbow.vertices import Vertex

_LONGEST_ALARM = 10**8


@dataclass(frozen=True)
class GraphFile:
    path: str
    request: Request
    nodes: str | None

    def load(self, deadline: Deadline = NEVER) -> ColoredGraph:
        with _reading(deadline):
            return only_graph(self.path, self.request, self.nodes)

    def each(self, deadline: Deadline) -> Iterator[tuple[str, ColoredGraph]]:
        """Each graph, after the words that tell it from the others if there are any."""
        graphs = graphs_in(self.path, self.request, self.nodes)
        with _reading(deadline):
            graph: ColoredGraph | None = next(graphs)
        number = 1
        while graph is not None:
            with _reading(deadline):
                following = next(graphs, None)
            yield "" if number == 1 and following is None else f"Graph {number}: ", graph
            graph, number = following, number + 1


@contextmanager
def _reading(deadline: Deadline) -> Iterator[None]:
    """Keep the time limit, and print warnings as notes."""
    with warnings_as_notes(), _alarm(deadline):
        yield


@contextmanager
def _alarm(deadline: Deadline) -> Iterator[None]:
    """A reader may be waiting for a pipe, which only a signal ends. An alarm in use is left be."""

    def ring(*_: object) -> NoReturn:
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        raise deadline.error()

    if not (
        0 < deadline.remaining() < _LONGEST_ALARM
        and hasattr(signal, "SIGALRM")
        and threading.current_thread() is threading.main_thread()
        and signal.getsignal(signal.SIGALRM) == signal.SIG_DFL
        and not any(signal.getitimer(signal.ITIMER_REAL))
    ):
        yield
        return
    try:
        signal.signal(signal.SIGALRM, ring)
        signal.setitimer(signal.ITIMER_REAL, deadline.remaining())
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, signal.SIG_DFL)


def _sizes(_context: click.Context, _option: click.Parameter, text: str | None) -> Any:
    try:
        return None if text is None else tuple(int(word) for word in text.split(","))
    except ValueError:
        raise click.BadParameter("give numbers, as in 3,4,4") from None


def _ends(_context: click.Context, _option: click.Parameter, text: str | None) -> Any:
    if text is None:
        return None
    names = tuple(name.strip() for name in text.split(","))
    if len(names) != 2 or not all(names) or names[0] == names[1]:
        raise click.BadParameter("give two columns, as in payer,payee")
    return names


_PARAMETERS = (
    click.argument("path", metavar="GRAPH"),
    click.option("--part", default="part", metavar="NAME", help="The attribute with the parts."),
    click.option(
        "--edge-color",
        metavar="NAME",
        help="The attribute with the edges' colours. Parts then count only with --part.",
    ),
    click.option(
        "--ends",
        metavar="A,B",
        callback=_ends,
        help="The columns of the tails and the heads; without a header, their numbers from 1.",
    ),
    click.option("--nodes", metavar="FILE", help="A table of nodes, beside a table of edges."),
    click.option(
        "--directed/--undirected", default=None, help="Read the edges so, whatever the file says."
    ),
    click.option(
        "--sizes", metavar="3,4,4", callback=_sizes, help="The part sizes of digraph6 or pairs."
    ),
)
through_option = click.option("--through", metavar="VERTEX", help="The cycle must pass VERTEX.")


def graph_file_argument(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the parameter `file`, a GraphFile."""

    @wraps(command)
    def with_file(path: str, nodes: str | None, **options: Any) -> None:
        # With numba or the solver loaded, the last collection would hold up the exit.
        atexit.register(gc.freeze)
        asked = {field.name: options.pop(field.name, None) for field in fields(Request)}
        source = click.get_current_context().get_parameter_source("part")
        if asked["part"] == "part" and asked["edge_color"] and source != ParameterSource.DEFAULT:
            note("Note: beside --edge-color, --part part was ignored; --part Part requires both")
        command(file=GraphFile(path, Request(**asked), nodes), **options)

    for decorate in reversed(_PARAMETERS):
        with_file = decorate(with_file)
    return with_file


def named_vertex(graph: ColoredGraph, text: str | None) -> Vertex | None:
    """The vertex that is printed as `text`. Spaces and brackets may be left out of a tuple."""
    if text is None:
        return None
    names, bare = graph.vertices.names(), str.maketrans("", "", " ()[]'\"")
    fitting = [name for name in names if tidy(spelled(name)) == tidy(text)] or [
        name
        for name in names
        if isinstance(name, tuple) and spelled(name).translate(bare) == text.translate(bare)
    ]
    if len(fitting) > 1:
        raise InputError(f"--through {text} could be any of {brief.repr(fitting)}")
    if not fitting or fitting[0] is None:
        like = f"; they have names like {one_line(names[0])}" if names else ""
        raise InputError(f"--through {text} is not a vertex of the graph{like}")
    return fitting[0]


def one_line(name: Vertex) -> str:
    return spelled(name).replace("\n", "\\n")


def cycle_text(cycle: Sequence[Vertex], directed: bool = True) -> str:
    return (" -> " if directed else " -- ").join(map(one_line, [*cycle, cycle[0]]))
