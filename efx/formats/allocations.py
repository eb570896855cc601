"""Allocation files, in JSON and in CSV."""

import csv
import io
import re
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from fractions import Fraction
from pathlib import PurePath
from typing import Any

from efx.errors import InputError
from efx.exact import decimal_text
from efx.files import StrPath, write_atomically
from efx.formats.cells.delimited import split_rows
from efx.formats.cells.numbers import as_typed
from efx.formats.cells.rows import Row, check_widths
from efx.formats.cells.text import decode, errors_in, load
from efx.formats.cells.workbooks import is_workbook, read_workbook
from efx.formats.documents import FORMAT, VERSION, allocation_document, to_json
from efx.formats.json_text import describe, json_name, looks_like_json, parse_json
from efx.formats.language.headings import role_of
from efx.formats.names import clean_name
from efx.formats.remarks import Remarks
from efx.model import POOL, Allocation, Instance, as_given, members_of, under_terms
from efx.phrases import nearest, printable, quoted
from efx.result import AllocationResult

# A place in the file, an agent (None for the pool) and a good (None for an empty bundle).
_Entry = tuple[str, str | None, str | None]

# A spreadsheet runs a cell that starts with one of these. An apostrophe before it keeps it text.
_RISKY_START = r"['=+\-@\s＝＋－＠]"


def write_allocation(allocation: Allocation | AllocationResult, path: StrPath) -> None:
    """Save what `render_allocation` gives. A failure leaves the old file in place.

    Args:
        allocation: What `allocate` returned, or an `Allocation`.
        path: The file. It is CSV if the name ends in .csv, and otherwise JSON.

    Raises:
        InputError: The file cannot be written.

    Examples:
        >>> import efx, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     write_allocation(efx.allocate([[2, 1], [1, 2]]), f"{folder}/result.csv")
        ...     read_allocation(f"{folder}/result.csv", [[2, 1], [1, 2]]).bundles
        {0: [0], 1: [1]}
    """
    is_csv = PurePath(path).suffix.lower() == ".csv"
    write_atomically(path, render_allocation(allocation, "csv" if is_csv else "json"))


def render_allocation(allocation: Allocation | AllocationResult, format: str = "json") -> str:
    """Return the text of an allocation file, to be saved as UTF-8.

    It takes time proportional to agents × goods at most.

    Args:
        allocation: What `allocate` returned, or an `Allocation`.
        format: "json" holds the guarantees and verdicts too. "csv" has a row for each good, for a
            spreadsheet. Both hold any payments.

    Raises:
        InputError: The format is unknown, or CSV could not tell two names apart.

    Examples:
        >>> import efx
        >>> render_allocation(efx.allocate({"Ann": {"car": 3}}), "csv").splitlines()
        ['"agent","good","value","format"', '"Ann","car","3","efx-allocation 1"']
    """
    if format == "json":
        return to_json(allocation_document(allocation)) + "\n"
    if format != "csv":
        raise InputError(f"format must be json or csv, not {format!r}")
    if isinstance(allocation, AllocationResult):
        return _to_csv(allocation.allocation, allocation.payments)
    return _to_csv(allocation, None)


def read_allocation(path: StrPath, valuations: Any) -> Allocation:
    """Read an allocation of `valuations` from JSON, CSV or a workbook, in time linear in its size.

    Args:
        path: A file from `write_allocation`, one of the same shape, or plain JSON such as
            {"Ann": ["piano"]}. "-" is standard input.
        valuations: In any form that `allocate` takes. A good may have several holders only if
            this is an instance whose limits give it seats.

    Raises:
        InputError: The file is malformed, names an unknown agent or good, or gives a good twice.

    Examples:
        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "plan.csv")
        ...     _ = path.write_text("agent,good\\nBo,car")
        ...     read_allocation(path, {"Ann": {"car": 1}, "Bo": {"car": 2}}).bundles
        {'Ann': [], 'Bo': ['car']}
    """
    instance = under_terms(valuations, False, None)
    with errors_in(path):
        # A wrong guess at an encoding needs no warning here: it ends in an unknown name.
        content, remarks = load(path), Remarks()
        if is_workbook(content):
            return _allocate(instance, _table_entries(read_workbook(content, None, remarks).rows))
        text = decode(content, None, remarks)
        if PurePath(path).suffix.lower() == ".json" or looks_like_json(text):
            return _allocate(instance, _json_entries(parse_json(text)))
        return _allocate(instance, _table_entries(split_rows(text)[0]))


