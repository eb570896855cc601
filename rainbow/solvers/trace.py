"""Reading the binary DRAT that CaDiCaL writes, with arrays: a proof has millions of literals.

A step is the byte "a" or "d", its literals as base-128 numbers 2·variable + sign, and a zero.
"""

import numpy as np
from numpy.typing import NDArray

_ADDED = ord("a")
# Decoding takes tens of bytes for each one read, so a long trace goes piece by piece.
_PIECE = 1 << 20

_Numbers = NDArray[np.int64]


def variable_uses(trace: bytes, variables: int) -> list[int]:
    """How often each variable occurs in the derived clauses, by its number.

    >>> variable_uses(b"a\\x02\\x05\\x00d\\x02\\x05\\x00a\\x04\\x00", 2)
    [0, 1, 2]
    """
    uses = np.zeros(variables + 1, np.int64)
    for piece in _pieces(trace):
        numbers, starts = _steps(piece)
        derived = np.repeat(numbers[starts] == _ADDED, np.diff(starts, append=len(numbers)))
        derived[starts] = False
        uses += np.bincount(numbers[derived] >> 1, minlength=len(uses))[: len(uses)]
    return [0, *uses[1:].tolist()]


def largest_variable(trace: bytes) -> int:
    """No variable in the trace has a higher number."""
    return max((int(_steps(piece)[0].max()) >> 1 for piece in _pieces(trace)), default=0)


def refutation_text(trace: bytes, variables: int) -> str | None:
    """The steps up to the empty clause as DRAT text, or None if the trace stops short of it.

    >>> refutation_text(b"a\\x02\\x05\\x00d\\x02\\x00a\\x00", 2)
    '1 -2 0\\nd 1 0\\n0\\n'
    >>> refutation_text(b"a\\x02\\x05\\x00d\\x02", 2) is None
    True
    """
    # A zero byte only ever ends a step, so the empty clause can be searched for.
    end = (b"\0" + trace).find(b"\0a\0")
    if end < 0:
        return None
    literals = [f"{sign}{x} " for x in range(1, variables + 1) for sign in ("", "-")]
    words = np.array(["0\n", "", *literals, "d "], dtype="S")
    text = []
    for piece in _pieces(trace[: end + 2]):
        numbers, starts = _steps(piece)
        kinds = numbers[starts]
        numbers[starts] = 1
        if numbers.max() > 2 * variables + 1:
            return None  # bytes were lost on the way to the disk
        numbers[starts[kinds != _ADDED]] = len(words) - 1
        text.append(words[numbers].tobytes().translate(None, b"\0").decode())
    return "".join(text)


def _pieces(trace: bytes) -> list[memoryview]:
    """Runs of whole steps. An unfinished last step is left out."""
    pieces, start = [], 0
    while end := trace.find(0, start + _PIECE) + 1 or trace.rfind(0, start) + 1:
        pieces.append(memoryview(trace)[start:end])
        start = end
    return pieces


def _steps(piece: memoryview) -> tuple[_Numbers, _Numbers]:
    """The numbers in whole steps, and the position of each step's first, its "a" or "d"."""
    data = np.frombuffer(piece, np.uint8)
    ends = np.flatnonzero(data < 128)
    lengths = np.diff(ends, prepend=-1)
    numbers = data[ends].astype(np.int64)
    for back in range(1, int(lengths.max())):
        longer = np.flatnonzero(lengths > back)
        numbers[longer] = numbers[longer] << 7 | data[ends[longer] - back] & 127
    return numbers, np.concatenate(([0], np.flatnonzero(numbers == 0)[:-1] + 1))
