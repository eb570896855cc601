"""What is not given out, why, and how to give it out."""

from collections import defaultdict

from efx.model import Allocation
from efx.phrases import counted, listed, quoted
from efx.report.voice import Voice
from efx.result import BY_PAYMENTS, AllocationResult
from efx.verdicts.vacancies import Vacancy, VacancyReason, vacancies

_WHY = {
    VacancyReason.UNWANTED: "nobody who may have {it} wants {it}",
    VacancyReason.CAP: "a cap is reached",
    VacancyReason.GROUP: "too few are placed there for a group",
    VacancyReason.WITHHELD: "someone wants {it}, and could take {it}",
    VacancyReason.CLASH: "for all who want {it}, that would be a clash",
    VacancyReason.NO_ROOM: "all who want {it} have no room for more",
}


class Leftovers:
    """The empty seats of an allocation. A good without seats has one."""

    def __init__(
        self, allocation: Allocation, voice: Voice, result: AllocationResult | None = None
    ) -> None:
        self._voice = voice
        self._allocation, self._result, self._instance = allocation, result, allocation.instance
        self._empty = list(vacancies(allocation))
        terms = self._instance.terms
        self._limited = bool(
            self._instance.limits or terms.clashes or terms.caps or terms.min_group
        )

    @property
    def withheld(self) -> bool:
        """Whether anything is left that someone wants and could take."""
        return any(each.reason is VacancyReason.WITHHELD for each in self._empty)

    def sentences(self) -> list[str]:
        return [self.count(), *self.reasons(), *self._empty_handed()]

    def count(self) -> str:
        instance, result, seat = self._instance, self._result, self._voice.seat
        if instance.limits.seats and (empty := sum(each.empty for each in self._empty)):
            seats = sum(instance.limits.seats.get(good, 1) for good in instance.goods)
            return f"{empty:,} of {counted(seats, seat)} {'is' if empty == 1 else 'are'} empty."
        if not (left := len(self._empty)):
            taken = "Every chore is taken." if instance.terms.chores else "Every good is given out."
            return f"Every {seat} is taken." if instance.limits.seats else taken
        goods = counted(len(instance.goods), "good")
        sentence = f"{left:,} of {goods} {'is' if left == 1 else 'are'} left over"
        if not (self.withheld or self._limited):
            return f"{sentence}, which nobody wants."
        if result is not None and result.timed_out and self.withheld:
            if self._voice.stopped:
                return f"You stopped the search, so the allocation is partial: {sentence}."
            more = self._voice.allow_more
            return f"Time ran out, so the allocation is partial: {sentence}. {more}"
        if result is None or self._limited or result.no_complete_efx:
            return f"{sentence}."
        if result.pool_bound is not None:
            return f"{sentence}; the {result.method} method leaves at most {result.pool_bound:,}."
        terms = [" fairly", *["waste none"] * result.weak]
        terms += ["leave nobody worse off than the start"] * result.from_start
        return f"{sentence}: the search found no way to give out all of them{listed(terms)}."

    def reasons(self) -> list[str]:
        """Name every empty seat. Without limits, `count` gives the one reason that there is."""
        by_reason: dict[VacancyReason, list[Vacancy]] = defaultdict(list)
        for vacancy in self._empty if self._limited else ():
            by_reason[vacancy.reason].append(vacancy)
        sentences = []
        for reason, alike in by_reason.items():
            names = [
                quoted(each.good) + f" ({each.empty:,} of {each.seats:,} empty)" * (each.seats > 1)
                for each in alike
            ]
            why = self._why_withheld() if reason is VacancyReason.WITHHELD else _WHY[reason]
            if any(each.empty < each.seats for each in alike):
                why = why.replace("nobody", "nobody else")
            it = "it" if len(alike) == 1 else "them"
            sentences.append(f"{listed(names, len(names))}: {why.replace('{it}', it)}.")
        if self._result and VacancyReason.UNWANTED in by_reason and self._has_room_for_all():
            cure = self._voice.add("--fill")
            sentences.append(f"To have every {self._voice.seat} taken all the same, {cure}.")
        return sentences

    def _why_withheld(self) -> str:
        if (result := self._result) is None:
            return _WHY[VacancyReason.WITHHELD]
        if result.fairness == "envy-free":
            other = self._voice.option("--prefer welfare")
            return f"withheld to avoid envy. To give {{it}} out, use {other}"
        why = "withheld to keep the split fair"
        if result.fairness == BY_PAYMENTS or result.payments:
            why = "withheld to keep the split fair, and such that cash can end its envy"
        if not result.proved_best:
            why = "withheld, as the search found no fair way to give {it} out"
        cure = self._voice.add("--fill")
        if not self._has_room_for_all():
            cure = f"name a holder with {self._voice.option('--give')}"
        return f"{why}. To give {{it}} out, {cure}"

    def _has_room_for_all(self) -> bool:
        limits, goods = self._instance.limits, self._instance.goods
        room = sum(limits.capacities.get(agent, len(goods)) for agent in self._instance.agents)
        return room >= sum(limits.seats.get(good, 1) for good in goods)

    def _empty_handed(self) -> list[str]:
        instance, result = self._instance, self._result
        n, m = instance.scaled.shape
        loads = zip(instance.agents, self._allocation.columns, strict=True)
        left = sum(not goods and instance.limits.capacities.get(a) != 0 for a, goods in loads)
        if not (left and m) or instance.terms.chores or (result and result.payments):
            return []
        nothing = f"{left:,} of {self._voice.people(n)} {'gets' if left == 1 else 'get'} nothing"
        if (seats := sum(instance.limits.seats.get(good, 1) for good in instance.goods)) >= n:
            cure = self._voice.add("--min-goods", 1)
            return [f"{nothing}. To give everyone something, {cure}."] * self._limited
        if instance.limits.seats:
            return [f"{nothing}, as there are only {counted(seats, self._voice.seat)}."]
        cure = self._voice.add("--seats", -(-n // m))
        return [f"{nothing}. If several can share a good, as with a project, {cure}."]
