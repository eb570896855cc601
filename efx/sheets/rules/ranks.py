"""What a table's numbers mean: values, ranks or costs."""

import re
from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from efx.exact import Integers
from efx.formats.language.headings import meaning_of, terms_in
from efx.sheets import thresholds as th
from efx.sheets.features import Floats, portion

_ONE_IS_BEST = re.compile(
    r"(?i)(?<!\d)1\W{1,4}(?:\w+ ){0,2}"
    r"(?:best|most|top|fav|highest|sehr gut|liebst|meilleur|mejor|melhor|miglior|n[ae]jlep|лучш)"
    r"|\b(?:schul)?note\W+1\W+[56]\b"  # school marks in German
)
_BEST_FIRST = re.compile(r"(?i)\b(?:best|most \w*|first) ?to (?:worst|least|last)")


class Hint(Enum):
    """What the words of a table say about its numbers."""

    NONE = auto()
    VALUES = auto()
    MAYBE_RANKS = auto()
    RANKS_IF_THEY_FIT = auto()
    RANKS = auto()


def hint_in(heading: str) -> Hint:
    """
    >>> [hint_in(text).name for text in ("Rank (1 = best)", "Rank (5 = best)", "Points")]
    ['RANKS', 'MAYBE_RANKS', 'NONE']
    """
    heading = _BEST_FIRST.sub("rank", heading)
    roles = meaning_of(re.sub(r"[()]", " ", heading)).roles
    if "rank" not in roles:
        return Hint.MAYBE_RANKS if _ONE_IS_BEST.search(heading) else Hint.NONE
    may_be_reversed = re.search(r"(?i)[02-9]|1\d|worst|least|low|high|more", heading)
    return Hint.MAYBE_RANKS if may_be_reversed or "value" in roles else Hint.RANKS


class _Ranking(NamedTuple):
    """How well one agent's numbers pass for ranks. The worse of two sorts first."""

    is_strict: bool  # 1, 2, 3
    is_filled_up: bool  # 1, 2, 99, 99
    is_as_in_sport: bool  # 1, 2, 2, 4
    is_tied: bool  # that, or 1, 2, 2, 3, or 1, 2.5, 2.5, 4
    is_in_range: bool  # it has a 1, and nothing above the count of goods
    is_untied: bool
    is_one_off: bool  # mending one cell would make it strict
    top: float
    size: int
    levels: int


def _ranking(row: Floats) -> _Ranking:
    ranks = sorted(row[row > 0].tolist())
    places = [*range(1, len(ranks) + 1)]
    levels = sorted({*ranks})
    first, last = (np.searchsorted(ranks, ranks, side) for side in ("left", "right"))
    is_as_in_sport = ranks == (first + 1).tolist()
    is_dense = levels == places[: len(levels)]
    below = ranks[: first[-1]]
    return _Ranking(
        ranks == places,
        len(below) > 1 and below == places[: len(below)],
        is_as_in_sport,
        is_as_in_sport or is_dense or ranks == ((first + last + 1) / 2).tolist(),
        ranks[0] == 1 and ranks[-1] <= len(row),
        len(levels) == len(ranks) and not (row % 1).any(),
        len({*places} - {*ranks}) <= 1,
        ranks[-1],
        len(ranks),
        len(levels),
    )


