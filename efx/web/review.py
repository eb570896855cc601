"""A `Sheet` as the page shows it: its doubts, and one screenful of its cells with their roles."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import efx
from efx.web.wording import plain_label, plainly

_MOST_HEADINGS = 3
_NAMING = {"ignore", "keep", "capacity", "shares", "give"}  # the options that name lines
_FROM_THE_FILE = {"sheet", "encoding", "decimal"}  # the labels of such answers are the user's text


def review(sheet: efx.Sheet, rows: range, columns: range) -> dict[str, Any]:
    """The screenful has the rows of these numbers, and the columns of these indices."""
    lines = (*sheet.rows, *sheet.columns)
    uses = Counter(name for role in lines for name in (role.label, role.place))
    places = {role.label: role.place for role in lines if role.label and uses[role.label] == 1}
    numbers = [int(role.place.split()[1]) for role in sheet.rows]
    down = _screenful(sheet.rows, numbers, rows)
    across = _screenful(sheet.columns, range(len(sheet.columns)), columns)
    lost = [doubt for doubt in sheet.doubts if doubt.kind in ("unused", "misspelt")]
    return {
        "reading": sheet.reading and _reading(sheet.reading),
        "doubts": [_doubt(doubt, places) for doubt in sheet.doubts],
        "lost": [name for doubt in lost for name in doubt.lines],
        "choices": [_answer(each, places) for each in sheet.choices if "sheet" not in each.options],
        "sheets": sheet.sheets,
        "sheet": sheet.sheet,
        "rows": {numbers[i]: _role(sheet.rows[i], places) for i in down},
        "columns": {j: _role(sheet.columns[j], places) for j in across},
        "cells": {numbers[i]: {j: sheet.grid[i][j] for j in across} for i in down},
        "blanks": sheet.blanks,
        "height": max(numbers, default=0),
        "width": len(sheet.columns),
    }


def _screenful(roles: Sequence[efx.Role], positions: Sequence[int], shown: range) -> list[int]:
    """The headings and the names come along, since a number means nothing without them."""
    headings = [i for i, role in enumerate(roles) if role.kind in ("header", "names")]
    return sorted(
        {*headings[:_MOST_HEADINGS], *(i for i, at in enumerate(positions) if at in shown)}
    )


def _reading(reading: efx.Reading) -> dict[str, Any]:
    return {
        "people": [*map(str, reading.instance.agents)],
        "goods": [*map(str, reading.instance.goods)],
        "notes": [*map(plainly, (*reading.understood[1:], *reading.notes))],
        "unit": reading.unit,
        "chores": reading.chores,
        "states": {
            "shares": bool(reading.shares),
            "promises": bool(reading.promised),
            "places": bool(reading.limits.seats),
        },
    }


def _doubt(doubt: efx.Doubt, places: Mapping[str, str]) -> dict[str, Any]:
    return {
        "question": doubt.question and plainly(doubt.question),
        "reason": plainly(doubt.message),
        "answers": [_answer(answer, places) for answer in doubt.answers],
        "words": doubt.words,
        "cells": doubt.cells,
        "lines": doubt.lines,
        "is_error": doubt.is_error,
    }


def _role(role: efx.Role, places: Mapping[str, str]) -> dict[str, Any]:
    return {
        "kind": role.kind,
        "reason": plainly(role.reason),
        "sure": role.sure,
        "place": role.place,
        "label": role.label,
        "answers": [_answer(answer, places) for answer in role.answers],
        "terms": [_answer(answer, places) for answer in role.terms],
    }


def _answer(answer: efx.Answer, places: Mapping[str, str]) -> dict[str, Any]:
    """A line is named by its place, so that the answer outlasts a change to its heading."""
    options = dict(answer.options)
    for option in options.keys() & _NAMING:
        names = options[option]
        is_one = isinstance(names, str)
        options[option] = places.get(names, names) if is_one else [places.get(n, n) for n in names]
    label = answer.label if options.keys() & _FROM_THE_FILE else plain_label(answer.label)
    return {"label": label, "options": options}
