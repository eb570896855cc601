"""GEXF, the format of Gephi."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from xml.etree.ElementTree import Element

from rainbow.errors import InputError, brief, warn_caller
from rainbow.formats import markup
from rainbow.formats.description import Columns, Description, edge_place
from rainbow.formats.directions import direction_of
from rainbow.formats.markup import Entry, Key, children, tag_of


def describe(text: str) -> Description:
    graph = markup.only_graph(markup.parse_xml(text, "gexf"))
    if graph.get("mode") == "dynamic":
        warn_caller("the graph changes with time, and all its edges were read")
    nodes, edges = _members(graph, "node"), _members(graph, "edge")
    ids = markup.required(nodes, "id")
    default = graph.get("defaultedgetype", "undirected")
    stated = cache(lambda word: word and direction_of(word, "the type of an edge"))
    return Description(
        ids,
        markup.required(edges, "source"),
        markup.required(edges, "target"),
        _columns(graph, "node", nodes, lambda at: f"node {brief.repr(ids[at])}"),
        _columns(graph, "edge", edges, edge_place),
        None if default == "mixed" else direction_of(default, "defaultedgetype"),
        [stated(edge.get("type") or None) for edge in edges],
        names=[node.get("label") for node in nodes] if _are_made_up(ids) else None,
    )


def _are_made_up(ids: list[str]) -> bool:
    return all(name.removeprefix("n").removesuffix(".0").isdigit() for name in ids)


def _members(graph: Element, tag: str) -> list[Element]:
    for group in graph.iterfind(f".//{{*}}{tag}s"):
        for stray in {tag_of(element) for element in group} - {tag}:
            raise InputError(f"<{tag}s> holds the unknown element {brief.repr(stray)}")
    return graph.findall(f".//{{*}}{tag}")


def _columns(
    graph: Element, domain: str, elements: Sequence[Element], owner: Callable[[int], str]
) -> Columns:
    keys = {
        each.get("id"): Key(
            each.get("title") or each.get("id", ""),
            each.get("type", "string"),
            markup.default_of(each),
        )
        for group in children(graph, "attributes")
        if group.get("class", "node") == domain
        for each in children(group, "attribute")
    }
    declared = {key.name for key in keys.values()}
    built_in = [Key("label"), Key("kind"), Key("weight", "double")]
    built_in = [key for key in built_in if key.name not in declared]

    def entries() -> Iterator[Entry]:
        for at, element in enumerate(elements):
            for key in built_in:
                if key.name in element.attrib:
                    yield at, key, element.attrib[key.name]
            for child in element:
                if tag_of(child) == "attvalues":
                    for value in child:
                        name = value.get("for") or value.get("id", "")
                        yield at, keys.get(name) or Key(name), value.get("value", "")
                elif tag_of(child) == "color":
                    shade = child.get("hex") or ",".join(child.get(each, "") for each in "rgb")
                    yield at, Key("drawn color"), shade

    return markup.typed_columns(keys.values(), entries(), len(elements), owner)
