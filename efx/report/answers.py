"""The verdicts in sentences: the questions that people ask, and what an option would change."""

import math
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from fractions import Fraction

from efx.constrained.task import is_beyond_limits, leaves_goods_over
from efx.fairness import efx_violations, nash_welfare
from efx.model import Allocation, Instance
from efx.phrases import counted, listed, printable, quoted
from efx.report.voice import Voice
from efx.result import Standing, Verdicts, Waste

_WORDS = {True: "yes", False: "no", None: "not decided"}
_MOST_NAMED = 6
_MOST_WASTES = 3


@dataclass(frozen=True)
class WordedVerdict:
    question: str
    holds: bool | None
    evidence: str

    @property
    def word(self) -> str:
        return _WORDS[self.holds]


def answers(allocation: Allocation, verdicts: Verdicts, voice: Voice) -> list[WordedVerdict]:
    """Under the terms that need the model, the maximin share is not worked out."""
    instance = allocation.instance
    asked = [
        WordedVerdict("Envy-free", verdicts.envy_free, _envy(verdicts, instance, voice)),
        WordedVerdict(
            "Proportional", verdicts.proportional, _proportion(allocation, verdicts, voice)
        ),
        WordedVerdict(
            "Maximin share", verdicts.maximin_share, _maximin(allocation, verdicts, voice)
        ),
        WordedVerdict(
            "Pareto optimal", verdicts.pareto_optimal, _pareto(allocation, verdicts, voice)
        ),
    ]
    return asked[:2] + asked[3:] if is_beyond_limits(instance) else asked


def advice(allocation: Allocation, verdicts: Verdicts, voice: Voice) -> list[str]:
    """What is wasted, and the other splits with the options that give them."""
    sentences = []
    if verdicts.wasted:
        told = [waste_in_words(waste, voice) for waste in verdicts.wasted[:_MOST_WASTES]]
        more = len(verdicts.wasted) - len(told)
        sentences.append(
            " ".join(["Wasted:", *told, *[f"So it is with {more:,} more."] * (more > 0)])
        )
    if split := verdicts.weak_split:
        sentences.append(
            f"A weak EFX split wastes nothing, {_price(allocation, split, voice)}. "
            f"Take it with {voice.command}{voice.option('--weak')}."
        )
    if split := verdicts.envy_free_split:
        sentences.append(
            f"An envy-free split exists, {_price(allocation, split, voice)}. "
            f"Take it with {voice.command}{voice.option('--prefer envy-free')}."
        )
    if split := verdicts.welfare_split:
        sentences.append(
            f"Some envy would allow another split, {_price(allocation, split, voice)}. "
            f"Take it with {voice.command}{voice.option('--prefer welfare')}."
        )
    instance = allocation.instance
    given = [quoted(g) for g in verdicts.unwanted if allocation.owners[instance.good_index(g)] >= 0]
    terms = instance.terms  # under these, a term may be why they are given out
    if given and not (terms.give or terms.fill or terms.min_goods):
        verb, them = ("is", "it") if len(given) == 1 else ("are", "them")
        sentences.append(
            f"Nobody wants {listed(given)}, which {verb} given out all the same. "
            f"Leave {them} over with {voice.command}{voice.option('--leave-unwanted')}."
        )
    return sentences


def no_envy_free_split(instance: Instance, weak: bool, from_start: bool = False) -> str:
    terms = ["wastes no good" if weak or instance.limits else "gives out every good"]
    if is_beyond_limits(instance):
        partial = leaves_goods_over(instance) or from_start
        last = "leaves nothing that is wanted" if partial else "gives out everything"
        terms = ["keeps the terms", last]
    terms += ["leaves nobody worse off than the start"] * from_start
    return f"No envy-free split exists that {listed(terms)}"


def waste_in_words(waste: Waste, voice: Voice) -> str:
    place = "is left over"
    if waste.holder is not None:
        place = f"goes to {printable(waste.holder)}, who puts 0 on it"
    wish = f"{printable(waste.wanted_by)} puts {voice.value(waste.value)} on it"
    return f"{quoted(waste.good)} {place}, while {wish}."


def whole_in_words(allocation: Allocation) -> str:
    """What a proportional share is a part of."""
    instance = allocation.instance
    n = len(instance.agents)
    part = "their share" if instance.terms.shares else f"1/{n}"
    if instance.terms.chores:
        return f"{part} of all the chores"
    if instance.limits.capacities or instance.limits.seats:
        return f"{part} of the most that {n:,} with the same limits could hold"
    return f"{part} of all the goods"


def worst_of_split(allocation: Allocation, agent: Hashable, standing: Standing) -> Fraction:
    return min(allocation.instance.value(agent, goods) for goods in standing.better_split or ())


