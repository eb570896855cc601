"""From the numbers to what the agents value: as they stand, or as ranks to be scored."""

from collections.abc import Callable

import numpy as np

from efx.exact import Integers
from efx.formats.cells.rows import SEPARATOR
from efx.formats.scoring import SCORING_RULES
from efx.phrases import counted
from efx.sheets import thresholds as th
from efx.sheets.build.cells import Cells
from efx.sheets.features import Axis, Cell, Floats
from efx.sheets.resolve import Resolver
from efx.sheets.rules.ranks import Hint, look_like_ranks, sign_of_costs, slips_in, start_at_one

CellOf = Callable[[int, int], Cell]  # an agent's cell for a good


def settle_ranks(
    cells: Cells, hint: Hint, cell_of: CellOf, resolver: Resolver
) -> tuple[Integers, int]:
    """Scores if the rows, which are the agents', hold ranks, and otherwise the same values."""
    options, goods = resolver.options, cells.values.shape[1]
    sample = cells.sample(min(max(th.SAMPLED_CELLS // goods, th.FEW_ROWS), th.SAMPLE), None)
    if sample is None or options.scoring == "values":
        return cells.values, cells.denominator
    is_open = not options.scoring and resolver.remarks.unit == "value" and hint is not Hint.VALUES
    fit = is_open and look_like_ranks(sample)
    if options.scoring or hint in (Hint.RANKS, fit and Hint.RANKS_IF_THEY_FIT):
        _doubt_ranks(sample, cells, cell_of, resolver)
        resolver.remarks.meaning = "The numbers are ranks, and 1 is best."
        return scores_of(cells.values, options.scoring, resolver), 1
    if (fit or (is_open and hint is not Hint.NONE)) and not options.chores:  # 1 is a low cost
        slips, far = _slips(cells, cell_of, resolver)
        if fit or len(far) < 2:
            resolver.hear("ranks", cells=slips)
    return cells.values, cells.denominator


def _slips(cells: Cells, cell_of: CellOf, resolver: Resolver) -> tuple[list[Cell], list[Cell]]:
    """The cells that are too high for ranks if they are few, and all that are far too high."""

    def above(top: int) -> list[Cell]:
        high = slips_in(cells.values, top * cells.denominator)
        texts = {at: f"{int(cells.values[at]) / cells.denominator:.15g}" for at in high}
        found = (cell_of(*at)._replace(text=text) for at, text in texts.items())
        return [cell for cell in found if cell.text not in resolver.options.words]

    room = cells.values.shape[1] + len(resolver.ignored)  # goods that are not here took some ranks
    far = max(th.FAR_RANK * room, th.SAMPLE if resolver.form == "long" else th.TOP_RATING)
    slips, few = above(room), max(min(len(cells.values), th.SAMPLE) / 2, 1)
    return slips if len(slips) <= few else [], above(far)


def _doubt_ranks(sample: Floats, cells: Cells, cell_of: CellOf, resolver: Resolver) -> None:
    options, count = resolver.options, counted(sample.shape[1], "good")
    slips, far = _slips(cells, cell_of, resolver)
    if far and options.scoring:
        resolver.hear("far rank", count=count, cells=far)
    elif slips:
        resolver.hear("high rank", count=count, cells=slips, same={c.text: c.text for c in slips})
    zeros = sum(text.split(SEPARATOR).count("0") for text in cells.texts[: th.SAMPLE])
    agents = min(len(cells.values), th.SAMPLE)
    if abs(zeros - agents) <= (agents > 2) and "0" not in options.words:
        resolver.hear("rank 0", scoring=options.scoring or "borda")
    elif not options.scoring and not start_at_one(sample):
        resolver.hear("loose ranks")


def scores_of(ranks: Integers, scoring: str | None, resolver: Resolver) -> Integers:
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
    resolver.remarks.unit, resolver.remarks.ranked = "score", True
    resolver.hear("scored", scoring=scoring, meaning=rule.meaning)
    return scores


def doubt_costs(headings: list[str], axis: Axis, unknown: str, resolver: Resolver) -> None:
    """`unknown` is a heading over the numbers that does not say which way they point."""
    if resolver.options.chores or resolver.options.no_chores:
        return
    if text := sign_of_costs(headings, axis.agents, axis.goods):
        resolver.hear("chores", text=text, hint="sounds like chores or costs")
    elif unknown and not resolver.remarks.ranked:
        resolver.hear("chores", text=unknown, hint="does not say that more is better")
