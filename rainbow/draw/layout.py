"""Where everything in a picture goes: the parts as arcs of one circle, and a cycle across it.

Points of the plane are complex numbers, and lengths are in points, like font sizes.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rainbow.colored import ColoredGraph
from rainbow.draw.captions import captions, shown
from rainbow.draw.strokes import Strokes, cycle_strokes, strokes_of
from rainbow.draw.style import edge_colours, part_colours, text_length

Points = NDArray[np.complex128]

_LONGEST_LEGEND = 20


class Label(NamedTuple):
    text: str
    at: complex
    size: float
    bold: bool
    degrees: float
    side: str
    """Which side of the text lies at the point: "left", "right" or "center"."""


class LegendRow(NamedTuple):
    kind: int
    text: str
    on_cycle: bool


class Layout:
    """What the image formats and TikZ share. Past `most_edges`, only the cycle's are shown."""

    def __init__(
        self, graph: ColoredGraph, cycle: list[int], cycle_kinds: list[int], most_edges: int
    ) -> None:
        self.directed = graph.directed
        self.palette = None if graph.edge_colors is None else graph.edge_colors.palette
        self.part = graph.vertices.part_by_number
        self.on_cycle = np.isin(np.arange(len(self.part)), cycle)
        k = len(graph.vertices.sizes)
        self.colours = part_colours(k) if self.palette is None else edge_colours(self.palette)

        # Each part takes a slot for each vertex, and one more as the gap before the next.
        self._widths = np.maximum(graph.vertices.sizes, 1)
        self._firsts = np.cumsum(self._widths + 1) - self._widths - 1
        used = int(self._widths.sum()) + (k if self.palette is None else 0)
        slots = max(used, 8)
        self._turn = 2 * math.pi / max(used, 1)
        self.radius = min(max(130.0, 30 * math.sqrt(slots), 2.0 * slots), 1500.0)
        self.scale = min(1.0, self.radius * self._turn / 17)
        index = np.arange(len(self.part)) - np.array(graph.vertices.starts)[self.part]
        self.points = self.radius * self._direction(self._firsts[self.part] + index)

        titles, names = captions(graph.partite)
        self._edge_count = graph.partite._edges.count
        if graph.edge_colors is not None:
            names = list(map(shown, graph.vertices.names()))
            self._edge_count = len(graph.edge_colors.tails)
        self.edges = strokes_of(graph) if self._edge_count <= most_edges else None
        self.cycle = cycle_strokes(graph, cycle, cycle_kinds)
        self._cycle_kinds = cycle_kinds

        # The more edges there are, the fainter each must be for the picture to show anything.
        crowding = math.sqrt(max(len(self.edges.tails) / 40, 1)) if self.edges else 1
        is_behind = cycle and self.palette is None
        self.edge_opacity = max((0.5 if is_behind else 0.9) / crowding**0.6, 0.04)
        self.edge_width = max(1.3 / crowding**0.4, 0.3)
        self.cycle_width = max(2.6, self.radius / 120)
        self.title_size = max(12, self.radius / 16)

        self.labels: list[Label] = []
        self.band_radius = self._label_vertices(names) + 8
        self.reach = self._label_parts(titles) if self.palette is None else self.band_radius

    def title(self, asked: str) -> str:
        if self.edges is None:
            asked = f"{asked} ({self._edge_count:,} edges, too many to show)".strip()
        return shown(asked, 100)

    def legend(self) -> tuple[str | None, list[LegendRow]]:
        """Its heading and rows. Of many colours, it names those of the cycle."""
        palette, used = self.palette or (), self._cycle_kinds
        is_short = len(palette) <= _LONGEST_LEGEND
        kinds = range(len(palette)) if is_short else used[:_LONGEST_LEGEND]
        rows = [LegendRow(kind, shown(palette[kind]), kind in used) for kind in kinds]
        return None if is_short else f"{len(rows)} of {len(palette):,} colours", rows

    def bands(self, samples: int) -> list[Points]:
        """For each part, points along its band, clockwise."""
        return [
            self.band_radius
            * self._direction(np.linspace(first - 0.3, first + width - 0.7, samples))
            for first, width in zip(self._firsts, self._widths, strict=True)
            if self.palette is None
        ]

    def curves(self, strokes: Strokes, head_length: float) -> tuple[Points, Points]:
        """For each stroke, four Bézier points up to its arrowhead, and its direction there."""
        start, end = self.points[strokes.tails], self.points[strokes.heads]
        # Bending to one side keeps opposite and parallel edges apart; inwards, it clears the rim.
        nearness = 1 - abs(end - start) / (2 * self.radius)
        swerve = 0.07 + 0.16 * strokes.twins
        bend = (start + end) / 2 * (1 - 0.45 * nearness) + 1j * swerve * (end - start)
        leaving, arriving = _unit(bend - start), _unit(end - bend)
        loop = strokes.tails == strokes.heads
        leaving[loop] *= np.exp(0.5j)
        arriving[loop] *= np.exp(-0.5j)
        gap = 6.5 * self.scale
        neck = end - gap * arriving - head_length * arriving
        first = start + gap * leaving
        pull = np.where(loop, 30 + 15 * strokes.twins, abs(neck - first) / 3)
        return np.stack([first, first + pull * leaving, neck - pull * arriving, neck], 1), arriving

    def _direction(self, slot: Any) -> Any:
        """Slots run clockwise, with the middle of the first part on the left."""
        middle = (self._widths[:1].sum() - 1) / 2
        return -np.exp(-1j * self._turn * (slot - middle))

    def _label_vertices(self, names: list[str]) -> float:
        """Returns the radius that the names reach."""
        inner, size = self.radius + 10 * self.scale, 11 * self.scale
        lengths = [
            self._label(name, point / self.radius, inner, size, bool(marked))
            for name, point, marked in zip(names, self.points, self.on_cycle, strict=True)
        ]
        return inner + max(lengths, default=0)

    def _label_parts(self, titles: list[str]) -> float:
        """Returns the radius that the titles reach."""
        radius = self.band_radius
        size = min(max(12, self.radius / 22), 1.6 * radius * self._turn)
        room = (self._widths + 0.5) * self._turn * radius
        along = all(
            text_length(title, size) < min(fit, radius)
            for title, fit in zip(titles, room, strict=True)
        )
        reach = size
        for title, first, width in zip(titles, self._firsts, self._widths, strict=True):
            outward = self._direction(first + (width - 1) / 2)
            if along:
                turned = math.degrees(np.angle(outward)) % 180 - 90
                at = outward * (radius + size)
                self.labels.append(Label(title, at, size, True, turned, "center"))
            else:
                reach = max(reach, self._label(title, outward, radius + 8, size, True))
        return radius + reach + 12

    def _label(self, text: str, outward: complex, radius: float, size: float, bold: bool) -> float:
        """Place text away from the centre, or upright if it is short. Returns its length."""
        if len(text) <= 2:
            at = outward * (radius + 0.6 * size)
            self.labels.append(Label(text, at, size, bold, 0, "center"))
            return 1.2 * size
        turned = (math.degrees(np.angle(outward)) + 90) % 180 - 90
        side = "left" if (outward * np.exp(-1j * math.radians(turned))).real > 0 else "right"
        self.labels.append(Label(text, outward * radius, size, bold, turned, side))
        return text_length(text, size)


def _unit(vectors: Points) -> Points:
    return np.asarray(np.exp(1j * np.angle(vectors)))
