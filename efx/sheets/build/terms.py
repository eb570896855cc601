"""What a side line states: capacities, seats, shares, promises or conflicts."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TypeVar

from efx.formats.cells.numbers import as_typed, is_blank, number_or_none
from efx.formats.cells.values import DECIMAL_MARKS
from efx.formats.language.marks import plain, tick_value
from efx.formats.names import clean_name
from efx.sheets.features import Axis, Line
from efx.sheets.resolve import Resolver
from efx.sheets.rules.evidence import Evidence
from efx.sheets.rules.terms import fraction_in

_T = TypeVar("_T")
_NO = ("0", "no", "n", "none", "nein", "non")


def take_terms(axis: Axis, resolver: Resolver) -> None:
    takers = {
        "capacity": _capacities,
        "shares": _shares,
        "give": _promises,
        "conflicts": _conflicts,
    }
    for option, line in resolver.judge_sides(axis).items():
        if meaning := takers[option](line, axis, resolver):
            resolver.hear(Evidence("term", line=line, meaning=meaning))


def take_conflicts(pairs: Sequence[tuple[str, str]], resolver: Resolver) -> None:
    remarks = resolver.remarks
    if pairs:
        remarks.limit_sources += ["the conflicts"] * (not remarks.limits.forbidden)
        remarks.limits = replace(remarks.limits, forbidden=[*remarks.limits.forbidden, *pairs])


def _refuse(line: Line, index: int, fault: str, resolver: Resolver) -> None:
    row, column = (
        (line.rows[0], line.columns[index]) if line.is_row else (line.rows[index], line.at)
    )
    facts = {"at": row.place(column), "text": line.cells[index], "cells": [line.cell_name(index)]}
    resolver.hear(Evidence("bad term", fault=fault, ignore=line, **facts))


def _collected(
    line: Line, entries: Iterator[tuple[int, str, _T]], resolver: Resolver
) -> dict[str, _T]:
    """A long table says the same thing in many rows, which must agree."""
    found: dict[str, _T] = {}
    for index, name, value in entries:
        if found.setdefault(name, value) != value:
            _refuse(line, index, "contradicts an earlier cell", resolver)
    return found


def _parsed(
    line: Line,
    names: Sequence[str],
    parse: Callable[[str], _T | None],
    fault: str,
    resolver: Resolver,
) -> Iterator[tuple[int, str, _T]]:
    for index, (name, cell) in enumerate(zip(names, line.cells, strict=True)):
        if not is_blank(cell):
            if (value := parse(cell)) is None:
                _refuse(line, index, fault, resolver)
            else:
                yield index, name, value


def _capacities(line: Line, axis: Axis, resolver: Resolver) -> str:
    """A number for each good gives its seats. A blank cell sets no limit."""
    kinds = [*axis.owners]
    if axis.keys:
        kinds = [kind for kind, key in zip(kinds, axis.keys, strict=True) if line.follows(key)]
    if len(kinds) != 1:
        fault = "could give the agents' capacities or the goods' seats; use --max-goods or --seats"
        resolver.hear(Evidence("misplaced term", line=line, fault=fault))
        return ""
    fault = "is not a whole number, as a capacity must be"
    found = _collected(
        line, _parsed(line, axis.owners[kinds[0]], _count, fault, resolver), resolver
    )
    remarks, is_seats = resolver.remarks, kinds == ["good"]
    limits, counts = remarks.limits, dict[Hashable, int](found.items())
    remarks.limits = (
        replace(limits, seats=counts) if is_seats else replace(limits, capacities=counts)
    )
    remarks.limit_sources.append(f"the capacities in {line.place}")
    return "the seats of each good" if is_seats else "how many goods each agent may get"


def _count(cell: str) -> int | None:
    number = number_or_none(cell, ".") if len(cell) < 19 else None
    return number.mantissa if number and number.mantissa >= 0 and not number.places else None


def _shares(line: Line, axis: Axis, resolver: Resolver) -> str:
    if "agent" not in axis.owners:
        fault = (
            "has a cell for each good, and shares need one for each agent; is --transpose right?"
        )
        resolver.hear(Evidence("misplaced term", line=line, fault=fault))
        return ""
    marks = DECIMAL_MARKS.get(resolver.options.decimal or "", ".,")
    has_parts = any("%" in cell or fraction_in(cell) for cell in line.filled)

    def share(cell: str) -> Fraction | None:
        numbers = filter(None, (number_or_none(cell, mark) for mark in marks))
        found = {Fraction(n.mantissa, 10 ** (n.places + 2 * (n.unit == "%"))) for n in numbers}
        found = {Fraction(*parts)} if (parts := fraction_in(cell)) else found
        is_fit = len(found) == 1 and 0 < min(found) <= (1 if has_parts else min(found))
        return min(found) if is_fit else None

    fault = "is no clear share; write all of them in one way, as 2, 0.5, 1/2 or 50%"
    agents = axis.owners["agent"]
    resolver.remarks.shares = _collected(
        line, _parsed(line, agents, share, fault, resolver), resolver
    )
    given = {agent for agent, cell in zip(agents, line.cells, strict=True) if not is_blank(cell)}
    for index in {agent: at for at, agent in enumerate(agents) if agent not in given}.values():
        _refuse(line, index, "is blank, and every agent needs a share", resolver)
    return "each agent's share"


def _promises(line: Line, axis: Axis, resolver: Resolver) -> str:
    """Each good's cell names its heir, or each agent's cell names her goods."""
    if "good" in axis.owners:
        heirs = _lookup(axis.agents)
        entries = _parsed(line, axis.owners["good"], heirs, "is not the name of an agent", resolver)
    else:
        one = _lookup(axis.goods)

        def goods(cell: str) -> list[str] | None:
            found = [one(cell)] if one(cell) else [*map(one, cell.replace(";", ",").split(","))]
            return [*filter(None, found)] if all(found) else None

        lists = _parsed(line, axis.owners["agent"], goods, "is not the name of a good", resolver)
        entries = ((index, good, agent) for index, agent, own in lists for good in own)
    resolver.remarks.promised = _collected(line, entries, resolver)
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
