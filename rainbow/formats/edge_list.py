"""A table with a row for each edge: source, target, and their parts or the edge's colour."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import replace
from itertools import chain
from typing import Any

from rainbow.convert.tables import END_HEADINGS
from rainbow.errors import InputError, brief, warn_caller
from rainbow.formats import plain_list, spellings
from rainbow.formats.csv_table import CsvHeader, CsvTable, guarded, possible_headers, read_table
from rainbow.formats.description import Description, Request, heading_key
from rainbow.formats.directions import DIRECTED, stated_directions
from rainbow.formats.document import FORMAT, VERSION, require_version
from rainbow.formats.node_table import NodeTable
from rainbow.formats.text import text_names
from rainbow.graph import PartiteDigraph

_COLUMNS = ("source", "target", "source_part", "target_part")
# These are tried next. The last do not say that an edge has a direction.
_IDS = tuple(
    tuple(word + more for word in words for more in ("id", "node")) for words in END_HEADINGS
)
_UNORDERED = (("u", "node1", "vertex1"), ("v", "node2", "vertex2"))
_VERSION_HEADING = re.compile(rf"{FORMAT} version (\S+)", re.IGNORECASE)


def describe(text: str, request: Request, nodes: NodeTable | None = None) -> Description | None:
    """None if no line is a header. A row without a target only declares its source."""
    if (found_header := _find_header(text, request)) is None:
        return None
    header, used = found_header
    version_tags = [
        found for cell in header.cells if (found := _VERSION_HEADING.fullmatch(cell.strip()))
    ]
    for tag in version_tags:
        require_version(tag[1])
    table = read_table(text, header)
    if len(used) == 2 and nodes is None and request.edge_color is None:
        _require_colors(header, table.others(used, ()), request.part)
    is_unordered = request.ends is None and header.keys[used[0]] in _UNORDERED[0]
    return _described(
        table, used, None if is_unordered else DIRECTED, request, nodes, bool(version_tags)
    )


def describe_plain(text: str, request: Request, nodes: NodeTable | None) -> Description:
    """A list without a header. With nothing to colour it, each vertex is a part of its own."""
    plain, ends = plain_list.parse(text), list(map(str, request.ends or "12"))
    if plain is None or not set(ends) <= set(plain.table.header.cells):
        wanted = " and ".join(map(brief.repr, ends)) if request.ends else "source and target"
        raise InputError(f"no graph found: an edge list needs a header with the columns {wanted}")
    table, direction = plain.table, plain.direction()
    if request.ends is None:
        plain_list.require_edges(table)
    elif direction is None:
        direction = DIRECTED
    used = [int(end) - 1 for end in ends]
    _refuse_half_edges(table, *(table.columns[at] for at in [*used, used[0]]))
    described = _described(table, used, direction, request, nodes, is_ours=False)
    if nodes is not None or request.edge_color is not None or request.part != "part":
        return described
    more = "".join(f" or --edge-color {name}" for name in described.edge_columns)
    warn_caller(f"each vertex was read as a part of its own; for other colours give --nodes{more}")
    return replace(described, node_columns={"part": lambda: described.ids}, is_exact=True)


def _described(
    table: CsvTable,
    used: list[int],
    direction: int | None,
    request: Request,
    nodes: NodeTable | None,
    is_ours: bool,
) -> Description:
    """Names and labels are read as text. `used` are the columns of the ends, and of their parts."""
    sources, targets, *parts = (table.columns[at] for at in used)
    _refuse_half_edges(table, sources, targets, parts[1] if parts else targets)
    rows = [row for row, target in enumerate(targets) if target]
    columns = table.others(used, rows)

    def place(at: int) -> str:
        return f"line {table.lines[rows[at]]}"

    # A repeated heading is an error only where its column is asked for.
    headings = [cell.strip() for cell in table.header.cells]
    single = {name: column for name, column in columns.items() if headings.count(name) == 1}
    single.pop(str(request.edge_color), None)
    described = Description(
        ids=(),
        sources=(),
        targets=(),
        node_columns={},
        edge_columns=columns,
        direction=direction,
        directions=stated_directions(single, place) if request.directed is None else None,
        place=place,
    )
    if nodes is not None:
        if parts and request.wants_parts:
            raise InputError("both the edges and the table of nodes give parts; leave one out")
        described = replace(described, ids=nodes.ids, node_columns=nodes.columns, names=nodes.names)
    else:
        parts = parts if request.wants_parts else []
        described = _with_vertices(described, table, sources, targets, parts, is_ours, request)
    return replace(
        described, sources=[sources[row] for row in rows], targets=[targets[row] for row in rows]
    )


def _find_header(text: str, request: Request) -> tuple[CsvHeader, list[int]] | None:
    """The best line, and in it the source and the target, and their parts if it has both."""
    key, headers = heading_key(request.part), list(possible_headers(text))
    of_parts = [[x for word in words for x in (word + key, key + word)] for words in END_HEADINGS]
    of_unordered = [
        [*(x for word in words for x in (word + key, key + word)), key + number]
        for words, number in zip(_UNORDERED, "12", strict=True)
    ]
    layouts: list[tuple[Any, Any]] = [
        (END_HEADINGS, of_parts),
        (_IDS, of_parts),
        (_UNORDERED, of_unordered),
    ]
    if request.ends is not None:
        named = tuple((heading_key(end),) for end in request.ends)
        # Numbers count the columns of a list without a header, in which any line could fit them.
        if all(word.isdecimal() for (word,) in named):
            return None
        layouts = [(named, [[word + key, key + word] for (word,) in named]), (named, of_parts)]
    for wanted in [*([*ends, *parts] for ends, parts in layouts), *(ends for ends, _ in layouts)]:
        for header in headers:
            keys = header.keys
            places = [[at for at, each in enumerate(keys) if each in words] for words in wanted]
            if not all(places):
                continue
            for column, fitting in zip(_COLUMNS, places, strict=False):
                if len(fitting) > 1:
                    raise InputError(
                        f"line {header.line}: more than one column could be the {column}"
                    )
            return header, [fitting[0] for fitting in places]
    return None


def _require_colors(header: CsvHeader, columns: Iterable[str], part: Hashable) -> None:
    if part != "part" or "color" not in map(heading_key, columns):
        raise InputError(
            f"the header lacks source_{part}, target_{part} or both: line {header.line} has "
            f"{brief.repr(header.cells)}. Add them, or give a table of nodes with --nodes, or "
            "the column of the edges' colours with --edge-color"
        )


def _refuse_half_edges(
    table: CsvTable, sources: list[str], targets: list[str], target_parts: list[str]
) -> None:
    for line, source, target, part in zip(table.lines, sources, targets, target_parts, strict=True):
        if (target and not source) or (part and not target):
            raise InputError(f"line {line}: the {'source' if target else 'target'} is missing")


def _with_vertices(
    described: Description,
    table: CsvTable,
    sources: list[str],
    targets: list[str],
    parts: list[list[str]],
    is_ours: bool,
    request: Request,
) -> Description:
    """Declare the vertices that the rows name, and give the columns one spelling of each."""
    if parts:
        plain = _respellings(parts, is_ours)
        spellings.warn_of_respellings(plain, "part")
        _respell(parts, plain)
    homes = _homes(table, [sources, targets], parts)
    plain = _respellings([sources, targets], is_ours)
    apart = [pair for pair in plain.items() if homes[pair[0]] != homes[pair[1]]]
    plain = {other: best for other, best in plain.items() if homes[other] == homes[best]}
    spellings.warn_of_respellings(plain, "vertex")
    _respell([sources, targets], plain)
    members = defaultdict(list)
    homes = {plain.get(name, name): home for name, home in homes.items()}
    for name, home in homes.items():
        members[home].append(name)
    # An edge list declares nothing, so a slip in one name would cut a cycle unnoticed.
    spellings.warn_of_lookalikes([*apart, *members.values()], "names")
    if not parts:
        spellings.warn_of_missing_values(homes, "vertex")
        return replace(described, ids=list(homes))
    return replace(
        described,
        ids=list(homes),
        node_columns={str(request.part): lambda: list(homes.values())},
        parts=[spellings.tidy(label) for label in dict.fromkeys(parts[0]) if label],
        is_exact=True,
    )


def _respellings(columns: list[list[str]], is_ours: bool) -> dict[str, str]:
    """We write each name as it is, but pandas may since have turned a whole column into floats."""
    distinct = [[cell for cell in dict.fromkeys(column) if cell] for column in columns]
    if is_ours and not any(
        cells and all(map(spellings.is_float_text, cells)) for cells in distinct
    ):
        return {}
    return spellings.respellings(dict.fromkeys(chain.from_iterable(distinct)))


def _respell(columns: list[list[str]], plain: dict[str, str]) -> None:
    for column in columns if plain else ():
        column[:] = map(plain.get, column, column)


def _homes(table: CsvTable, ends: list[list[str]], parts: list[list[str]]) -> dict[str, str]:
    """Each vertex's part. Sources come first, so that a file that we wrote keeps its order."""
    homes = dict.fromkeys(filter(None, chain.from_iterable(ends)), "")
    if not parts:
        return homes
    first_lines: dict[str, int] = {}
    for line, source, target, *labels in zip(table.lines, *ends, *parts, strict=True):
        for name, label in ((source, labels[0]), (target, labels[1])):
            if not name or (homes[name] == label != ""):
                continue
            if not label:
                raise InputError(f"line {line}: vertex {brief.repr(name)} has no part")
            if homes[name]:
                raise InputError(
                    f"line {line}: vertex {brief.repr(name)} is in part {brief.repr(label)}, but "
                    f"line {first_lines[name]} put it in part {brief.repr(homes[name])}"
                )
            homes[name], first_lines[name] = label, line
    return homes


def render(graph: PartiteDigraph) -> str:
    names, labels = text_names(graph)
    cells = {
        vertex: (guarded(names[vertex]), guarded(label))
        for members, label in zip(graph.parts, labels, strict=True)
        for vertex in members
    }
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow([*_COLUMNS, f"{FORMAT} version {VERSION}"])
    for tail, head in graph.edges:
        (source, source_part), (target, target_part) = cells[tail], cells[head]
        writer.writerow([source, target, source_part, target_part, ""])
    joined = set(chain.from_iterable(graph.edges))
    writer.writerows(
        [name, "", label, "", ""] for vertex, (name, label) in cells.items() if vertex not in joined
    )
    writer.writerows(
        ["", "", guarded(label), "", ""]
        for label, size in zip(labels, graph.sizes, strict=True)
        if not size
    )
    return stream.getvalue()
