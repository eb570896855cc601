"""The plain table: a row for each agent and a column for each good, or the other way round."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from efx.errors import InputError
from efx.formats.cells.rows import SEPARATOR
from efx.formats.cells.values import Fault
from efx.formats.language.headings import meaning_of
from efx.formats.sizes import check_size
from efx.formats.template_corner import TemplateCorner, unprotected
from efx.model import Instance
from efx.phrases import listed
from efx.sheets import thresholds as th
from efx.sheets.build.cells import Cells, read_cells
from efx.sheets.build.scores import doubt_costs, settle_ranks
from efx.sheets.build.table import names_of, row_lines, without_ragged
from efx.sheets.build.terms import take_conflicts, take_terms
from efx.sheets.features import Axis, Cell, Line, Table, is_distinct, portion, tally
from efx.sheets.messages import direction_of
from efx.sheets.resolve import Resolver
from efx.sheets.rules.choices import are_answers
from efx.sheets.rules.direction import signs_of_goods_down
from efx.sheets.rules.names import find_name_columns, without_question
from efx.sheets.rules.ranks import Hint, hint_in, is_unexplained


def read_wide(table: Table, columns: list[Line], resolver: Resolver) -> Instance:
    resolver.form, template = "wide", resolver.template
    table, rows, columns = _lines(without_ragged(table, resolver), columns, resolver)
    down, across = _axes(table, rows, columns, resolver)
    check_size(*(len(axis.lines) for axis in sorted((down, across), key=lambda axis: axis.kind)))
    cells = _cells(down, across, resolver)
    barred = [(down.lines[row], across.lines[column]) for row, column in cells.forbidden]
    down, across, cells = _without_surplus(down, across, cells, resolver)
    down, across = _with_names(down, across, table, resolver)
    corner = table.names[0].label if table.names else ""
    reason, is_sure, is_upright = _direction(down, across, corner, cells, resolver)
    for axis in (down, across):
        take_terms(axis, resolver)
        resolver.judge_hidden(axis.lines)
        if is_upright:  # in a table that lies the wrong way round, every other line looks odd
            resolver.judge_kept(replace(axis, numbers=None) if cells.are_ranks else axis)
        resolver.give(axis.lines, axis.kind, reason, is_sure)
    agents, goods = (down, across) if down.kind == "agent" else (across, down)
    take_conflicts(_named(barred, agents, goods), resolver)

    def cell_of(agent: int, good: int) -> Cell:
        return agents.lines[agent].cell(good)

    hint = _hint(
        f"{table.question} {corner} {table.caption[-th.SAMPLE :]}", across, cells, template
    )
    cells = cells if agents is down else replace(cells, values=cells.values.T)
    values, denominator = settle_ranks(cells, hint, cell_of, resolver)
    if not template:
        doubt_costs([corner, table.question, table.caption], down, _unexplained(corner), resolver)
    resolver.conclude()
    return Instance.from_scaled(down.agents, down.goods, values, denominator)


def _lines(
    table: Table, columns: list[Line], resolver: Resolver
) -> tuple[Table, list[Line], list[Line]]:
    """The table with its names, and its rows and other columns under their labels."""
    options, picks = resolver.options, resolver.picks
    if template := resolver.template:
        usable = {*options.given()} - {"header", "names", "form", "transpose", "no_transpose"}
        options.allow(
            "this template", [*usable, ("no_transpose", "transpose")[template.goods_down]]
        )
        names = [table.column(template.column)]
        rows, columns = (
            [replace(line, label=unprotected(line.label)) for line in lines]
            for lines in (row_lines(table, names, resolver), columns)
        )
        return replace(table, names=names), rows, columns
    names, evidence = find_name_columns(table, picks.free(columns), options)
    columns, question, more = without_question([line for line in columns if line not in names])
    resolver.evidence += evidence + more * (not picks.selects(columns))
    rows = row_lines(table, names, resolver)
    if not names:  # a total's label may stand where values do
        first = (replace(row, label=row.rows[0].cell(columns[0].at)) for row in rows)
        rows = [new if new.role == "total" else row for row, new in zip(rows, first, strict=True)]
    return replace(table, names=names, question=question), rows, columns


def _named(pairs: list[tuple[Line, Line]], agents: Axis, goods: Axis) -> list[tuple[str, str]]:
    """The agent and the good that each row and column stand for, unless one was set aside."""
    return [
        (agents.agents[agents.index[agent]], goods.goods[goods.index[good]])
        for pair in pairs
        for agent, good in (pair, pair[::-1])
        if agent in agents.index and good in goods.index
    ]


def _unexplained(corner: str) -> str:
    """A phrase in the corner, or a remark after its noun, is there to say what the numbers are."""
    remarks = re.findall(r"[(\[]([^()\[\]]* [^()\[\]]*)[)\]]", corner[: th.SAMPLE])
    remarks += [corner] * (corner.count(" ") > 2 and not meaning_of(corner).roles)
    return corner if any(map(is_unexplained, remarks)) else ""


def _axes(
    table: Table, rows: list[Line], columns: list[Line], resolver: Resolver
) -> tuple[Axis, Axis]:
    """The columns are sorted first, by the rows that look plain, and then the rows."""
    options, template = resolver.options, resolver.template
    goods_down = template.goods_down if template else options.transpose
    ignored = {line.is_row for line in resolver.ignored}
    kinds = ("good", "agent") if goods_down else ("agent", "good")
    down = Axis(kinds[0], rows, options, is_named=bool(table.names))
    down = replace(down, is_template=bool(template), has_ignored=True in ignored)
    plain = [row for row in rows if meaning_of(row.label).role in (None, "agent", "good")]
    body, wordy = [row.rows[0] for row in resolver.picks.free(plain or rows)], table.wordy_columns()
    sample = body[: max(th.SAMPLED_CELLS // len(table.headings), th.FEW_ROWS)]
    across = replace(
        down,
        kind=kinds[1],
        lines=[c.through(body if c.at in wordy else sample, ()) for c in columns],
        is_named=bool(table.header),
        names_at=table.names[0].at if table.names else -1,
        has_question=bool(table.question),
        has_ignored=False in ignored,
    )
    across = resolver.without_sides(
        across, wordy if len(wordy) < len(columns) / 2 + th.SAMPLE else ()
    )
    if not across.lines:
        resolver.judge_sides(across)
        raise InputError(
            "no values were found; put the goods across the first row, then a row for each "
            "agent, with commas, semicolons or tabs between the cells"
        )
    down = resolver.without_sides(
        replace(_crossing(down, across), agents=[c.label for c in across.lines])
    )
    if not down.lines:
        raise InputError(
            "the table holds nothing but totals and remarks; add --keep for a row of values"
        )
    return down, across


def _crossing(axis: Axis, other: Axis) -> Axis:
    """The axis, with only the cells that lie in the other's lines."""
    rows = [line.rows[0] for line in other.lines] if other.lines[0].is_row else []
    columns = [line.at for line in other.lines]
    sides = {line.through(rows, columns): reason for line, reason in axis.sides.items()}
    return replace(axis, lines=[line.through(rows, columns) for line in axis.lines], sides=sides)


