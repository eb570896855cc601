"""Edges in a table with named columns: a DataFrame, a record array, named rows or their columns."""

import dataclasses
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from rainbow.errors import InputError, brief, warn_caller

Ends = tuple[Hashable, Hashable] | None
"""The columns that hold the tails and the heads."""

END_HEADINGS = (("source", "from", "tail", "src"), ("target", "to", "head", "dst"))
PLAIN_NAMES = ("color", "colour", "weight")
"""These say what a value is for, and not where it is kept."""
_ROW_NUMBERS = ("index", "Index", "level_0")


class EdgeTable(NamedTuple):
    headings: Sequence[Hashable]
    read: Callable[[Any], list[Any]]
    is_ordered: bool = False
    """Whether each row is also a tuple, which as an edge would be (tail, head, data)."""

    def column(self, heading: Hashable) -> list[Any]:
        if (count := self.headings.count(heading)) != 1:
            raise InputError(
                f"the edges have {'more than one' if count else 'no'} column "
                f"{brief.repr(heading)}; they have {brief.repr(list(self.headings))}"
            )
        return self.read(heading)

    def end_columns(self, ends: Ends, others: Collection[Hashable]) -> list[list[Any]]:
        """The tails and the heads. The `others` are the headings that have another job."""
        tails, heads = map(self.column, ends or self._plain_ends(others))
        return [tails, heads]

    def holds_plain_triples(self, wanted: Collection[Hashable]) -> bool:
        """Whether the rows are (tail, head, data), with data that has no need of its heading."""
        if not self.is_ordered or len(self.headings) != 3 or set(wanted) & set(self.headings):
            return False
        if self.headings[2] in (conventional_ends(self.headings) or ()):
            return False
        return set(wanted) <= set(PLAIN_NAMES) or all(map(field_names, self.read(self.headings[2])))

    def _plain_ends(self, others: Collection[Hashable]) -> Sequence[Hashable]:
        if named := conventional_ends(self.headings):
            return named
        for heading in others:
            self.column(heading)
        free = [heading for heading in self.headings if heading not in others]
        cure = f"say which of {brief.repr(list(self.headings))} they are with ends=(tail, head)"
        if self.headings[:1] and self.headings[0] in _ROW_NUMBERS:
            raise InputError(f"each edge begins with its row's index: use index=False, or {cure}")
        if free[:2] == list(self.headings[:2]) and len(free) == 2:
            return free
        if self.is_ordered and len(free) == len(self.headings) == 3:
            warn_caller(f"the first two columns were read as the ends of the edges; {cure}")
            return free[:2]
        raise InputError(f"the ends of the edges are in doubt: {cure}")


def conventional_ends(headings: Collection[Hashable]) -> Sequence[Hashable] | None:
    known = [(*words, letter) for words, letter in zip(END_HEADINGS, "uv", strict=True)]
    fitting = [[x for x in headings if str(x).lower() in words] for words in known]
    return [found[0] for found in fitting] if all(len(found) == 1 for found in fitting) else None


def checked_ends(ends: Any) -> Ends:
    if ends is None:
        return None
    if not isinstance(ends, tuple | list) or len(ends) != 2 or ends[0] == ends[1]:
        raise InputError(
            f"ends must name two columns, as in ('from', 'to'), not {brief.repr(ends)}"
        )
    return ends[0], ends[1]


def of_frame(frame: Any, ends: Ends) -> EdgeTable:
    """Of pandas or of polars."""
    headings = list(frame.columns)
    if (
        ends is None
        and len(frame) == len(headings)
        and list(getattr(frame, "index", ())) == headings
    ):
        raise InputError(
            "this DataFrame could hold edges or a matrix: name the columns of the edges with "
            "ends=(tail, head), or pass frame.to_numpy()"
        )
    return EdgeTable(headings, lambda heading: frame[heading].to_list())


def of_record_array(array: Any) -> EdgeTable:
    return EdgeTable(array.dtype.names, lambda heading: array[heading].tolist(), is_ordered=True)


def of_columns(columns: Mapping[Any, Any]) -> EdgeTable:
    def read(heading: Hashable) -> list[Any]:
        column = columns[heading]
        if isinstance(column, str | Mapping | set) or not isinstance(column, Collection):
            raise InputError(f"the column {brief.repr(heading)} must be a list")
        return column.tolist() if isinstance(column, np.ndarray) else list(column)

    if len({len(column) for column in columns.values() if isinstance(column, Collection)}) > 1:
        raise InputError("the columns of the edges differ in length")
    return EdgeTable(list(columns), read)


def field_names(row: Any) -> Sequence[Hashable] | None:
    """Those of a named tuple, a dict, a database's row, a numpy record or a dataclass."""
    if hasattr(row, "_fields"):
        return list(row._fields)
    if hasattr(row, "keys"):
        return list(row.keys())
    if isinstance(row, np.void):
        return row.dtype.names
    if dataclasses.is_dataclass(row):
        return [field.name for field in dataclasses.fields(row)]
    return None


def of_rows(rows: list[Any], ends: Ends) -> EdgeTable | None:
    """None for rows without names, unless `ends` numbers their columns."""
    names = field_names(rows[0]) if rows else None
    if names is None and not (rows and ends and isinstance(rows[0], tuple | list)):
        return None
    headings = range(len(rows[0])) if names is None else names
    by_attribute = hasattr(rows[0], "_fields") or dataclasses.is_dataclass(rows[0])

    def read(heading: Any) -> list[Any]:
        column: list[Any] = []
        try:
            column.extend(getattr(row, heading) if by_attribute else row[heading] for row in rows)
        except (LookupError, AttributeError, TypeError):
            raise InputError(
                f"edge {brief.repr(rows[len(column)])} has no column {brief.repr(heading)}"
            ) from None
        return column

    return EdgeTable(headings, read, is_ordered=isinstance(rows[0], Sequence))
