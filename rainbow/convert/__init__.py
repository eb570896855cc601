"""Graphs as callers have them, in and out. No library is loaded unless it is asked for."""

from rainbow.convert.incoming import (
    PART,
    AnyGraph,
    By,
    as_asked,
    as_colored,
    as_partite,
    from_igraph,
    from_networkx,
    number_of,
)
from rainbow.convert.labels import ColorSource, PartSource, WeightSource
from rainbow.convert.outgoing import to_igraph, to_networkx
from rainbow.convert.tables import Ends

__all__ = [
    "PART",
    "AnyGraph",
    "By",
    "ColorSource",
    "Ends",
    "PartSource",
    "WeightSource",
    "as_asked",
    "as_colored",
    "as_partite",
    "from_igraph",
    "from_networkx",
    "number_of",
    "to_igraph",
    "to_networkx",
]
