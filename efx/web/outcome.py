"""An allocation as the page gets it: the report, the files to save, and the command."""

from dataclasses import replace
from typing import Any

import efx
from efx.web.command import command_for
from efx.web.jobs import Job
from efx.web.submission import SubmittedTable, Wishes
from efx.web.wording import CONTROLS, plainly


def divide(table: SubmittedTable, wishes: Wishes, job: Job) -> dict[str, Any]:
    sheet = table.read()
    if sheet.reading is None:
        raise efx.InputError(sheet.error)
    result = efx.allocate(
        sheet.reading,
        **wishes.options,
        terms=efx.Terms(**wishes.terms),
        explain=True,
        progress=job.note,
        stop=job.should_stop,
    )
    report = efx.render_report(
        result,
        _in_plain_words(sheet.reading),
        source=table.name + ", as edited" * bool(table.edits) if table.is_upload else "",
        controls=CONTROLS,
        stopped=job.stopped_by == "user",
    )
    command, inputs = command_for(table, sheet, wishes)
    is_cut_short = result.timed_out or (result.verdicts and result.verdicts.timed_out)
    return {
        "files": {
            "report.html": report,
            "allocation.csv": efx.render_allocation(result, "csv"),
            "allocation.json": efx.render_allocation(result, "json"),
            **inputs,
        },
        "inputs": [*inputs],
        "command": command,
        "cut_short_by": (job.stopped_by or "time") if is_cut_short else "",
        "alternatives": _alternatives(result, wishes),
    }


def _in_plain_words(reading: efx.Reading) -> efx.Reading:
    return replace(
        reading,
        understood=tuple(map(plainly, reading.understood[1:])),  # the report lists the names
        notes=tuple(map(plainly, reading.notes)),
        warnings=tuple(map(plainly, reading.warnings)),
        doubts=tuple(replace(doubt, message=plainly(doubt.message)) for doubt in reading.doubts),
    )


def _alternatives(result: efx.AllocationResult, wishes: Wishes) -> list[dict[str, Any]]:
    """A button for each other split that the report points to."""
    if (verdicts := result.verdicts) is None:
        return []
    offers = (
        (verdicts.envy_free_split, "--prefer envy-free", "prefer", "envy-free"),
        (verdicts.welfare_split, "--prefer welfare", "prefer", "welfare"),
        (verdicts.weak_split, "--weak", "weak", True),
        (verdicts.unwanted, "--leave-unwanted", "leave_unwanted", True),
    )
    return [
        {"label": CONTROLS[flag], "wishes": {name: value}}
        for found, flag, name, value in offers
        if found and wishes.options[name] != value
    ]