def _to_csv(allocation: Allocation, payments: Mapping[Hashable, Fraction] | None) -> str:
    def protect(name: Hashable) -> str:
        text = printable(name)
        return f"'{text}" if re.match(_RISKY_START, text) else text

    for names in (allocation.instance.agents, allocation.instance.goods):
        if len(set(map(printable, names))) < len(set(map(str, names))):
            raise InputError(
                "two names look alike once control characters are spelt out; save JSON"
            )

    stream = io.StringIO()
    writer = csv.writer(stream, quoting=csv.QUOTE_ALL)
    format_tag = f"{FORMAT} {VERSION}"  # on every row, so that it survives sorting
    no_cash = [""] * bool(payments)
    writer.writerow(["agent", "good", "value", *["cash"] * bool(payments), "format"])
    for agent, goods in allocation.bundles.items():
        for good in goods:
            value = decimal_text(allocation.instance.value(agent, [good]))
            writer.writerow([protect(agent), protect(good), value, *no_cash, format_tag])
        if payments:
            writer.writerow([protect(agent), "", "", decimal_text(payments[agent]), format_tag])
        elif not goods:
            writer.writerow([protect(agent), "", "", format_tag])
    writer.writerows(
        ["", protect(good), "", *no_cash, format_tag] for good in allocation.unallocated
    )
    text = stream.getvalue()
    return text if text.isascii() else "\ufeff" + text  # Excel needs the mark to see UTF-8


def _check_format(name: object, version: object, place: str = "") -> None:
    if name != FORMAT:
        raise InputError(f"{place}its format is {describe(name)}, not {quoted(FORMAT)}")
    if as_typed(str(version)).removesuffix(".0") != str(VERSION):
        raise InputError(
            f"{place}it is version {describe(version)} of {FORMAT}, and this efx reads version "
            f"{VERSION}; upgrade efx"
        )


def _json_entries(document: Any) -> Iterator[_Entry]:
    if isinstance(document, dict) and document and all(type(v) is list for v in document.values()):
        document = {"bundles": document}  # as other libraries write it
    if isinstance(document, dict):
        _check_format(document.get("format", FORMAT), document.get("version", VERSION))
    if not isinstance(document, dict) or not isinstance(document.get("bundles"), dict):
        raise InputError('an allocation looks like {"Ann": ["piano"], "Bo": ["car"]}')
    for agent, goods in [*document["bundles"].items(), (None, document.get("unallocated", []))]:
        place = '"unallocated"' if agent is None else f"the bundle of {quoted(agent)}"
        if not isinstance(goods, list):
            raise InputError(f"{place} must be a list of goods, not {describe(goods)}")
        yield place, agent, None
        for good in goods:
            yield place, agent, json_name(good, place)


def _table_entries(rows: list[Row]) -> Iterator[_Entry]:
    for start, header in enumerate(rows):
        roles: list[str | None] = [cell.lower() for cell in header.cells]
        if not {"agent", "good"} <= set(roles):
            roles = ["format" if role == "format" else role_of(role or "") for role in roles]
        if roles.count("agent") == roles.count("good") == 1:
            body = rows[start + 1 :]
            break
    else:
        raise InputError('an allocation table needs a header with the columns "agent" and "good"')
    check_widths(header, body)
    for row in body:
        names = [as_typed(row.cell(roles.index(role))) for role in ("agent", "good")]
        if "format" in roles:
            if format_tag := row.cell(roles.index("format")):
                name, _, version = clean_name(format_tag).partition(" ")
                _check_format(name, version, f"row {row.number}: ")
            names = [re.sub(rf"^'(?={_RISKY_START})", "", name) for name in names]
        yield f"row {row.number}", names[0] or None, names[1] or None


class _Names:
    """Finds an instance's agents or goods by the names that a file gives."""

    def __init__(self, names: Sequence[Hashable], kind: str) -> None:
        self._kind = kind
        self._exact = {str(name): index for index, name in enumerate(names)}
        if len(self._exact) < len(names):
            raise InputError(f"two {kind}s are written alike, so a file cannot tell them apart")
        self._clean = {
            clean_name(form(name)): index
            for form in (printable, str)  # a CSV file of ours spells out control characters
            for name, index in self._exact.items()
        }

    def index(self, name: str, place: str) -> int:
        index = self._exact.get(name, self._clean.get(clean_name(name)))
        if index is None:
            cure = nearest(name, self._clean)
            raise InputError(f"{place}: the valuations have no {self._kind} {quoted(name)}; {cure}")
        return index


def _allocate(instance: Instance, entries: Iterator[_Entry]) -> Allocation:
    table = as_given(instance)
    agents, goods = _Names(table.agents, "agent"), _Names(table.goods, "good")
    members = [members_of(instance, column) for column in range(len(instance.goods))]
    copies = Counter(name for names in members for name in names)
    pairs = zip(instance.goods, members, strict=True)
    seated = {name for good, names in pairs if good in instance.limits.seats for name in names}
    bundles: dict[Hashable, list[Hashable]] = {agent: [] for agent in table.agents}
    given: dict[Hashable, dict[int, str]] = {}
    for place, agent, good in entries:
        owner = POOL if agent is None else agents.index(agent, place)
        if good is None:
            continue
        name = table.goods[goods.index(good, place)]
        places, has_seats = given.setdefault(name, {}), name in seated and owner != POOL
        for rival in (owner, POOL) if has_seats else places:
            if rival in places and copies[name] == 1:
                seats = (
                    ""
                    if has_seats or rival == owner
                    else ", or state its seats with --seats or --limits"
                )
                raise InputError(
                    f"{quoted(good)} is given twice: in {places[rival]} and in {place}; "
                    f"keep one{seats}"
                )
        places[owner] = place
        if owner != POOL:
            bundles[table.agents[owner]].append(name)
    return Allocation(instance, bundles)
