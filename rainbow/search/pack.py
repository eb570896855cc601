"""A search as one file: every outcome of its folder, and no proof.

It is JSON with one case on each line, so that version control stores only what a run has added.
"""

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rainbow.errors import InputError
from rainbow.files import StrPath, write_atomically
from rainbow.lock import claim
from rainbow.records import read_record, require_fresh, write_record
from rainbow.search.folder import (
    MALFORMED,
    SEARCH_FORMAT,
    CaseOutcome,
    Folder,
    SearchHeader,
    parse_header,
    parse_outcome,
    walk,
)
from rainbow.search.formulas.cases import Case

PACK_FORMAT = "rainbow-pack"

_EVIDENCE = {"found": "edges", "split": "cubes", "none": "proof_digest"}
_TOOLS = ("solver", "proved_by", "checked_by")


@dataclass(frozen=True)
class Packed:
    """One search, or one step of a climb."""

    header: SearchHeader
    outcomes: dict[Case, CaseOutcome]


def pack_search(folder: StrPath, file: StrPath) -> None:
    """Write the search in `folder` into one small `file`. The search may be running.

    Args:
        folder: The `out` of `find_witness` or `find_rainbow_number`.
        file: Where to write. It keeps each outcome and each record of a check, but no proof.

    Raises:
        InputError: `folder` holds no search or a damaged one, or `file` is some other file, or
            a pack with an outcome or a check that the folder lacks.

    Examples:
        It reads each case's record once, and writes about 170 bytes for each.

        >>> from tempfile import TemporaryDirectory
        >>> from rainbow import find_witness
        >>> with TemporaryDirectory() as home:
        ...     _ = find_witness([2, 2, 3], out=f"{home}/run")
        ...     pack_search(f"{home}/run", f"{home}/run.json")
        ...     unpack_search(f"{home}/run.json", f"{home}/copy")
        ...     find_witness([2, 2, 3], out=f"{home}/copy", time_limit=0).status
        'none'
    """
    top = Folder(Path(folder))
    header = top.read_header()
    searches = [_gathered(home) for home in _homes(top, header)]
    _require_replaceable(Path(file), header, searches)
    tied = any(outcome.formula_digest for s in searches for outcome in s.outcomes.values())
    version = 2 if tied else header.version
    opening = json.dumps({"format": PACK_FORMAT, "version": version, **header.document()})
    texts = ",\n".join(map(_search_text, searches))
    write_atomically(file, f'{opening[:-1]}, "searches": [\n{texts}]}}\n')


def unpack_search(file: StrPath, folder: StrPath) -> None:
    """Make a folder from what `pack_search` wrote, for the search to go on in.

    Args:
        file: The packed search.
        folder: A new or empty folder, or one in which this call was cut short. One small file is
            written there for each case.

    Raises:
        InputError: `file` is no packed search or is damaged, or `folder` holds files.

    Examples:
        >>> unpack_search("absent.json", "run")
        Traceback (most recent call last):
        rainbow.errors.InputError: there is no file absent.json
    """
    header, searches = read_pack(Path(file))
    top = Folder(Path(folder))
    with claim(top.path):
        if top.header.exists():
            raise InputError(f"{top.path} holds a search already; give an empty folder")
        begun = read_record(top.unfinished_header, SEARCH_FORMAT, newest=2)
        if begun is None or parse_header(begun, top.unfinished_header) != header:
            require_fresh(top.header)
        with _filling(top, header) if header.climb else nullcontext():
            for search in searches:
                home = Folder(top.step(len(search.header.problem.sizes))) if header.climb else top
                with _filling(home, search.header):
                    for case, outcome in search.outcomes.items():
                        home.store(case, outcome)


def read_pack(path: Path) -> tuple[SearchHeader, list[Packed]]:
    document = read_record(path, PACK_FORMAT, newest=2)
    if document is None:
        raise InputError(f"there is no file {path}")
    header = parse_header(document, path)
    try:
        searches = [_parsed(search, path) for search in document["searches"]]
    except InputError:
        raise
    except (*MALFORMED, AttributeError):
        raise InputError(f'{path}: "searches" is missing or malformed') from None
    held = [(search.header.problem, search.header.climb) for search in searches]
    steps = header.steps()
    if held != [(next(steps, None), False) for _ in held] or not (held or header.climb):
        raise InputError(f'{path}: "searches" does not hold the search for {header.problem}')
    return header, searches


