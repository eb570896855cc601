"""`read_valuations`: tell a file's format, and hand it to that format's reader."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from pathlib import PurePath

import numpy as np

from efx.exact import Number
from efx.files import StrPath
from efx.formats.cells.delimited import split_rows
from efx.formats.cells.rows import Grid
from efx.formats.cells.text import decode, errors_in, load
from efx.formats.cells.values import DECIMAL_MARKS, Notation
from efx.formats.cells.workbooks import is_workbook, read_workbook
from efx.formats.json_text import looks_like_json
from efx.formats.json_valuations import read_json
from efx.formats.options import Options
from efx.formats.preflib import DATA_TYPES, looks_like_preflib, read_preflib
from efx.formats.remarks import Answer, Doubt, Remarks
from efx.formats.spliddit import looks_like_spliddit, read_spliddit
from efx.formats.tables import may_be_tall, read_table
from efx.formats.tables.roles import Roles
from efx.model import Instance, Limits
from efx.phrases import counted, listed, printable, quoted

_FOR_TABLES = (
    *("transpose", "no_transpose", "header", "names", "decimal", "scoring", "form"),
    *("ignore", "keep", "capacity", "words"),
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
        keep: Rows and columns that are agents or goods, whatever they look like.
        capacity: The row or column that gives the goods' seats or the agents' capacities.
        words: The value of each word, as a mapping or as "yes=2,maybe=1,no=0". The value "never"
            marks a conflict, and the word "negative" stands for every number below 0.
        limits: Put the file's capacities, seats and conflicts on the instance.
        shares: The row or column that gives each agent's share.
        give: The row or column that says who is promised which good.
        chores: The numbers are costs.

    Raises:
        InputError: The file is wrong or ambiguous. The message names the place and the cure.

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


class Reader:
    """Reads one file. What it has found so far outlasts a refusal."""

    def __init__(self, options: Options) -> None:
        self.options = options
        self.remarks = Remarks()
        self.roles: Roles | None = None

    def read(self, content: bytes, name: str) -> Reading:
        source = self._open(content, PurePath(name).suffix.lower()[1:])
        del content  # a large file is not kept while its values are read
        if isinstance(source, Grid):
            self.roles = Roles(source, self.options, self.remarks)
            source = read_table(self.roles)
        return self._reading(source)

    def _open(self, content: bytes, suffix: str) -> Grid | Instance:
        options, remarks = self.options, self.remarks
        is_long = partial(may_be_tall, options=options)
        if is_workbook(content):
            options.allow("a workbook", [*_FOR_TABLES, "sheet"])
            return read_workbook(content, options.sheet, remarks, is_long)
        text = decode(content, options.encoding, remarks)
        notation = Notation(DECIMAL_MARKS.get(options.decimal or ""))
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
        remarks = self.remarks
        unwanted = np.flatnonzero(~instance.scaled.any(axis=0)).tolist()
        if unwanted:
            names = listed([quoted(instance.goods[good]) for good in unwanted])
            remarks.notes.append(f"Nobody values {names}.")
        if self.options.limits:
            instance = instance.with_limits(remarks.limits)
            if not remarks.limits:
                remarks.warn(
                    "--limits found no capacities, seats or conflicts in the file. If a row or "
                    "column gives capacities, name it with --capacity."
                )
        elif remarks.limits:
            remarks.warn(
                f"Not honoured without --limits: {listed(remarks.limit_sources)}.",
                "Should the capacities and conflicts in the file be honoured?",
                Answer("Honour them", {"limits": True}),
                first=True,
                kind="limits",
            )
        more = f"A higher number means a higher {remarks.unit}"
        if remarks.currency:
            more += f", in {remarks.currency}"
        elif remarks.unit == "score":
            more = "The allocation is fair for scores, which need not be anyone's true values"
        meaning = " ".join(filter(None, [remarks.direction, remarks.meaning, f"{more}."]))
        return Reading(
            instance,
            tuple(remarks.notes),
            tuple(doubt.message for doubt in remarks.doubts),
            (f"Read {cast_of(instance)}.", meaning),
            remarks.unit,
            remarks.currency,
            remarks.limits,
            chores=self.options.chores,
            ranked=remarks.ranked,
            clashes=tuple(remarks.clashes),
            doubts=tuple(remarks.doubts),
        )


def cast_of(instance: Instance) -> str:
    """The agents and the goods, counted and named. A stray line is most often first or last."""

    def named(names: tuple[object, ...], kind: str) -> str:
        shown = [*map(printable, names if len(names) <= 12 else (*names[:3], names[-1]))]
        if len(names) > 12:
            shown.insert(3, f"{len(names) - 4:,} more")
        return counted(len(names), kind) + (f" ({listed(shown, 12)})" if names else "")

    return f"{named(instance.agents, 'agent')} and {named(instance.goods, 'good')}"
