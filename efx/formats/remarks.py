"""What a reader tells the user beside its result."""

import os
import re
import shlex
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from efx.errors import InputError
from efx.model import Limits
from efx.phrases import printable

MOST_FAULTS = 20  # that one error spells out


@dataclass(frozen=True)
class Answer:
    """One way to settle a `Doubt`.

    Attributes:
        label: The answer in plain words, fit for a button.
        options: The keywords of `read_valuations` that say so. `apply` adds them to others.

    Examples:
        >>> answer = Answer("Set it aside", {"ignore": ("Age",)})
        >>> answer.apply({"ignore": ["ID"], "transpose": True})
        {'ignore': ('ID', 'Age'), 'transpose': True}
    """

    label: str
    options: Mapping[str, Any] = field(hash=False)

    def apply(self, options: Mapping[str, Any]) -> dict[str, Any]:
        """Return `options` with this answer, less whatever in them says the opposite."""
        merged = dict(options)
        for key, value in self.options.items():
            if key in NAMING:
                _withdraw(as_names(value), merged)
                value = (*merged.get(key, ()), *value) if key in _REPEATABLE else value
            elif key == "words" and merged.get(key):
                old = merged[key]
                value = {**(word_pairs(old) if isinstance(old, str) else old), **value}
            merged.pop(_OPPOSITES.get(key, ""), None)
            merged[key] = value
        return merged


_REPEATABLE = ("ignore", "keep", "capacity")
NAMING = (*_REPEATABLE, "shares", "give")  # the options that name rows and columns
_OPPOSITES = {
    "transpose": "no_transpose",
    "no_transpose": "transpose",
    "chores": "no_chores",
    "no_chores": "chores",
}


def _withdraw(names: tuple[str, ...], options: dict[str, Any]) -> None:
    for key in options.keys() & NAMING:
        if key in _REPEATABLE:
            options[key] = tuple(name for name in as_names(options[key]) if name not in names)
        elif options[key] in names:
            del options[key]


def shell_word(text: str) -> str:
    """A user's text as one word of an advised command, quoted so that none of it can run.

    >>> print(shell_word("Share"), shell_word("row 5"), shell_word("$(echo x)"))
    Share "row 5" '$(echo x)'
    """
    text = printable(text)
    if re.fullmatch(r"\w[\w-]*", text):
        return text
    if not re.search(r'["$`\\!“”„]', text):
        return f'"{text}"'
    # No way of quoting such text is safe in both of Windows's shells.
    return "TEXT" if os.name == "nt" else shlex.quote(text)


def as_names(names: Any) -> tuple[str, ...]:
    """One name or many, as a tuple."""
    is_many = isinstance(names, Iterable) and not isinstance(names, str)
    return () if names is None else tuple(map(str, names if is_many else [names]))


def word_pairs(text: str) -> dict[str, str]:
    """The pairs of `--words`. A word may hold commas and equals signs.

    >>> word_pairs("Yes, please=2, no=0.5")
    {'Yes, please': '2', 'no': '0.5'}
    """
    pairs, pending = {}, ""
    for piece in text.split(","):
        word, equals, value = (pending + piece).rpartition("=")
        if equals and "=" in piece:
            pairs[word.strip()], pending = value.strip(), ""
        else:
            pending += piece + ","
    if pending.strip(", ") or "" in pairs or not pairs:
        raise InputError('--words needs pairs, as in --words "yes=2,maybe=1,no=0"')
    return pairs


@dataclass(frozen=True)
class Doubt:
    """Something that a file leaves open, and how to settle it.

    Attributes:
        message: The warning or the error, as the command prints it, with its flags.
        question: The same as a plain question, or "" if there is nothing to choose.
        answers: The choices. There are none where only an edit of the file can help.
        words: The cells that need a value from the option `words`, if that is the doubt.
        kind: A fixed word for what is in doubt, such as "ranks", "shares" or "limits"; or "".
        cells: The cells that it is about, such as "C3".
        lines: The rows and columns that it is about, as `Role.place` names them. Where an
            option names no row or column, that name.
        is_error: Whether the file is refused for it.

    Examples:
        >>> import efx
        >>> (doubt,) = efx.read_sheet(b"Item,Ann,Bo\\ncar,5,7").doubts
        >>> doubt.question, doubt.answers[0].options
        ('Is each row a person or a good?', {'transpose': True})
    """

    message: str
    question: str = ""
    answers: tuple[Answer, ...] = ()
    words: tuple[str, ...] = ()
    kind: str = ""
    cells: tuple[str, ...] = ()
    lines: tuple[str, ...] = ()
    is_error: bool = False


class DoubtError(InputError):
    """A refusal, with each of its causes."""

    def __init__(self, *doubts: Doubt) -> None:
        super().__init__(account_of(doubts))
        self.doubts = doubts


def account_of(doubts: Sequence[Doubt]) -> str:
    """All that is wrong with a refused file, a line for each problem."""
    errors = [doubt.message for doubt in doubts if doubt.is_error]
    if len(errors) > MOST_FAULTS:
        errors[MOST_FAULTS:] = [f"There are {len(errors) - MOST_FAULTS:,} more such faults."]
    return "\n".join([*errors, *(f"Warning: {d.message}" for d in doubts if not d.is_error)])


@dataclass
class Remarks:
    """`notes` say how the file was read; `doubts` name a guess, or something not honoured.

    `direction` and `meaning` are sentences on where the agents stand and what the numbers are.
    """

    notes: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    direction: str = ""
    meaning: str = ""
    unit: str = "value"
    currency: str = ""
    limits: Limits = field(default_factory=Limits)
    limit_sources: list[str] = field(default_factory=list)
    ranked: bool = False
    clashes: list[tuple[str, str]] = field(default_factory=list)
    shares: dict[str, Fraction] = field(default_factory=dict)
    promised: dict[str, str] = field(default_factory=dict)
    sheets: tuple[str, ...] = ()
    sheet: str = ""

    def warn(
        self,
        message: str,
        question: str = "",
        *answers: Answer,
        kind: str = "",
        cells: Iterable[str] = (),
    ) -> None:
        self.doubts.append(Doubt(message, question, answers, kind=kind, cells=tuple(cells)))
