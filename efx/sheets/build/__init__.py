"""From a grid to an instance: find the table and its form, and hand it to that form's builder."""

from efx.errors import InputError
from efx.formats.cells.rows import Row
from efx.formats.template_corner import find_template_corner
from efx.model import Instance
from efx.sheets.build.choices import read_choices
from efx.sheets.build.long import read_long
from efx.sheets.build.table import table_under
from efx.sheets.build.wide import read_wide
from efx.sheets.features import Line
from efx.sheets.options import Options
from efx.sheets.resolve import Resolver
from efx.sheets.rules.choices import find_choices
from efx.sheets.rules.header import HeaderRows, find_top
from efx.sheets.rules.long import find_long_layout


def may_be_tall(rows: list[Row], options: Options) -> bool:
    """Only a long table needs more rows than there may be agents and goods."""
    long = find_long_layout(rows, options)
    return long is not None and not long.is_unlikely


def read_table(resolver: Resolver) -> Instance:
    options, rows = resolver.options, _rows_left(resolver)
    if template := find_template_corner(rows):
        resolver.template = template
        table = table_under(HeaderRows(template.start, 1, rows[template.start]), rows, resolver)
        columns = [table.column(at) for at in table.used if at != template.column]
        return read_wide(table, resolver.without_ignored(columns), resolver)
    long = find_long_layout(rows, options)
    if long and not long.is_unlikely:
        top = HeaderRows(long.start, long.has_header, rows[long.start] if long.has_header else None)
        return read_long(table_under(top, rows, resolver), long, resolver)
    if options.form == "long":
        raise InputError("--form long needs three columns: the agent, the good and the value")
    table = table_under(find_top(rows, options), rows, resolver)
    if not (columns := resolver.without_ignored([*map(table.column, table.used)])):
        raise InputError("--ignore leaves no column")
    choices = find_choices(table, resolver.picks.free(columns), options)
    if choices and not choices.is_unlikely:
        return read_choices(table, columns, choices, resolver)
    if choices:
        resolver.hear("not choices", lines=choices.columns)
    if long:
        resolver.hear("not long", lines=[long.agent[0], long.good])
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
