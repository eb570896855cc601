"""Where a table begins, and what its columns are called."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import accumulate

from efx.formats.cells.numbers import is_word
from efx.formats.cells.rows import SEPARATOR, TITLE_ROWS, Row
from efx.formats.language.headings import meaning_of, role_of
from efx.formats.language.people import is_email, is_person
from efx.sheets import thresholds as th
from efx.sheets.features import Cell, counts_up, portion, tally
from efx.sheets.options import Options
from efx.sheets.rules.evidence import Evidence

_PLAIN_CORNER = re.compile(r"(?i)^(?:name|agent|person|heir|student|player|item|good)s?$")
_HEADS = ("agent", "good", "name", "id")
_MOST_HEADER_ROWS = 3


@dataclass(frozen=True)
class HeaderRows:
    """How many rows are titles, how many after them are headings, and those made one."""

    titles: int
    headers: int
    header: Row | None
    evidence: list[Evidence] = field(default_factory=list)


def find_top(rows: list[Row], options: Options) -> HeaderRows:
    start = first_table_row(rows, options.header)
    left = left_edge(rows[start:])
    count = 1 + (start > 0 and _is_upper_header(rows[start - 1], rows[start], left))
    start -= count - 1
    rows = rows[start:]
    has_header, evidence = (True, []) if count > 1 else _has_header(rows, left, options.header)
    if not has_header:
        return HeaderRows(start, 0, None, evidence)
    while count < min(_MOST_HEADER_ROWS, len(rows) - 1) and _is_lower_header(rows, count, left):
        count += 1
    header = _merged(rows[:count])
    if options.names is not False and _lacks_corner(header, rows[count:]):
        evidence.append(Evidence("short header", row=header.number))
        header = Row(header.number, SEPARATOR + header.text, header.width + 1)
    return HeaderRows(start, count, header, evidence)


def left_edge(rows: list[Row]) -> int:
    """The first column that holds anything."""
    if rows[0].text[0] != SEPARATOR:
        return 0
    return min(len(row.text) - len(row.text.lstrip(SEPARATOR)) for row in rows)


def first_table_row(rows: list[Row], header: bool | None) -> int:
    """Titles and export details are narrower than the header below them."""
    if header is False:
        return 0
    left = left_edge(rows)
    start = _widest_row_of_words(rows[: TITLE_ROWS + th.FEW_ROWS], left)
    if start or rows[0].extent > left + 1:
        return start
    # No header of words was found: only lines of a single text can be titles.
    top = rows[:TITLE_ROWS]
    is_wide = any(row.extent > left + 1 for row in top)
    ends = (n for n, row in enumerate(top) if row.extent > left + 1 or not is_word(row.cell(left)))
    return max(next(ends, 0) - (not is_wide), 0)


def _widest_row_of_words(rows: list[Row], left: int) -> int:
    start = widest = 0
    for index, row in enumerate(rows[:TITLE_ROWS]):
        corner, *cells = row.cells[left:] if row.extent - left - 1 > widest else [""]
        if (filled := sum(map(bool, cells))) <= widest:
            continue
        widest, (words, values) = filled, tally(cells)
        # A running number, a time or an address is no heading.
        is_data = rows[start].extent >= row.extent and (corner[:1].isdecimal() or is_email(corner))
        if words > values and ((is_data and index) or _is_answered_alike(rows[index:], left)):
            break
        if words > values or role_of(corner) in ("agent", "good"):
            start = index
        elif values > 1:
            break  # the values have begun, and nothing below them is a header
    return start


def _is_answered_alike(rows: list[Row], left: int) -> bool:
    """Whether the first row's words come again below it, as answers do and headings do not."""
    corner = rows[0].cell(left)
    if rows[0].width > th.SAMPLE or not corner or meaning_of(corner).role in _HEADS:
        return False
    below = (row for row in rows[1 : th.FEW_ROWS] if row.cell(left) != corner)
    later = {cell for row in below for cell in row.cells[left + 1 :]}
    return portion(cell in later for cell in rows[0].cells[left + 1 :] if is_word(cell)) > 0.5


def _has_header(rows: list[Row], left: int, given: bool | None) -> tuple[bool, list[Evidence]]:
    corner, *rest = rows[0].cells[left:]
    words, values = tally(rest)
    if given is not None:
        is_doubted = given and values > words > 0 and is_person(corner)
        return given, [Evidence("person in header", row=rows[0].number, name=corner)] * is_doubted
    if words > values:
        is_data = _is_answered_alike(rows, left)
        return not is_data, [Evidence("no header", row=rows[0].number)] * is_data
    if all(row.extent <= left + 1 for row in rows):
        return is_word(corner), []
    return _is_header_of_numbers(rows, left, words)


