"""The value cells as numbers: marks, words and conflicts among them, and all of their faults."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from efx.exact import Integers
from efx.formats.cells.numbers import as_typed, is_blank, is_word
from efx.formats.cells.rows import SEPARATOR
from efx.formats.cells.values import DECIMAL_MARKS, Fault, Notation, Scan
from efx.formats.language.marks import is_conflict, number_in, plain, rank_in, tick_value
from efx.phrases import quoted
from efx.sheets import thresholds as th
from efx.sheets.features import Cell, Floats, Line
from efx.sheets.options import NEGATIVE, NEVER
from efx.sheets.resolve import Resolver

_MOST_WORDS = 12  # that are asked about; more are no scale

Locate = Callable[[int, int], tuple[int, Line]]  # the number of a value's row, and its column


@dataclass(frozen=True)
class Cells:
    values: Integers
    denominator: int
    is_sound: bool
    forbidden: Sequence[tuple[int, int]]
    are_ranks: bool  # they were written as 1st, 2nd, ...
    texts: Sequence[str]

    def sample(self, rows: int | None, columns: int | None) -> Floats | None:
        values = self.values[:rows, :columns]
        return values.astype(float) / float(self.denominator) if self.is_sound else None


def read_cells(
    texts: Sequence[str],
    locate: Locate,
    resolver: Resolver,
    cures: Callable[[list[Fault]], dict[str, object]],
) -> Cells:
    """`cures` gives the facts on further ways out of some faults."""
    options = resolver.options
    mark = DECIMAL_MARKS.get(options.decimal or "")
    notation = Notation(mark, resolver.grid.commas_part_cells, options.chores)

    def place(row: int, column: int) -> str:
        number, line = locate(row, column)
        return f"row {number}, {line.place}" + f" ({quoted(line.label)})" * bool(line.label)

    def cell(row: int, column: int, text: str = "") -> Cell:
        number, line = locate(row, column)
        return Cell(number, line.at, text)

    scan = None if options.words else Scan(texts, place, notation)
    forbidden, are_ranks = list[tuple[int, int]](), False
    if scan is None or scan.faults:
        spelled, forbidden, are_ranks = _spelled_out(texts, resolver)
        scan = Scan(spelled, place, notation)
    scan.tell(resolver.remarks, lambda *at: str(cell(*at)))
    resolver.blanks = tuple(str(cell(*at)) for at in scan.blanks)
    groups: dict[tuple[str, str], list[Fault]] = {}
    for fault in scan.faults:
        groups.setdefault((fault.kind, fault.cause), []).append(fault)
    for faults in groups.values():
        cells = [cell(*fault.at, fault.cell) for fault in faults]
        kind, ways = _ways_out(faults, bool(scan.values.any()))
        fault_text = faults[0].doubt(place).message
        resolver.hear(kind, fault=fault_text, cells=cells, **cures(faults), **ways)
    return Cells(scan.values, scan.denominator, not scan.faults, forbidden, are_ranks, texts)


def _ways_out(faults: list[Fault], has_positives: bool) -> tuple[str, dict[str, object]]:
    """The kind of refusal, and the facts for its answers."""
    if answers := faults[0].answers:
        return "decimal", {"point": answers[0].label, "comma": answers[1].label}
    words = [*{plain(fault.cell): as_typed(fault.cell) for fault in faults}.values()]
    if faults[0].kind != "word" or len(words) > _MOST_WORDS:
        return faults[0].kind, {"some" if has_positives else "all": True}
    steps = {word: number_in(word) or "N" for word in words}
    return "word", {"example" if "N" in steps.values() else "steps": steps, "words": words}


def _spelled_out(
    texts: Sequence[str], resolver: Resolver
) -> tuple[list[str], list[tuple[int, int]], bool]:
    """The texts with numbers for words, where the conflicts are, and whether words gave ranks."""
    rows = [text.split(SEPARATOR) for text in texts]
    counts = Counter(cell for row in rows for cell in row)
    meanings = _given_meanings([cell for cell in counts if cell], resolver)
    rest = [cell for cell in counts if cell not in meanings and not is_blank(cell)]
    is_slip = _is_a_slip(rest, counts) and len(rest) + len(meanings) > 2
    ticks, ranks = ({}, {}) if is_slip else (_ticks(rest, resolver), _ranks(rest))
    if ticks or _is_in_words(counts, meanings, rest):
        resolver.remarks.unit = "score"
    numbers = {
        cell: value.replace(NEVER, "0") for cell, value in (meanings | ticks | ranks).items()
    }
    spelled = [SEPARATOR.join(map(numbers.get, cells, cells)) for cells in rows]
    return spelled, _conflicts(rows, meanings), bool(ranks)


def _conflicts(rows: list[list[str]], meanings: dict[str, str]) -> list[tuple[int, int]]:
    barred = {cell for cell, value in meanings.items() if value == NEVER}
    return [(i, j) for i, row in enumerate(rows) for j, cell in enumerate(row) if cell in barred]


def _is_a_slip(cells: list[str], counts: Counter[str]) -> bool:
    """One odd cell, such as 1O for 10, makes no table one of marks or ranks."""
    return sum(counts[cell] for cell in cells if is_word(cell)) < 2


def _is_in_words(counts: Counter[str], meanings: dict[str, str], rest: list[str]) -> bool:
    """One mended word leaves a table of money what it is."""
    worded = sum(counts[cell] for cell, to in meanings.items() if is_word(cell) and to != NEVER)
    return worded > max(th.SOME * sum(counts[cell] for cell in rest), bool(rest))


def _given_meanings(cells: list[str], resolver: Resolver) -> dict[str, str]:
    words = resolver.options.words
    keys = {cell: plain(as_typed(cell)) for cell in cells}
    keys |= {cell: NEGATIVE for cell in cells if keys[cell] not in words and _is_negative(cell)}
    given = {cell: words[key] for cell, key in keys.items() if key in words}
    if pairs := {keys[cell]: f"{quoted(keys[cell])} is {as_typed(given[cell])}" for cell in given}:
        resolver.hear("words", pairs=[*pairs.values()])
    conflicts = (c for c in cells if given.get(c, "0") == "0" and is_word(c) and is_conflict(c))
    return given | dict.fromkeys(conflicts, NEVER)


def _is_negative(cell: str) -> bool:
    return bool(re.search("[-−(]", cell[:5])) and not is_word(cell) and not is_blank(cell)


def _ticks(cells: list[str], resolver: Resolver) -> dict[str, str]:
    """Two kinds of mark may mean two things, and a mark among numbers may mean "not this one"."""
    ticks = {cell: tick_value(cell) for cell in cells if cell != "0"}
    kinds = {plain(cell) for cell, value in ticks.items() if value}
    if None in ticks.values() or len(kinds) > 1:
        return {}
    for kind in kinds:
        resolver.hear("mark", mark=kind)
    return {cell: str(value) for cell, value in ticks.items()}


def _ranks(cells: list[str]) -> dict[str, str]:
    ranks = {cell: rank_in(cell) for cell in cells if not cell.isdecimal()}
    return {} if None in ranks.values() else {cell: str(rank) for cell, rank in ranks.items()}