def look_like_ranks(numbers: Floats, is_lenient: bool = True) -> bool:
    """Whether the rows number their goods 1, 2, 3, with ties or gaps.

    If it is lenient, one row may have a slip, and ties may be written in any way.

    >>> look_like_ranks(np.array([[1, 3, 2], [2, 33, 1]])), look_like_ranks(np.eye(2))
    (True, False)
    """
    goods = numbers.shape[1]
    rows = numbers[: max(th.SAMPLED_CELLS // max(goods, 1), th.EDGE)][: th.SAMPLE]
    if not rows.size or _cannot_be_ranks(rows):
        return False
    rankings = sorted(_ranking(row) for row in rows if row.any())
    if _are_rankings(rankings, goods) or not is_lenient:
        return _are_rankings(rankings, goods)
    worst, *rest = rankings
    is_telling = sum(own.size for own in rest) > th.FEW_RANKS or (worst.is_one_off and goods > 2)
    return _span_the_goods(rankings, goods) or bool(
        rest and is_telling and _are_rankings(rest, goods)
    )


def _cannot_be_ranks(rows: Floats) -> bool:
    """Few rows have a low number, or many cells are high or end in neither a whole nor a half."""
    if ((rows > 0) & (rows <= th.EDGE)).any(axis=1).mean() < th.SOME:
        return True
    odd = rows[(rows > th.RANK_ROOM * rows.shape[1] + 1) | (np.rint(2 * rows) != 2 * rows)]
    return len({*odd.tolist()}) > max(len(rows), th.FEW_ROWS)


def _are_rankings(rankings: list[_Ranking], goods: int) -> bool:
    *tests, _, tops, sizes, _ = zip(*rankings, strict=True)
    strict, filled_up, as_in_sport, tied, _, untied = map(portion, tests)
    top, are_plain = max(tops), tied == 1 and strict >= 0.5
    if top < 3 or sum(sizes) <= th.FEW_RANKS:
        return top > 1 and are_plain
    # Ratings on a short scale have ties. Ranks have none, even after a good was struck out.
    chance = np.prod([np.maximum(1 - np.arange(size) / top, 0).prod() for size in sizes])
    signs = (
        strict > th.MOST and len(rankings) > 2,
        tied == 1 and len(rankings) > 2 and 2 * tops.count(top) <= len(tops),
        filled_up == 1 and min(tops) == top,
        as_in_sport == 1 and sum(sizes) >= 2 * th.FEW_RANKS,
        untied == 1 and top <= th.RANK_ROOM * goods + 1 and chance < th.RARE,
    )
    return are_plain or any(signs)


def _span_the_goods(rankings: list[_Ranking], goods: int) -> bool:
    """However people tie them, ranks begin at 1 and end at the count of goods."""
    fitting = [own for own in rankings if own.is_in_range]
    is_most = len(fitting) >= th.NEARLY_ALL * len(rankings)
    is_spanned = max((own.top for own in fitting), default=0) == goods
    cells = sum(own.size for own in fitting)
    has_few_ties = sum(own.levels for own in fitting) >= th.UNTIED * cells
    return is_most and is_spanned and has_few_ties and cells >= 2 * th.FEW_RANKS


def slips_in(numbers: Integers, room: int) -> list[tuple[int, int]]:
    """The cells above `room`, unless they all are one number that stands for "no rank"."""
    high = numbers > room
    is_filler = high.any(axis=1).all() and len(numbers) > 1 and len({*numbers[high].tolist()}) == 1
    cells = [] if is_filler else np.flatnonzero(high)[: th.SAMPLE].tolist()
    return [divmod(cell, len(high[0])) for cell in cells]


def start_at_one(numbers: Floats) -> bool:
    """Ratings under a heading that says "rank" often lack a 1, or reach too high."""
    rows = [row[row > 0] for row in numbers[: th.SAMPLE] if row.any()]
    return portion(row.min() <= 1 and row.max() <= len(row) for row in rows) > th.MOST or not rows


def share_a_budget(numbers: Floats) -> bool:
    """Whether the rows have one sum, by more than chance."""
    totals = numbers.sum(axis=1)
    if len(totals) < 2 or totals.min() <= 0 or np.ptp(totals) > 1e-9 * totals[0]:
        return False
    is_round = round(totals[0], 6) in (1, 10, 100, 1000, 10_000) and len(numbers[0]) > 2
    is_large = len(totals) > 2 and totals[0] > 2 * th.TOP_RATING
    return bool((is_round or is_large) and (numbers != numbers[0]).any())


def sign_of_costs(headings: Sequence[str], agents: Sequence[str], goods: Sequence[str]) -> str:
    """The text, if any, which suggests that nobody wants these things."""
    for text in headings:
        if terms_in(text) & {"cost", "chore"}:
            return text
    if portion("cost" in terms_in(agent) for agent in agents[: th.SAMPLE]) > 0.5:
        return agents[0]
    chores = [good for good in goods[: th.SAMPLE] if terms_in(good) & {"housework", "chore"}]
    return chores[0] if len(chores) > max(th.SOME * len(goods[: th.SAMPLE]), 1) else ""


def is_unexplained(heading: str) -> bool:
    """Whether the heading over the values has words, and none of them says that more is better.

    >>> [is_unexplained(text) for text in ("Max bid", "(EUR)", "how long it takes me")]
    [False, False, True]
    """
    text = re.sub(r"[()\[\]]", " ", heading)
    meaning = meaning_of(text)
    is_known = meaning.whole or {*meaning.roles} & {"value", "rank", "choice", "appraisal"}
    return not is_known and not meaning_of(f"value {text}").whole and hint_in(text) is Hint.NONE
