"""Figures as LaTeX source: a picture in TikZ, and the table of maps as a tabular.

The source is meant to be edited, so vertices are named nodes and every look is a named style.
"""

import math
from collections.abc import Iterator

import numpy as np

from rainbow.draw.captions import shown
from rainbow.draw.files import FORMAT_TAG
from rainbow.draw.layout import Label, Layout
from rainbow.draw.maps import Maps
from rainbow.draw.strokes import Strokes
from rainbow.draw.style import GREY, dashes_of

# The whole picture must fit into TeX's fixed memory.
MAX_EDGES = 5_000

# In the order of `style.MARKERS`.
_POLYGON = "regular polygon, regular polygon sides="
_SHAPES = (
    "circle",
    "rectangle",
    "diamond",
    f"{_POLYGON}3",
    f"{_POLYGON}3, shape border rotate=180",
    f"{_POLYGON}5",
    f"{_POLYGON}6",
)
_ANCHORS = {"left": "west", "right": "east", "center": "center"}
_ESCAPES = str.maketrans(
    {char: f"\\{char}" for char in "#$%&_{}"}
    # Braces keep these out of ligatures, and from being read as an option of the command before.
    | {char: f"{{{char}}}" for char in "-`'[]*"}
    | {
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\texttt{\char34}",
        "–": "--",
        "…": r"\dots{}",
    }
)


def tikz_picture(layout: Layout, title: str) -> str:
    lines = [
        rf"% {FORMAT_TAG}. Needs \usepackage{{tikz}} and \usetikzlibrary{{shapes.geometric}}.",
        r"\begin{tikzpicture}[x=1pt, y=1pt, inner sep=0pt,",
        *(f"  {name}/.style={{{options}}}," for name, options in _styles(layout)),
        "]",
    ]
    for kind, (red, green, blue, _) in enumerate(layout.colours):
        lines.append(rf"\definecolor{{hue{kind}}}{{rgb}}{{{red:.3f},{green:.3f},{blue:.3f}}}")
    for number, (point, part) in enumerate(zip(layout.points, layout.part, strict=True)):
        looks = "vertex" + f", part{part}" * (layout.palette is None)
        looks += ", on cycle" * bool(layout.on_cycle[number])
        lines.append(rf"\node[{looks}] (v{number}) at {_point(point)} {{}};")
    if layout.edges is not None:
        lines += _edges(layout, layout.edges, "arc", is_coloured=True)
    lines += _edges(layout, layout.cycle, "cycle arc", is_coloured=layout.palette is not None)
    for part, band in enumerate(layout.bands(4)):
        first, *_, last = np.degrees(np.unwrap(np.angle(band)))
        arc = f"arc ({first:.1f}:{last:.1f}:{layout.band_radius:.1f})"
        lines.append(rf"\draw[band, hue{part}] {_point(band[0])} {arc};")
    lines += map(_label, layout.labels)
    lines += _legend(layout)
    if title := layout.title(title):
        above = 1j * (layout.reach + layout.title_size)
        lines.append(_label(Label(title, above, layout.title_size, False, 0, "center")))
    return "\n".join([*lines, "\\end{tikzpicture}%\n"])


def _styles(layout: Layout) -> Iterator[tuple[str, str]]:
    scale, width, arrow = layout.scale, layout.cycle_width, "-latex, " * layout.directed
    yield "vertex", f"circle, draw, line width={0.5 * scale:.2f}pt, minimum size={9 * scale:.1f}pt"
    yield "on cycle", f"line width={2 * scale:.2f}pt, minimum size={12 * scale:.1f}pt"
    yield "arc", f"{arrow}line width={layout.edge_width:.2f}pt, opacity={layout.edge_opacity:.2f}"
    if layout.palette is not None:
        # The rim alone has the arrowhead, so the coats on it stop short of that.
        short = f"shorten >={(2 + 2.5 * (width + 2.4)) * layout.directed:.0f}pt"
        rim = f"draw=black, solid, {arrow}shorten >=0pt, line width={width + 2.4:.1f}pt"
        coat = f"line width={width:.1f}pt, {short}"
        yield "cycle arc", f"{coat}, preaction={{{rim}}}, preaction={{draw=white, solid, {coat}}}"
    else:
        yield "cycle arc", f"{arrow}line width={width:.1f}pt"
        yield "band", "line width=5pt"
    for kind in range(len(layout.colours)):
        if layout.palette is None:
            yield f"part{kind}", f"{_SHAPES[kind % len(_SHAPES)]}, fill=hue{kind}"
        elif dashes := dashes_of(kind)[1]:
            steps = (f"{('on', 'off')[at % 2]} {2 * step}pt" for at, step in enumerate(dashes))
            yield f"colour{kind}", f"hue{kind}, dash pattern={' '.join(steps)}"
        else:
            yield f"colour{kind}", f"hue{kind}"