def _is_header_of_numbers(rows: list[Row], left: int, words: int) -> tuple[bool, list[Evidence]]:
    first = rows[0]
    corner, *rest = cells = first.cells[left:]
    names_below, numbers_below = tally(row.cell(left) for row in rows[1 : th.SAMPLE])
    if role_of(corner) in ("agent", "good") or (not corner and (names_below or counts_up(rest))):
        return True, [Evidence("header of numbers", row=first.number)]
    heads_numbers = is_word(corner) and numbers_below > names_below
    if heads_numbers and words:
        return True, []
    if heads_numbers or words:
        at = left + [*map(is_word, cells)].index(True, int(not heads_numbers))
        return False, [Evidence("text in header", cells=[Cell(first.number, at, first.cell(at))])]
    return False, [Evidence("header" if counts_up(rest) else "no header", row=first.number)]


def _is_upper_header(upper: Row, header: Row, left: int) -> bool:
    """A row that heads groups of columns, or the columns that the row below leaves blank."""
    words, values = tally(upper.cells[left + 1 :])
    is_padded = upper.width >= header.extent
    return upper.number == header.number - 1 and is_padded and words > 0 and not values


def _placeholder(upper: Row, row: Row, left: int) -> str:
    """What a second row of headings puts under those that need no more words, such as "?"."""
    corner = row.cell(left)
    is_sign = len(corner) < 4 and not re.search(r"\w", corner)
    is_repeated = (
        not re.search(r"\d", corner) and corner == row.cell(left + 1) and bool(upper.cell(left + 1))
    )
    return corner if is_sign or is_repeated else ""


def _is_lower_header(rows: list[Row], at: int, left: int) -> bool:
    """A row of words over columns of numbers, which does not begin with somebody's name."""
    row, above, top = rows[at], rows[at - 1].cells, rows[0].cell(left)
    corner = row.cell(left)
    is_unnamed = corner == _placeholder(rows[0], row, left) or _squeezed(corner) == _squeezed(top)
    fills_gaps = any(cell and not own for own, cell in zip(above, row.cells, strict=False))
    if corner.startswith('{"ImportId"') or (is_unnamed and fills_gaps and top):  # as Qualtrics
        return True
    words, values = tally(row.cells[left + 1 :])
    if values or not words:
        return False
    if is_unnamed and corner:
        return True
    return _heads_numbers(rows, at, left, is_unnamed)


def _heads_numbers(rows: list[Row], at: int, left: int, is_unnamed: bool) -> bool:
    codes = (re.fullmatch(r"Q\d+(_\d+)*", cell) for cell in rows[at - 1].cells[: th.SAMPLE])
    below = rows[at + 1 : at + 1 + th.EDGE]
    may_head = is_unnamed or meaning_of(rows[at].cell(left)).role in _HEADS
    numbers_follow = any(tally(row.cells[left + 1 :])[1] for row in below)
    return sum(map(bool, codes)) > 1 or (may_head and numbers_follow)


def _squeezed(text: str) -> str:
    return re.sub(r"\W", "", text).casefold()


def _merged(rows: list[Row]) -> Row:
    """Each column's lowest heading. Where that is repeated, the one above tells them apart."""
    rows = [row for row in rows if '{"ImportId"' not in row.text] or rows
    if len(rows) == 1:
        return rows[0]
    width = max(row.width for row in rows)
    upper, lower = (row.fitted(width).cells for row in (_merged(rows[:-1]), rows[-1]))
    groups: Iterable[str] = accumulate(upper, lambda group, cell: cell or group)
    repeats = Counter(lower)
    blanks = (
        "",
        _placeholder(rows[0], rows[-1], left_edge(rows)),
        "Response",
        "Open-Ended Response",
    )

    def heading(own: str, group: str, cell: str) -> str:
        if cell in blanks:
            return own
        is_unit = meaning_of(cell).role == "value" or not re.search(r"\w{4}", cell)
        if repeats[cell] > 1:
            return group if is_unit else f"{group} {cell}".strip()
        return own if own and re.fullmatch(r"\(.*\)", cell) else cell

    return Row.of(rows[-1].number, list(map(heading, upper, groups, lower)))


def _lacks_corner(header: Row, body: list[Row]) -> bool:
    """R writes no cell above the names, so that its header is one cell short."""
    corner = header.cell(0)
    return (
        bool(corner)
        and all(row.width == header.width + 1 and is_word(row.cell(0)) for row in body)
        and not _PLAIN_CORNER.search(corner)
        and any(row.extent == row.width for row in body)
    )
