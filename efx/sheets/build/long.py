"""The long table: one row for each agent, good and value."""

from collections import Counter
from dataclasses import replace
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from efx.errors import InputError
from efx.formats.cells.rows import SEPARATOR
from efx.formats.language.headings import meaning_of
from efx.formats.names import clean_name
from efx.formats.sizes import check_size
from efx.model import Instance
from efx.phrases import counted
from efx.sheets import thresholds as th
from efx.sheets.build.cells import read_cells
from efx.sheets.build.scores import doubt_costs, settle_ranks
from efx.sheets.build.table import doubt_spellings, refuse_name, without_ragged
from efx.sheets.build.terms import take_conflicts, take_terms
from efx.sheets.features import Axis, Cell, Floats, Line, Table, is_distinct
from efx.sheets.messages import direction_of_long
from efx.sheets.picks import Picks
from efx.sheets.resolve import LineRole, Resolver
from efx.sheets.rules.direction import seem_swapped
from efx.sheets.rules.long import LongLayout
from efx.sheets.rules.ranks import Hint, hint_in, is_unexplained


def read_long(table: Table, layout: LongLayout, resolver: Resolver) -> Instance:
    resolver.form = "long"
    sides = _side_columns(table, layout, resolver)
    table, owners = _entries(without_ragged(table, resolver), layout, resolver)
    agent, good, value = (table.column(c.at) for c in (layout.agent[0], layout.good, layout.value))
    agents, agent_of = _indexed(owners["agent"], "agent", agent, resolver)
    goods, good_of = _indexed(owners["good"], "good", good, resolver)
    check_size(len(agents), len(goods))
    pairs = agent_of * len(goods) + good_of
    _refuse_repeats(pairs, owners, good, resolver)
    entries = read_cells(
        [SEPARATOR.join(value.cells)],
        lambda _, index: (table.body[index].number, Line(False, value.at)),
        resolver,
        lambda _: {"lines": [value]},
    )
    cells = replace(entries, values=np.zeros((len(agents), len(goods)), entries.values.dtype))
    cells.values[agent_of, good_of] = entries.values[0]
    if (missing := cells.values.size - len(table.body)) > 0:
        resolver.hear("missing", count=counted(missing, "missing value"))
    keys = [table.column(layout.agent[-1].at), good]
    asides = {table.column(line.at): "it is not the value" for line in sides}
    axis = Axis("entry", [value], resolver.options, asides, keys=keys, owners=owners)
    axis = replace(axis, agents=agents, goods=goods)
    _tell_layout(layout, axis, None if missing else cells.sample(th.SAMPLE, th.SAMPLE), resolver)
    take_terms(axis, resolver)
    barred = [(owners["agent"][at], owners["good"][at]) for _, at in cells.forbidden]
    take_conflicts(barred, resolver)

    def cell_of(row: int, column: int) -> Cell:
        return value.cell(int(np.argmax(pairs == row * len(goods) + column)))

    hint = Hint.RANKS if cells.are_ranks else hint_in(value.label)
    if value.role == "value" and cells.values.max() <= 2:
        hint = Hint.VALUES  # bids of 1 and 2 look like ranks too often
    values, denominator = settle_ranks(cells, hint, cell_of, resolver)
    unknown = value.label * (resolver.remarks.unit == "value" and is_unexplained(value.label))
    doubt_costs([value.label, good.label, table.caption], axis, unknown, resolver)
    resolver.conclude()
    return Instance.from_scaled(agents, goods, values, denominator)


def _side_columns(table: Table, layout: LongLayout, resolver: Resolver) -> list[Line]:
    columns = resolver.without_ignored([*map(table.column, table.used)])
    reason = "its heading says so" if layout.is_headed else "its names are repeated"
    is_sure = layout.is_sure and layout.knows_sides
    resolver.give(layout.agent, "agent", reason, is_sure)
    resolver.give([layout.good], "good", reason, is_sure)
    resolver.give([layout.value], "value", "it is beside each pair", layout.is_sure)
    resolver.other_rows = LineRole("entry", "it gives one value", layout.is_sure)
    resolver.judge_hidden(columns)
    return [column for column in columns if column not in resolver.roles]


