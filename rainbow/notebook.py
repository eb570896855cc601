"""How graphs and results show in a notebook, which calls `_repr_svg_` and `_repr_html_`."""

import dataclasses
from base64 import b64encode
from html import escape
from importlib import import_module
from reprlib import Repr
from typing import Any

# A larger graph keeps its line of text: its picture would be slow to make, and a blur.
_MOST_VERTICES = 100
_MOST_EDGES = 1_000
_MOST_ROWS = 10
_LONGEST_TEXT = 2_000

_brief = Repr()
_brief.maxtuple = _brief.maxlist = 30
_brief.maxstring = _brief.maxother = 200


def graph_svg(graph: Any) -> str | None:
    """The picture of a PartiteDigraph, if it is small."""
    if max(sum(graph.sizes), len(graph.sizes)) > _MOST_VERTICES or graph._edges.count > _MOST_EDGES:
        return None
    # The one call upwards: drawing rests on graphs, yet a notebook asks the graph for its picture.
    svg: str = import_module("rainbow.draw").draw_graph(graph).svg()
    return svg


class ShownAsTable:
    """A dataclass that a notebook shows as a table of its public fields and properties."""

    __slots__ = ()

    def _repr_html_(self) -> str:
        rows = (
            f"<tr><th>{name}</th>{_cell(getattr(self, name), picture_width=360)}</tr>"
            for name in _public_names(self)
        )
        return f"<table><caption>{type(self).__name__}</caption>{''.join(rows)}</table>"


def _public_names(result: Any) -> list[str]:
    names = [field.name for field in dataclasses.fields(result)]
    names += [name for name, member in vars(type(result)).items() if isinstance(member, property)]
    return [name for name in names if not name.startswith("_")]


def _cell(value: Any, picture_width: int) -> str:
    if isinstance(value, tuple) and value and isinstance(value[0], ShownAsTable):
        content = _rows(value)
    elif svg := getattr(value, "_repr_svg_", lambda: None)():
        # As an image, since the ids inside several SVGs on one page would clash.
        source = f"data:image/svg+xml;base64,{b64encode(svg.encode()).decode()}"
        content = f'<img src="{source}" width="{picture_width}" alt="{escape(repr(value))}"/>'
    else:
        value = round(value, 4) if isinstance(value, float) else value
        text = value[:_LONGEST_TEXT] if isinstance(value, str) else _brief.repr(value)
        content = f'<code style="white-space: pre-wrap">{escape(text)}</code>'
    return f'<td style="text-align: left">{content}</td>'


def _rows(results: tuple[Any, ...]) -> str:
    names = _public_names(results[0])
    rows = ["".join(f"<th>{name}</th>" for name in names)]
    rows += [
        "".join(_cell(getattr(result, name), picture_width=160) for name in names)
        for result in results[:_MOST_ROWS]
    ]
    if (rest := len(results) - _MOST_ROWS) > 0:
        rows.append(f'<td colspan="{len(names)}">and {rest:,} more</td>')
    return f"<table>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"
