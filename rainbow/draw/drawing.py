"""Drawing: a figure that is not yet in any format."""

from rainbow.colored import ColoredGraph
from rainbow.draw.files import TEX_SUFFIXES, figure_suffix, rendering
from rainbow.errors import InputError
from rainbow.files import StrPath, write_atomically

# TeX spans at most 256 columns of a table, and its memory is fixed.
_MOST_IN_TEX = 250


def require_fit_for_tex(graph: ColoredGraph) -> None:
    count = graph.vertices.count + len(graph.vertices.sizes)
    if count > _MOST_IN_TEX:
        raise InputError(
            f"a figure in TeX holds at most {_MOST_IN_TEX} vertices and parts together, "
            f"and this graph has {count:,}; draw it as a .pdf"
        )


class Drawing:
    """A figure, as `draw_graph` returns it when it is given no path. A notebook shows it.

    Examples:
        >>> from rainbow import draw_graph, generate_graph
        >>> drawing = draw_graph(generate_graph("cyclic", 2))
        >>> "<svg" in drawing.svg(), "tikzpicture" in drawing.tex()
        (True, True)
    """

    def __init__(
        self, graph: ColoredGraph, cycle: list[int], kinds: list[int], title: str, table: bool
    ) -> None:
        self._graph, self._cycle, self._kinds = graph, cycle, kinds
        self._title, self._is_table = title, table

    def save(self, path: StrPath) -> None:
        """Write the figure to a file.

        Args:
            path: The file. Its suffix chooses the format: .svg, .png, .pdf, or .tex or .tikz.

        Raises:
            InputError: The suffix is another, or the file cannot be written.
        """
        suffix = figure_suffix(path)
        write_atomically(path, self.tex() if suffix in TEX_SUFFIXES else self._image(suffix))

    def svg(self) -> str:
        """The figure as SVG."""
        return self._image(".svg").decode()

    def tex(self) -> str:
        """The figure as LaTeX source: a `tikzpicture`, or for a table a `tabular`.

        Raises:
            InputError: The graph has more than 250 vertices and parts together.
        """
        require_fit_for_tex(self._graph)
        from rainbow.draw import layout, maps, tex

        if self._is_table:
            return tex.tabular(maps.Maps(self._graph.partite, self._cycle), self._title)
        placed = layout.Layout(self._graph, self._cycle, self._kinds, tex.MAX_EDGES)
        return tex.tikz_picture(placed, self._title)

    def _image(self, suffix: str) -> bytes:
        from rainbow.draw import layout, maps, picture, table

        with rendering(suffix) as (figure, stream):
            if self._is_table:
                table.TableFigure(figure, maps.Maps(self._graph.partite, self._cycle)).paint(
                    self._title
                )
            else:
                placed = layout.Layout(self._graph, self._cycle, self._kinds, picture.MAX_EDGES)
                picture.Picture(figure, placed).paint(self._title)
        return stream.getvalue()

    def _repr_svg_(self) -> str:
        return self.svg()

    def __repr__(self) -> str:
        return f"<Drawing of {self._graph.vertices.count} vertices>"
