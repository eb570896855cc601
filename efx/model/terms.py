"""All that people state beside their values, as one frozen value."""

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from dataclasses import dataclass, field, fields
from fractions import Fraction
from numbers import Integral
from typing import Any

from efx.errors import InputError
from efx.exact import Number, to_fraction
from efx.phrases import quoted

OTHERS = "*"
"""In a table of counts, the key for every name that is not listed."""

Counts = int | Mapping[Any, int]
Groups = Collection[Collection[Hashable]]


@dataclass(frozen=True, kw_only=True, repr=False)
class Terms:
    """The terms of a division, in the names of the valuations. It is false if it has none.

    A count is one number for all, or a mapping from names, in which "*" stands for the others.
    `a + b` holds the terms of both, and refuses where they disagree.

    Attributes:
        shares: Agent → her share, on any scale: 2, "1/4" or "25%". Every agent needs one.
        give: Good → the agent to whom it is promised, or a list of them.
        forbid: Agent → the goods that she may not get.
        copies: Good → how many identical ones there are. An agent may get several.
        together: Groups of goods that stay together. Each group counts as one good.
        seats: How many agents may hold a good, one seat each.
        fill: Every seat must be taken: True for all goods, or a list of goods.
        min_group: A good has at least so many holders, or none.
        min_goods: The fewest goods that an agent must hold.
        max_goods: The most goods that an agent may hold.
        clashes: Groups of goods, of each of which an agent may hold only one.
        caps: Pairs (goods, most): at most so many seats of these goods are taken in all.
        chores: The numbers are costs, and everything must be taken.
        cash: Money to split beside the goods: an amount, or the name of a good that is money.
        rent: The goods are rooms, one each, at prices that add up to this and end all envy.
        even_payments: End all envy with the payments that leave everyone most evenly well off.

    Raises:
        InputError: A term has the wrong form.

    Examples:
        >>> Terms(shares={"Ann": 2, "Bo": 1}) + Terms(give={"ring": "Bo"})
        Terms(shares={'Ann': Fraction(2, 1), 'Bo': Fraction(1, 1)}, give={'ring': ['Bo']})
    """

    shares: Mapping[Any, Any] = field(default_factory=dict, hash=False)
    give: Mapping[Any, Any] = field(default_factory=dict, hash=False)
    forbid: Mapping[Any, Collection[Hashable]] = field(default_factory=dict, hash=False)
    copies: Counts = field(default_factory=dict, hash=False)
    together: Groups = ()
    seats: Counts = field(default_factory=dict, hash=False)
    fill: bool | Collection[Hashable] = False
    min_group: Counts = field(default_factory=dict, hash=False)
    min_goods: Counts = field(default_factory=dict, hash=False)
    max_goods: Counts = field(default_factory=dict, hash=False)
    clashes: Groups = ()
    caps: Collection[Any] = ()
    chores: bool = False
    cash: Number | None = None
    rent: Number | None = None
    even_payments: bool = False

    def __post_init__(self) -> None:
        for name, read in _READERS.items():
            try:
                object.__setattr__(self, name, read(getattr(self, name)))
            except InputError as error:
                raise InputError(f"{name}: {error}") from None
        if self.cash is not None and self.rent is not None:
            raise InputError("give cash or rent, not both")

    def __bool__(self) -> bool:
        return bool(stated(self))

    def __add__(self, other: "Terms") -> "Terms":
        if not isinstance(other, Terms):
            return NotImplemented
        ours, theirs = stated(self), stated(other)
        shared = ours.keys() & theirs.keys()
        return Terms(**ours | theirs | {k: _both(k, ours[k], theirs[k]) for k in sorted(shared)})

    def __repr__(self) -> str:
        return f"Terms({', '.join(f'{name}={term!r}' for name, term in stated(self).items())})"


def stated(terms: Terms) -> dict[str, Any]:
    """Return the terms that are not left out, by their names."""
    pairs = ((each.name, getattr(terms, each.name)) for each in fields(terms))
    return {name: term for name, term in pairs if term is not False and term not in (None, {}, ())}


