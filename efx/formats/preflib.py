"""PrefLib's rankings (.soc, .soi, .toc, .toi) and categories (.cat)."""

import re

import numpy as np

from efx.errors import InputError
from efx.formats.cells.text import lines
from efx.formats.names import distinct_names, numbered
from efx.formats.remarks import Remarks
from efx.formats.scoring import SCORING_RULES
from efx.formats.sizes import check_size
from efx.model import Instance, Limits
from efx.phrases import counted, quoted

DATA_TYPES = ("soc", "soi", "toc", "toi", "cat")

_MOST_CONFLICTS = 1_000_000
_NUMBER = "[0-9]{1,18}+"
_LEVEL = rf"(?:{_NUMBER}|\{{(?:{_NUMBER}(?:,{_NUMBER})*+)?\}})"
_PREFERENCE = re.compile(rf"({_NUMBER}):((?:{_LEVEL}(?:,{_LEVEL})*+)?),?")
_OLD_START = re.compile(r"\s*\d+ *\n[01], *[^\d\s].*\n[12],")


def looks_like_preflib(text: str) -> bool:
    head = text[: 1 << 16]
    return bool(re.search(r"(?m)^# NUMBER ALTERNATIVES:", head) or _OLD_START.match(head))


def read_preflib(text: str, suffix: str, scoring: str | None, remarks: Remarks) -> Instance:
    is_old = re.match(r"\s*\d+ *\n *\d+ *,", text) is not None
    facts, preferences = _split_old(text) if is_old else _split(text)
    data_type = _data_type(facts, suffix if suffix in DATA_TYPES or not is_old else "toi")
    first = 0 if "ALTERNATIVE NAME 0" in facts else 1
    agents, goods = _names(facts, sum(count for _, count, _ in preferences), first)
    categories = _count(facts, "NUMBER CATEGORIES") if data_type == "cat" else None
    scoring = scoring or ("borda" if categories is None else "levels")
    rule = SCORING_RULES[scoring]
    values = np.zeros((len(agents), len(goods)), dtype=np.int64)
    missing = np.ones(values.shape, dtype=bool)
    voter = 0
    for line, count, order in preferences:
        ranked, sizes = _levels(order, line, first, len(goods))
        _check_levels(sizes, line, data_type, categories, len(goods))
        # What a ranking leaves out is its lowest level. Categories bring their own.
        rest = [len(goods) - len(ranked)] * (len(ranked) < len(goods) and categories in (None, 1))
        scores = rule.scores([*sizes, *rest], len(goods))[: len(sizes)]
        values[voter : voter + count, ranked] = np.repeat(scores, sizes)
        missing[voter : voter + count, ranked] = False
        voter += count
    remarks.notes.append(f"Scored by the {scoring} rule: {rule.meaning}.")
    if unranked := int(missing.sum()):
        remarks.notes.append(f"{counted(unranked, 'missing preference')} counted as 0.")
        if categories not in (None, 0, 1):
            _take_conflicts(missing, agents, goods, remarks)
    remarks.unit, remarks.ranked = "score", categories is None
    return Instance.from_scaled(agents, goods, values)


def _data_type(facts: dict[str, str], suffix: str) -> str:
    data_type = facts.get("DATA TYPE", suffix).lower()
    if data_type not in DATA_TYPES:
        raise InputError(f"the data type {quoted(data_type)} is none of {', '.join(DATA_TYPES)}")
    return data_type


def _names(facts: dict[str, str], voters: int, first: int) -> tuple[list[str], list[str]]:
    goods = _count(facts, "NUMBER ALTERNATIVES")
    check_size(voters, goods)
    if "NUMBER VOTERS" in facts and _count(facts, "NUMBER VOTERS") != voters:
        raise InputError(
            f"the header announces {facts['NUMBER VOTERS']} voters, but the lines hold "
            f"{voters:,}; is the file cut short?"
        )
    keys = [f"ALTERNATIVE NAME {number}" for number in range(first, first + goods)]
    names = (facts.get(key) or n for key, n in zip(keys, numbered("good", goods), strict=True))
    return numbered("agent", voters), distinct_names(names, "good", keys.__getitem__)


