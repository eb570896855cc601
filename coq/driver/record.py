"""Which leaves the checker has accepted, in a file that lets a run go on later or elsewhere.

It is JSON with a line for each leaf, so that version control stores only what a run has added.
A record is a report and no proof: anyone could have typed it.
"""

import json
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from rainbow.errors import InputError
from rainbow.files import write_atomically
from rainbow.lock import locked

FORMAT, VERSION = "rainbow-leaves", 1
_MOST_BYTES = 10_000_000


class Acceptance(NamedTuple):
    tools: int
    """A position in the record's list of tools."""
    proof_bytes: int
    proof: str
    """The start of the proof's SHA-256."""


@dataclass
class Record:
    d: int
    tools: list[str] = field(default_factory=list)
    fingerprints: dict[str, str] = field(default_factory=dict)
    """By case. They tie the accepted leaves to the formulas that were refuted."""
    accepted: dict[str, Acceptance] = field(default_factory=dict)

    @classmethod
    def read(cls, path: Path, d: int) -> "Record":
        """The record in `path`, or an empty one if there is no such file."""
        try:
            with path.open("rb") as stream:
                content = json.loads(stream.read(_MOST_BYTES))
            if (content["format"], content["version"], content["d"]) != (FORMAT, VERSION, d):
                raise ValueError
            accepted = {name: Acceptance(*row) for name, row in content["accepted"].items()}
            return cls(d, list(content["tools"]), dict(content["fingerprints"]), accepted)
        except FileNotFoundError:
            return cls(d)
        except OSError as error:
            raise InputError(f"cannot read {path}: {error.strerror}") from error
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            raise InputError(
                f"{path} is not a whole {FORMAT} file of version {VERSION} for d = {d}; "
                "give the name of one, or of a new file"
            ) from None

    def add(self, name: str, tools: str, proof_bytes: int, proof: str) -> None:
        if tools not in self.tools:
            self.tools.append(tools)
        self.accepted[name] = Acceptance(self.tools.index(tools), proof_bytes, proof)

    def write(self, path: Path) -> None:
        head = json.dumps({"format": FORMAT, "version": VERSION, "d": self.d, "tools": self.tools})
        tables = [_table("fingerprints", self.fingerprints), _table("accepted", self.accepted)]
        write_atomically(path, ",\n".join([head.removesuffix("}"), *tables]) + "}\n")


def hold(path: Path) -> AbstractContextManager[None]:
    """Keep other runs off the record, since each would overwrite the other's leaves."""
    return locked(path, path.with_name(f".{path.name}.lock"), f"cannot write {path}")


def _table(title: str, rows: dict[str, str] | dict[str, Acceptance]) -> str:
    # By length first, so that the case 9 comes before the case 10.
    names = sorted(rows, key=lambda name: [(len(word), word) for word in name.split("-")])
    lines = [
        f"{json.dumps(name)}:{json.dumps(rows[name], separators=(',', ':'))}" for name in names
    ]
    return f'"{title}": {{\n' + ",\n".join(lines) + "}"