def _cells(down: Axis, across: Axis, resolver: Resolver) -> Cells:
    texts = [line.rows[0].joined(line.columns) for line in down.lines]

    def cures(faults: list[Fault]) -> dict[str, object]:
        rows, columns = (
            [axis.lines[at] for at in sorted({fault.at[n] for fault in faults})]
            for n, axis in enumerate((down, across))
        )
        return {
            "lines": columns,
            "ignore": columns * (len(columns) < len(across.lines)),
            "rival": rows * (len(rows) < min(len(down.lines), th.EDGE)),
            "pattern": len(columns) > 1 and _pattern_of([*{*across.lines} - {*columns}], across),
            "unnamed": not down.is_named and across.lines[0] in columns,
            "words_only": down.kind == "agent" and _may_be_lists(texts, resolver),
        }

    return read_cells(texts, lambda i, j: (down.lines[i].at, across.lines[j]), resolver, cures)


def _pattern_of(sound: list[Line], across: Axis) -> str:
    """Such as "6_*", if the headings that begin so are all over sound columns."""
    starts = Counter(m[0] for line in sound if (m := re.match(r"[^*?]+[_.\[ ](?=\w)", line.label)))
    for start, count in sorted(starts.items(), key=lambda item: (-item[1], item[0]))[:1]:
        if 1 < count == sum(line.label.startswith(start) for line in across.lines):
            return f"{start}*"
    return ""


