"""`read_sheet`: a file's content with everything that an interface needs to show and mend it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from efx.errors import InputError
from efx.formats.cells.numbers import as_typed
from efx.formats.cells.rows import SEPARATOR, Row
from efx.formats.remarks import Answer, Doubt
from efx.formats.sizes import check_bytes, check_cells
from efx.sheets.features import Line
from efx.sheets.options import Options, as_flags
from efx.sheets.reading import Reader, Reading, doubts_in
from efx.sheets.resolve import UNKNOWN, LineRole, Resolver

_EMPTY = LineRole("aside", "it is empty")
_FORMS = {
    "wide": "Each cell holds a value",
    "long": "Each row gives one person, one good and one value",
    "choices": "Each row lists a person's choices, best first",
}


@dataclass(frozen=True)
class Role:
    """What one row or column of a `Sheet` was taken for.

    Attributes:
        kind: "agent", "good", "header", "names", "value", "choice", "entry" (a row of a long
            table), "limit" (capacities, shares, promises or conflicts), "aside", or
            "unknown" where a refusal came first.
        reason: Why, as a short phrase.
        sure: False where it is a guess.
        place: Such as "row 4" or "column C", as the options `ignore` and `keep` take it.
        answers: The other things that the line can be declared to be.
        terms: The terms that it can be declared to state: capacities, shares or promises.
        label: The heading or name by which answers call it, or "" if they use its place.

    Examples:
        >>> role = read_sheet(b"Name,Student ID,Bees\\nAnn,20231,9\\nBo,20877,3").columns[1]
        >>> role.kind, role.reason, role.answers[0].options
        ('aside', 'it holds identifiers', {'keep': ('column B',)})
    """

    kind: str
    reason: str
    sure: bool
    place: str
    answers: tuple[Answer, ...] = ()
    terms: tuple[Answer, ...] = ()
    label: str = ""


@dataclass(frozen=True)
class Sheet:
    """What `read_sheet` made of a file.

    Attributes:
        reading: The valuations, or None if the file was refused.
        error: The reasons for the refusal, a line for each, or "".
        doubts: Each error if there are any, and then each warning.
        flags: The options, as the words of a command that reads the file in the same way.
        form: "wide", "long" or "choices"; or "" if it is no table, or was refused before that.
        grid: The cells of a table, without its empty rows. It is empty for other formats.
            A table that is refused has its cells too.
        rows: A role for each row of the grid.
        columns: A role for each column of the grid.
        choices: Other ways to read the whole table, even where nothing is in doubt.
        sheets: The names of a workbook's sheets.
        sheet: The one whose cells these are, or "".
        blanks: The blank cells among the values, such as "C3", up to 10,000 of them.

    Examples:
        >>> sheet = read_sheet(b"Name,piano\\nAnn,lots\\nBo,some")
        >>> sheet.reading, sheet.grid[1], sheet.doubts[0].words
        (None, ('Ann', 'lots'), ('lots', 'some'))
    """

    reading: Reading | None
    error: str
    doubts: tuple[Doubt, ...]
    flags: tuple[str, ...] = ()
    form: str = ""
    grid: tuple[tuple[str, ...], ...] = ()
    rows: tuple[Role, ...] = ()
    columns: tuple[Role, ...] = ()
    choices: tuple[Answer, ...] = ()
    sheets: tuple[str, ...] = ()
    sheet: str = ""
    blanks: tuple[str, ...] = ()


def read_sheet(
    content: bytes, name: str = "", *, edits: Mapping[str, str] | None = None, **options: Any
) -> Sheet:
    """Read valuations from memory, and return the table with its roles and doubts.

    A bad file or option raises nothing: the sheet's `error` and `doubts` say what is wrong.
    Time and memory are proportional to the number of cells, each of which becomes a string.

    Args:
        content: The bytes of any file that `read_valuations` reads.
        name: The file's name. Only its suffix counts, and most formats show without it.
        edits: New text for some cells of a table, as in `{"C3": "900"}`. They may lie outside it.
            `flags` does not include them.
        options: The keywords of `read_valuations`. `Answer.apply` adds to them.

    Examples:
        >>> content = b"Student,Bees,Tides,Maps\\nAnn,1,2,3\\nBo,3,1,2"
        >>> (doubt,) = read_sheet(content).doubts
        >>> doubt.question, doubt.answers[0].label
        ('Are the numbers ranks?', 'They are ranks: 1 is best')
        >>> sheet = read_sheet(content, **doubt.answers[0].apply({}))
        >>> sheet.reading.instance.scaled.tolist(), sheet.doubts, sheet.flags
        ([[2, 1, 0], [0, 2, 1]], (), ('--scoring', 'borda'))
    """
    reader = Reader(Options())
    try:
        if not isinstance(edits or {}, Mapping):
            raise InputError('edits must map cells to text, as in {"C3": "900"}')
        reader = Reader(Options.of(options), edits)
        check_bytes(len(content))
        reading = reader.read(bytes(content), name)
        sheet = Sheet(reading, "", reading.doubts)
    except InputError as error:
        sheet = Sheet(None, str(error), doubts_in(error))
    remarks = reader.remarks
    flags, choices = as_flags(reader.options.given()), tuple(_other_readings(reader))
    sheet = replace(sheet, flags=flags, choices=choices, sheets=remarks.sheets, sheet=remarks.sheet)
    return _with_table(sheet, reader.rows, reader.resolver) if reader.rows else sheet


def _other_readings(reader: Reader) -> Iterator[Answer]:
    options, remarks, resolver = reader.options, reader.remarks, reader.resolver
    if resolver and resolver.form != "choices":
        if remarks.ranked or options.says_ranks:
            yield Answer("They are values: more is better", {"scoring": "values"})
        else:
            yield Answer("They are ranks: 1 is best", {"scoring": "borda"})
    if resolver and not resolver.template:
        yield from _other_layouts(resolver)
    if options.chores:
        yield Answer("They are wanted", {"no_chores": True})
    elif resolver:
        yield Answer("They are chores: more is worse", {"chores": True})
    others = (name for name in remarks.sheets if name != remarks.sheet)
    yield from (Answer(name, {"sheet": name}) for name in others)


def _other_layouts(resolver: Resolver) -> Iterator[Answer]:
    kinds = {finding.kind: line for line, finding in resolver.roles.items()}
    if resolver.form == "long":
        is_turned = "good" in kinds and kinds["good"].at < kinds["agent"].at
        label = "The people and the goods change places"
    else:
        is_turned = resolver.options.transpose or not kinds.get("agent", Line(True, 0)).is_row
        is_turned &= "agent" in kinds
        label = "Each row is a person" if is_turned else "Each column is a person"
        has_names = "names" in kinds
        yield Answer(
            f"The first column holds {'values' if has_names else 'names'}", {"names": not has_names}
        )
    yield Answer(label, {"no_transpose" if is_turned else "transpose": True})
    has_header = "header" in kinds
    yield Answer(
        f"The first row holds {'values' if has_header else 'headings'}", {"header": not has_header}
    )
    yield from (
        Answer(text, {"form": form}) for form, text in _FORMS.items() if form != resolver.form
    )


def _with_table(sheet: Sheet, rows: list[Row], resolver: Resolver | None) -> Sheet:
    width = max(row.extent for row in rows)
    try:
        check_cells(width * len(rows))
    except InputError:  # a ragged table, refused as such
        return sheet
    empty = _EMPTY if sheet.reading else UNKNOWN
    grid = tuple(tuple(as_typed(row.fitted(width).text).split(SEPARATOR)) for row in rows)
    down, across = [Line(True, row.number) for row in rows], [Line(False, n) for n in range(width)]
    if resolver is None:
        unknown = [tuple(Role(*UNKNOWN, line.place) for line in lines) for lines in (down, across)]
        return replace(sheet, grid=grid, rows=unknown[0], columns=unknown[1])
    known = {line: line for line in resolver.roles}  # with their labels
    return replace(
        sheet,
        form=resolver.form,
        grid=grid,
        rows=tuple(_role(known.get(line, line), resolver.other_rows, resolver) for line in down),
        columns=tuple(_role(known.get(line, line), empty, resolver) for line in across),
        blanks=resolver.blanks,
    )


def _role(line: Line, default: LineRole, resolver: Resolver) -> Role:
    found, names = resolver.roles.get(line, default), resolver.picks.names_of(line)
    is_aside, is_outside = found.kind == "aside", found is _EMPTY or line in resolver.titles
    answers = []
    if found.kind != "header" and not (is_aside and found.sure):
        answers.append(Answer("Set it aside", {"ignore": names}))
    may_return = resolver.form != "long" or line in resolver.ignored
    if may_return and found.kind in ("aside", "limit") and not is_outside:
        answers.append(Answer("Keep it", {"keep": names}))
    may_state = found.kind in ("agent", "good", "aside", "limit") and not is_outside
    terms = (
        Answer("It gives capacities", {"capacity": names}),
        Answer("It gives the shares", {"shares": names[0]}),
        Answer("It says what is promised", {"give": names[0]}),
    )
    label = resolver.picks.handle(line).removeprefix(line.place) if line.label else ""
    return Role(*found, line.place, tuple(answers), terms * may_state, label)
