"""A classification as JSON."""

import json
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from rainbow.explore.classify.classes import Classification, WitnessClass
from rainbow.formats import graph_to_document

FORMAT = "rainbow-classes"
VERSION = 1


def json_lines(result: Classification) -> Iterator[str]:
    """One JSON object, in lines of one class each, since it may be too large to hold at once."""
    summary = {
        "format": FORMAT,
        "version": VERSION,
        "sizes": result.sizes,
        "permutation": result.permutation,
        "count": result.count,
        "labelled_count": result.labelled_count,
        "stages": [asdict(stage) for stage in result.stages],
    }
    yield json.dumps(summary).removesuffix("}") + ', "classes": ['
    for position, member in enumerate(result.classes, 1):
        yield json.dumps(_class_to_document(member)) + "," * (position < result.count)
    yield "]}"


def _class_to_document(member: WitnessClass) -> dict[str, Any]:
    return {
        "group_order": member.group_order,
        "generators": [list(generator.items()) for generator in member.generators],
        "graph": graph_to_document(member.graph),
    }
