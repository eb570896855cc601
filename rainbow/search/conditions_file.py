"""The file in which a command is given its conditions."""

from json import detect_encoding
from pathlib import Path
from typing import Any

from rainbow.errors import InputError, brief
from rainbow.search.formulas.conditions import keywords_from_document

CONDITIONS_FORMAT = "rainbow-conditions"

_MOST_BYTES = 1 << 24


def read_conditions(path: Path) -> dict[str, Any]:
    """The keywords of `find_witness` that the file states. Its format and version may go unsaid."""
    from rainbow.formats.document import parse_json

    try:
        with path.open("rb") as stream:
            content = stream.read(_MOST_BYTES + 1)
        if len(content) > _MOST_BYTES:
            raise InputError(f"a file of conditions may have {_MOST_BYTES >> 20} MB")
        document = parse_json(content.decode(detect_encoding(content), errors="replace"))
        if isinstance(document, dict):
            for key, known in (("format", CONDITIONS_FORMAT), ("version", 1)):
                if (stated := document.pop(key, known)) != known:
                    raise InputError(f'"{key}" is {brief.repr(stated)}, not {known!r}')
        return keywords_from_document(document)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
