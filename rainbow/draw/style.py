"""Colours, markers and text sizes that survive colour blindness and a print in grey."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import CSS4_COLORS, to_rgba_array
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path
from numpy.typing import NDArray

INK = "#1a1a1a"
# An edge with no tail belongs to neither part, so it has neither's colour.
GREY = 0.35
# Neighbouring parts differ in shape too, so no reader depends on the colours.
MARKERS = "osD^vph"
_DASHES = ((), (4, 1.5), (1, 1), (4, 1, 1, 1), (8, 2), (1, 2.5), (4, 1, 1, 1, 1, 1))

# Okabe and Ito's palette. Its black is lightened to leave black to the cycle; yellow is faint.
_PALETTE = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#444444", "#f0e442"]


def part_colours(k: int) -> NDArray[np.float64]:
    """One RGBA row for each part."""
    if k <= len(_PALETTE):
        return to_rgba_array(_PALETTE)[:k]
    return np.asarray(colormaps["viridis"](np.linspace(0, 0.9, k)))


def edge_colours(palette: Sequence[Hashable]) -> NDArray[np.float64]:
    """Edges called red, blue and so on are drawn so. Their dashes still tell them apart."""
    names = [str(colour).lower() for colour in palette]
    if all(name in CSS4_COLORS for name in names):
        named = to_rgba_array(names)
        if (named[:, :3].min(axis=1) < 0.85).all():  # none vanishes on white paper
            return named
    return part_colours(len(palette))


def dashes_of(kind: int) -> Any:
    """Coloured edges differ in their dashes too."""
    return (0, _DASHES[kind % len(_DASHES)] or None)


def text_length(text: str, size: float) -> float:
    """In points, when bold."""
    font = FontProperties(size=size, weight="bold")
    return float(text_to_path.get_text_width_height_descent(text, font, ismath=False)[0])
