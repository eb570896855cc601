"""What is known of the fewest cycles, and the folder that keeps it with its proof."""

import gzip
import zlib
from dataclasses import dataclass
from pathlib import Path

from rainbow.cycles.find import all_cycles
from rainbow.errors import InputError
from rainbow.files import write_atomically
from rainbow.formats import read_graph, write_graph
from rainbow.graph import PartiteDigraph
from rainbow.notebook import ShownAsTable
from rainbow.records import read_record, write_record
from rainbow.search.formulas.problem import Problem
from rainbow.vertices import whole_number

FORMAT = "rainbow-fewest"
RECORD_NAME = "fewest.json"
BEST_NAME = "best.json"


@dataclass(frozen=True)
class FewestCycles(ShownAsTable):
    """Each covered graph of these sizes has `lower` rainbow cycles or more, and one has `upper`.

    Attributes:
        sizes: The number of vertices in each part.
        permutation: Whether only graphs with a bijection from each part to each other count.
        lower: No covered graph has fewer cycles.
        upper: The cycles of `graph`. It equals `lower` once the question is settled.
        graph: The best graph found. Vertex x of part i is named (i, x).
    """

    sizes: tuple[int, ...]
    permutation: bool
    lower: int
    upper: int
    graph: PartiteDigraph

    def __str__(self) -> str:
        known = self.lower if self.lower == self.upper else f"between {self.lower} and {self.upper}"
        problem = Problem(self.sizes, self.permutation)
        return f"{problem}: the least number of rainbow cycles is {known}"


def counted(problem: Problem, lower: int, graph: PartiteDigraph) -> FewestCycles:
    """Check `graph` and count its cycles, with code that neither annealing nor the formula uses."""
    k = len(problem.sizes)
    if graph.sizes != problem.sizes:
        raise InputError(f"the graph has the sizes {graph.sizes}, not {problem.sizes}")
    entries = {
        (graph.part_of(u), v) for u, v in graph.edges if graph.part_of(u) != graph.part_of(v)
    }
    if not len(graph.edges) == len(entries) == sum(graph.sizes) * (k - 1):
        raise InputError("some vertex has not exactly one in-edge from each other part")
    if problem.permutation and len({(u, graph.part_of(v)) for u, v in graph.edges}) < len(entries):
        raise InputError("the edges between two parts of the graph are not a bijection")
    upper = sum(1 for _ in all_cycles(graph))
    if upper < lower:
        raise InputError(f"the graph has {upper} rainbow cycles, but the lower bound is {lower}")
    return FewestCycles(problem.sizes, problem.permutation, lower, upper, graph)


def read_claim(folder: Path) -> tuple[Problem, int] | None:
    """The problem and its lower bound, or None if `folder` has no record."""
    record = read_record(folder / RECORD_NAME, FORMAT)
    if record is None:
        return None
    try:
        problem = Problem(record.get("sizes", ()), record.get("permutation", "missing"))
        return problem, whole_number(record.get("lower"), '"lower"')
    except InputError as error:
        raise InputError(f"{folder / RECORD_NAME}: {error}") from None


def write_claim(folder: Path, problem: Problem, lower: int) -> None:
    claim = {"sizes": list(problem.sizes), "permutation": problem.permutation, "lower": lower}
    write_record(folder / RECORD_NAME, FORMAT, claim)


def read_best(folder: Path, problem: Problem, lower: int) -> FewestCycles:
    graph = read_graph(folder / BEST_NAME)
    try:
        if not isinstance(graph, PartiteDigraph):
            raise InputError("the graph is not directed, or has no parts")
        return counted(problem, lower, graph)
    except InputError as error:
        raise InputError(f"{folder / BEST_NAME}: {error}") from None


def write_best(folder: Path, graph: PartiteDigraph) -> None:
    write_graph(graph, folder / BEST_NAME)


def certificate_paths(folder: Path, lower: int) -> tuple[Path, Path]:
    """The formula for fewer than `lower` cycles, and its refutation."""
    return folder / f"below-{lower}.cnf.gz", folder / f"below-{lower}.drat.gz"


def write_packed(path: Path, text: str) -> None:
    write_atomically(path, gzip.compress(text.encode(), compresslevel=1, mtime=0))


def read_packed(path: Path) -> str:
    try:
        return gzip.decompress(path.read_bytes()).decode(errors="replace")
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{path} is missing or damaged ({error})") from None
