"""Whether a table holds choice lists, in which each agent names her goods from the best down."""

import math
from collections import Counter
from dataclasses import dataclass, field
from itertools import chain, filterfalse

from efx.formats.cells.numbers import is_blank, is_word
from efx.formats.language.headings import Ordinal, meaning_of, ordinal_in
from efx.formats.language.marks import is_answer, rank_in
from efx.formats.language.people import is_thing
from efx.formats.language.word_lists import fold
from efx.sheets import thresholds as th
from efx.sheets.features import (
    Line,
    Table,
    content_of,
    counts_up,
    has_value,
    is_distinct,
    portion,
    shared_words,
)
from efx.sheets.options import Options
from efx.sheets.rules.evidence import Evidence


@dataclass(frozen=True)
class Choices:
    columns: list[Line] = field(default_factory=list)  # best first, where the headings tell
    is_sure: bool = True
    is_unlikely: bool = False  # so that it is read as a plain table, with a warning
    packed_by: str = ""  # what parts the goods, where one cell holds the whole list
    run_down: bool = False  # each column is an agent's list


def find_choices(table: Table, columns: list[Line], options: Options) -> Choices | None:
    """Numbered headings over cells that differ within each row, or one column of whole lists."""
    is_forced = options.form == "choices"
    if options.form == "wide" or (len(columns) > th.MOST_CHOICES and not is_forced):
        return None
    columns = [column.through(table.body[: th.SAMPLE], ()) for column in columns]
    may_run_down = bool(table.header) and not options.no_transpose
    if (is_forced and options.transpose) or (may_run_down and _lists_run_down(columns, options)):
        return Choices(run_down=True)
    return None if options.transpose else _lists_across(columns, options)


def _lists_across(columns: list[Line], options: Options) -> Choices | None:
    numbered, hint = _numbered_columns(columns)
    if not numbered and (packed := _packed_lists(columns, options)):
        return packed
    if options.form:
        return Choices(numbered)
    listing = numbered or columns[1:]
    rows = [[*filterfalse(is_blank, row)] for row in zip(*(c.cells for c in listing), strict=True)]
    cells = [*chain(*rows)]
    differ = portion(map(is_distinct, rows)) > th.NEARLY_ALL
    if all(cell.isdecimal() and len(cell) < 10 for cell in cells):
        return _lists_of_numbers(listing, rows, hint, differ and bool(cells) and len(listing) > 1)
    return _lists_of_words(numbered, cells, hint, differ, options) if numbered else None


def _lists_of_words(
    numbered: list[Line], cells: list[str], hint: str, differ: bool, options: Options
) -> Choices | None:
    content = content_of(cells)
    if content != "numbers" and are_answers(cells, options):
        return None
    if hint == "named":
        return Choices(numbered, is_unlikely=content == "numbers")
    return Choices(numbered, is_sure=False) if differ and content in ("text", "dates") else None


def _lists_of_numbers(
    listing: list[Line], rows: list[list[str]], hint: str, differ: bool
) -> Choices | None:
    if hint == "named":
        return Choices(listing, is_unlikely=not differ)
    may_name = differ and len(listing) <= th.FEW_ROWS and not any("0" in row for row in rows)
    is_doubted = may_name and (hint == "likely" or _recur_as_goods_do(rows, hint))
    return Choices(listing, is_unlikely=True) if is_doubted else None


def _recur_as_goods_do(rows: list[list[str]], hint: str) -> bool:
    """The numbers of goods come again in other rows and columns, and never in the same row."""
    places = Counter(int(cell) for cell, _ in {(c, n) for row in rows for n, c in enumerate(row)})
    again = places.total() - len(places)
    if not all(map(is_distinct, rows)) or again < (0.5 if hint else th.SOME) * len(places):
        return False
    return bool(hint) or _are_no_values(places, again)


def _are_no_values(places: Counter[int], again: int) -> bool:
    are_ratings = all(number <= th.TOP_RATING for number, count in places.items() if count > 1)
    if are_ratings or portion(number % th.ROUND_STEP for number in places) < 0.5:
        return False
    expected = math.comb(places.total(), 2) / (max(places) - min(places) + 1)
    return again * math.log(expected) - math.lgamma(again + 1) < math.log(th.RARE)


def are_answers(cells: list[str], options: Options) -> bool:
    return portion(has_value(cell, options) or is_answer(cell) for cell in cells) > 0.5


def _numbered_columns(columns: list[Line]) -> tuple[list[Line], str]:
    """The columns in order, and how much the headings say: "named", "likely", "unknown" or ""."""
    ordinals = {column: found for column in columns if (found := ordinal_in(column.label))}
    named = {column: ordinal for column, ordinal in ordinals.items() if _announces_choice(ordinal)}
    stems = Counter(ordinal.stem for ordinal in (named or ordinals).values())
    stem = max(stems, key=lambda stem: (stems[stem], -len(stem)), default="")
    alike = {column: ordinal for column, ordinal in ordinals.items() if ordinal.stem == stem}
    # "Why is it your first choice?" has a number too.
    if ordered := _in_order(named) or _in_order(alike if named or len(alike) > 1 else {}):
        return ordered, "named" if named else _hint_in(stem, [*alike.values()])
    return ([], "") if named else _worded_columns(columns)


def _in_order(family: dict[Line, Ordinal]) -> list[Line]:
    numbers = sorted(ordinal.number for ordinal in family.values())
    is_whole = numbers in ([*range(len(numbers))], [*range(1, len(numbers) + 1)])
    return sorted(family, key=lambda column: family[column].number) if is_whole else []