def _others(agents: list[Hashable], everyone: int, what: str) -> str:
    return f" {len(agents):,} of {everyone:,} {what}." if len(agents) > 1 else ""


def _envy(verdicts: Verdicts, instance: Instance, voice: Voice) -> str:
    envies = [standing.envy for standing in verdicts.standings.values() if standing.envy]
    scaled = ", scaled to their own share" * bool(instance.terms.shares)
    if not envies:
        return f"Nobody would swap bundles{scaled}."
    envy = envies[0]
    return (
        f"{printable(envy.agent)} would rather have what {printable(envy.envied)} gets{scaled}: "
        f"{voice.against(envy.other_value, envy.own_value)}."
    ) + _others([each.agent for each in envies], len(verdicts.standings), "envy someone")


def _proportion(allocation: Allocation, verdicts: Verdicts, voice: Voice) -> str:
    standings, whole = verdicts.standings, whole_in_words(allocation)
    short = [agent for agent, each in standings.items() if not each.proportional]
    if not short:
        bound = "bears at most" if allocation.instance.terms.chores else "has at least"
        return f"By their own measure, each {bound} {whole}."
    first = standings[short[0]]
    own, due = voice.values(first.value, first.proportional_share)
    sentence = f"{printable(short[0])} has {own}, against {due} for {whole}."
    return sentence + _others(short, len(standings), "fall short")


def _maximin(allocation: Allocation, verdicts: Verdicts, voice: Voice) -> str:
    standings = verdicts.standings
    bundles = counted(len(standings), "bundle")
    if short := [agent for agent, each in standings.items() if each.has_maximin_share is False]:
        first = standings[short[0]]
        own, worst = voice.values(first.value, worst_of_split(allocation, short[0], first))
        sentence = f"{printable(short[0])} has {own}, but could make {bundles} of {worst} or more."
        return sentence + _others(short, len(standings), "fall short")
    if undecided := [a for a, each in standings.items() if each.has_maximin_share is None]:
        return f"{_gave_up(verdicts, voice)} for {listed(_names(undecided), 3)}."
    return f"Nobody could split the goods into {bundles} that all beat their own."


def _pareto(allocation: Allocation, verdicts: Verdicts, voice: Voice) -> str:
    if (better := verdicts.improvement) is None:
        if verdicts.pareto_optimal:
            return "Nobody can gain unless someone loses."
        gave_up = _gave_up(verdicts, voice)
        return f"{gave_up}, and it found no way for someone to gain and nobody to lose."
    gains = [
        f"{printable(agent)} could go from {' to '.join(voice.values(was, better.values[agent]))}"
        for agent, was in allocation.values.items()
        if better.values[agent] != was
    ]
    caveat = ", but that split is not EFX" if efx_violations(better.instance, better) else ""
    return f"{listed(gains, 2)}, and nobody would lose{caveat}."


def _gave_up(verdicts: Verdicts, voice: Voice) -> str:
    if verdicts.timed_out and voice.stopped:
        return "You stopped the search"
    return "Time ran out on the search" if verdicts.timed_out else "The search is too long"


def _price(allocation: Allocation, split: Allocation, voice: Voice) -> str:
    """How another split compares: its Nash welfare, and who would have what."""
    now, then = (nash_welfare(each.instance, each) for each in (allocation, split))
    terms = allocation.instance.terms
    if terms.chores or terms.shares:
        cost = "with these costs" if terms.chores else "with these values"
    elif now.served != then.served:
        cost = f"and gives something of use to {then.served:,}, against {now.served:,} here"
    elif now == then:
        cost = f"for the same {voice.welfare}"
    else:
        ratio = then.product / now.product
        growth = (math.log(ratio.numerator) - math.log(ratio.denominator)) / now.served
        change = abs(math.expm1(min(growth, 3)))
        size = "under 0.1%" if change < 0.001 else "far" if growth > 2 else f"{change:.1%}"
        cost = f"for {size} {'more' if then > now else 'less'} {voice.welfare}"
    sign = -1 if terms.chores else 1
    pairs = [(sign * was, sign * split.values[agent]) for agent, was in allocation.values.items()]
    losers = sum(new < old for old, new in pairs)
    if len(pairs) > _MOST_NAMED:
        return f"{cost}: {sum(new > old for old, new in pairs):,} would gain, and {losers:,} lose"
    values = [
        f"{voice.value(value)} for {printable(agent)}" for agent, value in split.values.items()
    ]
    return f"{cost}: {listed(values, _MOST_NAMED)}{'' if losers else ', so nobody loses'}"


def _names(names: Iterable[Hashable]) -> list[str]:
    return [printable(name) for name in names]
