"""A graph a line, as SAT Modulo Symmetries prints it: [(0,2),(1,3)], numbered part by part."""

import re
from collections.abc import Iterable, Iterator

import numpy as np

from rainbow.errors import InputError
from rainbow.graph import PartiteDigraph
from rainbow.storage import MAX_EDGES, ListedEdges
from rainbow.vertices import Vertices, checked_sizes

OPENING = r"\s*\[\s*\(\s*\d+\s*,\s*\d+\s*\)"
_PAIRS = re.compile(r"\[(?:\(\d{1,9},\d{1,9}\),?)*+\]", re.ASCII)


def parse(lines: Iterable[str], sizes: Iterable[int] | None) -> Iterator[PartiteDigraph]:
    if sizes is None:
        raise InputError("a list of pairs has no parts: give their sizes, as in --sizes 3,3,3")
    vertices = Vertices(checked_sizes(sizes))
    if vertices.count > MAX_EDGES:
        raise InputError(f"a list of pairs is limited to {MAX_EDGES:,} vertices")
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        if not _PAIRS.fullmatch(re.sub(r"\s*([][(),])\s*", r"\1", " ".join(line.split()))):
            raise InputError(f"line {number} is no list of pairs, such as [(0,2),(1,3)]")
        ends = np.array(list(map(int, re.findall(r"\d+", line))), dtype=np.int64)
        if (ends >= vertices.count).any():
            raise InputError(
                f"line {number} names vertex {ends.max()}, but the part sizes add up to "
                f"{vertices.count}, and vertices count from 0"
            )
        yield PartiteDigraph._from_edges(ListedEdges.from_numbers(vertices, ends[::2], ends[1::2]))
