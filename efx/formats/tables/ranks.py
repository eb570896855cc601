"""Tables of ranks: how to tell one, and how to score it."""

import re
from enum import Enum, auto
from statistics import median

import numpy as np
from numpy.typing import NDArray

from efx.errors import InputError
from efx.exact import Integers
from efx.formats.language.headings import meaning_of
from efx.formats.remarks import Answer
from efx.formats.scoring import SCORING_RULES
from efx.formats.tables.roles import Roles
from efx.formats.tables.words import Cells

_SAMPLED_CELLS = 10_000
_CHANCE = 2e-3
_ONE_IS_BEST = re.compile(
    r"(?i)(?<!\d)1\W{1,4}(?:\w+ ){0,2}"
    r"(?:best|most|top|fav|highest|sehr gut|liebst|meilleur|mejor|melhor|miglior|n[ae]jlep|лучш)"
    r"|\b(?:schul)?note\W+1\W+[56]\b"  # school marks in German
)
_ARE_RANKS = Answer("They are ranks: 1 is best", {"scoring": "borda"})
_ARE_VALUES = Answer("They are values: more is better", {"scoring": "values"})


class Hint(Enum):
    """What the words of a table say about its numbers."""

    NONE = auto()
    VALUES = auto()
    MAYBE_RANKS = auto()
    RANKS_IF_THEY_FIT = auto()
    RANKS = auto()


