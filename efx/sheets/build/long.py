"""The long table: one row for each agent, good and value."""

from collections import Counter
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from efx.errors import InputError
from efx.formats.cells.rows import SEPARATOR, cell_name
from efx.formats.language.headings import meaning_of
from efx.formats.names import clean_name
from efx.formats.sizes import check_size
from efx.model import Instance
from efx.phrases import counted
from efx.sheets import thresholds as th
from efx.sheets.build.cells import read_cells
from efx.sheets.build.scores import as_floats, doubt_costs, settle_ranks
from efx.sheets.build.table import doubt_spellings, without_ragged
from efx.sheets.build.terms import take_conflicts, take_terms
from efx.sheets.features import Axis, Floats, Line, Table, is_distinct
from efx.sheets.messages import direction_of_long
from efx.sheets.resolve import Finding, Resolver
from efx.sheets.rules.direction import seem_swapped
from efx.sheets.rules.evidence import Evidence
from efx.sheets.rules.long import LongLayout
from efx.sheets.rules.ranks import Hint, hint_in, is_unexplained


def read_long(table: Table, layout: LongLayout, resolver: Resolver) -> Instance:
    resolver.form = "long"
    sides = _side_columns(table, layout, resolver)
    table, owners = _entries(without_ragged(table, resolver), layout, resolver)
    agents, agent_of = _indexed(
        owners["agent"], "agent", table.column(layout.agent[0].at), resolver
    )
    goods, good_of = _indexed(owners["good"], "good", table.column(layout.good.at), resolver)
    check_size(len(agents), len(goods))
    pairs = agent_of * len(goods) + good_of
    _refuse_repeats(table, pairs, owners, layout.good.at, resolver)
    value = table.column(layout.value.at)
    cells = read_cells(
        [SEPARATOR.join(value.cells)],
        lambda _, index: (Line(True, table.body[index].number), Line(False, value.at)),
        resolver,
        lambda _: {"lines": [value]},
    )
    values = np.zeros((len(agents), len(goods)), dtype=cells.values.dtype)
    values[agent_of, good_of] = cells.values[0]
    if (missing := values.size - len(table.body)) > 0:
        resolver.hear(Evidence("missing", count=counted(missing, "missing value")))
    numbers = as_floats(values[: th.SAMPLE, : th.SAMPLE], cells.denominator)
    _tell_layout(layout, agents, goods, None if missing else numbers, resolver)
    keys = [table.column(layout.agent[-1].at), table.column(layout.good.at)]
    asides = {table.column(line.at): "it is not the value" for line in sides}
    axis = Axis(
        "entry",
        [value],
        resolver.options,
        asides,
        keys=keys,
        agents=agents,
        goods=goods,
        owners=owners,
    )
    take_terms(axis, resolver)
    take_conflicts(
        [(owners["agent"][at], owners["good"][at]) for _, at in cells.forbidden], resolver
    )

    def cell_of(agent: int, good: int) -> str:
        return value.cell_name(int(np.argmax(pairs == agent * len(goods) + good)))

    hint = Hint.RANKS if cells.are_ranks else hint_in(value.label)
    if value.role == "value" and values.max() <= 2:
        hint = Hint.VALUES  # bids of 1 and 2 look like ranks too often
    values, denominator = settle_ranks(values, cells, hint, cell_of, resolver)
    unknown = value.label * (resolver.remarks.unit == "value" and is_unexplained(value.label))
    doubt_costs([value.label, layout.good.label, table.caption], agents, goods, unknown, resolver)
    resolver.conclude()
    return Instance.from_scaled(agents, goods, values, denominator)


def _side_columns(table: Table, layout: LongLayout, resolver: Resolver) -> list[Line]:
    columns = resolver.without_ignored([*map(table.column, table.used)])
    reason = "its heading says so" if layout.is_headed else "its names are repeated"
    is_sure = layout.is_sure and layout.knows_sides
    resolver.give(layout.agent, "agent", reason, is_sure)
    resolver.give([layout.good], "good", reason, is_sure)
    resolver.give([layout.value], "value", "it is beside each pair", layout.is_sure)
    resolver.other_rows = Finding("entry", "it gives one value", layout.is_sure)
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
    if resolver.picks.given:
        table, owners = _without_ignored(table, owners, resolver)
    if hidden := resolver.grid.hidden_rows:
        resolver.judge_hidden(Line(True, row.number) for row in table.body if row.number in hidden)
    return table, owners


