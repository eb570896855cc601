"""From a grid to an instance: find the table and its form, and hand it to that form's builder."""

from efx.errors import InputError
from efx.formats.cells.rows import Row
from efx.formats.stamp import find_stamp
from efx.model import Instance
from efx.sheets.build.choices import read_choices
from efx.sheets.build.long import read_long
from efx.sheets.build.table import find_table, table_at
from efx.sheets.build.wide import read_template, read_wide
from efx.sheets.features import Line
from efx.sheets.options import Options
from efx.sheets.resolve import Resolver
from efx.sheets.rules.choices import find_choices
from efx.sheets.rules.evidence import Evidence
from efx.sheets.rules.long import find_long_layout


def may_be_tall(rows: list[Row], options: Options) -> bool:
    """Only a long table needs more rows than there may be agents and goods."""
    long = find_long_layout(rows, options)
    return long is not None and not long.is_unlikely


def read_table(resolver: Resolver) -> Instance:
    options, rows = resolver.options, _rows_left(resolver)
    if stamp := find_stamp(rows):
        return read_template(table_at(rows, stamp.start, True, resolver), stamp, resolver)
    long = find_long_layout(rows, options)
    if long and not long.is_unlikely:
        return read_long(table_at(rows, long.start, long.has_header, resolver), long, resolver)
    if options.form == "long":
        raise InputError("--form long needs three columns: the agent, the good and the value")
    table = find_table(rows, resolver)
    if not (columns := resolver.without_ignored([*map(table.column, table.used)])):
        raise InputError("--ignore leaves no column")
    free = [column for column in columns if resolver.picks.of(column) in (None, "keep")]
    choices = find_choices(table, free or columns, options)
    if choices and not choices.is_unlikely:
        return read_choices(table, columns, choices, resolver)
    if choices:
        resolver.hear(Evidence("not choices", lines=choices.columns))
    if long:
        resolver.hear(Evidence("not long", lines=[long.agent[0], long.good]))
    return read_wide(table, columns, resolver)


def _rows_left(resolver: Resolver) -> list[Row]:
    """A row that is ignored by its place has no say in the table's start or width."""
    rows = resolver.grid.rows
    if any(key.startswith("row ") for key in resolver.picks.given):
        lines = (Line(True, row.number) for row in rows)
        resolver.ignore([line for line in lines if resolver.picks.of(line) == "ignore"])
        rows = [row for row in rows if Line(True, row.number) not in resolver.roles]
    if not rows:
        raise InputError("--ignore leaves no row")
    return rows