def _may_be_lists(texts: list[str], resolver: Resolver) -> bool:
    rows = [[*filter(None, text.split(SEPARATOR))] for text in texts[: th.FEW_ROWS]]
    cells = [cell for row in rows for cell in row]
    words, values = tally(cells)
    differ = portion(map(is_distinct, rows)) > th.MOST and len(cells) > len(rows)
    return words > values and differ and not are_answers(cells, resolver.options)


def _without_surplus(
    down: Axis, across: Axis, cells: Cells, resolver: Resolver
) -> tuple[Axis, Axis, Cells]:
    """The axes with their numbers, and without the lines that those show to be sums."""
    crossed = [_crossing(down, across), _crossing(across, down)]
    for side, own in enumerate((cells, replace(cells, values=cells.values.T))):
        width = max(th.SAMPLED_CELLS // len(own.values), th.MOST_KEYS)
        crossed[side] = replace(crossed[side], numbers=own.sample(None, width))
    for side, axis in enumerate(crossed):
        if sums := resolver.surplus(axis):
            crossed[side] = replace(
                axis, lines=[n for n in axis.lines if axis.index[n] not in sums]
            )
            cells = replace(cells, values=np.delete(cells.values, sums, side))
            return _without_surplus(crossed[0], crossed[1], cells, resolver)
    return crossed[0], crossed[1], cells


def _with_names(down: Axis, across: Axis, table: Table, resolver: Resolver) -> tuple[Axis, Axis]:
    found = {
        down.kind: names_of(
            down.lines, down.kind, across.names_at if down.is_named else None, resolver
        ),
        across.kind: names_of(across.lines, across.kind, table.header, resolver),
    }
    down, across = (
        replace(axis, agents=found["agent"], goods=found["good"], owners={other: found[other]})
        for axis, other in ((down, across.kind), (across, down.kind))
    )
    return down, across


def _direction(
    down: Axis, across: Axis, corner: str, cells: Cells, resolver: Resolver
) -> tuple[str, bool, bool]:
    """Why the table lies as it was read, whether that is sure, and whether it may stand."""
    agents_down = down.kind == "agent"
    resolver.remarks.direction = direction_of("wide", agents_down)
    if resolver.template or resolver.options.no_transpose:
        return f"{'the template' if resolver.template else '--no-transpose'} says so", True, True
    numbers = cells.sample(th.SAMPLE, 5 * th.SAMPLE)
    labels = ([line.label for line in axis.lines] for axis in (down, across))
    signs = signs_of_goods_down(corner, next(labels), next(labels), numbers)
    signs = sorted(signs, reverse=agents_down)
    against = sum(sign.weight for sign in signs) * (1 if agents_down else -1)
    if against >= th.ENOUGH * (2 - agents_down):
        reasons = [*{sign.reason: 0 for sign in signs if (sign.weight > 0) == agents_down}][:2]
        resolver.hear("direction" if agents_down else "transposed", reasons=reasons)
        return f"it was read so, though {listed(reasons)}", False, False
    if not agents_down or against <= -th.ENOUGH:
        return signs[-1].reason if agents_down else "--transpose says so", True, True
    resolver.remarks.direction = direction_of("wide", agents_down, is_open=True)
    return "agents are taken to be in rows where nothing tells", False, True


def _hint(text: str, across: Axis, cells: Cells, template: TemplateCorner | None) -> Hint:
    if template or cells.are_ranks:
        return Hint.RANKS if cells.are_ranks or (template and template.ranks) else Hint.VALUES
    hint = hint_in(text)
    if hint is Hint.NONE and all(
        hint_in(line.label) is not Hint.NONE for line in across.lines[-2:]
    ):
        return Hint.MAYBE_RANKS
    return Hint.RANKS_IF_THEY_FIT if hint is Hint.RANKS else hint
