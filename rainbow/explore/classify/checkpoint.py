"""Where a classification of thin witnesses stands, and the file that keeps it."""

import hashlib
import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from rainbow.errors import InputError
from rainbow.records import read_record, require_fresh, write_record

FORMAT = "rainbow-thin"
NAME = "thin.json"


@dataclass(frozen=True)
class ClassCount:
    """The thin permutation witnesses on this many `parts`: their classes, and labelled ones."""

    parts: int
    count: int
    labelled_count: int


@dataclass
class Checkpoint:
    """All that the rest of a run depends on.

    A graph is a string: for each vertex and each other part, the index of its in-neighbour there.
    `classes` are those of the last finished stage. Of the batches that extend them, the first
    `done` have given the classes `found`, and `labelled_count` labelled witnesses.
    """

    sizes: list[int]
    stages: list[ClassCount] = field(default_factory=list)
    classes: list[str] = field(default_factory=list)
    done: int = 0
    found: list[str] = field(default_factory=list)
    labelled_count: int = 0


def save_checkpoint(checkpoint: Checkpoint, folder: Path) -> None:
    content = asdict(checkpoint)
    write_record(folder / NAME, FORMAT, {"digest": _digest(content), "run": content})


def load_checkpoint(folder: Path, sizes: list[int]) -> Checkpoint:
    """The run in `folder`, or a new one if it is empty. Any other content is refused."""
    path = folder / NAME
    record = read_record(path, FORMAT)
    if record is None:
        require_fresh(path)
        return Checkpoint(sizes)
    content = record.get("run")
    # One lost class could turn into a false "none", so no change at all is let through.
    if not isinstance(content, dict) or record.get("digest") != _digest(content):
        raise InputError(f"{path} is damaged: it does not match its digest. Give an empty folder")
    if (stored := content["sizes"]) != sizes:
        raise InputError(f"{path}: this is another run, with d = {stored[0]}, k = {len(stored)}")
    content["stages"] = [ClassCount(**stage) for stage in content["stages"]]
    return Checkpoint(**content)


def _digest(content: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()
