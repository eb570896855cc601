"""What a report needs to know of the file behind an allocation."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Self

from efx.model import Allocation, Limits, as_given
from efx.sheets.reading import Reading

SCORES_AS_MONEY = "The payments count each point of a score as one unit of money."
_POINTS_FOR_RENT = (
    "The prices take the values as money, but nobody values all the rooms at even half the rent. "
    "If they are points, write what each room is worth in money."
)


@dataclass(frozen=True)
class Source:
    """How the valuations were read. Those that came from no file have the defaults."""

    understood: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    unit: str = "value"
    currency: str = ""
    ranked: bool = False

    @classmethod
    def of(cls, reading: Reading | None, allocation: Allocation) -> Self:
        instance = allocation.instance
        if reading is None:
            return cls(unit="cost" if instance.terms.chores else "value")
        warnings = reading.warnings
        stated = reading.instance.with_limits(reading.limits).limits
        if _includes(as_given(instance).limits, stated) and (instance.terms or not reading.clashes):
            settled = {doubt.message for doubt in reading.doubts if doubt.kind == "limits"}
            warnings = tuple(each for each in warnings if each not in settled)
        if rent := Fraction(instance.terms.rent or 0):
            most = Fraction(int(instance.scaled.sum(axis=1).max()), instance.denominator)
            warnings += (_POINTS_FOR_RENT,) * (reading.unit != "score" and 2 * most < rent)
        unit = "cost" if instance.terms.chores and reading.unit != "score" else reading.unit
        return cls(
            reading.understood, reading.notes, warnings, unit, reading.currency, reading.ranked
        )

    def warnings_for(self, with_payments: bool) -> list[str]:
        return [*self.warnings, *[SCORES_AS_MONEY] * (with_payments and self.unit == "score")]


def _includes(kept: Limits, stated: Limits) -> bool:
    return (
        all(kept.capacities.get(agent, cap + 1) <= cap for agent, cap in stated.capacities.items())
        and kept.seats == stated.seats
        and set(stated.forbidden) <= set(kept.forbidden)
    )
