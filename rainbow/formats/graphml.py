"""GraphML, as its schema has it, with the labels and colours that yEd draws."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any
from xml.etree.ElementTree import Element

from rainbow.errors import InputError, brief
from rainbow.formats import markup
from rainbow.formats.description import Columns, Description, edge_place, first_column
from rainbow.formats.directions import direction_of
from rainbow.formats.document import FORMAT, VERSION, require_version
from rainbow.formats.markup import Entry, Key, children, tag_of, text_of
from rainbow.formats.text import text_names
from rainbow.graph import PartiteDigraph

_NAMESPACE = "http://graphml.graphdrawing.org/xmlns"
_MADE_UP_ID = re.compile(r"n\d+(::n\d+)*")
# The letters of an xs:NMTOKEN that every edition of XML allows.
_TOKEN = re.compile(r"[A-Za-z0-9._:\-À-ÖØ-öø-ÿ]+")
_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})
_DRAWN = {"NodeLabel": "label", "EdgeLabel": "label", "Fill": "color", "LineStyle": "color"}


def describe(text: str) -> Description:
    root = markup.parse_xml(text, "graphml")
    graph = markup.only_graph(root)
    format_tag = {
        key.name: value.strip() for _, key, value in _entries([graph], _keys(root, "graph"))
    }
    if is_ours := format_tag.get("format") == FORMAT:
        require_version(format_tag.get("version"))
    nodes, edges, directions = _flattened(graph)
    sources, targets = markup.required(edges, "source"), markup.required(edges, "target")
    # A node that only groups others is no vertex.
    ends = {*sources, *targets}
    nodes = [node for node in nodes if node.get("id") in ends or node.find("{*}graph") is None]
    ids = markup.required(nodes, "id")
    node_keys, edge_keys = _keys(root, "node"), _keys(root, "edge")
    node_columns = markup.typed_columns(
        node_keys.values(),
        _entries(nodes, node_keys),
        len(nodes),
        lambda at: f"node {brief.repr(ids[at])}",
    )
    edge_columns = markup.typed_columns(
        edge_keys.values(), _entries(edges, edge_keys), len(edges), edge_place
    )
    return Description(
        ids,
        sources,
        targets,
        node_columns,
        edge_columns,
        _edge_default(graph, None),
        directions,
        names=_names(ids, node_columns, is_gephi="label" in node_keys),
        is_exact=is_ours,
    )


def _names(ids: list[str], columns: Columns, is_gephi: bool) -> Sequence[Any] | None:
    """igraph and yEd make up n0, n1, ..., and Gephi and Cytoscape make up numbers."""
    are_numbered = (is_gephi or "SUID" in columns) and all(map(str.isdigit, ids))
    if not are_numbered and not all(map(_MADE_UP_ID.fullmatch, ids)):
        return None
    try:
        return first_column(columns, "name", "label", "drawnlabel")
    except InputError:  # the ids will do
        return None


def _edge_default(graph: Element, inherited: int | None) -> int | None:
    word = graph.get("edgedefault")
    return inherited if word is None else direction_of(word, "edgedefault")


def _flattened(top: Element) -> tuple[list[Element], list[Element], list[int | None]]:
    """The nodes and edges of a graph and of those nested in it, and the direction of each edge."""
    nodes, edges, directions = [], [], []
    stated = cache(lambda word: direction_of(word, "the attribute `directed` of an edge"))
    holders = [(top, _edge_default(top, None))]
    for holder, default in holders:
        is_graph = tag_of(holder) == "graph"
        for element in holder:
            tag = tag_of(element)
            if tag == "edge" and is_graph:
                word = element.get("directed")
                edges.append(element)
                directions.append(default if word is None else stated(word))
            elif tag == "node" and is_graph:
                nodes.append(element)
            elif tag == "graph" and not is_graph:
                holders.append((element, _edge_default(element, default)))
                continue
            elif tag in ("hyperedge", "locator"):
                raise InputError(f"the graph holds a <{tag}>, which is not supported")
            elif is_graph and tag not in ("data", "desc"):
                # It may be a misspelt edge, and a lost edge could be a lost cycle.
                raise InputError(f"the graph holds the unknown element {brief.repr(tag)}")
            elif tag in ("node", "edge"):
                raise InputError(f"one <{tag}> is not directly inside a <graph>")
            else:
                continue
            if len(element):
                holders.append((element, default))
    return nodes, edges, directions


def _keys(root: Element, domain: str) -> dict[str | None, Key]:
    return {
        key.get("id"): Key(
            key.get("attr.name") or key.get("id", ""),
            "drawing" if key.get("yfiles.type") else key.get("attr.type", "string").strip(),
            markup.default_of(key),
        )
        for key in children(root, "key")
        if key.get("for", "all").strip() in (domain, "all")
    }


def _entries(elements: Sequence[Element], keys: dict[str | None, Key]) -> Iterator[Entry]:
    for at, element in enumerate(elements):
        for data in children(element, "data") if len(element) else ():
            key = keys.get(data.get("key")) or Key(data.get("key", ""))
            if key.type != "drawing":
                yield at, key, text_of(data)
                continue
            drawn: dict[str, str] = {}
            for shape in data.iter():
                if name := _DRAWN.get(tag_of(shape)):
                    value = shape.get("color") if name == "color" else shape.text
                    if value and value.strip():
                        drawn.setdefault(name, value)
            yield from ((at, Key(f"drawn {name}"), value) for name, value in drawn.items())


def render(graph: PartiteDigraph) -> str:
    """The schema allows few characters in an id, so other names go into the attribute `name`."""
    if 0 in graph.sizes:
        raise InputError("GraphML cannot hold an empty part; use JSON")
    names, labels = text_names(graph)
    are_ids = all(map(_TOKEN.fullmatch, names.values()))
    ids = list(names.values()) if are_ids else [f"n{at}" for at in range(len(names))]
    are_numbers = all(type(label) is int and abs(label) < 2**63 for label in graph.labels)
    keys = [("format", "graph", "string"), ("version", "graph", "long")]
    keys += [("part", "node", "long" if are_numbers else "string")]
    keys += [] if are_ids else [("name", "node", "string")]
    lines = [
        "<?xml version='1.0' encoding='utf-8'?>",
        f'<graphml xmlns="{_NAMESPACE}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" '
        f'xsi:schemaLocation="{_NAMESPACE} {_NAMESPACE}/1.0/graphml.xsd">',
        *(
            f'  <key id="{name}" for="{domain}" attr.name="{name}" attr.type="{kind}" />'
            for name, domain, kind in keys
        ),
        '  <graph edgedefault="directed">',
        f"    {_data('format', FORMAT)}{_data('version', str(VERSION))}",
    ]
    parts = graph._edges.vertices.part_by_number.tolist()
    for node, name, part in zip(ids, names.values(), parts, strict=True):
        data = _data("part", labels[part]) + ("" if are_ids else _data("name", name))
        lines.append(f'    <node id="{node}">{data}</node>')
    id_of = dict(zip(names, ids, strict=True))
    lines += (f'    <edge source="{id_of[u]}" target="{id_of[v]}" />' for u, v in graph.edges)
    return "\n".join([*lines, "  </graph>", "</graphml>", ""])


def _data(key: str, text: str) -> str:
    return f'<data key="{key}">{text.translate(_ESCAPES)}</data>'
