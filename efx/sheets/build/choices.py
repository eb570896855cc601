"""Choice lists: each agent names her goods, from the best down."""

from collections import Counter

import numpy as np

from efx.errors import InputError
from efx.formats.cells.numbers import as_typed, is_blank
from efx.formats.cells.rows import SEPARATOR
from efx.formats.language.marks import plain
from efx.formats.names import clean_name
from efx.formats.sizes import check_size
from efx.model import Instance
from efx.sheets import thresholds as th
from efx.sheets.build.scores import doubt_costs, scores_of
from efx.sheets.build.table import doubt_spellings, names_of, row_lines, without_ragged
from efx.sheets.build.terms import take_terms
from efx.sheets.features import Axis, Cell, Line, Table
from efx.sheets.messages import direction_of
from efx.sheets.resolve import Resolver
from efx.sheets.rules.choices import (
    Choices,
    are_answers,
    disagree,
    goods_as_labels,
    listing_columns,
    numbers_the_choices,
    strays_among,
    unpacked,
)
from efx.sheets.rules.names import find_names_of_lists

_NO_CHOICE = ("none", "n/a", "na", "no preference")


def read_choices(
    table: Table, columns: list[Line], choices: Choices, resolver: Resolver
) -> Instance:
    resolver.form, options = "choices", resolver.options
    unusable = {"words", *["scoring"] * (options.scoring == "values")}
    options.allow("choice lists", options.given().keys() - unusable)
    table = without_ragged(table, resolver, may_be_short=True)
    columns = [table.column(column.at) for column in columns]
    lines, names_at, sides = (_down if choices.run_down else _across)(
        table, columns, choices, resolver
    )
    agents = names_of(lines, "agent", names_at, resolver)
    lists = _lists(lines, choices.packed_by, resolver)
    goods = _goods(lists, resolver)
    check_size(len(agents), len(goods))
    resolver.evidence += goods_as_labels(goods, agents, table.headings, options)
    resolver.give(lines, "agent", "it lists choices")
    asides = dict.fromkeys(sides, "it is no choice")
    axis = Axis("choice", [], options, asides, agents=agents, goods=goods, owners={"agent": agents})
    take_terms(axis, resolver)
    are_ticked = bool(choices.packed_by) and _are_ticked([[*own] for own in lists], resolver)
    resolver.remarks.direction = direction_of("choices", not choices.run_down, wants=are_ticked)
    column_of = {good: column for column, good in enumerate(goods)}
    ranks = np.zeros((len(agents), len(goods)), dtype=np.int64)
    for row, own in zip(ranks, lists, strict=True):
        row[[column_of[name] for name in own]] = 1 if are_ticked else range(1, len(own) + 1)
    scores = scores_of(ranks, options.scoring or ("approval" if are_ticked else None), resolver)
    doubt_costs([table.caption], axis, "", resolver)
    resolver.conclude()
    return Instance.from_scaled(agents, goods, scores)


def _down(
    table: Table, columns: list[Line], _choices: Choices, resolver: Resolver
) -> tuple[list[Line], int | None, list[Line]]:
    """The agents' lines with just their choices, where their names are, and the side lines."""
    if columns[1:] and numbers_the_choices(columns[0]):
        resolver.give([columns.pop(0)], "names", "it numbers the choices")
    rows = row_lines(table, [], resolver)
    resolver.give(rows, "choice", "it holds a choice of each agent")
    resolver.judge_hidden([*rows, *columns])
    return columns, table.header, []


def _across(
    table: Table, columns: list[Line], choices: Choices, resolver: Resolver
) -> tuple[list[Line], int | None, list[Line]]:
    names, chosen = _sorted_columns(table, columns, choices, resolver)
    rows = row_lines(table, names, resolver)
    resolver.give(chosen, "choice", "it names goods", choices.is_sure)
    if not choices.is_sure:
        resolver.hear("choices", lines=chosen)
    resolver.judge_hidden([*rows, *chosen])
    body, order = [line.rows[0] for line in rows], [column.at for column in chosen]
    sides = [column.through(body, ()) for column in columns if column not in resolver.roles]
    return [line.through((), order) for line in rows], names[0].at if names else None, sides


def _sorted_columns(
    table: Table, columns: list[Line], choices: Choices, resolver: Resolver
) -> tuple[list[Line], list[Line]]:
    """The columns of the names, and those of the choices in their order."""
    picks = {column: resolver.picks.of(column) for column in columns}
    chosen = [table.column(column.at) for column in choices.columns]
    kept, free = ([c for c in columns if picks[c] == p and c not in chosen] for p in ("keep", None))
    names, evidence = find_names_of_lists(table, free, bool(chosen or kept), resolver.options)
    resolver.evidence += evidence
    if not chosen and not resolver.picks.selects(kept):
        chosen = listing_columns([c for c in free if c.at > max([-1, *(n.at for n in names)])])
        if strays := strays_among(chosen):
            resolver.hear("stray choices", lines=strays)
        return names, sorted([*chosen, *kept], key=lambda column: column.at)
    return names, [*chosen, *kept]


def _lists(lines: list[Line], packed_by: str, resolver: Resolver) -> list[dict[str, Cell]]:
    """Each agent's goods from the best down, with the cells that name them."""
    lists, twice = [], []
    for line in lines:
        named = _named_in(line, packed_by)
        lists.append(own := dict(named))
        twice += [line] * (len(own) < len(named))
        if not own and not resolver.picks.of(line):
            resolver.hear("no values", lines=[line], what="agent")
    if twice:
        resolver.hear("chosen twice", lines=twice)
    gone = resolver.picks.left_out({name: 0 for own in lists for name in own})
    return [{name: cell for name, cell in own.items() if name not in gone} for own in lists]


def _named_in(line: Line, packed_by: str) -> list[tuple[str, Cell]]:
    return [
        (clean_name(as_typed(piece)), cell)
        for cell in map(line.cell, range(len(line.columns if line.is_row else line.rows)))
        for piece in filter(_is_a_choice, unpacked(cell.text, packed_by or SEPARATOR))
    ]


def _is_a_choice(cell: str) -> bool:
    return not is_blank(cell) and plain(cell) not in _NO_CHOICE and bool(clean_name(cell))


def _goods(lists: list[dict[str, Cell]], resolver: Resolver) -> list[str]:
    counts = Counter(name for own in lists for name in own)
    if not (goods := [*counts]):
        raise InputError("no choices were found; give each agent a row, with her goods best first")
    doubt_spellings(
        counts, "good", lambda name: next(o[name] for o in lists if name in o), resolver
    )
    if are_answers(goods[: th.SAMPLE], resolver.options):
        resolver.hear("answers as goods", names=goods[: th.EDGE])
    return sorted(goods, key=int) if all(n.isdecimal() and len(n) < 20 for n in goods) else goods


def _are_ticked(lists: list[list[str]], resolver: Resolver) -> bool:
    if len({frozenset(names) for names in lists if names}) == 1:
        return False
    if resolver.options.scoring:
        return resolver.options.scoring == "approval"
    are_ticked = not disagree(lists)
    resolver.hear("packed", how="equally wanted" if are_ticked else "ranked")
    return are_ticked
