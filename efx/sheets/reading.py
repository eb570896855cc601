"""`read_valuations`: tell a file's format, and hand it to that format's reader."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from pathlib import PurePath

import numpy as np

from efx.errors import InputError
from efx.exact import Number
from efx.files import StrPath
from efx.formats.cells.delimited import split_rows
from efx.formats.cells.rows import Grid, GridError, Row, edited
from efx.formats.cells.text import decode, errors_in, load
from efx.formats.cells.values import DECIMAL_MARKS, Notation
from efx.formats.cells.workbooks import is_workbook, read_workbook
from efx.formats.json_text import looks_like_json
from efx.formats.json_valuations import read_json
from efx.formats.preflib import DATA_TYPES, looks_like_preflib, read_preflib
from efx.formats.remarks import Answer, Doubt, DoubtError, Remarks
from efx.formats.spliddit import looks_like_spliddit, read_spliddit
from efx.model import Instance, Limits, Terms
from efx.phrases import counted, listed, printable, quoted
from efx.sheets.build import may_be_tall, read_table
from efx.sheets.options import Options
from efx.sheets.resolve import Resolver

_FOR_TABLES = (
    *("transpose", "no_transpose", "header", "names", "decimal", "scoring", "form"),
    *("ignore", "keep", "capacity", "words", "shares", "give"),
)


@dataclass(frozen=True)
class Reading:
    """The valuations in a file, and how they were read. `allocate` and the checks take it as it is.

    Attributes:
        instance: The valuations.
        notes: Sentences on how the file was read: what was set aside, blanks, the scoring rule.
        warnings: Sentences on a guess that may be wrong, or on content that is not honoured.
        understood: Sentences on who the agents are, what the goods are, and what numbers mean.
        unit: "value", or "score" where ranks, marks or words were turned into numbers.
        currency: The sign or code that the values carry, or "".
        limits: The capacities, seats and conflicts that the file states.
        shares: Agent → her share, from the line that the option `shares` names.
        promised: Good → the agent who is to get it, from the line that the option `give` names.
        chores: Whether the numbers are costs.
        ranked: Whether the scores were made from ranks or lists of choices.
        clashes: The pairs of goods that, as the file states, one agent may not hold together.
        doubts: The warnings again, each with its kind, its place and its answers.

    Examples:
        >>> import efx
        >>> reading = efx.read_sheet(b"Heir,piano,car\\nAnn,$900,$400\\nBo,$500,$700").reading
        >>> reading.understood[0], reading.currency
        ('Read 2 agents (Ann and Bo) and 2 goods (piano and car).', '$')
    """

    instance: Instance
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    understood: tuple[str, ...] = field(default=(), compare=False)
    unit: str = field(default="value", compare=False)
    currency: str = field(default="", compare=False)
    limits: Limits = field(default_factory=Limits)
    shares: Mapping[str, Fraction] = field(default_factory=dict, hash=False)
    promised: Mapping[str, str] = field(default_factory=dict, hash=False)
    chores: bool = False
    ranked: bool = field(default=False, compare=False)
    clashes: tuple[tuple[str, str], ...] = ()
    doubts: tuple[Doubt, ...] = field(default=(), compare=False)


def read_valuations(
    path: StrPath,
    *,
    transpose: bool = False,
    no_transpose: bool = False,
    header: bool | None = None,
    names: bool | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    scoring: str | None = None,
    form: str | None = None,
    ignore: str | Iterable[str] = (),
    keep: str | Iterable[str] = (),
    capacity: str | Iterable[str] = (),
    words: str | Mapping[str, Number] | None = None,
    limits: bool = False,
    shares: str | None = None,
    give: str | None = None,
    chores: bool = False,
    no_chores: bool = False,
) -> Reading:
    """Read valuations from CSV, TSV, xlsx, ods, xls, JSON, a Spliddit file or a PrefLib file.

    Each option settles what the file leaves open, like the command's flag of the same name.
    Look at the result's `warnings`: they name each guess that may be wrong. Time and memory are
    proportional to the number of cells.

    Args:
        path: The file, or "-" for standard input.
        transpose: The rows are goods, and the columns agents.
        no_transpose: The rows are agents, whatever the signs say.
        header: Whether a table's first row holds names.
        names: Whether a table's first column holds names.
        decimal: The decimal mark, "point" or "comma".
        encoding: A text file's encoding.
        sheet: The name of a workbook's sheet.
        scoring: The numbers are ranks, to be scored by "borda", "levels" or "approval"; or they
            are "values".
        form: The table is "wide", "long" (a row for each value) or "choices" (goods, best first).
        ignore: Rows and columns to set aside, by their headings or as "row 5" or "column C".
            In a heading, `*` stands for any text.
        keep: Rows and columns that are agents or goods, whatever they look like. A pattern with
            `*` also sets aside the lines that it does not fit.
        capacity: The row or column that gives the goods' seats or the agents' capacities.
        words: The value of each word, as a mapping or as "yes=2,maybe=1,no=0". The value "never"
            marks a conflict, and the word "negative" stands for every number below 0.
        limits: Put the file's capacities, seats and conflicts on the instance.
        shares: The row or column that gives each agent's share.
        give: The row or column that says who is promised which good.
        chores: The numbers are costs. Ranks become costs, with the least for the best.
        no_chores: The things are wanted, whatever the signs say.

    Raises:
        InputError: The file is wrong or ambiguous. The message has a line for each
            problem, with its place and its cure.

    Examples:
        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "bids.csv")
        ...     _ = path.write_text("Name,Bees,Maps\\nAnn,yes,maybe\\nBo,no,yes")
        ...     read_valuations(path, words="yes=2,maybe=1,no=0").instance.scaled.tolist()
        [[2, 1], [0, 2]]
    """
    options = Options.of({name: value for name, value in locals().items() if name != "path"})
    with errors_in(path):
        return Reader(options).read(load(path), PurePath(path).name)


def doubts_in(error: InputError) -> tuple[Doubt, ...]:
    return error.doubts if isinstance(error, DoubtError) else (Doubt(str(error), is_error=True),)


class Reader:
    """Reads one file. What it has found so far outlasts a refusal."""

    def __init__(self, options: Options, edits: Mapping[str, str] | None = None) -> None:
        self.options, self.edits = options, edits
        self.remarks = Remarks()
        self.rows: list[Row] = []
        self.resolver: Resolver | None = None

    def read(self, content: bytes, name: str) -> Reading:
        """A refusal is a `DoubtError` with all the problems, the errors first."""
        try:
            source = self._open(content, PurePath(name).suffix.lower()[1:])
            del content  # a large file is not kept while its values are read
            if isinstance(source, Grid):
                return self._reading(self._read_table(source))
            if self.edits:
                raise InputError("only the cells of a table can be edited")
            return self._reading(source)
        except InputError as error:
            self.rows = error.rows if isinstance(error, GridError) else self.rows
            doubts = dict.fromkeys([*doubts_in(error), *self.remarks.doubts])
            raise DoubtError(*sorted(doubts, key=lambda doubt: not doubt.is_error)) from error

    def _read_table(self, grid: Grid) -> Instance:
        self.rows = grid.rows
        if self.edits:
            self.rows = edited(grid.rows, self.edits)
        self.resolver = Resolver(replace(grid, rows=self.rows), self.options, self.remarks)
        try:
            return read_table(self.resolver)
        finally:
            self.resolver.put_into_words()

    def _open(self, content: bytes, suffix: str) -> Grid | Instance:
        options, remarks = self.options, self.remarks
        is_long = partial(may_be_tall, options=options)
        if is_workbook(content):
            options.allow("a workbook", [*_FOR_TABLES, "sheet"])
            return read_workbook(content, options.sheet, remarks, is_long)
        text = decode(content, options.encoding, remarks)
        notation = Notation(DECIMAL_MARKS.get(options.decimal or ""), costs=options.chores)
        if suffix == "json" or looks_like_json(text):
            options.allow("JSON", ["transpose", "no_transpose", "decimal", "encoding"])
            return read_json(text, options.transpose, notation, remarks)
        if suffix in DATA_TYPES or looks_like_preflib(text):
            options.allow("a PrefLib file", ["encoding", *["scoring"] * options.says_ranks])
            return read_preflib(text, suffix, options.scoring, remarks)
        if suffix == "instance" or (suffix not in ("csv", "tsv") and looks_like_spliddit(text)):
            options.allow("a Spliddit file", ["decimal", "encoding"])
            return read_spliddit(text, notation, remarks)
        options.allow("a text table", [*_FOR_TABLES, "encoding"])
        rows, delimiter = split_rows(text, is_long)
        return Grid(rows, commas_part_cells=delimiter == ",")

    def _reading(self, instance: Instance) -> Reading:
        remarks, chores = self.remarks, self.options.chores
        if chores and (remarks.ranked or (remarks.unit == "score" and not self.resolver)):
            costs = instance.scaled.max(initial=0) + 1 - instance.scaled
            instance = Instance.from_scaled(instance.agents, instance.goods, costs)
            remarks.notes.append(
                "As these are chores, the scores were turned round: the best costs 1."
            )
        if unwanted := np.flatnonzero(~instance.scaled.any(axis=0)).tolist():
            names = listed([quoted(instance.goods[good]) for good in unwanted])
            remarks.notes.append(f"Nobody {'minds' if chores else 'values'} {names}.")
        instance = self._with_limits(instance)
        meaning = " ".join(filter(None, [remarks.direction, remarks.meaning, self._scale()]))
        return Reading(
            instance,
            tuple(remarks.notes),
            tuple(doubt.message for doubt in remarks.doubts),
            (f"Read {cast_of(instance, 'chore' if chores else 'good')}.", meaning),
            remarks.unit,
            remarks.currency,
            remarks.limits,
            remarks.shares,
            remarks.promised,
            chores,
            remarks.ranked,
            tuple(remarks.clashes),
            tuple(remarks.doubts),
        )

    def _with_limits(self, instance: Instance) -> Instance:
        remarks = self.remarks
        has_limits = bool(remarks.limits or remarks.clashes)
        if self.options.limits and not has_limits:
            remarks.warn(
                "--limits found no capacities, seats or conflicts in the file. If a row or "
                "column gives capacities, name it with --capacity."
            )
        elif has_limits and not self.options.limits:
            doubt = Doubt(
                f"Not honoured without --limits: {listed(remarks.limit_sources)}.",
                "Should the capacities and conflicts in the file be honoured?",
                (Answer("Honour them", {"limits": True}),),
                kind="limits",
            )
            remarks.doubts.insert(0, doubt)
        if not self.options.limits:
            return instance
        return instance.with_limits(remarks.limits).with_terms(Terms(clashes=remarks.clashes))

    def _scale(self) -> str:
        remarks = self.remarks
        if remarks.unit == "score" and not remarks.currency:
            return "The allocation is fair for scores, which need not be anyone's true values."
        more = f"A higher number means a higher {'cost' if self.options.chores else remarks.unit}"
        return f"{more}, in {remarks.currency}." if remarks.currency else f"{more}."


def cast_of(instance: Instance, thing: str = "good") -> str:
    """The agents and the goods, counted and named. A stray line is most often first or last."""

    def named(names: tuple[object, ...], kind: str) -> str:
        shown = [*map(printable, names if len(names) <= 12 else (*names[:3], names[-1]))]
        if len(names) > 12:
            shown.insert(3, f"{len(names) - 4:,} more")
        return counted(len(names), kind) + (f" ({listed(shown, 12)})" if names else "")

    return f"{named(instance.agents, 'agent')} and {named(instance.goods, thing)}"
