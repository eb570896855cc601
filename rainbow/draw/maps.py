"""The table of maps: a column for each vertex, and in each part's row, its in-neighbours there."""

from itertools import pairwise

from rainbow.draw.captions import captions
from rainbow.graph import PartiteDigraph

_MOST_NAMES = 4


class Maps:
    """The text of the table. Rows go by part, and columns by the number of a vertex."""

    def __init__(self, graph: PartiteDigraph, cycle: list[int]) -> None:
        self.titles, self.names = captions(graph)
        vertices = graph._edges.vertices
        self.columns = [range(*ends) for ends in pairwise(vertices.starts)]
        self._part = vertices.part_by_number.tolist()
        self.on_cycle = {(self._part[cycle[at - 1]], head) for at, head in enumerate(cycle)}
        self._tails: dict[tuple[int, int], list[str]] = {}
        for tail, head in zip(*(e.tolist() for e in graph._edges.listed().ends()), strict=True):
            self._tails.setdefault((self._part[tail], head), []).append(self.names[tail])

    def cell(self, part: int, head: int) -> str:
        tails = self._tails.get((part, head), [])
        if not tails:
            return "" if part == self._part[head] else "–"
        if len(tails) > _MOST_NAMES:
            tails = [*tails[: _MOST_NAMES - 1], f"and {len(tails) - _MOST_NAMES + 1} more"]
        return ", ".join(tails)
