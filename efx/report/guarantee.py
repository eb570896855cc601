"""What an allocation is guaranteed to be, in sentences."""

import math
from collections.abc import Mapping
from fractions import Fraction

from efx.constrained.task import is_beyond_limits
from efx.fairness import best_epsilon, weak_efx_violations
from efx.model import Instance, shares_of, terms_as_given
from efx.model.terms import Counts
from efx.phrases import counted, listed, printable, quoted
from efx.report.amounts import amount, percent
from efx.report.answers import no_envy_free_split
from efx.report.envy import Views
from efx.report.money import cash_falls_short, with_the_cash
from efx.report.voice import Voice
from efx.result import BY_PAYMENTS, AllocationResult

NO_COMPLETE_EFX = (
    "NO COMPLETE EFX ALLOCATION EXISTS for these valuations: an exact search has ruled out every "
    "one. No such instance is known for additive values, and it would settle an open problem. "
    "Keep the input file, have the result checked independently, and publish it."
)


class _Comparison:
    """The parts of a sentence on how agents compare their bundles."""

    def __init__(self, instance: Instance) -> None:
        terms, self._chores = instance.terms, instance.terms.chores
        self.scope = " by the shares" * bool(terms.shares)
        self.scope += " within the limits" * bool(instance.limits)
        self.theirs = "another's chores" if terms.chores else "another's bundle"
        if instance.limits and not terms.chores:
            self.theirs = f"what they could hold of {self.theirs}"
        if terms.shares:
            self.theirs += " (scaled to their own share)"
        self._is_plain = not (terms.shares or instance.limits)

    def up_to(self, fairness: str) -> str:
        return f"nobody prefers {self.theirs} once {self._removal(fairness, 'it')}"

    def within(self, epsilon: Fraction, fairness: str) -> str:
        part, removal = percent(1 - epsilon, round_up=False), self._removal(fairness, "that")
        if self._chores:
            return f"{self.theirs} would cost anyone at least {part} of their own, once {removal}"
        theirs = "any other" if self._is_plain else self.theirs
        return f"each bundle is worth to its owner at least {part} of {theirs}, once {removal}"

    def _removal(self, fairness: str, bundle: str) -> str:
        good, chore = {
            "EFX": ("any one good", "any one of their own"),
            "weak EFX": ("any one good of use to them", "any one of their own with a cost"),
            "EF1": ("the good that they like best", "the worst of their own"),
        }[fairness]
        return f"{chore} is taken away" if self._chores else f"{good} is taken out of {bundle}"


def fairness(views: Views, epsilon: Fraction) -> str:
    """The one sentence on an allocation that passed its check, or better where it is."""
    instance, allocation, words = views.instance, views.allocation, _Comparison(views.instance)
    if views.is_envy_free():
        return f"Fair (envy-free{words.scope}, and so EFX): nobody prefers {words.theirs}."
    is_exact = not (epsilon or views.weak) or not best_epsilon(instance, allocation)
    name = "weak EFX" if views.weak and not is_exact else "EFX"
    if is_exact or (views.weak and not (epsilon and weak_efx_violations(instance, allocation))):
        return f"Fair ({name}{words.scope}): {words.up_to(name)}."
    return (
        f"Fair within {percent(epsilon, round_up=True)} (approximate {name}{words.scope}): "
        f"{words.within(epsilon, name)}."
    )


def falls_short(result: AllocationResult) -> bool:
    """Whether the terms kept the fairness that was asked for out of reach."""
    asked = ("EFX", "envy-free", BY_PAYMENTS, *["weak EFX"] * result.weak)
    return result.fairness not in asked


def _short_of_efx(result: AllocationResult, voice: Voice) -> list[str]:
    allocation, name = result.allocation, result.fairness
    words, asked = _Comparison(allocation.instance), "weak EFX" if result.weak else "EFX"
    first = f"Not {asked}: no {asked} split keeps these terms."
    if result.efx_exists is None:
        first = f"Not {asked}: none was found under these terms, though one may exist."
    second = "The split is not EF1 either: some envy outlasts the removal of any one item."
    if name != "none":
        second = f"The split is {name}{words.scope}: {words.up_to(name)}."
    third = "It is not within any margin of EFX."
    if (epsilon := best_epsilon(allocation.instance, allocation)) < 1:
        third = f"It is within {percent(epsilon, True)} of EFX: {words.within(epsilon, 'EFX')}."
    return [first, second, third, *[voice.allow_more] * (result.efx_exists is None)]


def verdict(result: AllocationResult, views: Views, voice: Voice) -> list[str]:
    """The fairness that a result meets, and then why it is not what was asked for, if it is not."""
    allocation, payments = result.allocation, result.payments
    if result.fairness == BY_PAYMENTS:
        sentences = ["No EFX split was found whose envy cash can end, so the cash is needed."]
    elif falls_short(result):
        sentences = _short_of_efx(result, voice)
    else:
        sentences = [fairness(views, result.epsilon)]
    if payments and (shortfall := cash_falls_short(allocation, payments, voice)):
        if any(payments.values()):
            sentences[0] = sentences[0].replace("Fair", "The goods alone are fair", 1)
        sentences.append(shortfall)
    elif payments and any(payments.values()):
        sentences[0] = sentences[0].replace("Fair", "Without the cash it is still fair", 1)
        if allocation.instance.terms.rent is not None:
            sentences = []
        sentences.insert(
            0, f"Fair (envy-free with the cash): {with_the_cash(allocation, payments)}"
        )
    elif payments:
        sentences.append("No cash needs to change hands.")
    if allocation.instance.terms.rent is not None:
        pass  # rooms are not meant to be free of envy without their prices
    elif result.envy_free_exists is False or (
        result.verdicts and result.verdicts.envy_free_exists is False
    ):
        sentences.append(f"{no_envy_free_split(views.instance, result.weak, result.from_start)}.")
    elif result.prefer == "envy-free" and not (result.envy_free_exists or views.is_envy_free()):
        sentences.append(f"No envy-free split was found, though one may exist. {voice.allow_more}")
    return sentences + terms_kept(views.instance, voice)


