"""Results as JSON. Numbers are written in full, so that no digit is lost to a float."""

import json
import math
from collections.abc import Hashable
from fractions import Fraction
from typing import Any

from efx.checkup import Checkup
from efx.exact import decimal_text
from efx.fairness import best_epsilon, nash_welfare
from efx.model import Allocation
from efx.result import AllocationResult, Standing, Step, Verdicts
from efx.verdicts.vacancies import vacancies

FORMAT = "efx-allocation"
VERSION = 1


def to_json(thing: Any) -> str:
    """Like `json.dumps`, with fractions as decimals."""
    if isinstance(thing, Fraction):
        return decimal_text(thing)
    if isinstance(thing, dict):
        pairs = (f"{json.dumps(str(key))}: {to_json(value)}" for key, value in thing.items())
        return "{" + ", ".join(pairs) + "}"
    if isinstance(thing, list | tuple):
        return "[" + ", ".join(map(to_json, thing)) + "]"
    return json.dumps(thing)


def allocation_document(outcome: Allocation | AllocationResult) -> dict[str, Any]:
    """The bundles and their values, with the guarantees if `allocate` gave any."""
    allocation = outcome.allocation if isinstance(outcome, AllocationResult) else outcome
    document = {
        "format": FORMAT,
        "version": VERSION,
        "bundles": _bundles(allocation),
        **_summary(allocation),
    }
    if isinstance(outcome, AllocationResult):
        document |= {
            "method": outcome.method,
            "efx": best_epsilon(allocation.instance, allocation) == 0,
            "epsilon": outcome.epsilon,
            "pool_bound": outcome.pool_bound,
            "rule_counts": dict(outcome.rule_counts),
            "nash_factor": outcome.nash_factor,
            "proved_best": outcome.proved_best,
            "nash_gap": outcome.nash_gap,
            "timed_out": outcome.timed_out,
            "no_complete_efx": outcome.no_complete_efx,
            "fairness": outcome.fairness,
            "efx_exists": outcome.efx_exists,
            "rivals": outcome.rivals if outcome.method == "auto" else None,
            "payments": None if outcome.payments is None else dict(outcome.payments),
            **_verdicts(outcome.verdicts),
        }
        if outcome.prefer == "envy-free":
            document["envy_free_exists"] = outcome.envy_free_exists
    return document


def check_document(checkup: Checkup) -> dict[str, Any]:
    return {
        "format": "efx-check",
        "version": VERSION,
        "passed": checkup.passed,
        "fairness": checkup.fairness,
        "efx": checkup.least_epsilon <= checkup.epsilon,
        "violations": [vars(violation) for violation in checkup.violations],
        "broken_limits": checkup.broken_limits,
        "epsilon": checkup.epsilon,
        # Rounded up, so that the check passes with it.
        "best_epsilon": Fraction(math.ceil(checkup.least_epsilon * 10**12), 10**12),
        **_summary(checkup.allocation),
        "payments": checkup.payments,
        **_verdicts(checkup.verdicts),
    }


def step_document(step: Step) -> dict[str, Any]:
    return {"rule": step.rule, "agents": step.agents, "goods": step.goods, "cycle": step.cycle}


def _bundles(allocation: Allocation) -> dict[Hashable, list[str]]:
    return {agent: list(map(str, goods)) for agent, goods in allocation.bundles.items()}


def _verdicts(verdicts: Verdicts | None) -> dict[str, Any]:
    questions = ("envy_free", "proportional", "maximin_share", "pareto_optimal")
    if verdicts is None:
        return dict.fromkeys([*questions, "envy_free_exists", "evidence"])
    splits = {
        name: split and {"bundles": _bundles(split), **_summary(split)}
        for name in ("improvement", "envy_free_split", "weak_split", "welfare_split")
        for split in [getattr(verdicts, name)]
    }
    weights = verdicts.weights or {}
    return {
        **{question: getattr(verdicts, question) for question in questions},
        "envy_free_exists": verdicts.envy_free_exists,
        "evidence": {
            "agents": {agent: _standing(each) for agent, each in verdicts.standings.items()},
            # As text, since few JSON readers keep every digit of a long integer.
            "weights": {a: decimal_text(Fraction(w)) for a, w in weights.items()} or None,
            "wasted": [
                {
                    "good": str(waste.good),
                    "holder": None if waste.holder is None else str(waste.holder),
                    "wanted_by": str(waste.wanted_by),
                    "value": waste.value,
                }
                for waste in verdicts.wasted
            ],
            "unwanted": list(map(str, verdicts.unwanted)),
            **splits,
        },
    }


def _standing(standing: Standing) -> dict[str, Any]:
    envy, split = standing.envy, standing.better_split
    return {
        "envies": envy and {"agent": str(envy.envied), "value": envy.other_value},
        "proportional_share": standing.proportional_share,
        "proportional": standing.proportional,
        "maximin_share": standing.has_maximin_share,
        "better_split": split and [list(map(str, goods)) for goods in split],
    }


def _summary(allocation: Allocation) -> dict[str, Any]:
    welfare = nash_welfare(allocation.instance, allocation)
    chores = allocation.instance.terms.chores
    mean = welfare.mean if math.isfinite(welfare.mean) else None  # JSON has no infinity
    return {
        "unallocated": list(map(str, allocation.unallocated)),
        "complete": not allocation.unallocated,
        "values": allocation.values,
        "chores": chores,
        "nash_welfare": None if chores else {"served": welfare.served, "mean": mean},
        "empty_seats": [
            each._asdict() | {"good": str(each.good)} for each in vacancies(allocation)
        ],
    }
