"""The JSON files in which runs keep their state. Each names its format and version."""

import json
import re
from pathlib import Path
from typing import Any

from rainbow.errors import InputError, brief
from rainbow.files import write_atomically

# A file is read past this many bytes only if those name its format.
_UNQUESTIONED = 1 << 24


def write_record(path: Path, format_name: str, content: dict[str, Any], version: int = 1) -> None:
    record = {"format": format_name, "version": version, **content}
    write_atomically(path, json.dumps(record) + "\n")


def read_record(path: Path, format_name: str, newest: int = 1) -> dict[str, Any] | None:
    """The content of `path`, in a version from 1 to `newest`, or None if there is no such file."""
    from rainbow.formats.document import parse_json

    try:
        record = parse_json(_content(path, format_name).decode("utf-8-sig", errors="replace"))
    except FileNotFoundError:
        return None
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if not isinstance(record, dict) or record.get("format") != format_name:
        raise InputError(f'{path}: "format" is not "{format_name}"')
    if (version := record.get("version")) not in range(1, newest + 1):
        known = "version 1" if newest == 1 else f"the versions 1 to {newest}"
        raise InputError(
            f"{path}: this release reads {known} of {format_name}, not {brief.repr(version)}"
        )
    return record


def _content(path: Path, format_name: str) -> bytes:
    with path.open("rb") as stream:
        opening = stream.read(_UNQUESTIONED)
        if len(opening) < _UNQUESTIONED:
            return opening
        if not re.search(rf'"format"\s*:\s*"{format_name}"'.encode(), opening):
            raise InputError(f'"format" is not "{format_name}"')
        return opening + stream.read()


def require_fresh(first_record: Path) -> None:
    """Refuse to start a run among files that are not its own."""
    folder = first_record.parent
    try:
        crowded = any(not entry.name.startswith(".") for entry in folder.iterdir())
    except OSError as error:
        raise InputError(f"cannot read {folder}: {error.strerror}") from error
    if crowded:
        raise InputError(f"{folder} holds files but no {first_record.name}; give an empty folder")
