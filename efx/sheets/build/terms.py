"""What a side line states: capacities, seats, shares, promises or conflicts."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TypeVar

from efx.formats.cells.numbers import as_typed, is_blank, number_or_none
from efx.formats.cells.values import DECIMAL_MARKS
from efx.formats.language.marks import plain, tick_value
from efx.formats.names import clean_name
from efx.sheets.features import Axis, Line
from efx.sheets.resolve import Resolver
from efx.sheets.rules.terms import fraction_in

_T = TypeVar("_T")
_NO = ("0", "no", "n", "none", "nein", "non")


def take_terms(axis: Axis, resolver: Resolver) -> None:
    takers = {"capacity": _capacities, "shares": _shares, "give": _promises}
    for option, line in resolver.judge_sides(axis).items():
        if meaning := takers.get(option, _conflicts)(line, axis, resolver):
            resolver.hear("term", line=line, meaning=meaning)


def take_conflicts(pairs: Sequence[tuple[str, str]], resolver: Resolver) -> None:
    remarks = resolver.remarks
    if pairs:
        remarks.limit_sources += ["the conflicts"] * (not remarks.limits.forbidden)
        remarks.limits = replace(remarks.limits, forbidden=[*remarks.limits.forbidden, *pairs])


def _refuse(line: Line, index: int, fault: str, resolver: Resolver) -> None:
    resolver.hear("bad term", fault=fault, ignore=line, cells=[line.cell(index)])


def _entries(
    line: Line,
    owners: Sequence[str],
    parse: Callable[[str, str], dict[str, _T] | None],
    fault: str,
    resolver: Resolver,
) -> dict[str, _T]:
    """What the filled cells say of their owners. In a long table, many rows must agree."""
    found: dict[str, _T] = {}
    for index, (owner, cell) in enumerate(zip(owners, line.cells, strict=True)):
        entries = {} if is_blank(cell) else parse(owner, cell)
        if entries is None:
            _refuse(line, index, fault, resolver)
        elif any(found.setdefault(key, value) != value for key, value in entries.items()):
            _refuse(line, index, "contradicts an earlier cell", resolver)
    return found


def _capacities(line: Line, axis: Axis, resolver: Resolver) -> str:
    """A number for each good gives its seats. A blank cell sets no limit."""
    kinds = [*axis.owners]
    if axis.keys:
        kinds = [kind for kind, key in zip(kinds, axis.keys, strict=True) if line.follows(key)]
    if len(kinds) != 1:
        fault = "could give the agents' capacities or the goods' seats; use --max-goods or --seats"
        resolver.hear("misplaced term", lines=[line], reason=fault)
        return ""
    fault = "is not a whole number, as a capacity must be"
    found = _entries(line, axis.owners[kinds[0]], _count, fault, resolver)
    remarks, is_seats = resolver.remarks, kinds == ["good"]
    limits, counts = remarks.limits, dict[Hashable, int](found.items())
    remarks.limits = (
        replace(limits, seats=counts) if is_seats else replace(limits, capacities=counts)
    )
    remarks.limit_sources.append(f"the capacities in {line.place}")
    return "the seats of each good" if is_seats else "how many goods each agent may get"


def _count(owner: str, cell: str) -> dict[str, int] | None:
    number = number_or_none(cell, ".") if len(cell) < 19 else None
    if number is None or number.mantissa < 0 or number.places:
        return None
    return {owner: number.mantissa}


def _shares(line: Line, axis: Axis, resolver: Resolver) -> str:
    if "agent" not in axis.owners:
        fault = "has a cell for each good, and not for each agent; is --transpose right?"
        resolver.hear("misplaced term", lines=[line], reason=fault)
        return ""
    marks = DECIMAL_MARKS.get(resolver.options.decimal or "", ".,")
    has_parts = any("%" in cell or fraction_in(cell) for cell in line.filled)

    def share(agent: str, cell: str) -> dict[str, Fraction] | None:
        numbers = filter(None, (number_or_none(cell, mark) for mark in marks))
        found = {Fraction(n.mantissa, 10 ** (n.places + 2 * (n.unit == "%"))) for n in numbers}
        found = {Fraction(*parts)} if (parts := fraction_in(cell)) else found
        is_fit = len(found) == 1 and 0 < min(found) <= (1 if has_parts else min(found))
        return {agent: min(found)} if is_fit else None

    fault = "is no clear share; write all of them in one way, as 2, 0.5, 1/2 or 50%"
    agents = axis.owners["agent"]
    resolver.remarks.shares = _entries(line, agents, share, fault, resolver)
    given = {agent for agent, cell in zip(agents, line.cells, strict=True) if not is_blank(cell)}
    for index in {agent: at for at, agent in enumerate(agents) if agent not in given}.values():
        _refuse(line, index, "is blank, and every agent needs a share", resolver)
    return "each agent's share"


def _promises(line: Line, axis: Axis, resolver: Resolver) -> str:
    """Each good's cell names its heir, or each agent's cell names her goods."""
    by_good = "good" in axis.owners
    known = _lookup(axis.agents if by_good else axis.goods)

    def promised(owner: str, cell: str) -> dict[str, str] | None:
        pieces = [cell] if by_good or known(cell) else cell.replace(";", ",").split(",")
        if len(names := [*filter(None, map(known, pieces))]) < len(pieces):
            return None
        return {owner: names[0]} if by_good else dict.fromkeys(names, owner)

    owners = axis.owners["good" if by_good else "agent"]
    fault = f"is not the name of {'an agent' if by_good else 'a good'}"
    resolver.remarks.promised = _entries(line, owners, promised, fault, resolver)
    return "who is promised which good"


def _lookup(names: Sequence[str]) -> Callable[[str], str | None]:
    """A name in any case, unless that leaves two."""
    folded: dict[str, str | None] = {}
    for name in names:
        folded[plain(name)] = None if plain(name) in folded else name
    exact: Mapping[str, str] = {name: name for name in names}
    return lambda cell: exact.get(text := clean_name(as_typed(cell))) or folded.get(plain(text))


def _conflicts(line: Line, axis: Axis, resolver: Resolver) -> str:
    marks = (not is_blank(c) and tick_value(c) != 0 and plain(c) not in _NO for c in line.cells)
    triples = zip(axis.owners["agent"], axis.owners["good"], marks, strict=True)
    take_conflicts([(agent, good) for agent, good, is_marked in triples if is_marked], resolver)
    return "the conflicts"
