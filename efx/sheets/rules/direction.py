"""Signs of whether the goods run across a plain table or down it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from efx.formats.language.headings import meaning_of
from efx.formats.language.people import personhood, shape_of
from efx.phrases import quoted
from efx.sheets import thresholds as th
from efx.sheets.features import Floats
from efx.sheets.rules.ranks import look_like_ranks, share_a_budget


class DirectionClue(NamedTuple):
    weight: float  # positive if it says that the rows are goods
    reason: str


def signs_of_goods_down(
    corner: str, rows: Sequence[str], columns: Sequence[str], numbers: Floats | None
) -> list[DirectionClue]:
    """`rows` and `columns` are the labels, which may all be empty."""
    rows, columns = rows[: 2 * th.NEAR_EDGE], columns[: 2 * th.NEAR_EDGE]
    signs = [*_corner(corner), *_names(rows, columns), *_shape(rows, columns)]
    if numbers is not None and min(numbers.shape) > 1:
        signs += [*_patterns(numbers), *_spread(numbers[: len(rows), : len(columns)])]
    return signs


def _corner(corner: str) -> Iterator[DirectionClue]:
    meaning = meaning_of(corner)
    role = meaning.role or next((r for r in meaning.roles if r in ("agent", "good")), None)
    if role in th.CORNER_WEIGHTS and not {"agent", "good"} <= {*meaning.roles}:
        weight = th.CORNER_WEIGHTS["good" if "good" in meaning.roles else role]
        yield DirectionClue(
            weight if meaning.whole else weight / 2, f"their heading is {quoted(corner)}"
        )


def _names(rows: Sequence[str], columns: Sequence[str]) -> Iterator[DirectionClue]:
    lead, reason = personhood(columns) - personhood(rows), ""
    if lead:
        people, things = ("column", "row") if lead > 0 else ("row", "column")
        is_people = personhood(columns if lead > 0 else rows) > 0
        reason = f"the {people}s have people's names" if is_people else f"the {things}s name things"
        yield DirectionClue(th.NAMES_WEIGHT * min(max(lead, -1.5), 1.5), reason)
    if any(rows) and any(columns) and (capitals := _capitals(columns) - _capitals(rows)):
        if capitals * lead <= 0:
            reason = f"the {'column' if capitals > 0 else 'row'}s are capitalised as names are"
        yield DirectionClue(th.CAPITALS_WEIGHT * capitals, reason)


def _capitals(labels: Sequence[str]) -> float:
    weights = {"name": 1, "full name": 1, "email": 1, "code": 0.5}
    return sum(weights.get(shape_of(label), 0) for label in labels) / len(labels)


def _shape(rows: Sequence[str], columns: Sequence[str]) -> Iterator[DirectionClue]:
    if any(meaning_of(label).role in ("appraisal", "quantity", "value") for label in columns):
        yield DirectionClue(th.PRICES_WEIGHT, "a column gives prices or quantities")
    if 1 < len(columns) < min(len(rows), th.MOST_KEYS):
        yield DirectionClue(th.SHAPE_WEIGHT, "there are more rows than columns")


def _patterns(numbers: Floats) -> Iterator[DirectionClue]:
    for weight, line, own in ((1, "column", numbers.T), (-1, "row", numbers)):
        if len(own[0]) > 2 and look_like_ranks(own[: th.FEW_ROWS], weight < 0):
            yield DirectionClue(th.PATTERN_WEIGHT * weight, f"each {line} looks like a ranking")
        elif share_a_budget(own):
            yield DirectionClue(th.PATTERN_WEIGHT * weight, f"each {line} adds up to the same")


def _spread(numbers: Floats) -> Iterator[DirectionClue]:
    """People agree roughly on what things are worth, while things differ widely."""
    logs = np.log(np.maximum(numbers, 1))
    rest = logs - logs.mean(axis=0) - logs.mean(axis=1, keepdims=True) + logs.mean()
    noise = (rest**2).sum() / ((len(logs) - 1) * (len(logs[0]) - 1)) + 1e-3
    for weight, line, own in ((1, "row", logs), (-1, "column", logs.T)):
        between, within = own.mean(axis=1).var(ddof=1), own.mean(axis=0).var(ddof=1)
        clarity = between * len(own[0]) / noise
        if between > max(th.SPREAD * within, th.CLOSE) and clarity > th.SPREAD:
            strength = 2 if clarity > th.SPREAD**2 - 1 and logs.size > th.MOST_KEYS else 1
            yield DirectionClue(
                strength * weight, f"the values differ mostly from {line} to {line}"
            )


def seem_swapped(agents: Sequence[str], goods: Sequence[str], numbers: Floats | None) -> bool:
    """Whether the way they are written, and any values, say that these agents are the goods."""
    signs = signs_of_goods_down("", agents, goods, numbers)
    return sum(sign.weight for sign in signs) >= th.ENOUGH
