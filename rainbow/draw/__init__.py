"""Pictures of a graph and its cycle, and of the bounds."""

from rainbow.draw.drawing import Drawing
from rainbow.draw.output import draw_graph, require_drawable

__all__ = ["Drawing", "draw_graph", "require_drawable"]
