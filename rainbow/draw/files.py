"""The file that a figure goes into."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rainbow.errors import InputError
from rainbow.files import StrPath, write_atomically

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMAT_TAG = "rainbow-drawing version 1"
TEX_SUFFIXES = (".tex", ".tikz")
# Without dates, the same figure gives the same file.
_METADATA: dict[str, dict[str, str | None]] = {
    ".svg": {"Description": FORMAT_TAG, "Date": None},
    ".png": {"Description": FORMAT_TAG},
    ".pdf": {"Subject": FORMAT_TAG, "CreationDate": None},
}


def picture_suffix(path: StrPath) -> str:
    suffix = Path(path).suffix.lower()
    if suffix not in _METADATA:
        raise InputError(f"{path}: a picture's name must end in .svg, .png or .pdf")
    return suffix


def figure_suffix(path: StrPath) -> str:
    suffix = Path(path).suffix.lower()
    if suffix not in (*_METADATA, *TEX_SUFFIXES):
        raise InputError(f"{path}: a figure's name must end in .svg, .png, .pdf, .tex or .tikz")
    return suffix


@contextmanager
def figure_file(path: StrPath, math: bool = False) -> Iterator["Figure"]:
    """Yield an empty figure, and then save it as an image."""
    with rendering(picture_suffix(path), math) as (figure, stream):
        yield figure
    write_atomically(path, stream.getvalue())


@contextmanager
def rendering(suffix: str, math: bool = False) -> Iterator[tuple["Figure", io.BytesIO]]:
    """Yield an empty figure, and the stream that it then goes into.

    Without `math`, a $ in a name stays text.
    """
    import matplotlib.style
    from matplotlib.figure import Figure

    style: Any = {
        "pdf.fonttype": 42,  # publishers refuse the default, Type 3
        "svg.fonttype": "path" if math else "none",
        "svg.hashsalt": "rainbow",
        "text.parse_math": math,
    }
    stream = io.BytesIO()
    with matplotlib.style.context(["default", style]), warnings.catch_warnings():
        if suffix == ".svg":
            # The viewer's fonts draw the text, so letters that ours lack do no harm.
            warnings.filterwarnings("ignore", "Glyph")
        figure = Figure()
        yield figure, stream
        dpi = min(300, 4000 / figure.get_figwidth())
        figure.savefig(
            stream, format=suffix[1:], dpi=dpi, bbox_inches="tight", metadata=_METADATA[suffix]
        )
