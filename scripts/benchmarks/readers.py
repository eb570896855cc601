"""Time and memory of each reader of valuations, at the usual size and at ten times the values.

Each file is read in a process of its own. The memory is the rise of that process's peak.
"""

import json
import tempfile
import zipfile
from functools import partial
from pathlib import Path

import numpy as np
import openpyxl

import efx
from scripts.benchmarks.measuring import cpu_seconds, in_new_process, peak_megabytes


def named_rows(values, spell=int):
    yield ["name", *(f"g{good}" for good in range(values.shape[1]))]
    for agent, row in enumerate(values):
        yield [f"a{agent}", *map(spell, row.tolist())]


def write_lines(path, lines):
    with path.open("w", encoding="utf-8") as stream:
        stream.writelines(f"{line}\n" for line in lines)


def table(delimiter, spell):
    return lambda path, values: write_lines(path, map(delimiter.join, named_rows(values, spell)))


def long_table(path, values):
    rows = (f"a{agent},g{good},{value}" for (agent, good), value in np.ndenumerate(values))
    write_lines(path, ["agent,good,value", *rows])


def workbook(path, values):
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in named_rows(values):
        sheet.append(row)
    book.save(path)


def open_document(path, values):
    def cell(value):
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        text = f"<text:p>{value}</text:p>"
        return f"<table:table-cell office:value-type={kind}>{text}</table:table-cell>"

    rows = (
        f"<table:table-row>{''.join(map(cell, r))}</table:table-row>" for r in named_rows(values)
    )
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml",
            '<office:document-content><office:body><office:spreadsheet><table:table table:name="S">'
            + "".join(rows)
            + "</table:table></office:spreadsheet></office:body></office:document-content>",
        )


def json_dicts(path, values):
    header, *rows = named_rows(values)
    document = {row[0]: dict(zip(header[1:], row[1:], strict=True)) for row in rows}
    path.write_text(json.dumps(document))


def json_matrix(path, values):
    path.write_text(json.dumps(values.tolist()))


def spliddit(path, values):
    rows = [values.shape, *values.tolist(), [1] * values.shape[1]]
    write_lines(path, ("\t".join(map(str, row)) for row in rows))


def preflib(path, values):
    orders = ("1: " + ",".join(map(str, np.argsort(row) + 1)) for row in values)
    write_lines(path, [f"# NUMBER ALTERNATIVES: {values.shape[1]}", *orders])


# The name, the suffix and the writer.
FORMS = [
    ("CSV, integers", "csv", table(",", str)),
    ("CSV, decimals", "csv", table(",", lambda value: str(value / 100))),
    ("CSV, currency", "csv", table(";", lambda value: f"{value},50 €")),
    ("CSV, long form", "csv", long_table),
    ("xlsx", "xlsx", workbook),
    ("ods", "ods", open_document),
    ("JSON, dicts", "json", json_dicts),
    ("JSON, matrix", "json", json_matrix),
    ("Spliddit", "instance", spliddit),
    ("PrefLib", "soc", preflib),
]


def read(path, shape):
    memory = peak_megabytes()
    seconds, reading = cpu_seconds(partial(efx.read_valuations, path))
    assert reading.instance.scaled.shape == shape
    return f"{seconds:.2f}", f"{peak_megabytes() - memory:.0f}"


def measure(suffix, write, shape):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"values.{suffix}")
        write(path, np.random.default_rng(0).integers(0, 10_000, shape))
        return in_new_process(read, path, shape)


def tenfold():
    yield "File", "100×1000, s", "MB", "200×5000, s", "MB"
    for name, suffix, write in FORMS:
        yield name, *measure(suffix, write, (100, 1000)), *measure(suffix, write, (200, 5000))
