"""Whether a label names a person or a thing."""

import re
from collections.abc import Sequence
from functools import lru_cache

from efx.formats.language.word_lists import LETTER, fold, word_list

_EMAIL = re.compile(r"[^@\s]+@[^@\s]+\.\w+")
_LETTERS = re.compile(rf"{LETTER}+(?:['’]s\b)?")
# The commonest family names of China and Korea, and one or two characters after them.
_EAST_ASIAN = re.compile(
    "[王李张張刘劉陈陳杨楊赵趙黄黃周吴吳徐孙孫胡朱林何郭][\u4e00-\u9fff]{1,2}|[김이박최정강조윤][가-힣]{2}"
    "|(?:佐藤|鈴木|高橋|田中|伊藤|渡辺|山本|中村|小林|加藤|山田).{0,4}"
)
_PLACEHOLDER = re.compile(
    r"(?i)\b(?:e\.g\.|z\. ?b\.|(?:example|sample|test|beispiel|exemple|ejemplo|mustermann)\b)"
)
_SAMPLE = 40


def is_email(text: str) -> bool:
    return len(text) < 200 and _EMAIL.fullmatch(text) is not None


@lru_cache(maxsize=1 << 10)
def _sections(label: str) -> list[str | None]:
    """An owner, as in "Dad's watch", is no sign of a person."""
    return [word_list("people").get(word) for word in _LETTERS.findall(fold(label[:80]))]


def is_thing(label: str) -> bool:
    return "thing" in _sections(label)


def is_person(label: str, among_people: bool = False) -> bool:
    """
    >>> [is_person(label) for label in ("Zoë", "Aunt May", "Dad's watch", "Rose")]
    [True, True, False, False]
    """
    if is_email(label) or _EAST_ASIAN.fullmatch(label):
        return True
    if _PLACEHOLDER.search(label[:80]):
        return False
    sections = _sections(label)
    named = "name" in sections or (among_people and "name or thing" in sections)
    return named and "thing" not in sections


def personhood(labels: Sequence[str]) -> float:
    """From 1, where all the labels are known as people, to -1, where all are known as things."""
    sample = labels[:_SAMPLE]
    return sum(is_person(label) - is_thing(label) for label in sample) / max(len(sample), 1)


def shape_of(label: str) -> str:
    """How a label is written, as far as that sets names apart from phrases and codes.

    >>> [shape_of(label) for label in ("Ann", "Ann van Dam", "Guide price", "piano", "A-12")]
    ['name', 'full name', 'phrase', 'word', 'code']
    """
    words = label.split()
    if is_email(label):
        return "email"
    if not words or any(char.isdecimal() for char in label):
        return "code"
    if re.search(r"[(\[%$€£/:?=#]", label):
        return "phrase"
    if len(words) == 1:
        return "word" if label[0].islower() else "name"
    return "phrase" if words[0][0].islower() or words[-1][0].islower() else "full name"