def _check_levels(
    sizes: list[int], line: int, data_type: str, categories: int | None, goods: int
) -> None:
    if categories is not None and len(sizes) != categories:
        raise InputError(
            f"line {line} has {counted(len(sizes), 'group')}, but the header announces "
            f"{categories:,}; write {{}} for an empty category"
        )
    if data_type in ("soc", "toc") and sum(sizes) < goods:
        raise InputError(
            f"line {line} ranks {sum(sizes):,} of {counted(goods, 'alternative')}, but a "
            f".{data_type} file ranks them all; complete it, or make it .{data_type[:2]}i"
        )


def _take_conflicts(
    missing: np.ndarray, agents: list[str], goods: list[str], remarks: Remarks
) -> None:
    if missing.sum() > _MOST_CONFLICTS:
        remarks.warn(f"Not honoured: over {_MOST_CONFLICTS:,} pairs are in no category.")
        return
    pairs = np.argwhere(missing).tolist()
    remarks.limits = Limits(forbidden=[(agents[agent], goods[good]) for agent, good in pairs])
    remarks.limit_sources.append("the conflicts, which are the pairs in no category")


def _split(text: str) -> tuple[dict[str, str], list[tuple[int, int, str]]]:
    """The header's facts, and for each preference its line, its voters and its order."""
    facts, preferences = {}, []
    for number, line in enumerate(map(str.strip, lines(text)), 1):
        if line.startswith("#"):
            key, _, fact = line[1:].partition(":")
            facts[" ".join(key.upper().split())] = fact.strip()
        elif line:
            preferences.append(_preference(number, line))
    return facts, preferences


def _split_old(text: str) -> tuple[dict[str, str], list[tuple[int, int, str]]]:
    """PrefLib's earlier layout: the count, the alternatives, three totals and the preferences."""
    (_, count), *rest = ((n, line.strip()) for n, line in enumerate(lines(text), 1) if line.strip())
    facts = {"NUMBER ALTERNATIVES": count}
    goods = _count(facts, "NUMBER ALTERNATIVES")
    if len(rest) <= goods or not re.fullmatch(r"\d+, *\d+, *\d+", rest[goods][1]):
        raise InputError(
            f"the first line announces {counted(goods, 'alternative')}, so a line for each and "
            "then a line of three totals must follow"
        )
    for _, line in rest[:goods]:
        number, _, name = line.partition(",")
        facts[f"ALTERNATIVE NAME {number.strip()}"] = name.strip()
    facts["NUMBER VOTERS"] = rest[goods][1].split(",")[1].strip()
    return facts, [_preference(n, line.replace(",", ":", 1)) for n, line in rest[goods + 1 :]]


def _preference(number: int, line: str) -> tuple[int, int, str]:
    match = _PREFERENCE.fullmatch("".join(line.split()))
    if not match or re.search(r"\d\s+\d", line):
        raise InputError(
            f"line {number}: {quoted(line)} is not a preference; write the number of "
            "voters and their order, as in 2: 3,{1,4},2"
        )
    return number, int(match[1]), match[2]


def _count(facts: dict[str, str], key: str) -> int:
    if not re.fullmatch(_NUMBER, facts.get(key, "")):
        raise InputError(f'the header needs a line "# {key}: " with a count within the limits')
    return int(facts[key])


def _levels(order: str, line: int, first: int, goods: int) -> tuple[np.ndarray, list[int]]:
    """The columns of the ranked goods, best first, and how many stand on each level."""
    ranked = np.array(re.findall("[0-9]+", order), dtype=np.int64) - first
    sizes = [
        0 if level == "{}" else level.count(",") + 1
        for level in re.findall(r"\{[^}]*\}|[0-9]+", order)
    ]
    if len(outside := ranked[(ranked < 0) | (ranked >= goods)]):
        raise InputError(
            f"line {line}: there is no alternative {outside[0] + first}; "
            f"they run from {first} to {first + goods - 1}"
        )
    if len(repeated := np.flatnonzero(np.bincount(ranked) > 1)):
        raise InputError(f"line {line}: alternative {repeated[0] + first} is repeated; keep one")
    return ranked, sizes
