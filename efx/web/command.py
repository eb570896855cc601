"""The line that gives the page's result in a terminal, and the files that it needs."""

import csv
import io
import json
import os
import re
import shlex
import subprocess
from dataclasses import replace

import efx
from efx.web.submission import SubmittedTable, Wishes

_FORMULA = re.compile(r"[=@＝＠]|[-+＋－](?![\d.,]*$)")


def command_for(
    table: SubmittedTable, sheet: efx.Sheet, wishes: Wishes
) -> tuple[str, dict[str, str]]:
    """The line is "" if the table, once saved, would be read differently."""
    files, name, is_same = {}, table.name, True
    if table.edits or (sheet.grid and not table.is_upload):
        name, files["table.csv"] = "table.csv", _as_csv(sheet)
        options = {k: v for k, v in table.options.items() if k not in ("sheet", "encoding")}
        saved = efx.read_sheet(files[name].encode(), name, **options)
        sheet, is_same = saved, _substance(saved) == _substance(sheet)
    elif not table.is_upload:
        files[name] = table.content.decode()
    words = ["efx", "allocate", f"./{name}" if name.startswith("-") else name, *sheet.flags]
    for option, value in wishes.options.items():
        if value:
            words += ["--" + option.replace("_", "-"), *[str(value)] * (value is not True)]
    if wishes.terms:
        files["terms.toml"] = "".join(f"{k} = {_toml(v)}\n" for k, v in wishes.terms.items())
        words += ["--terms", "terms.toml"]
    words += ["--html", "report.html"]
    line = subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)
    return line * is_same, files


def _substance(sheet: efx.Sheet) -> efx.Reading | None:
    return sheet.reading and replace(sheet.reading, notes=(), warnings=())


def _as_csv(sheet: efx.Sheet) -> str:
    """Each row keeps its number, since the flags name rows by it."""
    stream, last = io.StringIO(), 0
    stream.write("\ufeff")  # Excel needs the mark
    writer = csv.writer(stream, quoting=csv.QUOTE_ALL)
    for role, cells in zip(sheet.rows, sheet.grid, strict=True):
        number = int(role.place.split()[1])
        writer.writerows([()] * (number - last - 1))
        writer.writerow(f"'{cell}" if _FORMULA.match(cell) else cell for cell in cells)
        last = number
    return stream.getvalue()


def _toml(value: object) -> str:
    """
    >>> print(_toml({'"Big" Al': ["Zoë", 2]}), _toml(True))
    { "\\"Big\\" Al" = ["Zoë", 2] } true
    """
    if isinstance(value, dict):
        return f"{{ {', '.join(f'{_toml(k)} = {_toml(v)}' for k, v in value.items())} }}"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", r"\u007f")
