"""Small pieces of English that messages and reports share."""

import difflib
from collections.abc import Iterable, Sequence


def counted(count: int, noun: str) -> str:
    """
    >>> counted(1, "good"), counted(1200, "good")
    ('1 good', '1,200 goods')
    """
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def printable(text: object, keep: str = "") -> str:
    """Spell out control characters, so that a name cannot steer a terminal or reorder a line."""
    text = str(text)
    if text.isprintable():
        return text
    keep += "\xa0\u202f\u3000\u200c\u200d"  # spaces and joiners that ordinary writing uses
    return "".join(c if c.isprintable() or c in keep else ascii(c)[1:-1] for c in text)


def quoted(text: object) -> str:
    """A user's text inside a message: marked off, and cut if it is long."""
    text = str(text)
    return f'"{printable(text if len(text) <= 60 else text[:57] + "...")}"'


def listed(items: Sequence[str], most: int = 5) -> str:
    """
    >>> listed(["a", "b", "c"]), listed(["a", "b", "c", "d"], most=2)
    ('a, b and c', 'a, b and 2 more')
    """
    if len(items) > most:
        items = [*items[:most], f"{len(items) - most:,} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def nearest(name: str, known: Iterable[str]) -> str:
    """The cure for a name that the valuations do not have.

    >>> nearest("anne", ["Ann", "Bo"])
    'is it "Ann"?'
    """
    folded = {each.casefold(): each for each in known}
    close = difflib.get_close_matches(name[:200].casefold(), folded, n=1)
    return f"is it {quoted(folded[close[0]])}?" if close else "spell it as they do"
