"""Valuations in JSON: a dict of dicts, a matrix, or either under "valuations", as in fairpyx."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from efx.errors import InputError
from efx.formats.cells.rows import SEPARATOR
from efx.formats.cells.values import Notation, read_values
from efx.formats.json_limits import take_limits
from efx.formats.json_text import describe, json_name, parse_json
from efx.formats.names import clean_name, distinct_names, numbered, warn_of_lookalikes
from efx.formats.remarks import Remarks
from efx.formats.sizes import check_size
from efx.model import Instance
from efx.phrases import counted, listed, quoted

_FORMS = 'write {"Ann": {"piano": 5, "car": 3}, ...} or [[5, 3], ...]'


def read_json(text: str, transpose: bool, notation: Notation, remarks: Remarks) -> Instance:
    document, extras = _table_in(text)
    row_kind, column_kind = ("good", "agent") if transpose else ("agent", "good")
    rows, row_names = _named_rows(document, extras, row_kind)
    if isinstance(rows[0], dict):
        column_names = _merge_keys(rows, row_names, column_kind)
        warn_of_lookalikes(column_names, column_kind, remarks)
    else:
        column_names = _listed_names(extras, column_kind, len(rows[0]))
    agents, goods = (column_names, row_names) if transpose else (row_names, column_names)
    check_size(len(agents), len(goods))
    remarks.limits = take_limits(extras, agents, goods, remarks)
    _warn_of_extras(extras, agents, goods, remarks)
    if not column_names and not any(rows):
        return Instance.from_scaled(agents, goods, np.zeros((len(agents), len(goods)), np.int64))

    def place(row: int, column: int) -> str:
        return f"{row_kind} {quoted(row_names[row])}, {column_kind} {quoted(column_names[column])}"

    for index, row in enumerate(rows):
        if isinstance(row, list) and len(row) != len(column_names):
            raise InputError(
                f"{row_kind} {quoted(row_names[index])} has {counted(len(row), 'value')}, but "
                f"the first has {len(column_names):,}; give each as many"
            )
    texts = [_joined(map(row.get, column_names) if isinstance(row, dict) else row) for row in rows]
    del document, rows
    values, denominator = read_values(texts, place, notation, remarks)
    return Instance.from_scaled(agents, goods, values.T if transpose else values, denominator)


def _table_in(text: str) -> tuple[Any, dict[str, Any]]:
    """The valuations, and whatever stands beside them."""
    document = parse_json(text)
    extras: dict[str, Any] = {}
    if isinstance(document, dict) and _is_table(document.get("valuations")):
        extras, document = document, document.pop("valuations")
    if isinstance(document, dict) and isinstance(document.get("bundles"), dict):
        raise InputError("this is an allocation, and valuations are needed here")
    if not isinstance(document, dict | list) or not document:
        raise InputError(f"there are no valuations in it; {_FORMS}")
    return document, extras


def _named_rows(
    document: Any, extras: dict[str, Any], row_kind: str
) -> tuple[list[Any], list[str]]:
    rows = list(document.values()) if isinstance(document, dict) else document
    if isinstance(document, dict):
        row_names = distinct_names(document, row_kind, lambda index: f"entry {index + 1}")
    else:
        row_names = _listed_names(extras, row_kind, len(rows))
    for name, row in zip(row_names, rows, strict=True):
        if not isinstance(row, dict | list) or type(row) is not type(rows[0]):
            raise InputError(f"{row_kind} {quoted(name)} has {describe(row)}; {_FORMS}")
    return rows, row_names


def _is_table(thing: object) -> bool:
    """Whether this is a table, and not the values of an agent who is called "valuations"."""
    rows = thing.values() if isinstance(thing, dict) else thing if isinstance(thing, list) else None
    return rows is not None and (not rows or any(isinstance(row, dict | list) for row in rows))


def _listed_names(extras: dict[str, Any], kind: str, count: int) -> list[str]:
    """The names of a matrix's rows or columns. Takes the key that it uses out of `extras`."""
    for key in ("agents",) if kind == "agent" else ("items", "goods"):
        if key in extras:
            names = extras.pop(key)
            if not isinstance(names, list) or len(names) != count:
                raise InputError(f'"{key}" must list {counted(count, "name")}, one for each {kind}')
            texts = [json_name(name, f'"{key}"') for name in names]
            return distinct_names(texts, kind, _entries_of(key))
    return numbered(kind, count)


def _merge_keys(rows: list[dict[str, Any]], row_names: list[str], kind: str) -> list[str]:
    """Every name that any row uses. Rows with an unclean name get the clean one."""
    keys = {key: None for row in rows for key in row}
    if unclean := {key for key in keys if clean_name(key) != key or not key}:
        for index, row in enumerate(rows):
            if not unclean.isdisjoint(row):
                names = distinct_names(row, kind, _entries_of(row_names[index]))
                rows[index] = dict(zip(names, row.values(), strict=True))
    return list(dict.fromkeys(map(clean_name, keys)))


def _entries_of(owner: str) -> Callable[[int], str]:
    return lambda index: f"entry {index + 1} of {quoted(owner)}"


def _joined(values: Iterable[Any]) -> str:
    return SEPARATOR.join([str(value) if type(value) is int else _cell(value) for value in values])


def _cell(value: object) -> str:
    if isinstance(value, str):
        return value.replace(SEPARATOR, " ").strip()
    return "" if value is None else describe(value)


def _warn_of_extras(
    extras: dict[str, Any], agents: list[str], goods: list[str], remarks: Remarks
) -> None:
    for key, names in (("agents", agents), ("items", goods), ("goods", goods)):
        given = extras.get(key)
        if isinstance(given, list) and sorted(map(str, given)) == sorted(names):
            del extras[key]
    if ignored := [quoted(key) for key, value in extras.items() if value not in (None, {}, [])]:
        remarks.warn(f"Not honoured: {listed(ignored, most=20)}.")
