"""What the payments achieve, and who pays whom."""

from collections.abc import Hashable, Mapping
from fractions import Fraction

from efx.fairness import envy_after
from efx.model import Allocation
from efx.payments import ends_envy
from efx.phrases import printable
from efx.report.voice import Voice

Payments = Mapping[Hashable, Fraction]


def with_the_cash(allocation: Allocation, payments: Payments) -> str:
    """The end of a sentence on payments that end all envy."""
    terms, rounding = allocation.instance.terms, ""
    if envy_after(allocation, payments):
        rounding = ", but for rounding" if terms.shares else " by more than a cent, from rounding"
    lot = "chores and cash" if terms.chores else "goods and cash"
    lot = lot if terms.rent is None else "room at its price"
    compared = "(scaled to their own share)" if terms.shares else "to their own"
    return f"nobody prefers another's {lot} {compared}{rounding}."


def cash_falls_short(allocation: Allocation, payments: Payments, voice: Voice) -> str | None:
    """Why payments leave envy, if they do."""
    if ends_envy(allocation, payments):
        return None
    if allocation.instance.terms.cash is not None:
        return (
            "No split was found whose envy this cash can end, so it goes to those who have least"
            f"{' for their share' * bool(allocation.instance.terms.shares)}. "
            f"Only with {voice.option('--payments')} may anyone have to pay in."
        )
    split = ", so the rent is split by the shares" * any(payments.values())
    return f"No split was found whose envy cash can end{split}."


def transfers(allocation: Allocation, payments: Payments, voice: Voice) -> list[str]:
    """Settle the payments in few transfers: the largest debt goes to the largest claim."""
    names = {agent: printable(agent) for agent in payments}
    if allocation.instance.terms.rent is not None:
        return [
            f"{names[agent]} pays {voice.cash(-amount)} of the rent."
            if amount <= 0
            else f"{names[agent]} pays no rent, and gets {voice.cash(amount)}."
            for agent, amount in payments.items()
        ]
    ranked = sorted(payments, key=lambda agent: abs(payments[agent]))
    claims = [(names[agent], payments[agent]) for agent in ranked if payments[agent] > 0]
    debtors: list[tuple[str | None, Fraction]] = [
        (names[agent], -payments[agent]) for agent in ranked if payments[agent] < 0
    ]
    if pot := sum(payments.values(), Fraction(0)):
        debtors.append((None, pot))
    sentences = []
    while claims:
        (payer, debt), (payee, claim) = debtors.pop(), claims.pop()
        paid = voice.cash(min(debt, claim))
        from_the_pot = f"{payee} gets {paid} of the cash."
        sentences.append(from_the_pot if payer is None else f"{payer} pays {payee} {paid}.")
        debtors += [(payer, debt - claim)] * (debt > claim)
        claims += [(payee, claim - debt)] * (claim > debt)
    return sentences