def _edges(layout: Layout, strokes: Strokes, style: str, is_coloured: bool) -> Iterator[str]:
    curves, _ = layout.curves(strokes, 0)
    for tail, head, kind, curve in zip(*strokes[:3], curves, strict=True):
        if layout.palette is not None:
            colour = f"colour{kind}"
        else:
            colour = f"hue{kind}" if layout.directed else f"black!{math.floor(100 - 100 * GREY)}"
        # Relative to the ends, so that an edge follows a vertex that is moved.
        leaving, arriving = curve[1] - layout.points[tail], curve[2] - layout.points[head]
        yield (
            rf"\draw[{style}{f', {colour}' * is_coloured}] (v{tail}) "
            f".. controls +{_point(leaving)} and +{_point(arriving)} .. (v{head});"
        )


def _legend(layout: Layout) -> Iterator[str]:
    heading, rows = layout.legend()
    corner = layout.reach + 10 + 7j * len(rows)
    if heading:
        yield _label(Label(heading, corner + 7j, 10, False, 0, "left"))
    for position, row in enumerate(rows):
        start = corner - 7j - 14j * position
        yield rf"\draw[colour{row.kind}, line width=2pt] {_point(start)} -- +(40,0);"
        yield _label(Label(row.text, start + 46, 10, row.on_cycle, 0, "left"))


def _label(label: Label) -> str:
    options = [f"scale={label.size / 10:.2f}"]
    options += [f"rotate={label.degrees:.1f}"] * bool(label.degrees)
    options += [f"anchor={_ANCHORS[label.side]}"] * (label.side != "center")
    return (
        rf"\node[{', '.join(options)}] at {_point(label.at)} {{{_text(label.text, label.bold)}}};"
    )


def _point(point: complex) -> str:
    return f"({point.real:z.1f},{point.imag:z.1f})"


def tabular(maps: Maps, title: str) -> str:
    # An empty part keeps one blank column, under its title.
    widths = [max(len(heads), 1) for heads in maps.columns]

    def row(first: str, cells: dict[int, str]) -> str:
        groups = (" & ".join(map(cells.__getitem__, heads)) for heads in maps.columns)
        return " & ".join([first, *groups]) + r" \\"

    def cell(part: int, head: int) -> str:
        text = _text(maps.cell(part, head), bold=(part, head) in maps.on_cycle)
        return rf"\fbox{{{text}}}" if (part, head) in maps.on_cycle else text

    heads = range(len(maps.names))
    titles = [
        rf"\multicolumn{{{width}}}{{c{'|' * (part < len(widths) - 1)}}}{{{_text(name, True)}}}"
        for part, (width, name) in enumerate(zip(widths, maps.titles, strict=True))
    ]
    caption = rf"\multicolumn{{{sum(widths) + 1}}}{{c}}{{{_text(shown(title, 100), False)}}} \\"
    lines = [
        f"% {FORMAT_TAG}. Needs no package.",
        rf"\begin{{tabular}}{{r{''.join('|' + 'c' * width for width in widths)}}}",
        *[caption] * bool(title),
        r"\hline",
        " & ".join(["", *titles]) + r" \\",
        row("", {head: _text(maps.names[head], True) for head in heads}),
        r"\hline",
        *(
            row(_text(f"from {name}", True), {head: cell(part, head) for head in heads})
            for part, name in enumerate(maps.titles)
        ),
        r"\hline",
    ]
    return "\n".join([*lines, "\\end{tabular}%\n"])


def _text(text: str, bold: bool) -> str:
    escaped = text.translate(_ESCAPES)
    return rf"\textbf{{{escaped}}}" if bold else escaped