def _without_ignored(
    table: Table, owners: dict[str, list[str]], resolver: Resolver
) -> tuple[Table, dict[str, list[str]]]:
    dropped: set[int] = set()
    for labels in owners.values():
        resolver.picks.labels += (names := [*dict.fromkeys(labels)])
        gone = resolver.picks.left_out(names)
        dropped.update(index for index, label in enumerate(labels) if label in gone)
    resolver.ignore([Line(True, table.body[at].number) for at in sorted(dropped)])
    if not (kept := [index for index in range(len(table.body)) if index not in dropped]):
        raise InputError("--ignore leaves no row")
    owners = {what: [labels[index] for index in kept] for what, labels in owners.items()}
    return replace(table, body=[table.body[index] for index in kept]), owners


def _labels(table: Table, columns: list[int], what: str, resolver: Resolver) -> list[str]:
    labels = table.labels(columns)
    if labels[0] and "" in labels and is_distinct([*filter(None, labels)]):
        for index in range(1, len(labels)):
            labels[index] = labels[index] or labels[index - 1]
        resolver.hear(Evidence("carried down", what=what))
    clean = {label: clean_name(label) for label in dict.fromkeys(labels)}
    return [*map(clean.__getitem__, labels)]


def _indexed(
    labels: list[str], what: str, column: Line, resolver: Resolver
) -> tuple[list[str], NDArray[np.int64]]:
    """The different names, and each row's index among them."""
    counts = Counter(labels)
    nameless = (
        [row for row, label in zip(column.rows, labels, strict=True) if not label]
        if "" in counts
        else []
    )
    for row in nameless[: th.SAMPLE]:
        facts = {"ignore": Line(True, row.number), "cells": [cell_name(row.number, column.at)]}
        resolver.hear(Evidence("no name", at=row.place(column.at), what=what, **facts))
    doubt_spellings(counts, what, lambda name: column.cell_name(labels.index(name)), resolver)
    totals = (name for name in counts if meaning_of(name).role == "total")
    if sums := [name for name in totals if not resolver.picks.of_name(name)]:
        resolver.hear(Evidence("sum among names", what=what, names=sums))
    index = {name: at for at, name in enumerate(counts)}
    return [*counts], np.fromiter(map(index.__getitem__, labels), np.int64, len(labels))


def _refuse_repeats(
    table: Table,
    pairs: NDArray[np.int64],
    owners: dict[str, list[str]],
    column: int,
    resolver: Resolver,
) -> None:
    order = np.argsort(pairs, kind="stable")
    for repeat in np.flatnonzero(np.diff(pairs[order]) == 0)[: th.SAMPLE]:
        rows = [table.body[index] for index in order[repeat : repeat + 2]]
        first, second = (Line(True, row.number) for row in rows)
        names = {what: labels[order[repeat]] for what, labels in owners.items()}
        facts = {
            "ignore": first,
            "rival": second,
            "cells": [cell_name(r.number, column) for r in rows],
        }
        resolver.hear(Evidence("repeated pair", at=rows[1].place(column), **names, **facts))


def _tell_layout(
    layout: LongLayout,
    agents: list[str],
    goods: list[str],
    numbers: Floats | None,
    resolver: Resolver,
) -> None:
    columns = [column.at for column in layout.agent], layout.good.at, layout.value.at
    resolver.remarks.direction = direction_of_long(*columns, is_open=not layout.knows_sides)
    if not layout.is_sure:
        resolver.hear(Evidence("long", lines=[*layout.agent, layout.good]))
    if not layout.knows_sides and seem_swapped(agents, goods, numbers):
        resolver.hear(Evidence("sides", line=layout.agent[0], rival=layout.good))
