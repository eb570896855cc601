"""An allocation that keeps the rules, or a small set of rules that no allocation keeps."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import suppress

import numpy as np

from efx.clock import Clock, Effort, OutOfEffortError
from efx.constrained.model import Holdings, Solution
from efx.constrained.rules import Rule, Rulebook, RuleKind
from efx.constrained.starts import FLOW_KINDS, keeping_flow
from efx.errors import ConflictError, UndecidedError
from efx.phrases import counted, listed, quoted
from efx.problem import Mask

_STAGE = "meeting the terms"
_STEPS = 60_000_000
_STEPS_NARROWING = 4_000_000
_NOUNS = {RuleKind.LEAST: "good", RuleKind.MOST: "good", RuleKind.CAP: "seat"}


def keeping_the_rules(book: Rulebook, flow: Mask, seed: int, clock: Clock) -> Mask:
    """Return the allocation of a flow if it keeps every rule, and else one near it that does.

    Raises:
        ConflictError: There is none.
        UndecidedError: The effort or the time ran out first.
    """
    found = _decide(book, flow, seed, Effort(math.inf if clock.limited else _STEPS, clock, _STAGE))
    if found.held is not None:
        return found.held
    if not found.finished:
        raise UndecidedError(
            "no allocation that keeps the terms was found, though one may exist; allow more "
            "with --time-limit"
        )
    conflict = _narrowed(book, Effort(_STEPS_NARROWING, clock, _STAGE))
    raise ConflictError(list(_in_words(conflict)))


def _decide(book: Rulebook, flow: Mask, seed: int, effort: Effort) -> Solution:
    broken = {book.rules[k].kind for k in np.flatnonzero(book.broken(flow)).tolist()}
    if not broken or broken & FLOW_KINDS:
        return Solution(None if broken else flow, finished=True)
    with suppress(OutOfEffortError):
        holdings = Holdings(book, flow, np.ones(book.shape, dtype=bool), effort)
        return holdings.solve(seed, light=True)
    return Solution(None, finished=False)


def _narrowed(book: Rulebook, effort: Effort) -> list[Rule]:
    """Drop whole kinds of rules, and then single terms, for as long as the rest conflict."""

    def conflict(rules: list[Rule]) -> bool:
        try:
            effort.spend(500 + 2 * math.prod(book.shape) + 3 * len(rules))
        except OutOfEffortError:
            return False
        fewer = Rulebook(rules, book.shape)
        found = _decide(fewer, keeping_flow(fewer), 0, effort)
        return found.held is None and found.finished

    by_kind = _needed(book.rules, lambda rule: rule.kind, conflict)
    return _needed(by_kind, lambda rule: (rule.kind, rule.subject), conflict)


def _needed(
    rules: Sequence[Rule], key: Callable[[Rule], Hashable], conflict: Callable[[list[Rule]], bool]
) -> list[Rule]:
    """Try to do without half of the keys, then without each quarter, and so on down to each one."""
    kept, size = list(rules), len(rules)
    while size > 1:
        keys = list(dict.fromkeys(map(key, kept)))[::-1]
        size = (min(size, len(keys)) + 1) // 2
        for first in range(0, len(keys), size):
            dropped = set(keys[first : first + size])
            if conflict(rest := [rule for rule in kept if key(rule) not in dropped]):
                kept = rest
    return kept


def _in_words(rules: list[Rule]) -> Iterator[str]:
    """Terms that differ only in their agent or good are told as one."""
    alike: dict[tuple[RuleKind, int, Hashable], dict[Hashable, None]] = defaultdict(dict)
    for rule in rules:
        of_a_group = rule.kind in (RuleKind.CLASH, RuleKind.CAP)
        bound = 0 if rule.kind is RuleKind.PROMISE else rule.bound
        alike[rule.kind, bound, of_a_group and rule.subject] |= dict.fromkeys(rule.subject)
    for (kind, bound, group), names in alike.items():
        each = "each of " * (len(names) > 1 and not group and kind is not RuleKind.FORBID)
        subject = each + listed([quoted(name) for name in names])
        yield kind.value.format(subject=subject, count=counted(bound, _NOUNS.get(kind, "agent")))
