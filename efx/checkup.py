"""All that `efx check` finds out about an allocation."""

from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction

from efx.clock import Clock
from efx.fairness import (
    Violation,
    best_epsilon,
    efx_violations,
    weak_efx_violations,
)
from efx.model import Allocation
from efx.payments import check_size, find_payments, may_pay_in
from efx.problem import Goal
from efx.result import Verdicts
from efx.term_checks import limit_violations
from efx.verdicts.judge import judge


@dataclass(frozen=True)
class Checkup:
    """Where a limit is broken, there are no `verdicts` and no `payments`."""

    allocation: Allocation
    epsilon: Fraction
    weak: bool
    with_payments: bool
    violations: list[Violation]
    least_epsilon: Fraction
    broken_limits: list[str]
    verdicts: Verdicts | None
    payments: dict[Hashable, Fraction] | None

    @property
    def fairness(self) -> str:
        return "weak EFX" if self.weak else "EFX"

    @property
    def passed(self) -> bool:
        return not (self.violations or self.broken_limits)


def check_up(
    allocation: Allocation,
    epsilon: Fraction,
    weak: bool,
    with_payments: bool,
    time_limit: float | None,
) -> Checkup:
    instance, clock = allocation.instance, Clock(time_limit)
    pay_in = may_pay_in(instance, with_payments)
    if with_payments := pay_in is not None:
        check_size(instance)
    broken = limit_violations(instance, allocation)
    return Checkup(
        allocation,
        epsilon,
        weak,
        with_payments,
        (weak_efx_violations if weak else efx_violations)(instance, allocation, epsilon),
        best_epsilon(instance, allocation),
        broken,
        verdicts=None if broken else judge(allocation, Goal(weak=weak), 0, clock),
        payments=find_payments(allocation, bool(pay_in)) if with_payments and not broken else None,
    )