def _hint_in(stem: str, ordinals: list[Ordinal]) -> str:
    if meaning_of(stem).role == "option" or all(ordinal.spelled for ordinal in ordinals):
        return "likely"
    return "unknown" * _is_unknown(stem)


def _announces_choice(ordinal: Ordinal) -> bool:
    roles = meaning_of(ordinal.stem).roles
    return "choice" in roles or "rank" in roles or (ordinal.spelled and "option" in roles)


def _is_unknown(stem: str) -> bool:
    return len(stem) > 1 and not meaning_of(stem).roles and not is_thing(stem)


def _worded_columns(columns: list[Line]) -> tuple[list[Line], str]:
    """In any language, "first wish" and "second wish" are two words, one of them the same."""
    worded = [column for column in columns if "choice" in column.meaning.roles]
    pairs = {
        c: words for c in columns if len(words := fold(c.label).split()) == 2 and _are_new(words)
    }
    for side in (0, 1) if len(worded) < 2 else ():
        for word, count in Counter(pair[side] for pair in pairs.values()).most_common(1):
            if 2 * count >= len(columns):
                worded = [column for column, pair in pairs.items() if pair[side] == word]
    return (worded, "unknown") if len(worded) > 1 else ([], "")


def _are_new(words: list[str]) -> bool:
    return all(word.isalpha() and _is_unknown(word) for word in words)


def numbers_the_choices(column: Line) -> bool:
    is_headed = column.role in ("rank", "choice") or not column.label
    is_counted = is_headed and column.cells[0] == "1" and counts_up(column.cells)
    return is_counted or all(rank_in(cell) == at for at, cell in enumerate(column.cells, 1))


def _lists_run_down(columns: list[Line], options: Options) -> bool:
    """Ranks down the first column, and under each heading words that the others have too."""
    first, *lists = columns
    if len(first.cells) < 2 or not numbers_the_choices(first):
        return False
    cells = [cell for column in lists for cell in column.filled]
    are_lists = all(is_distinct(c.filled) and c.content in ("text", "blank") for c in lists)
    return are_lists and not is_distinct(cells) and not are_answers(cells, options)


def _packed_lists(columns: list[Line], options: Options) -> Choices | None:
    """A form writes a ranking as "Bees;Tides;Maps;", and ticked boxes as "Bees, Maps"."""
    columns = columns[-th.FEW_ROWS :]
    has_values = any(column.is_numeric and not column.holds_identifiers for column in columns)
    for column in (column for column in reversed(columns) if column.content == "text"):
        mark = ";" if ";" in "".join(column.cells) else ","
        lists = [unpacked(cell, mark) for cell in column.filled]
        if len(lists) < 2 or max(map(len, lists)) < 2:
            continue
        if len({tuple(sorted(own)) for own in lists}) == 1 < len({*map(tuple, lists)}):
            return Choices([column], not has_values, packed_by=mark)
        if not has_values and _are_ticked_boxes(column, lists, columns, options):
            return Choices([column], packed_by=mark)
    return None


def _are_ticked_boxes(
    column: Line, lists: list[list[str]], columns: list[Line], options: Options
) -> bool:
    goods = [good for own in lists for good in own]
    is_last = all(other.at <= column.at or "remark" in other.meaning.roles for other in columns)
    recur = len({*goods}) < th.NEARLY_ALL * len(goods) and not are_answers(column.cells, options)
    return recur and is_last and column.role not in ("remark", "trait", "name")


def unpacked(cell: str, mark: str) -> list[str]:
    return [piece.strip() for piece in cell.split(mark) if piece.strip()]


def listing_columns(columns: list[Line]) -> list[Line]:
    """Under --form choices and unnumbered headings: the columns whose cells are of one kind."""
    free = [c for c in columns if c.role in (None, "choice", "rank", "option", "good")]
    shared = shared_words(free)
    sharing = [column for column in free if column.words & shared]
    usual = Counter(column.content for column in sharing or free[-1:]).most_common(1)
    kinds = ("blank", "mixed", *(content for content, _ in usual))
    return [c for c in free if c.content in kinds or (c.words & shared and c.content != "numbers")]


def strays_among(chosen: list[Line]) -> list[Line]:
    """The columns of choices that share no cell with another, where the others do."""
    shared = shared_words(chosen)
    strays = [column for column in chosen if column.words and not column.words & shared]
    return strays if len(strays) < len(chosen) else []


def goods_as_labels(
    goods: list[str], agents: list[str], headings: list[str], options: Options
) -> list[Evidence]:
    """A table with no names or no header loses its first choices, or its first agent."""
    words = {*filter(is_word, goods)}
    in_names = options.names is None and portion(name in words for name in agents) > 0.5
    in_header = options.header is None and portion(text in words for text in headings) >= 0.5
    names = [name for name in goods if name in (*agents[: th.EDGE], *headings)][: th.EDGE]
    evidence = Evidence("goods as labels", names=names, in_names=in_names, in_header=in_header)
    return [evidence] * (in_names or in_header)


def disagree(lists: list[list[str]]) -> bool:
    """Ticked boxes come in the form's order, so that no two lists disagree."""
    sample = (names[: th.NEAR_EDGE] for names in lists[: th.SAMPLE])
    pairs = {(a, b) for names in sample for at, a in enumerate(names) for b in names[at + 1 :]}
    return any(pair[::-1] in pairs for pair in pairs)