def _entries(
    table: Table, layout: LongLayout, resolver: Resolver
) -> tuple[Table, dict[str, list[str]]]:
    """The rows that count, and their names. --ignore may name an agent or a good, with all rows."""
    *rest, last = table.body
    if rest and meaning_of(next(filter(None, last.cells))).role == "total":
        resolver.give([Line(True, last.number)], "aside", "it holds the total")
        table = replace(table, body=rest)
    keys = {"agent": [column.at for column in layout.agent], "good": [layout.good.at]}
    owners = {what: _labels(table, columns, what, resolver) for what, columns in keys.items()}
    if dropped := _left_out(owners, resolver.picks):
        resolver.ignore([Line(True, table.body[at].number) for at in sorted(dropped)])
        if not (kept := [at for at in range(len(table.body)) if at not in dropped]):
            raise InputError("--ignore leaves no row")
        owners = {what: [labels[at] for at in kept] for what, labels in owners.items()}
        table = replace(table, body=[table.body[at] for at in kept])
    hidden = resolver.grid.hidden_rows
    resolver.judge_hidden(Line(True, row.number) for row in table.body if row.number in hidden)
    return table, owners


def _left_out(owners: dict[str, list[str]], picks: Picks) -> set[int]:
    dropped: set[int] = set()
    for labels in owners.values() if picks.given else ():
        picks.labels += (names := [*dict.fromkeys(labels)])
        gone = picks.left_out(names)
        dropped.update(at for at, label in enumerate(labels) if label in gone)
    return dropped


def _labels(table: Table, columns: list[int], what: str, resolver: Resolver) -> list[str]:
    labels = table.labels(columns)
    if labels[0] and "" in labels and is_distinct([*filter(None, labels)]):
        for index in range(1, len(labels)):
            labels[index] = labels[index] or labels[index - 1]
        resolver.hear("carried down", what=what)
    clean = {label: clean_name(label) for label in dict.fromkeys(labels)}
    return [*map(clean.__getitem__, labels)]


def _indexed(
    labels: list[str], what: str, column: Line, resolver: Resolver
) -> tuple[list[str], NDArray[np.int64]]:
    """The different names, and each row's index among them."""
    counts = Counter(labels)
    nameless = (row for row, label in zip(column.rows, labels, strict=True) if not label)
    for row in islice(nameless, min(counts[""], th.SAMPLE)):
        refuse_name("no name", [Line(True, row.number)], column.at, resolver, what=what)
    doubt_spellings(counts, what, lambda name: column.cell(labels.index(name)), resolver)
    totals = (name for name in counts if meaning_of(name).role == "total")
    if sums := [name for name in totals if not resolver.picks.of_name(name)]:
        resolver.hear("sum among names", what=what, names=sums)
    index = {name: at for at, name in enumerate(counts)}
    return [*counts], np.fromiter(map(index.__getitem__, labels), np.int64, len(labels))


def _refuse_repeats(
    pairs: NDArray[np.int64], owners: dict[str, list[str]], good: Line, resolver: Resolver
) -> None:
    order = np.argsort(pairs, kind="stable")
    for repeat in np.flatnonzero(np.diff(pairs[order]) == 0)[: th.SAMPLE]:
        lines = [Line(True, good.rows[index].number) for index in order[repeat : repeat + 2]]
        names = {what: labels[order[repeat]] for what, labels in owners.items()}
        refuse_name("repeated pair", lines, good.at, resolver, **names)


def _tell_layout(layout: LongLayout, axis: Axis, values: Floats | None, resolver: Resolver) -> None:
    columns = [column.at for column in layout.agent], layout.good.at, layout.value.at
    resolver.remarks.direction = direction_of_long(*columns, is_open=not layout.knows_sides)
    if not layout.is_sure:
        resolver.hear("long", lines=[*layout.agent, layout.good])
    if not layout.knows_sides and seem_swapped(axis.agents, axis.goods, values):
        resolver.hear("sides", line=layout.agent[0], rival=layout.good)
