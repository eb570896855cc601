"""The capacities and conflicts that fairpyx writes beside its valuations."""

from collections.abc import Hashable
from typing import Any

from efx.formats.cells.numbers import as_typed
from efx.formats.names import clean_name
from efx.formats.remarks import Remarks
from efx.model import Limits
from efx.phrases import quoted


def take_limits(
    extras: dict[str, Any], agents: list[str], goods: list[str], remarks: Remarks
) -> Limits:
    """Takes the keys that it can honour out of `extras`. One that is malformed stays there."""
    found: dict[str, Any] = {
        "agent_capacities": _counts(extras.get("agent_capacities"), agents),
        "item_capacities": _counts(extras.get("item_capacities"), goods),
        "agent_conflicts": _conflicts(extras.get("agent_conflicts"), agents, goods),
        "item_conflicts": _conflicts(extras.get("item_conflicts"), goods, goods),
    }
    for key, limits in found.items():
        if limits:
            del extras[key]
            remarks.limit_sources.append(quoted(key))
    capacities, seats, forbidden, clashes = found.values()
    remarks.clashes += sorted(
        {(min(pair), max(pair)) for pair in clashes or () if pair[0] != pair[1]}
    )
    return Limits(capacities or {}, seats or {}, forbidden or ())


def _by_name(given: object, names: list[str]) -> dict[Hashable, Any] | None:
    """From a dict by names, or from a list in their order."""
    if isinstance(given, list) and len(given) == len(names):
        return dict(zip(names, given, strict=True))
    if isinstance(given, dict):
        named: dict[Hashable, Any] = {clean_name(name): entry for name, entry in given.items()}
        return named if named.keys() <= set(names) else None
    return None


def _counts(given: object, names: list[str]) -> dict[Hashable, int] | None:
    named = _by_name([given] * len(names) if type(given) is int and given else given, names) or {}
    texts = {name: as_typed(str(count)).removesuffix(".0") for name, count in named.items()}
    if not all(text.isdecimal() and len(text) < 19 for text in texts.values()):
        return None
    return {name: int(text) for name, text in texts.items()}


def _conflicts(
    given: object, agents: list[str], goods: list[str]
) -> list[tuple[Hashable, str]] | None:
    named = _by_name(given, agents) or {}
    if not all(isinstance(barred, list) for barred in named.values()):
        return None
    pairs = [(agent, clean_name(str(good))) for agent, barred in named.items() for good in barred]
    return pairs if {good for _, good in pairs} <= set(goods) else None