def terms_kept(instance: Instance, voice: Voice) -> list[str]:
    limits, terms, given = instance.limits, instance.terms, terms_as_given(instance)
    kept = _loads(instance, limits.capacities, "at most", "the capacity", voice)
    if limits.seats:
        kept.append(f"the {voice.seat}s of {counted(len(limits.seats), 'good')}, one a person")
    if limits.forbidden:
        kept.append(counted(len(limits.forbidden), "forbidden pair"))
    sentences = [f"Limits kept: {'; '.join(kept)}."] if kept else []
    shares = [
        f"{Fraction(share, sum(shares_of(instance)))} for {printable(agent)}"
        for agent, share in [*terms.shares.items()][:7]
    ]
    promises = [
        f"{quoted(good)} to {listed([printable(agent) for agent in agents])}"
        for good, agents in given.give.items()
    ]
    lots = (listed([quoted(good) for good in group]) for group in given.together)
    kept = [
        *[f"shares of {listed([*shares, *[''] * (len(terms.shares) - 7)], 6)}"] * bool(shares),
        *[listed(promises, 6)] * bool(promises),
        *(f"{lot} together" for lot in lots),
        *["identical copies"] * (given.copies != {}),
        *[f"every {voice.seat} filled" if given.fill is True else f"the {voice.seat}s to be filled"]
        * bool(given.fill),
        *_loads(instance, terms.min_goods, "at least", "the least load", voice),
        *["least group sizes"] * bool(terms.min_group),
        *[f"{counted(len(given.clashes), 'group')} of goods that clash"] * bool(given.clashes),
        *[f"{counted(len(terms.caps), 'cap')} over several goods"] * bool(terms.caps),
    ]
    return sentences + [f"Terms kept: {'; '.join(kept)}."] * bool(kept)


def _loads(instance: Instance, loads: Counts, bound: str, name: str, voice: Voice) -> list[str]:
    assert isinstance(loads, Mapping)
    if len(sizes := set(loads.values())) == 1 and len(loads) == len(instance.agents):
        return [
            f"{bound} {counted(sizes.pop(), 'chore' if instance.terms.chores else 'good')} each"
        ]
    return [f"{name} of {voice.people(len(loads))}"] * bool(loads)


def welfare(result: AllocationResult, partial: bool, voice: Voice) -> list[str]:
    """What is known of the Nash welfare, beside its figure."""
    rivals = result.rivals
    sentences, chores = [], result.allocation.instance.terms.chores
    if result.proved_best:
        better = "a lower total cost" if chores else f"a higher {voice.welfare}"
        sentences.append(f"Proved best: no {rivals} has {better}.")
    elif result.nash_gap is not None and result.nash_gap < 1:
        gap = percent(result.nash_gap, round_up=True)
        sentences.append(
            f"Not proved best: its {voice.welfare} is at most {gap} below that of the best "
            f"{rivals}."
        )
    elif result.nash_gap is not None:
        sentences.append(
            f"Not proved best: the {voice.welfare} may be far below the best possible."
        )
    elif is_beyond_limits(result.allocation.instance):
        sentences.append("Not proved best.")
    if result.nash_factor is not None:
        sentences.append(
            f"Its {voice.welfare} is guaranteed to be at least "
            f"{percent(result.nash_factor, round_up=False)} of the highest that any allocation has."
        )
    if result.timed_out and not (partial or result.proved_best):
        cause = "You stopped it" if voice.stopped else "Time ran out"
        sentences.append(f"{cause} before the search ended; a longer run may do better.")
    return sentences


def welfare_figure(result: AllocationResult, unit: str, voice: Voice) -> str:
    instance, served = result.allocation.instance, result.welfare.served
    if instance.terms.chores:
        return f"Total {unit}: {voice.value(sum(result.values.values(), Fraction(0)))}."
    name = voice.welfare.capitalize()
    if not served:
        return f"{name}: 0, since nobody gets anything of value."
    mean, how = result.welfare.mean, ""
    if instance.terms.shares:
        pairs = [
            (v, w) for v, w in zip(result.values.values(), shares_of(instance), strict=True) if v
        ]
        logs = (w * (math.log(v.numerator) - math.log(v.denominator)) for v, w in pairs)
        mean, how = math.exp(sum(logs) / sum(w for _, w in pairs)), ", weighted by the shares"
    shown = (voice.value if voice.plain else amount)(Fraction(f"{mean:.6g}"))
    figure = f"{name} (the geometric mean of the {unit}s{how}): {shown}"
    if served == (agents := len(instance.agents)):
        return f"{figure}."
    return f"{figure}, over the {served:,} of {voice.people(agents)} who get something of value."