def _both(name: str, ours: Any, theirs: Any) -> Any:
    if ours == theirs:
        return ours
    if name == "fill" and True in (ours, theirs):
        return True
    if isinstance(ours, tuple):
        return (*ours, *theirs)
    if not (isinstance(ours, dict) or isinstance(theirs, dict)):
        raise InputError(f"{name} is stated twice, as {ours} and as {theirs}; keep one")
    ours, theirs = (each if isinstance(each, dict) else {OTHERS: each} for each in (ours, theirs))
    merged = ours | theirs
    for key in ours:
        if name == "forbid":
            merged[key] = (*ours[key], *theirs.get(key, ()))
        elif merged[key] != ours[key]:
            raise InputError(f"{name}: {quoted(key)} is stated twice, in different ways; keep one")
    return merged


def _by_name(read: Callable[[Any], Any]) -> Callable[[Any], dict[Hashable, Any]]:
    def read_all(table: Any) -> dict[Hashable, Any]:
        if not isinstance(table, Mapping):
            raise InputError(f"give a table by names, not {quoted(table)}")
        found = {}
        for name, entry in table.items():
            try:
                found[name] = read(entry)
            except InputError as error:
                raise InputError(f"{quoted(name)}: {error}") from None
        return found

    return read_all


def _share(share: Any) -> Fraction:
    is_percent = isinstance(share, str) and share.endswith("%")
    exact = to_fraction(share[:-1]) / 100 if is_percent else to_fraction(share)
    if exact <= 0 or isinstance(share, bool):
        raise InputError(f"a share must be a number above 0, not {share}")
    return exact


def _count(count: Any) -> int:
    if isinstance(count, bool) or not isinstance(count, Integral) or not 0 <= int(count) < 2**31:
        raise InputError(f"give a whole number from 0 to two billion, not {quoted(count)}")
    return int(count)


def _counts(counts: Any) -> Counts:
    return _by_name(_count)(counts) if isinstance(counts, Mapping) else _count(counts)


def _items(items: Any) -> tuple[Any, ...]:
    if isinstance(items, str | bytes | Mapping) or not isinstance(items, Iterable):
        raise InputError(f"give a list, not {quoted(items)}")
    return tuple(items)


def _names(names: Any) -> tuple[Hashable, ...]:
    listed = _items(names)
    try:
        return tuple(dict.fromkeys(listed))
    except TypeError:
        raise InputError(f"give a list of names, not {quoted(names)}") from None


def _holders(holders: Any) -> list[Hashable]:
    """A name may be a tuple, so only a list is several. One who is there twice gets two copies."""
    listed = list(holders) if isinstance(holders, list) else [holders]
    _names(listed)
    return listed


def _groups(groups: Any) -> tuple[tuple[Hashable, ...], ...]:
    read = tuple(map(_names, _items(groups)))
    if any(len(group) < 2 for group in read):
        raise InputError("each group needs at least two different goods")
    return read


def _cap(cap: Any) -> tuple[tuple[Hashable, ...], int]:
    if isinstance(cap, Mapping) and cap.keys() == {"goods", "most"}:
        cap = cap["goods"], cap["most"]
    if not isinstance(cap, tuple | list) or len(cap) != 2:
        raise InputError('each cap needs "goods", a list, and "most", a number')
    return _names(cap[0]), _count(cap[1])


def _flag(flag: Any) -> bool:
    if not isinstance(flag, bool):
        raise InputError(f"give true or false, not {quoted(flag)}")
    return flag


def money(amount: Any) -> Fraction:
    exact = to_fraction(amount)
    if exact < 0 or (exact * 100).denominator > 1 or isinstance(amount, bool):
        raise InputError(f"give an amount of at least 0 in whole cents, not {amount}")
    return exact


_READERS: dict[str, Callable[[Any], Any]] = {
    "shares": _by_name(_share),
    "give": _by_name(_holders),
    "forbid": _by_name(_names),
    "fill": lambda fill: fill if isinstance(fill, bool) else _names(fill),
    "caps": lambda caps: tuple(map(_cap, _items(caps))),
    "cash": lambda cash: cash if isinstance(cash, str | None) else money(cash),
    "rent": lambda rent: None if rent is None else money(rent),
    **dict.fromkeys(("together", "clashes"), _groups),
    **dict.fromkeys(("chores", "even_payments"), _flag),
    **dict.fromkeys(("copies", "seats", "min_group", "min_goods", "max_goods"), _counts),
}
