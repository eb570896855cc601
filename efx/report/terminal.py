"""Results as plain text."""

import math
import textwrap
from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction
from itertools import islice

from efx.checkup import Checkup
from efx.exact import decimal_text
from efx.fairness import weak_efx_violations
from efx.model import POOL, Allocation
from efx.payments import cash_needed
from efx.phrases import counted, listed, printable
from efx.report import guarantee
from efx.report.amounts import cash, share
from efx.report.answers import advice, answers, no_envy_free_split
from efx.report.envy import Views
from efx.report.leftovers import Leftovers
from efx.report.money import transfers, with_the_cash
from efx.report.source import Source
from efx.report.voice import Voice
from efx.result import AllocationResult, Step, Verdicts
from efx.sheets.reading import Reading

_VIOLATIONS_SHOWN = 20
_STEPS = {
    "envy_cycle": "bundles move round a cycle of envy among {agents}",
    "U1": "{agents} takes {goods} from the pool",
    "U2": "{agents} swaps a bundle for {goods} from the pool",
    "U3": "bundles move along champions among {agents}, with {goods} from the pool",
}


def describe_result(result: AllocationResult, reading: Reading | None, width: int) -> str:
    """Who gets what, what is left over, what is guaranteed, and what else could be had."""
    allocation = result.allocation
    views = Views(allocation, result.weak or result.fairness == "weak EFX")
    source = Source.of(reading, allocation)
    voice = Voice(source.currency, command="" if result.method == "auto" else "--method auto ")
    leftovers = Leftovers(allocation, voice, result)
    paid = result.payments if result.payments and any(result.payments.values()) else None
    claims = [
        *guarantee.verdict(result, views, voice),
        *leftovers.sentences(),
        guarantee.welfare_figure(result, source.unit, voice),
        *guarantee.welfare(result, leftovers.withheld, voice),
    ]
    if result.rule_counts:
        counts = (f"{rule.replace('_', ' ')} {n:,}" for rule, n in result.rule_counts.items())
        claims.append(f"Steps taken: {', '.join(counts)}.")
    return _paragraphs(
        [_table(views, source, paid, width)],
        transfers(allocation, paid, voice) if paid else [],
        [f"Left over: {_names(result.unallocated)}"] * bool(result.unallocated),
        ["!" * width, guarantee.NO_COMPLETE_EFX, "!" * width] * result.no_complete_efx,
        claims + _warnings(source, result.payments is not None),
        *_verdicts(result.allocation, result.verdicts, voice, paid is not None, width),
    )


def describe_check(checkup: Checkup, reading: Reading | None, width: int) -> str:
    """The verdict of `efx check`, with each failure in the words of the report."""
    allocation, verdicts = checkup.allocation, checkup.verdicts
    views, source = Views(allocation, checkup.weak), Source.of(reading, allocation)
    left = [printable(good) for good in allocation.unallocated]
    voice = Voice(source.currency, command="efx allocate ")
    leftovers = Leftovers(allocation, voice)
    if broken := checkup.broken_limits:
        lines = [f"Breaks {counted(len(broken), 'limit')}.", *_points(broken, len(broken))]
    elif checkup.violations:
        lines = _failures(checkup, views, voice)
    else:
        lines = [guarantee.fairness(views, checkup.epsilon)]
        # Giving out little is an easy way to be fair, so that comes first.
        if left and not views.holders:
            lines = [
                "Nothing is given out. That passes the check, but only as nobody has anything."
            ]
        elif left and leftovers.withheld:
            goods = counted(len(views.instance.goods), "good")
            lines.insert(0, f"Partial: {len(left):,} of {goods} not given out.")
    if not broken:
        lines += guarantee.terms_kept(views.instance, voice)
    lines.append(f"Left over: {listed(left, most=20)}." if left else leftovers.count())
    lines += leftovers.reasons() if not broken else []
    if verdicts and verdicts.envy_free_exists is False:
        lines.append(f"{no_envy_free_split(views.instance, checkup.weak)}.")
    return _paragraphs(
        lines + _warnings(source, checkup.with_payments),
        *_verdicts(allocation, verdicts, voice, False, width),
        _payments(checkup, views, source, width) if checkup.with_payments and not broken else [],
    )


def describe_step(number: int, step: Step) -> str:
    agents, goods = (listed([*map(printable, names)], 10) for names in (step.agents, step.goods))
    text = f"Step {number}, {step.rule.replace('_', ' ')}: "
    text += _STEPS[step.rule].format(agents=agents, goods=goods)
    if step.cycle:
        text += f", by a rainbow cycle through {counted(len(step.cycle), 'part')}"
    return f"{text}; {int((step.allocation.owners == POOL).sum()):,} left in the pool."


