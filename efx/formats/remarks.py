"""What a reader tells the user beside its result."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from efx.errors import InputError
from efx.model import Limits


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
            if key in _NAMING:
                for other in _NAMING:
                    if other in merged:
                        merged[other] = tuple(n for n in as_names(merged[other]) if n not in value)
                value = (*merged.get(key, ()), *value)
            elif key == "words" and merged.get(key):
                old = merged[key]
                value = {**(word_pairs(old) if isinstance(old, str) else old), **value}
            merged.pop(_OPPOSITES.get(key, ""), None)
            merged[key] = value
        return merged


_NAMING = ("ignore", "keep", "capacity")
_OPPOSITES = {"transpose": "no_transpose", "no_transpose": "transpose"}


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
        kind: A fixed word for what is in doubt, such as "limits".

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


class DoubtError(InputError):
    """A refusal that an option can lift."""

    def __init__(
        self, message: str, question: str = "", *answers: Answer, words: tuple[str, ...] = ()
    ) -> None:
        super().__init__(message)
        self.doubt = Doubt(message, question, answers, words)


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

    def warn(
        self,
        message: str,
        question: str = "",
        *answers: Answer,
        first: bool = False,
        kind: str = "",
    ) -> None:
        self.doubts.insert(
            0 if first else len(self.doubts), Doubt(message, question, answers, kind=kind)
        )
