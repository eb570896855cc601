"""From the numbers to what the agents value: as they stand, or as ranks to be scored."""

from collections.abc import Callable, Sequence

import numpy as np

from efx.exact import Integers
from efx.formats.scoring import SCORING_RULES
from efx.phrases import counted
from efx.sheets import thresholds as th
from efx.sheets.build.cells import Cells
from efx.sheets.features import Floats
from efx.sheets.resolve import Resolver
from efx.sheets.rules.evidence import Evidence
from efx.sheets.rules.ranks import Hint, look_like_ranks, sign_of_costs, slips_in, start_at_one

CellOf = Callable[[int, int], str]  # the name of an agent's cell for a good


def as_floats(values: Integers, denominator: int) -> Floats:
    return np.asarray(values.astype(float) / float(denominator))


def settle_ranks(
    values: Integers, cells: Cells, hint: Hint, cell_of: CellOf, resolver: Resolver
) -> tuple[Integers, int]:
    """Scores if the agents' rows are ranks, and otherwise the same values."""
    options, denominator = resolver.options, cells.denominator
    if not cells.is_sound or options.scoring == "values":
        return values, denominator
    sample = as_floats(values[: th.SAMPLE], denominator)
    is_open = not options.scoring and resolver.remarks.unit == "value" and hint is not Hint.VALUES
    fit = is_open and look_like_ranks(sample)
    slips, far = (_slips(values, cells, top, cell_of, resolver) for top in _tops(values, resolver))
    if options.scoring or hint in (Hint.RANKS, fit and Hint.RANKS_IF_THEY_FIT):
        _doubt_ranks(sample, cells, slips, far, resolver)
        resolver.remarks.meaning = "The numbers are ranks, and 1 is best."
        return scores_of(values, options.scoring, resolver), 1
    is_hinted = is_open and hint is not Hint.NONE and len(far.get("cells", ())) < 2
    if (fit or is_hinted) and not options.chores:  # a low rank is a low cost
        resolver.hear(Evidence("ranks", **_if_few(slips, sample)))
    return values, denominator


def _tops(values: Integers, resolver: Resolver) -> tuple[int, int]:
    """The highest likely rank, and the highest possible. Goods that are not here took some."""
    room = values.shape[1] + len(resolver.ignored)
    return room, max(th.FAR_RANK * room, th.SAMPLE if resolver.form == "long" else th.TOP_RATING)


def _slips(
    values: Integers, cells: Cells, top: int, cell_of: CellOf, resolver: Resolver
) -> dict[str, list[str]]:
    high = slips_in(values, top * cells.denominator)
    texts = {at: f"{int(values[at]) / cells.denominator:.15g}" for at in high}
    texts = {at: text for at, text in texts.items() if text not in resolver.options.words}
    return {"cells": [cell_of(*at) for at in texts], "texts": [*texts.values()]} if texts else {}


def _if_few(slips: dict[str, list[str]], sample: Floats) -> dict[str, list[str]]:
    return slips if len(slips.get("cells", ())) <= max(len(sample) / 2, 1) else {}


def _doubt_ranks(
    sample: Floats,
    cells: Cells,
    slips: dict[str, list[str]],
    far: dict[str, list[str]],
    resolver: Resolver,
) -> None:
    options, count = resolver.options, counted(sample.shape[1], "good")
    if far and options.scoring:
        resolver.hear(Evidence("far rank", count=count, **far))
    elif _if_few(slips, sample):
        resolver.hear(
            Evidence("high rank", count=count, same={t: t for t in slips["texts"]}, **slips)
        )
    if abs(cells.zeros - len(sample)) <= (len(sample) > 2) and "0" not in options.words:
        resolver.hear(Evidence("rank 0", scoring=options.scoring or "borda"))
    elif not options.scoring and not start_at_one(sample):
        resolver.hear(Evidence("loose ranks"))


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
    resolver.hear(Evidence("scored", scoring=scoring, meaning=rule.meaning))
    return scores


def doubt_costs(
    headings: Sequence[str],
    agents: Sequence[str],
    goods: Sequence[str],
    unknown: str,
    resolver: Resolver,
) -> None:
    """`unknown` is a heading over the numbers that does not say which way they point."""
    if resolver.options.chores or resolver.options.no_chores:
        return
    if text := sign_of_costs(headings, agents, goods):
        resolver.hear(Evidence("chores", text=text, hint="sounds like chores or costs"))
    elif unknown and not resolver.remarks.ranked:
        resolver.hear(Evidence("chores", text=unknown, hint="does not say that more is better"))