def _names(names: Iterable[Hashable]) -> str:
    return ", ".join(map(printable, names))


def _paragraphs(*groups: list[str]) -> str:
    return "\n\n".join("\n".join(lines) for lines in groups if lines)


def _points(first: Iterable[str], count: int) -> list[str]:
    lines = [f"- {point}" for point in islice(first, _VIOLATIONS_SHOWN)]
    return lines + [f"- {count - len(lines):,} more; --json lists them all."] * (count > len(lines))


def _warnings(source: Source, with_payments: bool) -> list[str]:
    return [f"Warning: {warning}" for warning in source.warnings_for(with_payments)]


def _failures(checkup: Checkup, views: Views, voice: Voice) -> list[str]:
    epsilon, violations, row = checkup.epsilon, checkup.violations, views.instance.agent_index
    margin = f" with epsilon {decimal_text(epsilon)}" if epsilon else ""
    lines = [f"Not {checkup.fairness}{margin}: {counted(len(violations), 'violation')}."]
    envies = (views.envy(row(each.agent), row(each.envied)) for each in violations)
    lines += _points((envy.explain(epsilon, voice) for envy in envies), len(violations))
    if checkup.weak:
        return lines
    if (enough := Fraction(math.ceil(checkup.least_epsilon * 10_000), 10_000)) < 1:
        lines.append(f"It would pass with --epsilon {decimal_text(enough)}.")
    if not weak_efx_violations(views.instance, views.allocation, epsilon):
        lines.append("It would pass with --weak, where a good worth 0 is never the one taken out.")
    return lines


def _payments(checkup: Checkup, views: Views, source: Source, width: int) -> list[str]:
    if checkup.payments is None and (needed := cash_needed(checkup.allocation)) is not None:
        least = cash(Fraction(math.ceil(needed * 100), 100))
        return [f"The cash cannot end the envy: that takes {least}, or --payments by the agents."]
    if checkup.payments is None:
        return [
            "No payments can end the envy: passing these bundles around would raise the sum of "
            "the values. efx allocate --payments finds bundles for which they can."
        ]
    allocation, payments = checkup.allocation, checkup.payments
    return [
        _table(views, source, payments, width),
        "",
        *transfers(allocation, payments, Voice(source.currency)),
        f"With this cash, {with_the_cash(allocation, payments)}",
    ]


def _verdicts(
    allocation: Allocation, verdicts: Verdicts | None, voice: Voice, paid: bool, width: int
) -> list[list[str]]:
    if verdicts is None:
        return []
    asked = answers(allocation, verdicts, voice)
    lines, room = ["The goods alone, without the cash:"] * paid, max(len(a.word) for a in asked)
    for answer in asked:
        head = f"{answer.question + '?':<15}  {answer.word:<{room}}  "
        lines += textwrap.wrap(
            answer.evidence,
            max(width, 2 * len(head)),
            initial_indent=head,
            subsequent_indent=" " * len(head),
            break_on_hyphens=False,
        )
    return [lines, advice(allocation, verdicts, voice)]


def _table(
    views: Views, source: Source, payments: Mapping[Hashable, Fraction] | None, width: int
) -> str:
    from rich.cells import cell_len

    currency = f" ({printable(source.currency)})" if source.currency else ""
    part = "Of all" if views.instance.terms.shares else "Share"
    figures = Voice(in_cents=bool(currency))  # the heading has the currency
    rows = [
        ["Agent", source.unit.capitalize() + currency, part, *["Cash"] * bool(payments), "Gets"]
    ]
    for row, (agent, goods) in enumerate(views.allocation.bundles.items()):
        own = views.allocation.values[agent]
        cells = [printable(agent), figures.value(own), share(own, views.worth_of_all(row))]
        cells += [cash(payments[agent], signed=True)] if payments else []
        if source.ranked:
            goods = [
                f"{views.instance.goods[g]} ({views.choice(row, g)})" for g in views.columns[row]
            ]
        rows.append([*cells, _names(goods) or "(nothing)"])
    widths = [min(max(map(cell_len, column)), width // 3) for column in zip(*rows, strict=True)][
        :-1
    ]
    indent, lines = sum(widths) + 2 * len(widths), []
    room = max(width - indent, 20)
    for name, *numbers, gets in rows:
        cells = [name + " " * (widths[0] - cell_len(name)), *map(str.rjust, numbers, widths[1:])]
        wrapped = textwrap.wrap(gets, room, break_on_hyphens=False) if len(gets) > room else [gets]
        lines.append("  ".join([*cells, ("\n" + " " * indent).join(wrapped)]))
    return "\n".join(lines)
