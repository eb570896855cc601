"""Which legacy code page a text is in, judged by whether its words could be words."""

import re
from collections.abc import Callable

from efx.errors import InputError
from efx.formats.remarks import Answer, Remarks
from efx.phrases import listed, quoted

CURE = "save the file as UTF-8, or name its encoding with --encoding"
_SAMPLE = 1 << 20
_WORDS = 200
_OTHERS_SHOWN = 4

Test = Callable[[str], object]


def _spelled(*patterns: str) -> list[Test]:
    return [re.compile(pattern).fullmatch for pattern in patterns]


def _latin(*alphabets: str) -> list[Test]:
    """A test for each language: its own letters, in a sane case, and some plain ones."""
    plain = r"(?=.*[A-Za-z]|.{1,3}$)"
    return _spelled(
        *(
            rf"{plain}(?:[A-Z{letters.upper()}]*|[A-Z{letters.upper()}]?[a-z{letters.lower()}]*)"
            for letters in alphabets
        )
    )


def _common(encoding: str, low: bytes, high: bytes) -> list[Test]:
    """East Asian pages keep their everyday characters in one range."""

    def test(word: str) -> bool:
        codes = [char.encode(encoding, "replace") for char in word if not char.isascii()]
        mixed = re.search(r"[A-Za-z][^\0-\x7f]|[^\0-\x7f][a-z]", word)
        return not mixed and all(len(code) == 2 and low <= code <= high for code in codes)

    return [test]


# What spreadsheets save in, with the tests of each page's languages. Ties go to the earlier.
_CODE_PAGES = {
    "cp1252": _latin("äöüßéëèï", "àâçéèêëîïôùûœü", "áéíóúñüãõâêôçà", "àèéìòù", "æøåäöéë"),
    "cp1250": _latin("áčďéěíňóřšťúůýžľôä", "ąćęłńóśźż", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
    "cp1254": _latin("çğıİöşüâ"),
    "cp1255": _spelled(r"(?:(?![ךםןףץ])[א-ת])*(?![כמנצ])[א-ת]"),
    "cp1251": _spelled(r"(?i:(?=.*[аеёиоуыэюяії])(?![ьъы]))(?:[А-ЯЁІЇЄ]?[а-яёіїєґ]+|[А-ЯЁ]+)"),
    "gb18030": _common("gb18030", b"\xb0\xa1", b"\xd7\xfe"),
    "cp950": _common("cp950", b"\xa4\x40", b"\xc6\x7e"),
    "cp932": _common("cp932", b"\x81\x40", b"\x98\x72"),
    "cp949": _common("cp949", b"\xb0\xa1", b"\xc8\xfe"),
    "cp1253": _spelled(r"(?=.*[άέήίόύώΆ-Ώ])[Ά-Ω]?[ά-ρσ-ώ]*[ά-ςτ-ώ]"),
    "cp1256": _spelled(r"[ء-ي]+"),
    "cp1257": _latin("ąčęėįšųūž", "āčēģīķļņšūž", "äõöüšž"),
    "cp874": _spelled(r"[ก-ฮเ-ไ][ก-๎]+"),
    "mac_roman": _latin("äöüßéëèàâçêîôáíóúñ"),
}


def foreign_words(content: bytes) -> list[bytes]:
    """The words, from the first on, that are not ASCII."""
    start = re.search(rb"[\x80-\xff]", content)
    first = max(start.start() - 40, 0) if start else 0
    # The second byte of an East Asian character may look like a bracket or a backslash.
    words = re.findall(rb"(?:[\x80-\xff][@\[-`{}~]?|[A-Za-z])+", content[first : first + _SAMPLE])
    return [word for word in words if not word.isascii()]


def decode_code_page(content: bytes, remarks: Remarks) -> str:
    """The text under the likeliest page. The warning shows what the next likeliest would give."""
    words = list(dict.fromkeys(foreign_words(content)))[:_WORDS]
    fitting = [page for page in _CODE_PAGES if _decodes(content, page)]
    if not fitting:
        raise InputError(f"the encoding cannot be told; {CURE}")
    hunch = _hunch(content, words)
    fitting.sort(key=lambda page: (-_likelihood(words, page), page != hunch))
    best = fitting[0]
    telling = sorted(words, key=lambda word: len({_shown(word, p) for p in fitting[:3]}) == 1)[:3]
    pages: dict[str, str] = {}
    for page in fitting:
        pages.setdefault(listed([quoted(_shown(word, page)) for word in telling]), page)
    (own, _), *others = list(pages.items())[: 1 + _OTHERS_SHOWN]
    cures = "; ".join(f"--encoding {page} gives {names}" for names, page in others)
    remarks.warn(
        f"The file is not UTF-8. It was read as {best}, which gives {own}. "
        f"If that is wrong, {CURE}{': ' if cures else ''}{cures}.",
        "Which spelling is right?",
        *(Answer(names, {"encoding": page}) for names, page in [(own, best), *others]),
        kind="encoding",
    )
    return content.decode(best)


def _shown(word: bytes, page: str) -> str:
    return word.decode(page, "replace")


def _decodes(content: bytes, page: str) -> bool:
    try:
        content.decode(page)
    except UnicodeDecodeError:
        return False
    return True


def _likelihood(words: list[bytes], page: str) -> float:
    """How many of the words fit one language of the page."""
    texts = [_shown(word, page).strip("€£¥°«»„“”‘’–—…\xa0[]_") for word in words]
    texts = [re.sub("[’\xa0].*", "", text) for text in texts]
    if page == "cp1252":  # spellings that Western languages avoid, and Czech misread is full of
        texts = [re.sub("[ìù].|ø[íá]|^È.", "?", text) for text in texts]
    return max(sum(bool(not text or test(text)) for text in texts) for test in _CODE_PAGES[page])


def _hunch(content: bytes, words: list[bytes]) -> str:
    """Breaks ties. Western text has its accents one or two at a time."""
    if not re.search(rb"[\x80-\xff]{3}", b" ".join(words)):
        return "cp1252"
    if len(b"".join(words)) < 100:  # too little for a detector
        return ""
    from charset_normalizer import from_bytes

    best = from_bytes(content[:_SAMPLE], cp_isolation=list(_CODE_PAGES)).best()
    return best.encoding if best else ""
