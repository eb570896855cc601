"""Facts about rows and columns. Each is worked out once, when a rule first asks for it."""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice, pairwise
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from efx.formats.cells.numbers import SURE_POINT, as_typed, is_blank, is_word, number_or_none
from efx.formats.cells.rows import SEPARATOR, Row, cell_name, column_letters
from efx.formats.language.headings import Meaning, meaning_of
from efx.formats.language.marks import is_conflict, plain, rank_in, tick_value
from efx.formats.language.people import is_email, is_person, is_thing
from efx.sheets import thresholds as th
from efx.sheets.options import Options

Floats = NDArray[np.float64]
_T = TypeVar("_T")

_DATE = re.compile(
    r"(?:\d{4}[-./]\d\d?[-./]\d\d?|\d\d?([-./]) ?\d\d?\1 ?\d{2,4})(?!\d).*|\d\d?:\d\d.{0,12}"
)
_NOT_PLAIN = re.compile(rf"[^0-9.{SEPARATOR}{SURE_POINT}]|\.\d*\.")


def portion(flags: Iterable[object]) -> float:
    """The part of them that is true, and 0 of none."""
    truths = [*map(bool, flags)]
    return sum(truths) / max(len(truths), 1)


def median(numbers: Floats) -> Floats:
    """Of each column. NumPy's own would load its masked arrays, which is slow."""
    ordered = np.sort(numbers, axis=0)
    return np.asarray((ordered[len(numbers) // 2] + ordered[(len(numbers) - 1) // 2]) / 2)


def is_distinct(cells: Sequence[Hashable]) -> bool:
    return len(set(cells)) == len(cells)


def tally(cells: Iterable[str]) -> tuple[int, int]:
    """How many of the first filled cells are words, and how many are values."""
    sample = list(islice((cell for cell in cells if not is_blank(cell)), th.SAMPLE))
    words = sum(map(is_word, sample))
    return words, len(sample) - words


def counts_up(cells: Sequence[str]) -> bool:
    """Whether the cells read 1, 2, 3 or the like, as labels do."""
    numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 20]
    steps = {after - before for before, after in pairwise(numbers)}
    return len(numbers) == sum(map(bool, cells)) and steps == {1}


def content_of(cells: Sequence[str]) -> str:
    """One of "blank", "numbers", "mixed", "dates", "emails" and "text"."""
    if any(cells) and not _NOT_PLAIN.search(SEPARATOR.join(cells)):
        return "numbers"
    filled = [cell for cell in dict.fromkeys(cells) if not is_blank(cell)]
    sample = filled[: th.SAMPLE]
    if not any(map(is_word, sample)):
        return "numbers" if sample else "blank"
    for content, test in (("dates", _DATE.fullmatch), ("emails", is_email)):
        if portion(map(test, sample)) > th.NEARLY_ALL:
            return content
    return "text" if all(map(is_word, filled)) else "mixed"


def has_value(cell: str, options: Options) -> bool:
    """Whether a word is one that needs no asking, or that the option `words` explains."""
    known = plain(cell) in options.words or tick_value(cell) is not None
    return known or is_conflict(cell) or rank_in(cell) is not None


def floats_in(cell: str) -> set[float]:
    """What a cell may stand for, under either decimal mark."""
    numbers = (number_or_none(cell, mark) for mark in ".,")
    return {number.mantissa / 10**number.places for number in numbers if number}


class Cell(NamedTuple):
    row: int
    column: int
    text: str = ""

    def __str__(self) -> str:
        return cell_name(self.row, self.column)


@dataclass  # never changed, but a frozen one takes three times as long to make
class Line:
    """A row by its number, or a column by its index, with its cells in `rows` and `columns`."""

    is_row: bool
    at: int
    label: str = field(default="", compare=False)
    rows: Sequence[Row] = field(default=(), compare=False, repr=False)
    columns: Sequence[int] = field(default=(), compare=False, repr=False)
    heading: str = field(default="", compare=False)  # as typed, where the label is less

    def __hash__(self) -> int:
        return self.at

    @property
    def place(self) -> str:
        return f"row {self.at}" if self.is_row else f"column {column_letters(self.at)}"

    def through(self, rows: Sequence[Row], columns: Sequence[int]) -> "Line":
        """The same line, with only the cells where it crosses these."""
        rows, columns = (self.rows, columns) if self.is_row else (rows, ())
        return Line(self.is_row, self.at, self.label, rows, columns, self.heading)

    def cell(self, index: int) -> Cell:
        row, at = (
            (self.rows[0], self.columns[index]) if self.is_row else (self.rows[index], self.at)
        )
        return Cell(row.number, at, row.cell(at))

    @cached_property
    def cells(self) -> list[str]:
        if self.is_row:
            return self.rows[0].joined(self.columns).split(SEPARATOR)
        return [row.cell(self.at) for row in self.rows]

    @cached_property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell.isdecimal() or not is_blank(cell)]

    @cached_property
    def words(self) -> set[str]:
        return {plain(cell) for cell in self.filled[: th.SAMPLE]}

    @cached_property
    def content(self) -> str:
        return content_of(self.cells)

    @property
    def is_numeric(self) -> bool:
        return self.content in ("numbers", "mixed")

    @property
    def meaning(self) -> Meaning:
        return meaning_of(self.label)

    @cached_property
    def role(self) -> str | None:
        """What its heading announces, if every word of it is known."""
        return self.meaning.role

    @cached_property
    def count(self) -> int:
        return len(set(self.cells))

    @property
    def repeats(self) -> bool:
        return self.count < len(self.cells)

    def count_with(self, other: "Line") -> int:
        return len(set(zip(self.cells, other.cells, strict=True)))

    def follows(self, key: "Line") -> bool:
        """Whether the key settles this column, as a paper's number does its title."""
        return key.repeats and self.count_with(key) == key.count

    @property
    def holds_counts(self) -> bool:
        return portion(map(str.isdecimal, self.filled)) >= 0.5

    @cached_property
    def holds_identifiers(self) -> bool:
        """Whole numbers that count up, or that are all different, equally long and not round."""
        cells = self.filled
        if len(cells) < 2 or not all(map(str.isdecimal, cells)) or not is_distinct(cells):
            return False
        if counts_up(cells) or any(len(cell) > 2 and cell[0] == "0" for cell in cells):
            return True
        lengths = set(map(len, cells))
        is_round = 2 * sum(cell[-1] in "05" for cell in cells) > len(cells) + 1
        return len(lengths) == 1 and min(lengths) >= th.ID_DIGITS and not is_round


def shared_words(lines: Iterable[Line]) -> set[str]:
    """The cells that stand in more than one of the lines."""
    spread = Counter(word for line in lines for word in line.words)
    return {word for word, count in spread.items() if count > 1}


@dataclass(frozen=True)
class Table:
    """The rows under a header, all of one width."""

    body: list[Row]
    headings: list[str]  # for every column, as typed
    used: list[int]  # the columns that hold anything
    header: int | None = None  # the number of the last row of headings
    caption: str = ""  # what stands above the headings
    ragged: Sequence[tuple[Row, Row]] = ()  # each row of another width, and the first row
    names: Sequence[Line] = ()  # the columns that name the rows, once they are known
    question: str = ""  # that a form put before each good's name

    def column(self, at: int, most: int | None = None) -> Line:
        return Line(False, at, self.headings[at], self.body[:most] if most else self.body)

    def wordy_columns(self) -> set[int]:
        """The columns in which a sample of the rows, spread over the table, has any word."""
        step = max(len(self.body) * len(self.headings) // th.SAMPLED_CELLS, 1)
        rows = [
            row for row in self.body[::step] if _NOT_PLAIN.search(row.text.partition(SEPARATOR)[2])
        ]
        cells = {(at, cell) for row in rows for at, cell in enumerate(row.cells)}
        words = {*filter(is_word, {cell for _, cell in cells})}
        return {at for at, cell in cells if cell in words}

    def labels(self, columns: Sequence[int]) -> list[str]:
        if len(columns) == 1:
            return [as_typed(row.cell(columns[0])) for row in self.body]
        return [as_typed(" ".join(filter(None, map(row.cell, columns)))) for row in self.body]


@dataclass(frozen=True, eq=False)
class Axis:
    """The rows, or the columns, that are taken for agents or goods, and what surrounds them."""

    kind: str  # "agent" or "good"; "entry" in a long table, and "choice" in choice lists
    lines: list[Line]
    options: Options
    sides: dict[Line, str] = field(default_factory=dict)  # the lines beside them, and why
    is_named: bool = True
    is_template: bool = False
    names_at: int = -1  # the column of names, if these are columns
    has_question: bool = False
    has_ignored: bool = False
    is_selected: bool = False  # by a pattern, so that the user herself left the sides out
    keys: Sequence[Line] = ()  # of a long table: its agents' and its goods' columns
    agents: Sequence[str] = ()
    goods: Sequence[str] = ()
    owners: Mapping[str, Sequence[str]] = field(default_factory=dict)  # each cell's agent or good
    numbers: Floats | None = None  # a row for each line, with a sample of its values
    memo: dict[object, Any] = field(default_factory=dict, init=False)

    @cached_property
    def index(self) -> dict[Line, int]:
        return {line: index for index, line in enumerate(self.lines)}

    @cached_property
    def near_edge(self) -> list[Line]:
        return self.lines[: th.NEAR_EDGE] + self.lines[th.NEAR_EDGE :][-th.NEAR_EDGE :]

    @cached_property
    def numeric(self) -> list[Line]:
        return [line for line in self.near_edge if line.content not in ("text", "dates", "emails")]

    @cached_property
    def people(self) -> list[Line]:
        return [line for line in self.near_edge if is_person(line.label, self.kind == "agent")]

    @cached_property
    def step(self) -> float:
        """The values are multiples of this, as round prices are of 50."""
        cents = np.minimum(np.round(self.others(None) * 100), 2.0**62).astype(np.int64)
        return max(int(np.gcd.reduce(cents.ravel())), 1) / 100

    def is_familiar(self, line: Line) -> bool:
        """Max is a name, but also a limit."""
        return (is_person if self.kind == "agent" else is_thing)(line.label) and (
            self.kind == "good" or not line.role
        )

    def own(self, line: Line) -> Floats:
        """A line's numbers. Those of a side line are NaN where it has none."""
        if self.numbers is not None and line in self.index:
            return np.asarray(self.numbers[self.index[line]])
        cells = line.cells[: th.SAMPLE if self.numbers is None else self.numbers.shape[1]]
        return np.array([min(floats_in(cell), default=np.nan) for cell in cells])

    def others(self, line: Line | None) -> Floats:
        assert self.numbers is not None
        if line is None or line not in self.index:
            return self.numbers
        return np.delete(self.numbers, self.index[line], axis=0)


def once(fact: Callable[[Axis], _T]) -> Callable[[Axis], _T]:
    """A fact about an axis that a rule asks for at every line."""

    def remembered(axis: Axis) -> _T:
        if fact not in axis.memo:
            axis.memo[fact] = fact(axis)
        result: _T = axis.memo[fact]
        return result

    return remembered
