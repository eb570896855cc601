"""Rows of value cells as one exact matrix."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from efx.exact import Integers
from efx.formats.cells.numbers import (
    SURE_POINT,
    Numeral,
    TooLongError,
    as_typed,
    is_blank,
    number_or_none,
    parse_number,
)
from efx.formats.cells.rows import SEPARATOR
from efx.formats.remarks import Answer, Doubt, DoubtError, Remarks
from efx.formats.sizes import MAX_DIGITS
from efx.phrases import counted, listed, quoted

Place = Callable[[int, int], str]

DECIMAL_MARKS = {"point": ".", "comma": ","}
MOST_LOCATED = 10_000  # faults and blank cells whose places are kept
_INT64_DIGITS = 18
_REMEMBERED_CELLS = 1 << 18
_BLOCK_CELLS = 1 << 14  # that are read at once
_ZERO = Numeral(0, 0)


@dataclass(frozen=True)
class Notation:
    """What is known of the decimal mark before the cells are read."""

    mark: str | None = None
    commas_part_cells: bool = False  # then a plain 1.200 is taken to have a decimal point
    costs: bool = False  # then all the numbers may be written as negative ones


class Fault(NamedTuple):
    """A cell that gives no value. `kind` is "word", "negative" or "number"."""

    kind: str
    at: tuple[int, int]
    cell: str
    cause: str
    answers: tuple[Answer, ...] = ()

    def doubt(self, place: Place) -> Doubt:
        cell = quoted(as_typed(self.cell))
        question = f"Which number is {cell}?" if self.answers else ""
        message = f"{place(*self.at)}: {cell} {self.cause}"
        return Doubt(message, question, self.answers, kind=self.kind, is_error=True)


def read_values(
    texts: Sequence[str], place: Place, notation: Notation, remarks: Remarks
) -> tuple[Integers, int]:
    """The matrix of integers and their common denominator, from rows of equally many joined cells.

    `place` names a cell by its row and column here.
    """
    scan = Scan(texts, place, notation)
    if scan.faults:
        raise DoubtError(*(fault.doubt(place) for fault in scan.faults))
    scan.tell(remarks, place)
    return scan.values, scan.denominator


def _shifted(mantissas: Integers, shifts: Integers) -> Integers:
    """`mantissas * 10**shifts`, with no overflow."""
    if not shifts.any():
        return mantissas
    if mantissas.dtype != object and (mantissas * 10.0**shifts).max() < 10.0**_INT64_DIGITS:
        return np.asarray(mantissas * 10 ** np.minimum(shifts, _INT64_DIGITS))  # clips only zeros
    return np.asarray(mantissas.astype(object) * 10 ** shifts.astype(object))


def _integers(numbers: list[int]) -> Integers:
    return np.array(numbers, dtype=np.int64 if max(numbers) < 10**_INT64_DIGITS else object)


class Scan:
    """Every cell of one table, read under one decimal mark. A faulty cell counts as 0."""

    def __init__(self, texts: Sequence[str], place: Place, notation: Notation) -> None:
        self.texts, self.place, self.notation = texts, place, notation
        self.faults: list[Fault] = []
        self.blanks: list[tuple[int, int]] = []
        self.blank_count = self._percentages = 0
        self._units: dict[str, tuple[int, int]] = {}  # each unit, and where it first stood
        self._known: dict[str, Numeral] = {}
        self._notes: list[str] = []
        self._mark, self._mark_reason = notation.mark or ".", "--decimal"
        if not notation.mark:
            self._settle_mark()
        self._sign = -1 if notation.costs and self._are_all_negative() else 1
        self._width = texts[0].count(SEPARATOR) + 1
        step = max(_BLOCK_CELLS // self._width, 1)
        parts = [part for row in range(0, len(texts), step) for part in self._read_rows(row, step)]
        places = max(own for _, own in parts)
        shifted = [_shifted(part, np.array(places - own)) for part, own in parts]
        self.values = np.concatenate(shifted).reshape(len(texts), self._width)
        self.denominator: int = 10**places
        if 0 < self._percentages < np.count_nonzero(self.values):
            row, column = at = self._units["%"]
            cause = "is a percentage among plain numbers; write every value as one, or none"
            self.faults.append(Fault("number", at, texts[row].split(SEPARATOR)[column], cause))

    def tell(self, remarks: Remarks, name: Place) -> None:
        """`name` is what a blank cell is called."""
        if count := self.blank_count:
            names = [name(*at) for at in self.blanks[:8]]
            names += [f"{count - len(names):,} more"] * (count > len(names))
            remarks.notes.append(f"{counted(count, 'blank cell')} counted as 0.")
            remarks.notes.append(f"Blank: {listed(names, 9)}.")
        remarks.notes += self._notes
        remarks.currency = next((unit for unit in self._units if unit != "%"), "")

    def _marked_cells(
        self,
    ) -> Iterator[tuple[tuple[int, int], str, Numeral | None, Numeral | None]]:
        """The cells whose readings with a decimal point and with a decimal comma differ."""
        seen = set()
        for row, text in enumerate(self.texts):
            if not any(mark in text for mark in ".,．，"):
                continue
            for column, cell in enumerate(text.split(SEPARATOR)):
                if not cell.isdecimal() and cell not in seen:
                    seen.add(cell)
                    by_point, by_comma = (number_or_none(cell, mark) for mark in ".,")
                    if by_point != by_comma:
                        yield (row, column), cell, by_point, by_comma

    def _settle_mark(self) -> None:
        """The first cell that can be read in only one way decides for the whole table."""
        doubtful = None
        is_point_implied = self.notation.commas_part_cells
        for at, cell, by_point, by_comma in self._marked_cells():
            if not by_point or not by_comma or ("," in cell and by_point.unit in ("$", "£")):
                self._mark = "." if by_point else ","
                self._mark_reason = f"{quoted(cell)} in {self.place(*at)}"
                self._notes += ["A comma was read as the decimal mark."] * (not by_point)
                return
            # The delimiter speaks for the point in 1.200, but not in "1,200" or "1.200 €".
            plain = not by_point.unit and not {*",，"} & {*cell}
            if doubtful is None or (is_point_implied and not plain):
                doubtful = at, cell, by_point, by_comma
            is_point_implied &= plain
        if doubtful:
            self._doubt_mark(*doubtful, is_point_implied)

    def _doubt_mark(
        self, at: tuple[int, int], cell: str, point: Numeral, comma: Numeral, is_implied: bool
    ) -> None:
        one, other = (f"{n.mantissa / 10**n.places:g}" for n in (point, comma))
        if is_implied:
            self._notes.append(
                f"{quoted(cell)} was read as {one}, since commas part the cells; "
                f"--decimal comma makes it {other}."
            )
            return
        cause = (
            f"could be read two ways; add --decimal point if it is {one}, "
            f"or --decimal comma if it is {other}"
        )
        answers = Answer(one, {"decimal": "point"}), Answer(other, {"decimal": "comma"})
        self.faults.append(Fault("number", at, cell, cause, answers))

    def _are_all_negative(self) -> bool:
        cells = (cell for text in self.texts for cell in {*text.split(SEPARATOR)})
        numbers = (number_or_none(cell, self._mark) for cell in cells)
        return not any(number and number.mantissa > 0 for number in numbers)

    def _read_rows(self, row: int, count: int) -> Iterator[tuple[Integers, int]]:
        """The cells of `count` rows as runs of integers, each with its decimal places."""
        plain = self._read_plain(row, count)
        if not plain and count > 1:
            for each in range(row, min(row + count, len(self.texts))):
                yield from self._read_rows(each, 1)
        elif len(self.faults) >= MOST_LOCATED and not plain:
            yield np.zeros(self._width, dtype=np.int64), 0
        else:
            mantissas, places = plain or self._read_cell_by_cell(row)
            most = int(places.max())
            yield _shifted(mantissas, most - places), most

    def _count_blanks(self, row: int, offsets: list[int]) -> None:
        self.blank_count += len(offsets)
        located = offsets[: MOST_LOCATED - len(self.blanks)]
        self.blanks += [divmod(row * self._width + offset, self._width) for offset in located]

    def _read_plain(self, row: int, count: int) -> tuple[Integers, Integers] | None:
        """Whole rows at once, if they hold nothing but digits, decimal marks and blanks."""
        mark, text = self._mark.encode(), SEPARATOR.join([*self.texts[row : row + count], ""])
        raw = text.replace(SURE_POINT, self._mark).encode(errors="replace")
        if raw.translate(None, b"0123456789\0" + mark):
            return None
        codes = np.frombuffer(raw, dtype=np.uint8)
        ends, marks = np.flatnonzero(codes == 0), np.flatnonzero(codes == mark[0])
        lengths = np.diff(ends, prepend=-1) - 1
        marked = np.searchsorted(ends, marks)
        if lengths.max() > MAX_DIGITS or (lengths[marked] == 1).any() or 0 in np.diff(marked):
            return None
        places = np.zeros(len(ends), dtype=np.int64)
        places[marked] = ends[marked] - marks - 1
        digits = raw.replace(mark, b"").replace(b"\0", b" ")
        if lengths.max() <= _INT64_DIGITS and lengths.any():
            filled = np.fromstring(digits, dtype=np.int64, sep=" ")
        else:
            filled = _integers([0, *map(int, digits.split())])[1:]
        mantissas = np.zeros(len(ends), dtype=filled.dtype)
        mantissas[lengths > 0] = filled
        if len(filled) < len(ends):
            self._count_blanks(row, np.flatnonzero(lengths == 0).tolist())
        return mantissas, places

    def _read_cell_by_cell(self, row: int) -> tuple[Integers, Integers]:
        numbers = [
            self._known.get(cell) or self._read_cell(cell, (row, column))
            for column, cell in enumerate(self.texts[row].split(SEPARATOR))
        ]
        if "%" in self._units:
            self._percentages += sum(n.unit == "%" and n.mantissa > 0 for n in numbers)
        return _integers([n.mantissa for n in numbers]), np.array([n.places for n in numbers])

    def _read_cell(self, cell: str, at: tuple[int, int]) -> Numeral:
        number = number_or_none(cell, self._mark) if cell else None
        if number is None and is_blank(cell):
            self._count_blanks(at[0], [at[1]])
            return _ZERO
        if number is None or number.mantissa * self._sign < 0:
            return self._refuse(at, cell, *self._cause(cell))
        if number.unit and number.unit not in self._units:
            for unit, first in self._units.items():
                cause = f"is in {number.unit}, but {self.place(*first)} is in {unit}"
                return self._refuse(at, cell, "number", f"{cause}; give all values in one unit")
            self._units[number.unit] = at
        if self._sign < 0:
            number = number._replace(mantissa=-number.mantissa)
        if len(self._known) < _REMEMBERED_CELLS:
            self._known[cell] = number
        return number

    def _refuse(self, at: tuple[int, int], cell: str, kind: str, cause: str) -> Numeral:
        self.faults.append(Fault(kind, at, cell, cause))
        return _ZERO

    def _cause(self, cell: str) -> tuple[str, str]:
        try:
            own, other = (parse_number(cell, m) for m in (".," if self._mark == "." else ",."))
        except TooLongError:
            limit = f"{MAX_DIGITS} digits on each side of the decimal mark"
            return "number", f"is past the limit of {limit}; round or rescale it"
        if own and self.notation.costs:
            return "number", "is negative among positive costs; give all costs the same sign"
        if own:
            return "negative", "is negative, which makes it a chore; a good is worth 0 or more"
        if other:
            cure = "write all numbers in the same way"
            return "number", f"does not fit the decimal mark of {self._mark_reason}; {cure}"
        if cell.startswith("="):
            cure = "open the file in a spreadsheet, recalculate it and save it as .xlsx or CSV"
            return "number", f"is a formula with no saved result; {cure}"
        return "word", "is not a number; write a number, or leave it blank for 0"
