"""A picture of a graph, painted with matplotlib."""

from typing import Any

import numpy as np
from matplotlib.collections import PathCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.path import Path as Curve
from numpy.typing import NDArray

from rainbow.draw.layout import Layout, Points
from rainbow.draw.strokes import Strokes
from rainbow.draw.style import GREY, INK, MARKERS, dashes_of

MAX_EDGES = 50_000


class Picture:
    def __init__(self, figure: Figure, layout: Layout) -> None:
        self._figure = figure
        self._axes = figure.add_axes((0, 0, 1, 1))
        self._layout = layout

    def paint(self, title: str) -> None:
        layout, reach = self._layout, self._layout.reach
        if layout.edges is not None:
            self._paint_edges(layout.edges)
        self._paint_cycle()
        self._paint_vertices()
        for band, colour in zip(layout.bands(60), layout.colours, strict=False):
            self._axes.plot(band.real, band.imag, color=colour, linewidth=5, solid_capstyle="butt")
        self._paint_labels()
        if layout.palette is not None:
            self._paint_legend()
        self._axes.set(xlim=(-reach, reach), ylim=(-reach, reach))
        self._axes.set_axis_off()
        self._figure.set_size_inches(reach / 36, reach / 36)
        if title := layout.title(title):
            self._axes.set_title(title, fontsize=layout.title_size)

    def _paint_edges(self, strokes: Strokes) -> None:
        layout = self._layout
        colours = layout.colours[strokes.kinds]
        if layout.palette is None and not layout.directed:
            colours[:, :3] = GREY
        colours[:, 3] = layout.edge_opacity
        self._paint_strokes(strokes, colours, layout.edge_width, layer=1)

    def _paint_cycle(self) -> None:
        """Black, or with coloured edges, in their own style on a black rim."""
        layout = self._layout
        rim = layout.palette is not None
        colours = layout.colours[layout.cycle.kinds] if rim else INK
        self._paint_strokes(layout.cycle, colours, layout.cycle_width, layer=2, rim=rim)

    def _paint_strokes(
        self, strokes: Strokes, colours: Any, width: float, layer: int, rim: bool = False
    ) -> None:
        if not len(strokes.tails):
            return
        layout = self._layout
        head_length = (4 + 3 * width) * layout.directed
        controls, arriving = layout.curves(strokes, head_length)
        curves = [Curve(points, [Curve.MOVETO, *[Curve.CURVE4] * 3]) for points in _xy(controls)]
        dashes = ["-"] if layout.palette is None else list(map(dashes_of, strokes.kinds))
        coats = [(INK, width + 2.4, ["-"]), ("white", width, ["-"])] * rim
        for colour, thickness, style in [*coats, (colours, width, dashes)]:
            shafts = PathCollection(
                curves, facecolors="none", edgecolors=colour, lw=thickness, ls=style, zorder=layer
            )
            self._axes.add_collection(shafts, autolim=False)
        if layout.directed:
            neck, head = controls[:, 3], head_length * arriving
            corners = [neck + head, neck + 0.36j * head, neck - 0.36j * head]
            triangles = list(_xy(np.stack(corners, axis=1)))
            heads = PolyCollection(
                triangles, facecolors=colours, edgecolors=INK, lw=1.2 * rim, zorder=layer
            )
            self._axes.add_collection(heads, autolim=False)

    def _paint_legend(self) -> None:
        heading, rows = self._layout.legend()
        colours = self._layout.colours
        lines = [
            Line2D([], [], color=colours[row.kind], ls=dashes_of(row.kind), lw=2) for row in rows
        ]
        legend = self._axes.legend(
            lines,
            [""] * len(lines),
            title=heading,
            loc="center left",
            bbox_to_anchor=(1, 0.5),
            handlelength=4,
            frameon=False,
        )
        # Set afterwards, since a legend drops a name that begins with an underscore.
        for text, row in zip(legend.get_texts(), rows, strict=True):
            text.set(text=row.text, weight="bold" if row.on_cycle else "normal")

    def _paint_vertices(self) -> None:
        layout = self._layout
        for shape, marker in enumerate(MARKERS):
            chosen = layout.part % len(MARKERS) == shape
            marked = layout.on_cycle[chosen]
            self._axes.scatter(
                layout.points[chosen].real,
                layout.points[chosen].imag,
                s=(np.where(marked, 12, 9) * layout.scale) ** 2,
                c=layout.colours[layout.part[chosen]] if layout.palette is None else "white",
                marker=marker,
                edgecolors=INK,
                linewidths=list(np.where(marked, 2, 0.5) * layout.scale),
                zorder=3,
            )

    def _paint_labels(self) -> None:
        for label in self._layout.labels:
            self._axes.text(
                label.at.real,
                label.at.imag,
                label.text,
                fontsize=label.size,
                fontweight="bold" if label.bold else "normal",
                color=INK,
                rotation=label.degrees,
                rotation_mode="anchor",
                ha=label.side,
                va="center",
            )


def _xy(points: Points) -> NDArray[np.float64]:
    return np.stack([points.real, points.imag], axis=-1)