def _homes(top: Folder, header: SearchHeader) -> Iterator[Folder]:
    for problem in header.steps():
        home = Folder(top.step(len(problem.sizes))) if header.climb else top
        if not home.header.exists():
            return
        yield home


def _gathered(home: Folder) -> Packed:
    header = home.read_header()
    return Packed(
        header, {case: outcome for case, outcome in walk(header, home.outcome) if outcome}
    )


def _require_replaceable(path: Path, header: SearchHeader, searches: list[Packed]) -> None:
    """Only an earlier pack of the same search may be overwritten, and only if nothing is lost."""
    if not (path.is_file() and path.stat().st_size):
        return
    try:
        held, earlier = read_pack(path)
    except InputError:
        held, earlier = None, []
    if held != header:
        raise InputError(f"{path} exists and is not a pack of this search; give another name")
    now = {case: outcome for search in searches for case, outcome in search.outcomes.items()}
    before = [pair for search in earlier for pair in search.outcomes.items()]
    if lost := [case for case, outcome in before if not _keeps(now.get(case), outcome)]:
        raise InputError(
            f"{path} holds outcomes or checks that the folder lacks, in {len(lost):,} of its "
            f"cases, such as {lost[0].name}; give another name"
        )


def _keeps(new: CaseOutcome | None, old: CaseOutcome) -> bool:
    if new is None or (new.status, new.cubes) != (old.status, old.cubes):
        return False
    return all(getattr(new, key) for key in ("proof_digest", "checked_by") if getattr(old, key))


@contextmanager
def _filling(home: Folder, header: SearchHeader) -> Iterator[None]:
    """The header gets its name last, so that a folder that is cut short is not taken for whole."""
    try:
        home.path.mkdir(exist_ok=True)
        write_record(home.unfinished_header, SEARCH_FORMAT, header.document(), header.version)
        yield
        home.unfinished_header.replace(home.header)
    except OSError as error:
        raise InputError(f"cannot write in {home.path}: {error.strerror}") from error


def _search_text(search: Packed) -> str:
    tools: dict[tuple[str | None, ...], int] = {}
    lines = []
    for case, outcome in search.outcomes.items():
        used = tools.setdefault(tuple(getattr(outcome, key) for key in _TOOLS), len(tools))
        evidence = getattr(outcome, _EVIDENCE[outcome.status])
        row = [outcome.status, used, outcome.conflicts, round(outcome.seconds, 2), evidence]
        row += filter(None, [outcome.formula_digest])
        lines.append(f'"{case.name}":{json.dumps(row, separators=(",", ":"))}')
    opening = json.dumps({**search.header.document(), "tools": list(tools), "keys": _keys(search)})
    return f'{opening[:-1]}, "cases": {{\n' + ",\n".join(lines) + "}}"


def _keys(search: Packed) -> str:
    """One digest in place of each record's key: it ties all outcomes to what their cases say."""
    return hashlib.sha256("".join(case.key for case in search.outcomes).encode()).hexdigest()


def _parsed(document: dict[str, Any], path: Path) -> Packed:
    header = parse_header(document, path)
    rows, tools = dict(document["cases"].items()), dict(enumerate(document["tools"]))

    def outcome_of(case: Case) -> CaseOutcome | None:
        if case.name not in rows:
            return None
        try:
            status, used, conflicts, seconds, evidence, *tie = rows.pop(case.name)
            record = {"status": status, "conflicts": conflicts, "seconds": seconds}
            (record["formula_digest"],) = tie or [None]
            record |= {"edges": (), "cubes": (), _EVIDENCE[status]: evidence}
            record |= zip(_TOOLS, tools[used], strict=True)
            return parse_outcome(record, header.problem)
        except MALFORMED:
            raise InputError(f"{path}: case {case.name} is damaged") from None

    search = Packed(header, {case: found for case, found in walk(header, outcome_of) if found})
    if rows or _keys(search) != document["keys"]:
        raise InputError(f"{path}: the cases of {header.problem} are not those that were packed")
    return search
