"""The plain table: a row for each agent and a column for each good, or the other way round."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from efx.errors import InputError
from efx.exact import Integers
from efx.formats.cells.rows import SEPARATOR, Row, cell_name
from efx.formats.cells.values import Fault
from efx.formats.language.headings import meaning_of
from efx.formats.sizes import check_size
from efx.formats.stamp import Stamp, unprotected
from efx.model import Instance
from efx.phrases import listed
from efx.sheets import thresholds as th
from efx.sheets.build.cells import Cells, read_cells
from efx.sheets.build.scores import as_floats, doubt_costs, settle_ranks
from efx.sheets.build.table import names_of, row_lines, without_ragged
from efx.sheets.build.terms import take_conflicts, take_terms
from efx.sheets.features import Axis, Floats, Line, Table, is_distinct, portion, tally
from efx.sheets.messages import direction_of
from efx.sheets.resolve import Resolver
from efx.sheets.rules.choices import are_answers
from efx.sheets.rules.direction import signs_of_goods_down
from efx.sheets.rules.evidence import Evidence
from efx.sheets.rules.names import find_name_columns, without_question
from efx.sheets.rules.ranks import Hint, hint_in, is_unexplained


def read_wide(table: Table, columns: list[Line], resolver: Resolver) -> Instance:
    resolver.form = "wide"
    table = without_ragged(table, resolver)
    free = [column for column in columns if resolver.picks.of(column) in (None, "keep")]
    names, evidence = find_name_columns(table, free or columns, resolver.options)
    columns, question, more = without_question([line for line in columns if line not in names])
    resolver.hear(*evidence, *more * (not resolver.picks.selects(columns)))
    rows = row_lines(table, names, resolver)
    if not names:  # a total's label may stand where values do
        first = (replace(row, label=row.rows[0].cell(columns[0].at)) for row in rows)
        rows = [new if new.role == "total" else row for row, new in zip(rows, first, strict=True)]
    return _read(table, names, rows, columns, question, None, resolver)


def read_template(table: Table, stamp: Stamp, resolver: Resolver) -> Instance:
    resolver.form, resolver.is_template, options = "wide", True, resolver.options
    usable = {*options.given()} - {"header", "names", "form", "transpose", "no_transpose"}
    options.allow("this template", [*usable, "transpose" if stamp.goods_down else "no_transpose"])
    table = without_ragged(table, resolver)
    names = [table.column(stamp.column)]
    columns = resolver.without_ignored(
        [table.column(at) for at in table.used if at != stamp.column]
    )
    rows, columns = (
        [replace(line, label=unprotected(line.label)) for line in lines]
        for lines in (row_lines(table, names, resolver), columns)
    )
    return _read(table, names, rows, columns, "", stamp, resolver)


def _read(
    table: Table,
    names: list[Line],
    rows: list[Line],
    columns: list[Line],
    question: str,
    stamp: Stamp | None,
    resolver: Resolver,
) -> Instance:
    goods_down = stamp.goods_down if stamp else resolver.options.transpose
    down, across = _axes(table, names, rows, columns, question, goods_down, resolver)
    cells = _cells(down, across, resolver)
    barred = [(down.lines[row], across.lines[column]) for row, column in cells.forbidden]
    down, across, values = _without_surplus(down, across, cells, resolver)
    down, across = _with_names(down, across, table, names, resolver)
    corner = names[0].label if names else ""
    _judge(down, across, corner, values if cells.is_sound else None, cells, resolver)
    agents, goods = (across, down) if goods_down else (down, across)
    name_of = dict(zip([*agents.lines, *goods.lines], [*down.agents, *down.goods], strict=True))
    pairs = (pair[::-1] if goods_down else pair for pair in barred)
    take_conflicts(
        [(name_of[a], name_of[g]) for a, g in pairs if {a, g} <= name_of.keys()], resolver
    )

    def cell_of(agent: int, good: int) -> str:
        row, column = (good, agent) if goods_down else (agent, good)
        return cell_name(down.lines[row].at, across.lines[column].at)

    hint = _hint(f"{question} {corner} {table.caption[-th.SAMPLE :]}", across, cells, stamp)
    values, denominator = settle_ranks(
        values.T if goods_down else values, cells, hint, cell_of, resolver
    )
    if not stamp:
        unknown = _unexplained(corner)
        doubt_costs([corner, question, table.caption], down.agents, down.goods, unknown, resolver)
    resolver.conclude()
    return Instance.from_scaled(down.agents, down.goods, values, denominator)


def _unexplained(corner: str) -> str:
    """A phrase in the corner, or a remark after its noun, is there to say what the numbers are."""
    remarks = re.findall(r"[(\[]([^()\[\]]* [^()\[\]]*)[)\]]", corner[: th.SAMPLE])
    remarks += [corner] * (corner.count(" ") > 2 and not meaning_of(corner).roles)
    return corner if any(map(is_unexplained, remarks)) else ""


def _axes(
    table: Table,
    names: list[Line],
    rows: list[Line],
    columns: list[Line],
    question: str,
    goods_down: bool,
    resolver: Resolver,
) -> tuple[Axis, Axis]:
    """The columns are sorted first, by the rows that look plain, and then the rows."""
    grid, kinds = resolver.grid, ("good", "agent") if goods_down else ("agent", "good")
    ignored = {line.is_row for line in resolver.ignored}
    down = Axis(kinds[0], rows, resolver.options, is_named=bool(names), hidden=grid.hidden_rows)
    down = replace(down, is_template=resolver.is_template, has_ignored=True in ignored)
    plain, wordy = _plain_rows(rows, resolver), table.wordy_columns()
    sample = plain[: max(th.SAMPLED_CELLS // len(table.headings), th.FEW_ROWS)]
    across = replace(
        down,
        kind=kinds[1],
        lines=[c.through(plain if c.at in wordy else sample, ()) for c in columns],
        is_named=bool(table.header),
        names_at=names[0].at if names else -1,
        question=question,
        hidden=grid.hidden_columns,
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
    check_size(*(len(axis.lines) for axis in sorted((down, across), key=lambda axis: axis.kind)))
    return down, across


def _plain_rows(rows: list[Line], resolver: Resolver) -> list[Row]:
    plain = [
        row
        for row in rows
        if row.role in (None, "agent", "good") and resolver.picks.of(row) in (None, "keep")
    ]
    return [line.rows[0] for line in plain or rows]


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

    return read_cells(texts, lambda i, j: (down.lines[i], across.lines[j]), resolver, cures)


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


def _with_numbers(down: Axis, across: Axis, values: Integers, cells: Cells) -> tuple[Axis, Axis]:
    def sample(own: Integers) -> Floats | None:
        width = max(th.SAMPLED_CELLS // len(own), th.MOST_KEYS)
        return as_floats(own[:, :width], cells.denominator) if cells.is_sound else None

    return (
        replace(_crossing(down, across), numbers=sample(values)),
        replace(_crossing(across, down), numbers=sample(values.T)),
    )


def _without_surplus(
    down: Axis, across: Axis, cells: Cells, resolver: Resolver
) -> tuple[Axis, Axis, Integers]:
    values = cells.values
    axes = [*_with_numbers(down, across, values, cells)]
    for side in (0, 1):
        if sums := resolver.surplus(axes[side]):
            lines = [line for at, line in enumerate(axes[side].lines) if at not in sums]
            axes[side], values = replace(axes[side], lines=lines), np.delete(values, sums, side)
            axes = [*_with_numbers(axes[0], axes[1], values, cells)]
    return axes[0], axes[1], values


def _with_names(
    down: Axis, across: Axis, table: Table, names: list[Line], resolver: Resolver
) -> tuple[Axis, Axis]:
    found = {
        down.kind: names_of(down.lines, down.kind, names[0].at if names else None, resolver),
        across.kind: names_of(across.lines, across.kind, table.header, resolver),
    }
    down, across = (
        replace(axis, agents=found["agent"], goods=found["good"], owners={other: found[other]})
        for axis, other in ((down, across.kind), (across, down.kind))
    )
    return down, across


def _judge(
    down: Axis, across: Axis, corner: str, values: Integers | None, cells: Cells, resolver: Resolver
) -> None:
    numbers = (
        None
        if values is None
        else as_floats(values[: th.SAMPLE, : 5 * th.SAMPLE], cells.denominator)
    )
    reason, is_sure, is_upright = _direction(down, across, corner, numbers, resolver)
    for axis in (down, across):
        take_terms(axis, resolver)
        if is_upright:  # in a table that lies the wrong way round, every other line looks odd
            resolver.judge_kept(replace(axis, numbers=None) if cells.are_ranks else axis)
        resolver.give(axis.lines, axis.kind, reason, is_sure)


def _direction(
    down: Axis, across: Axis, corner: str, numbers: Floats | None, resolver: Resolver
) -> tuple[str, bool, bool]:
    """Why the table lies as it was read, whether that is sure, and whether it may stand."""
    agents_down = down.kind == "agent"
    resolver.remarks.direction = direction_of("wide", agents_down)
    if resolver.is_template or resolver.options.no_transpose:
        return f"{'the template' if resolver.is_template else '--no-transpose'} says so", True, True
    labels = ([line.label for line in axis.lines] for axis in (down, across))
    signs = signs_of_goods_down(corner, next(labels), next(labels), numbers)
    signs = sorted(signs, reverse=agents_down)
    against = sum(sign.weight for sign in signs) * (1 if agents_down else -1)
    if against >= th.ENOUGH * (2 - agents_down):
        reasons = [*{sign.reason: 0 for sign in signs if (sign.weight > 0) == agents_down}][:2]
        resolver.hear(Evidence("direction" if agents_down else "transposed", reasons=reasons))
        return f"it was read so, though {listed(reasons)}", False, False
    if not agents_down or against <= -th.ENOUGH:
        return signs[-1].reason if agents_down else "--transpose says so", True, True
    resolver.remarks.direction = direction_of("wide", agents_down, is_open=True)
    return "agents are taken to be in rows where nothing tells", False, True


def _hint(text: str, across: Axis, cells: Cells, stamp: Stamp | None) -> Hint:
    if stamp or cells.are_ranks:
        return Hint.RANKS if cells.are_ranks or (stamp and stamp.ranks) else Hint.VALUES
    hint = hint_in(text)
    if hint is Hint.NONE and all(
        hint_in(line.label) is not Hint.NONE for line in across.lines[-2:]
    ):
        return Hint.MAYBE_RANKS
    return Hint.RANKS_IF_THEY_FIT if hint is Hint.RANKS else hint
