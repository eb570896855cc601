"""The table of maps, painted with matplotlib."""

from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from rainbow.draw.captions import shown
from rainbow.draw.maps import Maps
from rainbow.draw.style import INK, text_length

# Lengths are in points.
_FONT, _ROW, _PAD = 10, 18, 8


class TableFigure:
    def __init__(self, figure: Figure, maps: Maps) -> None:
        self._figure = figure
        self._axes = figure.add_axes((0, 0, 1, 1))
        self._maps = maps

    def paint(self, title: str) -> None:
        rows = [f"from {name}" for name in self._maps.titles]
        bottom = len(rows) + 2
        left = max((text_length(row, _FONT) for row in rows), default=0) + 2 * _PAD
        for at, row in enumerate(rows):
            self._text(row, left - _PAD, at + 2, "bold", "right")
        for part in range(len(rows)):
            self._axes.vlines(left, 0, bottom, INK, linewidths=0.6)
            left += self._paint_part(part, left)
        self._axes.hlines(range(3, bottom), 0, left, "#cccccc", linewidths=0.4)
        self._axes.hlines([0, 2, bottom], 0, left, INK, linewidths=[1.2, 0.6, 1.2], clip_on=False)
        self._axes.set(xlim=(0, left), ylim=(bottom, 0))
        self._axes.set_axis_off()
        self._figure.set_size_inches(left / 72, bottom * _ROW / 72)
        if title:
            self._axes.set_title(shown(title, 100), fontsize=12)

    def _paint_part(self, part: int, left: float) -> float:
        """The columns of one part's vertices. Returns their width."""
        maps = self._maps
        heads = maps.columns[part]
        rows = range(len(maps.titles))
        columns = [[maps.names[head], *(maps.cell(row, head) for row in rows)] for head in heads]
        widths = [max(text_length(text, _FONT) for text in set(c)) + _PAD for c in columns]
        width = max(sum(widths), text_length(maps.titles[part], _FONT)) + _PAD
        self._text(maps.titles[part], left + width / 2, 0, "bold")
        self._axes.add_patch(Rectangle((left, part + 2), width, 1, color="#e8e8e8", linewidth=0))
        x = left + (width - sum(widths)) / 2
        for head, (name, *cells), room in zip(heads, columns, widths, strict=True):
            self._text(name, x + room / 2, 1, "bold")
            for row, cell in enumerate(cells):
                marked = (row, head) in maps.on_cycle
                self._text(cell, x + room / 2, row + 2, "bold" if marked else "normal")
                if marked:
                    self._axes.add_patch(Rectangle((x, row + 2), room, 1, fill=False, zorder=3))
            x += room
        return width

    def _text(self, text: str, x: float, row: int, weight: str, side: str = "center") -> None:
        if text:
            self._axes.text(
                x, row + 0.55, text, size=_FONT, weight=weight, color=INK, ha=side, va="center"
            )