def look_like_ranks(values: Integers, denominator: int) -> bool:
    """Whether the rows number their goods 1, 2, 3, ..., with ties, gaps or a few slips.

    >>> look_like_ranks(np.array([[1, 0, 2], [2, 2, 1]]), 1), look_like_ranks(np.eye(2), 1)
    (True, False)
    """
    rows = values[: min(max(_SAMPLED_CELLS // max(values.shape[1], 1), 4), 100)]
    if not rows.size or _has_filler(rows, denominator):
        return bool(rows.size)
    goods, usual_top = values.shape[1], median(rows.max(axis=1).tolist()) / denominator
    if usual_top > 1.5 * goods + 1 or (denominator > 1 and _has_odd_fractions(rows, denominator)):
        return False
    rankings = [np.sort(row[row > 0]) / denominator for row in rows if row.any()]
    longest = max((ranks[-1] for ranks in rankings), default=0)
    if longest < 2:
        return False
    if longest <= 1.5 * goods + 1 and _chance_of_no_ties(rankings, longest) < _CHANCE:
        return True
    strict = tied = as_in_sport = 0
    for ranks in rankings if usual_top <= goods else []:
        first, last = (np.searchsorted(ranks, ranks, side) for side in ("left", "right"))
        dense = np.cumsum(np.diff(ranks, prepend=0) > 0)
        fits = [np.array_equal(ranks, way) for way in (first + 1, (first + last + 1) / 2, dense)]
        strict, tied, as_in_sport = strict + all(fits), tied + any(fits), as_in_sport + fits[0]
    if tied == len(rankings) and 2 * strict >= tied:
        return True
    if as_in_sport == len(rankings) and longest >= 3 and sum(map(len, rankings)) >= 12:
        return True
    return bool(longest >= 3 and len(rankings) >= 3 and 3 * strict >= 2 * len(rankings))


def _has_odd_fractions(rows: Integers, denominator: int) -> bool:
    """Tied ranks may end in a half. Only a line of averages has other fractions."""
    odd = (rows[:20, :20].astype(object) * 2) % denominator != 0
    return bool(2 * np.count_nonzero(odd) > odd.size)


def _chance_of_no_ties(rankings: list[NDArray[np.float64]], top: float) -> float:
    """Ratings on a short scale have ties. Ranks have none, even after a good was struck out."""
    if any((ranks % 1).any() or 0 in np.diff(ranks) for ranks in rankings):
        return 1
    return float(np.prod([1 - taken / top for ranks in rankings for taken in range(len(ranks))]))


def _has_filler(values: Integers, denominator: int) -> bool:
    """Whether each row runs 1, 2, ..., and has one high number, such as 99, for all the rest."""
    rows = values[:200]
    top = rows.max()
    if not (rows[:2] == denominator).any(axis=1).all() or not (rows == top).any(axis=1).all():
        return False
    rankings = [np.sort(row[(row > 0) & (row < top)]) / denominator for row in rows]
    is_long = sum(map(len, rankings)) > 5 and min(map(len, rankings)) > 1
    return is_long and all(np.array_equal(r, np.arange(1, len(r) + 1)) for r in rankings)


def hint_in(heading: str) -> Hint:
    """
    >>> [hint_in(text).name for text in ("Rank (1 = best)", "Rank (5 = best)", "Points")]
    ['RANKS', 'MAYBE_RANKS', 'NONE']
    """
    roles = meaning_of(re.sub(r"[()]", " ", heading)).roles
    if "rank" not in roles:
        return Hint.MAYBE_RANKS if _ONE_IS_BEST.search(heading) else Hint.NONE
    may_be_reversed = re.search(r"(?i)[02-9]|1\d|worst|least|low|high|more", heading)
    return Hint.MAYBE_RANKS if may_be_reversed or "value" in roles else Hint.RANKS


def settle_ranks(values: Integers, cells: Cells, hint: Hint, roles: Roles) -> tuple[Integers, int]:
    """Scores if the agents' rows are ranks, and otherwise the same values."""
    options, remarks, denominator = roles.options, roles.remarks, cells.denominator
    # Goods that were set aside, or that nobody lists, may have taken some of the ranks.
    spare = 1000 if roles.form == "long" else len(options.ignore)
    highest = max(2 * values.shape[1] + spare, 10)
    could_be = int(values.max()) <= highest * denominator or _has_filler(values, denominator)
    if options.says_ranks and not could_be:
        raise InputError(
            f"--scoring {options.scoring} is for ranks, but there are numbers far above the count "
            "of goods; leave it out, or set aside with --ignore what is no rank"
        )
    is_open = not options.scoring and remarks.unit == "value"
    fit = is_open and could_be and look_like_ranks(values, denominator)
    is_announced = hint is Hint.RANKS or (hint is Hint.RANKS_IF_THEY_FIT and fit)
    if options.says_ranks or (is_announced and not options.scoring):
        if cells.zeros == len(values) and "0" not in options.words:
            scoring = {"scoring": options.scoring or "borda"}
            remarks.warn(
                'A rank of 0 was read as no rank. If so, add --words "0=0"; if 0 is the best, '
                '--words "0=0.5" puts it before 1.',
                "What does a rank of 0 mean?",
                Answer("The best", {"words": {"0": "0.5"}, **scoring}),
                Answer("Not wanted", {"words": {"0": "0"}, **scoring}),
            )
        elif not options.scoring and not _start_at_one(values, denominator):
            remarks.warn(
                "The numbers were read as ranks, with 1 for the best, but they do not run 1, 2, 3. "
                "If more is better, add --scoring values; if not, --scoring borda.",
                "Are the numbers ranks?",
                _ARE_VALUES,
                *[_ARE_RANKS] * could_be,
            )
        roles.choices.append(_ARE_VALUES)
        remarks.meaning = "The numbers are ranks, and 1 is best."
        return scores_of(values, options.scoring, roles), 1
    if could_be and remarks.unit == "value":
        roles.choices.append(_ARE_RANKS)
    if hint is not Hint.VALUES and (fit or (is_open and could_be and hint is not Hint.NONE)):
        remarks.warn(
            "The numbers look like ranks, but were read as values, so that 1 is the worst. "
            "If 1 is best, add --scoring borda; if not, --scoring values.",
            "Are the numbers ranks?",
            _ARE_RANKS,
            _ARE_VALUES,
        )
    return values, denominator


def _start_at_one(values: Integers, denominator: int) -> bool:
    """Ratings under a heading that says "rank" often lack a 1, or reach too high."""
    rows = [row[row > 0] for row in values[:200] if row.any()]
    sound = sum(row.min() <= denominator and row.max() <= len(row) * denominator for row in rows)
    return 3 * sound >= 2 * len(rows)


def scores_of(ranks: Integers, scoring: str | None, roles: Roles) -> Integers:
    """Only the order of the ranks counts. A good with none lies below all the others."""
    # Three choices among fifty goods would score 49, 48 and 47 by Borda, and so count alike.
    scoring = scoring or ("borda" if ranks.all() else "levels")
    rule, goods = SCORING_RULES[scoring], ranks.shape[1]
    scores = np.zeros(ranks.shape, dtype=np.int64)
    for row, own in zip(scores, ranks, strict=True):
        ranked = np.flatnonzero(own)
        _, level, sizes = np.unique(own[ranked], return_inverse=True, return_counts=True)
        unranked = [goods - len(ranked)] * (len(ranked) < goods)
        row[ranked] = np.array(rule.scores([*sizes.tolist(), *unranked], goods))[level]
    roles.remarks.unit, roles.remarks.ranked = "score", True
    roles.remarks.notes.append(f"Scored by the {scoring} rule: {rule.meaning}.")
    return scores
