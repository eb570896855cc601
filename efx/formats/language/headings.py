"""What a heading announces."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from efx.formats.language.word_lists import LETTER, fold, word_list

_WORD = re.compile(rf"{LETTER}+|\d+|#")
_UNSPACED = re.compile("[\u3040-\u9fff\uac00-\ud7af]")
_ORDINAL_WORDS = """
    first erst premi primer primeir prim eerste forsta forste prvni pierwsz birinci перв 一 top
    second zweit deuxi segund tweede andra druh drug ikinci втор 二
    third dritt troisi tercer terceir terz derde tredje treti trzeci ucuncu трет 三
    fourth viert quatri cuart quart vierde 四
    fifth funft cinqui quint vijfde 五
    sixth
    seventh
    eighth
    ninth
    tenth"""
_ORDINALS = {
    stem: number
    for number, line in enumerate(_ORDINAL_WORDS.strip().splitlines(), 1)
    for stem in line.split()
}
_ORDINAL = re.compile(
    rf"(?<!\d)(\d{{1,3}})(?!\d)(st\b|nd\b|rd\b|th\b|(?:e|er|ere|re|eme|de|ste|[ao]|ra|da)\b|\.|°)?"
    rf"|(?:\b|(?<=第))({'|'.join(_ORDINALS)})(?!(?<=top)\w)"
)
_NUMERALS = ("I", "II", "III", "IV", "V", "VI")
_ROMAN = re.compile(r"^(?:I{1,3}|IV|VI?)(?=\.? \w+$)|(?<=\w )(?:I{1,3}|IV|VI?)$")


class Meaning(NamedTuple):
    """The sections of `headings.txt` that a heading's words are in, and whether that is all."""

    roles: tuple[str, ...]
    whole: bool

    @property
    def role(self) -> str | None:
        """What the heading announces, if every word of it is known."""
        if not self.whole:
            return None
        for ruling in ("email", "conflict", "total", "summary", "capacity", "appraisal"):
            if ruling in self.roles:
                return ruling
        return self.roles[0]


_NOTHING = Meaning((), False)


@lru_cache(maxsize=1 << 14)
def meaning_of(heading: str) -> Meaning:
    """
    >>> [meaning_of(text).role for text in ("Student ID", "Marktwert", "Sum (€):", "Total Recall")]
    ['agent', 'appraisal', 'total', None]
    """
    if heading[1:].isdecimal() and heading[0] != "第":
        return _NOTHING
    text = fold(re.sub("(?<=[a-z])(?=[A-Z])", " ", heading[:120]))  # as in userId
    words = _WORD.findall(re.sub(r"\(.*\)", "", text) if "(" in text else text)
    roles = [role for word in words for role in _roles_of_word(word)]
    known = tuple(role for role in roles if role and role != "filler")
    return Meaning(_as_phrase(words, known), all(roles)) if known else _NOTHING


def _as_phrase(words: list[str], known: tuple[str, ...]) -> tuple[str, ...]:
    """Some words mean more together, as in "fair share", "max papers" and "first name"."""
    if not words[1:]:
        return known
    if "maybe summary" in known and not {"fair", "equal", "left"}.isdisjoint(words[:2]):
        return ("summary",)
    if words[0] in ("max", "maximum") and known[1:2] in (("good",), ("agent",)):
        return ("capacity",)
    if words[0] in ("given", "family", "first", "last") and "name" in known:
        return ("name",)
    return known


def terms_in(text: str) -> set[str]:
    """The sections of `terms.txt` that any of the words are in.

    >>> terms_in("Chore (minutes it costs me)") == {"chore", "cost"}
    True
    """
    terms = word_list("terms")
    return {terms[word] for word in _WORD.findall(fold(text[:400])) if word in terms}


def _roles_of_word(word: str) -> list[str | None]:
    words = word_list("headings")
    singular = word.removesuffix("s") if len(word) > 2 else word
    for form in (word, f"-{word}", singular):
        if form in words:
            return [words[form]]
    if not word.isascii() and _UNSPACED.match(word):
        pieces = _unspaced().split(word)
        return [words.get(piece) for piece in pieces if piece]
    compound = _compound().search(word) if len(word) > 7 else None
    return [words[f"-{compound[0]}"] if compound else None]


@cache
def _compound() -> re.Pattern[str]:
    ends = [word[1:] for word in word_list("headings") if word.startswith("-")]
    return re.compile(rf"(?<=....)(?:{'|'.join(ends)})$")


@cache
def _unspaced() -> re.Pattern[str]:
    words = sorted(filter(_UNSPACED.match, word_list("headings")), key=len, reverse=True)
    return re.compile(f"({'|'.join(words)})")


def role_of(heading: str) -> str | None:
    """As `Meaning.role`, where a bare "Name" or "ID" is taken to announce agents."""
    role = meaning_of(heading).role
    return "agent" if role in ("name", "id") else role


class Ordinal(NamedTuple):
    number: int
    stem: str  # the rest of the text
    spelled: bool  # "2nd" or "second", and not a bare 2


@lru_cache(maxsize=1 << 10)
def ordinal_in(text: str) -> Ordinal | None:
    """
    >>> ordinal_in("2nd choice"), ordinal_in("Vœu 3")
    (Ordinal(number=2, stem='choice', spelled=True), Ordinal(number=3, stem='vœu', spelled=False))
    """
    # A number in a remark, as in "Choice 2 (not the same as 1)", counts only if it is all of it.
    text = re.sub(r"\([^()]*\w [^()]*\)|\(\d+ ?[-–=:][^()]*\)", "", text[:200]).strip()
    text = fold(_ROMAN.sub(lambda match: f"{_NUMERALS.index(match[0]) + 1}", text))
    found = list(_ORDINAL.finditer(text))
    if not found:
        return None
    # A question's own number may stand before it: "4. Your second choice".
    match = max(reversed(found), key=lambda match: bool(match[3] or (match[2] or ".") != "."))
    stem = f"{text[: match.start()]} {text[match.end() :]}".strip(" .:#_-")
    if match[3]:
        return Ordinal(_ORDINALS[match[3]], stem, True)
    return Ordinal(int(match[1]), stem, bool(match[2]))
