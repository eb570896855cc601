"""GML: keys, each followed by a number, a text in quotes, or more keys in brackets."""

import re
import sys
from html.entities import html5
from typing import Any

from rainbow.errors import InputError, brief
from rainbow.formats.description import Description, columns_of, first_column
from rainbow.formats.directions import direction_of

_Pairs = list[tuple[str, Any]]

_TOKEN = re.compile(r'#[^\r\n]*|"[^"]*"?|[\[\]]|[^\s\[\]"]+')
_INTEGER = re.compile(r"[+-]?\d{1,100}", re.ASCII)
_ENTITY = re.compile(r"&(?:#(\d{1,8})|#[xX]([\da-fA-F]{1,8})|(\w{1,32}));", re.ASCII)


def describe(text: str) -> Description:
    graphs = _records(_parsed(text), "graph")
    if len(graphs) != 1:
        raise InputError(f"the file must hold one graph, and holds {len(graphs)}")
    nodes, edges = (list(map(_flat, _records(graphs[0], kind))) for kind in ("node", "edge"))
    for key, value in graphs[0]:
        # It may be a misspelt edge, and a lost edge could be a lost cycle.
        if key != "edge" and isinstance(value, list) and {"source", "target"} <= dict(value).keys():
            raise InputError(f"the graph holds the unknown element {brief.repr(key)}")
    sources, targets = _required(edges, "edge", "source"), _required(edges, "edge", "target")
    # A node that only groups others in yEd is no vertex.
    ends = {*sources, *targets}
    ids = _required(nodes, "node", "id")
    nodes = [n for n, name in zip(nodes, ids, strict=True) if name in ends or not n.get("isGroup")]
    node_columns = columns_of(nodes, "id")
    naming = ("name", "label") if 'Creator "igraph' in text[:200] else ("label", "name")
    return Description(
        [node["id"] for node in nodes],
        sources,
        targets,
        node_columns,
        columns_of(edges, "source", "target"),
        direction_of(dict(graphs[0]).get("directed", 0), "`directed`"),
        [
            direction_of(edge["directed"], "`directed` of an edge") if "directed" in edge else None
            for edge in edges
        ],
        names=first_column(node_columns, *naming),
    )


def _parsed(text: str) -> _Pairs:
    def fault(token: re.Match[str], problem: str) -> InputError:
        line = len(text[: token.start() + 1].splitlines())
        return InputError(f"line {line}: not valid GML ({problem})")

    open_lists: list[_Pairs] = [[]]
    key = None
    for token in _TOKEN.finditer(text):
        word = token[0]
        if word[0] == "#":
            continue
        if key is None:
            if word == "]" and len(open_lists) > 1:
                open_lists.pop()
            elif word[0].isalpha() or word[0] == "_":
                key = word
            else:
                raise fault(token, f"a key is expected, and not {brief.repr(word)}")
            continue
        if word == "]":
            raise fault(token, f"{brief.repr(key)} has no value")
        if word[0] == '"' and (len(word) == 1 or word[-1] != '"'):
            raise fault(token, "a quote is left open")
        value = [] if word == "[" else _value(word)
        open_lists[-1].append((key, value))
        if word == "[":
            open_lists.append(value)
        key = None
    if key is not None or len(open_lists) > 1:
        raise InputError("not valid GML (the file ends too early)")
    return open_lists[0]


def _value(word: str) -> Any:
    if word[0] == '"':
        return _ENTITY.sub(_character, word[1:-1])
    try:
        number = int(word) if _INTEGER.fullmatch(word) else float(word)
    except ValueError:
        return word
    # As floats, two huge numbers could become one name.
    is_huge = word[-1].isdigit() and not abs(number) < 10**100
    return word if is_huge else number


def _character(entity: re.Match[str]) -> str:
    """Unlike in HTML, a number stands for its own character, even for a control character."""
    decimal, hexadecimal, name = entity.groups()
    if name:
        return html5.get(f"{name};", entity[0])
    code = int(decimal) if decimal else int(hexadecimal, 16)
    return chr(code) if code <= sys.maxunicode else entity[0]


def _records(pairs: _Pairs, kind: str) -> list[_Pairs]:
    records = [value for key, value in pairs if key == kind]
    if not all(isinstance(record, list) for record in records):
        raise InputError(f"not valid GML (each {kind} must be followed by brackets)")
    return records


def _flat(pairs: _Pairs) -> dict[str, Any]:
    """A repeated key makes a list, as in networkx. Of what is nested, the drawn colour is kept."""
    record: dict[str, Any] = {}
    for key, value in pairs:
        if isinstance(value, list):
            key, value = "drawn color", dict(value).get("fill") if key == "graphics" else None
            if not isinstance(value, str):
                continue
        if key not in record:
            record[key] = value
        elif isinstance(record[key], list):
            record[key].append(value)
        else:
            record[key] = [record[key], value]
    return record


def _required(records: list[dict[str, Any]], kind: str, key: str) -> list[Any]:
    for at, record in enumerate(records):
        if not isinstance(value := record.get(key), int | float | str) or value != value:
            raise InputError(f"{kind} {at + 1} must have one {key}")
    return [record[key] for record in records]
