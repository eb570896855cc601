"""From the forms in which a caller holds valuations to one table."""

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from efx.errors import InputError

LabelledMatrix = tuple[NDArray[Any], Iterable[Hashable], Iterable[Hashable]]
"""The cells, the agents and the goods."""


def tabulate(valuations: Any) -> LabelledMatrix:
    """Return the table of any accepted form of valuations."""
    if hasattr(valuations, "columns") and hasattr(valuations, "to_numpy"):
        return _tabulate_frame(valuations)
    if isinstance(valuations, np.ndarray):
        if valuations.ndim != 2:
            raise InputError(f"an array of valuations needs 2 dimensions, not {valuations.ndim}")
        if np.ma.is_masked(valuations):
            raise InputError("the array of valuations has masked cells; fill them")
        return np.asarray(valuations), range(len(valuations)), range(valuations.shape[1])
    if isinstance(valuations, Mapping):
        agents, rows = list(valuations), list(valuations.values())
    elif _is_row(valuations):
        agents, rows = list(range(len(valuations))), list(valuations)
    else:
        is_path = isinstance(valuations, str | os.PathLike)
        raise InputError(
            "valuations must be a dict of dicts, a list of rows, an array or a DataFrame, "
            f"not {type(valuations).__name__}" + "; efx.read_valuations reads a file" * is_path
        )
    if all(isinstance(row, Mapping) for row in rows):
        goods = list(dict.fromkeys(good for row in rows for good in row))
        return _pack([[row.get(good, 0) for good in goods] for row in rows]), agents, goods
    for agent, row in zip(agents, rows, strict=True):
        if not _is_row(row):
            raise InputError(
                f"agent {agent!r}: give every agent a list of values, or every agent a dict"
            )
        if len(row) != len(rows[0]):
            raise InputError(
                f"agent {agent!r} has {len(row)} values, but agent {agents[0]!r} has {len(rows[0])}"
            )
    return _pack(rows), agents, range(len(rows[0]))


def _tabulate_frame(frame: Any) -> LabelledMatrix:
    agents, goods = list(getattr(frame, "index", range(len(frame)))), list(frame.columns)
    if len(set(frame.dtypes)) <= 1 or not hasattr(frame, "items"):
        return frame.to_numpy(), agents, goods
    # One array for mixed columns would round large integers and widen float32.
    columns = [list(column.to_numpy()) for _, column in frame.items()]
    return _pack(columns).T, agents, goods


def _is_row(row: object) -> bool:
    if isinstance(row, np.ndarray):
        return row.ndim >= 1
    return isinstance(row, Sequence) and not isinstance(row, str | bytes)


def _pack(rows: Sequence[Sequence[Any]]) -> NDArray[Any]:
    """Return rows as an array, of machine numbers only where that loses nothing."""
    kinds = {kind for row in rows for kind in map(type, row)}
    if rows and kinds <= {int, float, np.int64, np.float64}:
        table = np.array(rows)
        if table.dtype.kind == "i" or (table.dtype.kind == "f" and (abs(table) < 2**53).all()):
            return table
    table = np.empty((len(rows), len(rows[0]) if rows else 0), dtype=object)
    for i, row in enumerate(rows):
        table[i] = np.fromiter(row, dtype=object, count=len(row))
    return table
