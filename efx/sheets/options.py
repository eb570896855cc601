"""The options that settle what a file leaves open."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import Any, Self

from efx.errors import InputError
from efx.exact import decimal_text, to_fraction
from efx.formats.cells.numbers import SURE_POINT, as_typed, number_or_none
from efx.formats.cells.values import DECIMAL_MARKS
from efx.formats.language.marks import plain
from efx.formats.remarks import as_names, shell_word, word_pairs
from efx.formats.scoring import SCORING_RULES
from efx.phrases import quoted

FORMS = ("wide", "long", "choices")
SCORINGS = (*SCORING_RULES, "values")
NEVER = "never"  # in `words`, for a pair that may not be matched
NEGATIVE = "negative"  # in `words`, for every number below 0
_CHOICES: dict[str, Iterable[str]] = {"decimal": DECIMAL_MARKS, "scoring": SCORINGS, "form": FORMS}
_SWITCHES = ("transpose", "no_transpose", "limits", "chores", "no_chores", "header", "names")


@dataclass(frozen=True)
class Options:
    """The keywords of `read_valuations`, checked. `words` maps plain words to cells."""

    transpose: bool = False
    no_transpose: bool = False
    header: bool | None = None
    names: bool | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    scoring: str | None = None
    form: str | None = None
    ignore: tuple[str, ...] = ()
    keep: tuple[str, ...] = ()
    capacity: tuple[str, ...] = ()
    words: Mapping[str, str] = field(default_factory=dict)
    limits: bool = False
    shares: str | None = None
    give: str | None = None
    chores: bool = False
    no_chores: bool = False

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> Self:
        chosen = {name: value for name, value in given.items() if value is not None}
        for name in chosen.keys() - {option.name for option in fields(cls)}:
            raise InputError(f"there is no option {quoted(name)}")
        options = cls(**{name: _checked(name, value) for name, value in chosen.items()})
        for name in ("transpose", "chores"):
            if getattr(options, name) and getattr(options, f"no_{name}"):
                raise InputError(f"--{name} and --no-{name} contradict each other; give one")
        return options

    @property
    def says_ranks(self) -> bool:
        return self.scoring in SCORING_RULES

    def given(self) -> dict[str, Any]:
        blank = vars(Options())
        return {name: value for name, value in vars(self).items() if value != blank[name]}

    def allow(self, kind: str, usable: Iterable[str]) -> None:
        """Refuse an option that this kind of file would ignore."""
        for name in self.given():
            if name not in (*usable, "limits", "chores", "no_chores"):
                raise InputError(f"{_flag(name)} does not apply to {kind}; leave it out")


def as_flags(options: Mapping[str, Any]) -> tuple[str, ...]:
    """Options as the words of a command."""
    flags: list[str] = []
    for name, value in options.items():
        if isinstance(value, bool):
            flags.append(_flag(name if value else f"no_{name}"))
            continue
        if name == "words":
            value = ",".join(f"{word}={as_typed(cell)}" for word, cell in value.items())
        flags += [word for text in as_names(value) for word in (_flag(name), text)]
    return tuple(flags)


def as_command(options: Mapping[str, Any]) -> str:
    """Options as text that is safe to paste into a shell.

    >>> print(as_command({"transpose": True, "ignore": ["--x; y"], "words": {"`id`": "N"}}))
    --transpose --ignore "--x; y" --words '`id`=N'
    """
    parts = []
    for name, value in options.items():
        flags = as_flags({name: value})
        parts += [shell_word(word) if index % 2 else word for index, word in enumerate(flags)]
    return " ".join(parts)


def _checked(name: str, value: Any) -> Any:
    if name in _CHOICES and value not in tuple(_CHOICES[name]):
        raise InputError(f"{name} must be one of {', '.join(_CHOICES[name])}, not {value!r}")
    if name in ("encoding", "sheet", "shares", "give") and not isinstance(value, str):
        raise InputError(f"{name} must be a name, not {value!r}")
    if name in ("ignore", "keep", "capacity"):
        return as_names(value)
    return _words(value) if name == "words" else bool(value) if name in _SWITCHES else value


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _words(given: object) -> dict[str, str]:
    pairs = word_pairs(given) if isinstance(given, str) else given
    if not isinstance(pairs, Mapping):
        raise InputError('words must map each word to its value, as in {"yes": 2, "no": 0}')
    words: dict[str, str] = {}
    for word, value in pairs.items():
        cell = _cell(word, value)
        if words.setdefault(plain(str(word)), cell) != cell:
            raise InputError(f"--words gives {quoted(word)} two values; keep one")
    return words


def _cell(word: object, value: object) -> str:
    if isinstance(value, str) and plain(value) == NEVER:
        return NEVER
    if isinstance(value, str) and value[:1] in "$£" and (money := number_or_none(value, ".")):
        value = Fraction(money.mantissa, 10**money.places)
    try:
        if (number := to_fraction(value)) >= 0:
            return decimal_text(number).replace(".", SURE_POINT)
    except InputError:
        pass
    raise InputError(
        f"--words: {quoted(word)} needs a number of at least 0, or {NEVER}, not {quoted(value)}"
    )
