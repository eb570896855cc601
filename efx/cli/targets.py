"""The check on the files that a run is to write."""

import os
from pathlib import Path, PurePath

from efx.errors import InputError


def check_targets(
    inputs: list[str | None], start: str | None, output: str | None, *others: str | None
) -> None:
    """Refuse, before the run, a file that cannot be written or that would replace another."""
    if output and PurePath(output).suffix.lower() in (".xlsx", ".xls", ".tsv", ".html"):
        raise InputError(f"cannot write {output}: -o saves .json or .csv, and --html a page")
    taken = {os.path.realpath(name) for name in inputs if name}
    if start and not (output and os.path.realpath(start) == os.path.realpath(output)):
        taken.add(os.path.realpath(start))  # only -o may replace it, by the improved allocation
    for name in (output, *others):
        if name is None:
            continue
        target = os.path.realpath(name)
        if name == "-" or os.path.isdir(target):  # noqa: PTH112 (Path.is_dir can raise)
            raise InputError(f"cannot write {name}: give the name of a file")
        if target in taken:
            raise InputError(f"cannot write {name}: this run already uses it; choose another name")
        if not os.path.isdir(Path(target).parent):  # noqa: PTH112
            raise InputError(f"cannot write {name}: its folder does not exist")
        if not os.access(_written_to(name), os.W_OK):
            raise InputError(f"cannot write {name}: it may not be written to; choose another place")
        taken.add(target)


def _written_to(name: str) -> Path:
    """A device or a pipe is written to itself, and a file is replaced from within its folder."""
    is_device = os.path.exists(name) and not os.path.isfile(name)  # noqa: PTH110, PTH113
    return Path(name) if is_device else Path(os.path.realpath(name)).parent
