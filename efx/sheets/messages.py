"""The wording of every note, warning and error about a table.

The advice at the end of a message is made from its answers. So the command and the browser page
offer the same cures, and a cell's text is quoted for the shell in one place.
"""

import string
from collections.abc import Mapping
from typing import Any

from efx.formats.cells.numbers import as_typed
from efx.formats.cells.rows import column_letters
from efx.formats.remarks import Answer, Doubt
from efx.phrases import listed, quoted
from efx.sheets.features import Line
from efx.sheets.options import NEGATIVE, NEVER, as_command
from efx.sheets.picks import Picks
from efx.sheets.rules.evidence import Evidence

_MOST_LISTED = 30


class AnswerWording:
    """An answer: a button's label, its condition, and options. "$line" stands for a fact.

    It is offered only if the evidence has the facts that it uses or `needs`.
    """

    def __init__(self, label: str, when: str, needs: str = "", **options: Any) -> None:
        self.label, self.when, self.needs, self.options = label, when, needs, options


class Wording:
    def __init__(self, text: str, question: str = "", *ways: AnswerWording) -> None:
        self.text, self.question, self.ways = text, question, ways


_IS_HEADER = "Does the first row hold headings?"
_IS_LIST = "Does each row list a person's choices, best first?"
_IS_ONE, _ARE_RANKS = "Is {lines} one of the {people}?", "Are the numbers ranks?"
_HEADER = AnswerWording("Headings", "if it is a header", header=True)
_NAMES = AnswerWording("The first column holds names", "if it holds names", names=True)
_CHOICES = AnswerWording(
    "Yes", "if each row lists an agent's goods from the best down", form="choices"
)
_LONG = AnswerWording("Yes", "if each row gives one value", form="long")
_WIDE = AnswerWording("No", "if not", form="wide")
_RANKS = AnswerWording("They are ranks: 1 is best", "if 1 is best", scoring="borda")
_VALUES = AnswerWording("They are values: more is better", "if more is better", scoring="values")
_IGNORE = AnswerWording("Set it aside", "if it does not count", ignore="$lines")
_KEEP = AnswerWording("Keep it", "if it is {one}", needs="may_keep", keep="$lines")
_CAPACITY = AnswerWording("It gives capacities", "if it gives capacities", capacity="$capacity")
_SHARES = AnswerWording("It gives the shares", "if it gives each agent's share", shares="$shares")
_GIVE = AnswerWording("It says what is promised", "if it says who is to get what", give="$give")
_PROMISE = AnswerWording("", "to promise a good", "may_promise", give="GOOD=AGENT")
_SETTLE = (_IGNORE, _KEEP, _SHARES, _CAPACITY, _PROMISE)
_EACH = (
    AnswerWording("Set aside {ignore}", "to set {ignore} aside", ignore="$ignore"),
    AnswerWording("Set aside {rival}", "to set {rival} aside", ignore="$rival"),
)
_CURES = (
    *_EACH,
    AnswerWording("Keep only {pattern}", "if the goods are {pattern}", keep="$pattern"),
)
_CAN_GO = "Can {lines} be set aside?"
_IS_LONG = ("Does each row give one person, one good and one value?", _LONG, _WIDE)
_CURES_OF_TERMS = {
    "capacities": "",
    "minimums": " --min-goods N sets one for all agents, --terms FILE one per agent or good.",
    "quantities": " Each good goes whole to one agent, unless --terms FILE gives its copies.",
    "conflicts": ' Write "conflict" in place of each value.',
    "currencies": " If an agent uses several, convert her values to one.",
}

NOTES = {
    "titles": "Skipped {count} above the table, from {title!r}.",
    "headers": "Rows {rows} were read as one header.",
    "header of numbers": "Row {row} was read as a header; if not, add --no-header.",
    "no header": "Row {row} was read as values. If it is a header, add --header.",
    "names of numbers": "Read {line} as names; if not, add --no-names.",
    "no names": "Read {line} as values. If it holds names, add --names.",
    "carried down": "A row with no {what} belongs to the {what} above it.",
    "set aside": "Set aside {lines}: {reason}.",
    "term": "Read {line} as {meaning}.",
    "words": "By --words, {pairs}.",
    "mark": "The mark {mark!r} counts as 1.",
    "missing": "{count} counted as 0.",
    "scored": "Scored by the {scoring} rule: {meaning}.",
}
WARNINGS = {
    "header": Wording(
        "Row {row} was read as values.",
        _IS_HEADER,
        _HEADER,
        AnswerWording("Values", "if not", header=False),
    ),
    "person in header": Wording(
        "Row {row} was read as a header, but it looks like the values of {name!r}."
    ),
    "short header": Wording(
        "Row {row} is one cell shorter than the rest, and was read as a header with no cell above "
        "the names. If that is wrong, look for an unquoted comma in a number."
    ),
    "numbers above": Wording(
        "Row {row} was taken for the top of the table, so the numbers in {lines} were skipped. If "
        "they are values, put a header above them that names every column.",
        _CAN_GO,
        _IGNORE,
    ),
    "names": Wording(
        "Read {line} as values.",
        "Does the first column hold names or values?",
        _NAMES,
        AnswerWording("It holds values", "if not", names=False),
    ),
    "names among numbers": Wording("The names are from {line}, which is mostly numbers."),
    "rival names": Wording(
        "The names were taken from {line}.",
        "Which column holds the names?",
        AnswerWording("{line}", "if that is right", ignore="$rival"),
        AnswerWording("{rival}", "if they are in {rival}", ignore="$line"),
    ),
    "joined names": Wording(
        "Some names in {line} are repeated, so {lines} were joined into one name. If a row is "
        "there twice, delete one."
    ),
    "lookalike": Wording(
        "{usual!r} and {name!r} were read as two {what}s. If they are one, spell them alike "
        "in {cells}.",
        "Are {usual!r} and {name!r} different?",
        AnswerWording("Yes", "if not", keep="$name"),
    ),
    "sum among names": Wording(
        "The {what}s include {names!r}.",
        "Is {names!r} a sum?",
        AnswerWording("Set it aside", "if that is a sum", ignore="$names"),
        AnswerWording("Keep it", "if not", keep="$names"),
    ),
    "direction": Wording(
        "The rows were read as agents, but {reasons}.",
        "Is each row a person or a good?",
        AnswerWording("Each row is a good", "if they are goods", transpose=True),
        AnswerWording("Each row is a person", "if not", no_transpose=True),
    ),
    "transposed": Wording(
        "The rows were read as goods, but {reasons}. If they are agents, leave out --transpose.",
        "Is each row a person or a good?",
        AnswerWording("Each row is a person", "", no_transpose=True),
    ),
    "sides": Wording(
        "The agents were taken from {line}, but {rival} looks more like people.",
        "Which column holds the people?",
        AnswerWording("{rival}", "if they are there", transpose=True),
        AnswerWording("{line}", "if not", no_transpose=True),
    ),
    "long": Wording(
        "Each row was read as an agent, a good and a value, as the names in {lines} repeat.",
        *_IS_LONG,
    ),
    "not long": Wording(
        "Each row was read as an agent, but {lines} look like pairs of an agent and a good.",
        *_IS_LONG,
    ),
    "choices": Wording("Read {lines} as choices, best first.", _IS_LIST, _CHOICES, _WIDE),
    "not choices": Wording("Read {lines} as goods.", _IS_LIST, _CHOICES, _WIDE),
    "answers as goods": Wording(
        "The goods {names!r} look like answers. If the headings name the goods, leave out --form.",
        _IS_LIST,
        AnswerWording("No", "", form="wide"),
    ),
    "stray choices": Wording(
        "Read {lines} as choices, though no other column names the same goods.",
        "Does {lines} hold choices?",
        _IGNORE,
        _KEEP,
    ),
    "goods as labels": Wording(
        "The choices {names!r} also stand where names or headings were expected.",
        "Does the table lack names or headings?",
        AnswerWording("It has no names", "if it has no names", "in_names", names=False),
        AnswerWording("It has no headings", "if it has no header", "in_header", header=False),
    ),
    "chosen twice": Wording("A good is chosen twice in {lines}. Its better place counts."),
    "packed": Wording(
        "The goods in each cell were read as {how}.",
        "Does the order within a cell matter?",
        AnswerWording("Yes, the best is first", "if they are ranked", scoring="borda"),
        AnswerWording("No", "if they are ticked boxes", scoring="approval"),
    ),
    "several questions": Wording(
        "Several questions ask about the same things, and each column was read as one of its own. "
        'Choose one question with a pattern, as in --keep "How much*".'
    ),
    "aside": Wording("Set aside {lines}, as {reason}{such}.", _IS_ONE, *_SETTLE),
    "odd": Wording("The {what}s include {labels}, but {reason}.", _IS_ONE, *_SETTLE),
    "no values": Wording("There are no values in {lines}.", _IS_ONE, _IGNORE, _KEEP),
    "hidden": Wording(
        "Read {lines} like the rest, though hidden in the workbook.",
        "Do the hidden cells count?",
        _IGNORE,
        AnswerWording("Keep it", "if it does", keep="$lines"),
    ),
    "not honoured": Wording(
        "Not honoured: {lines}{such}.",
        _CAN_GO,
        *_SETTLE,
        AnswerWording("It holds the values", "if it holds the values", ignore="$value"),
    ),
    "shares": Wording(
        "Everyone has an equal share, but {lines} may say otherwise.",
        "Does {lines} give each person's share?",
        AnswerWording(_SHARES.label, "if it gives the shares", shares="$line"),
        _IGNORE,
        _KEEP,
    ),
    "promises": Wording(
        "Not honoured: {lines}, which names agents or goods{such}.",
        "Does {lines} say who is to get what?",
        _GIVE,
        _PROMISE,
        _IGNORE,
        _KEEP,
    ),
    "chores": Wording(
        "Everything was read as a good that people want, but {text!r} {hint}.",
        "Are these chores, which nobody wants?",
        AnswerWording(
            "They are chores: more is worse", "if these are chores or costs", chores=True
        ),
        AnswerWording("They are wanted", "if not", no_chores=True),
    ),
    "ranks": Wording(
        "The numbers look like ranks{but}, and were read as values, so that 1 is the worst.",
        _ARE_RANKS,
        _RANKS,
        _VALUES,
    ),
    "loose ranks": Wording(
        "The numbers were read as ranks, with 1 for the best, but they do not run 1, 2, 3.",
        _ARE_RANKS,
        _VALUES,
        _RANKS,
    ),
    "high rank": Wording(
        "Among {count}, {shown} is too high for a rank. It was put last; if it is a slip, mend it.",
        "Is {shown} meant?",
        AnswerWording("Yes, it comes last", "if not", words="$same"),
    ),
    "rank 0": Wording(
        "A rank of 0 was read as no rank.",
        "What does a rank of 0 mean?",
        AnswerWording("The best", "if 0 is the best", words={"0": "0.5"}, scoring="$scoring"),
        AnswerWording("Not wanted", "if not", words={"0": "0"}, scoring="$scoring"),
    ),
} | {
    term: Wording(f"Not honoured: the {term} in {{lines}}{{such}}.{cure}", _CAN_GO, *_SETTLE)
    for term, cure in _CURES_OF_TERMS.items()
}
ERRORS = {
    "text in header": Wording(
        "{at[0]}: {cells[0].text!r} is text in a row of numbers; write a number there.",
        _IS_HEADER,
        _HEADER,
    ),
    "ragged": Wording(
        "{fault}.",
        "",
        AnswerWording("Each row lists choices", _CHOICES.when, "words_only", form="choices"),
        *_EACH,
    ),
    "no name": Wording("{at[0]}: the {what} has no name; give it one.", "", *_EACH),
    "repeated": Wording(
        "{at[0]}: the {what} {name!r} is repeated from {at[1]}; give each {what} a different name.",
        "Which should be set aside?",
        *_EACH,
    ),
    "repeated pair": Wording(
        "{at[0]}: {agent!r} already values {good!r} in {ignore}; keep one of the two rows.",
        "Which should be set aside?",
        *_EACH,
    ),
    "unused": Wording(
        '--{option} {name!r} fits no row or column; give a heading, or a place such as "column C"'
    ),
    "misspelt": Wording("--{option} {name!r} fits no row or column; is it {close!r}?"),
    "total": Wording(
        "{lines} is named like a summary, but is not the sum of the values.", _IS_ONE, *_SETTLE
    ),
    "bad term": Wording("{at[0]}: {cells[0].text!r} {fault}; mend it.", "", *_EACH),
    "misplaced term": Wording("{lines} {reason}"),
    "word": Wording(
        "{fault}.{others}",
        "What is each of these words worth?",
        AnswerWording("Its number, and more is better", "if more is better", words="$steps"),
        AnswerWording("", "to give words a value, with a number in place of N", words="$example"),
        AnswerWording(
            "Each row lists a person's choices, best first",
            _CHOICES.when,
            "words_only",
            form="choices",
        ),
        AnswerWording(_NAMES.label, "if the first column holds names", "unnamed", names=True),
        *_CURES,
    ),
    "negative": Wording(
        "{fault}.{others}",
        "What does a negative number mean?",
        AnswerWording(
            "They are costs of chores", "if these are the costs of chores", "all", chores=True
        ),
        AnswerWording("It counts as 0", "to count it as 0", "some", words={NEGATIVE: "0"}),
        AnswerWording(
            "That person may not get that good",
            "if it is a conflict",
            "some",
            words={NEGATIVE: NEVER},
        ),
        *_CURES,
    ),
    "number": Wording("{fault}.{others}", "", *_EACH),
    "decimal": Wording(
        "{fault}",
        "Which number is {cells[0].text!r}?",
        AnswerWording("{point}", "", decimal="point"),
        AnswerWording("{comma}", "", decimal="comma"),
    ),
    "far rank": Wording("{shown} cannot be a rank among {count}; mend it, or leave out --scoring"),
}


def worded(evidence: Evidence, picks: Picks) -> Doubt:
    kind, facts = evidence.kind, _with_phrases(evidence.facts)
    wording = ERRORS.get(kind) or WARNINGS.get(kind) or Wording(NOTES[kind])
    answers = []
    advice: list[str] = []
    for way in wording.ways:
        if (options := _options(way, facts, picks)) is None:
            continue
        if way.label:
            answers.append(Answer(_say(way.label, facts), options))
        if way.when:
            advice.append(
                f"{_say(way.when, facts)}, {'' if advice else 'add '}{as_command(options)}"
            )
    cures = "; ".join(advice)
    lines = facts.get("lines") or [facts[key] for key in ("line",) if key in facts]
    return Doubt(
        _say(wording.text, facts) + (f" {cures[0].upper()}{cures[1:]}." if cures else ""),
        _say(wording.question, facts),
        tuple(answers),
        tuple(facts.get("words", ())),
        kind,
        tuple(map(str, facts.get("cells", ()))),
        tuple(facts.get("places") or (line.place for line in lines)),
        kind in ERRORS,
    )


def _with_phrases(facts: dict[str, Any]) -> dict[str, Any]:
    what, lines, cells = facts.get("what"), facts.get("lines", ()), facts.get("cells", ())
    shown = [f"{quoted(as_typed(cell.text))} in {cell}" for cell in cells]
    return {
        "at": [f"row {cell.row}, column {column_letters(cell.column)}" for cell in cells[:2]],
        "one": {"agent": "an agent", "good": "a good"}.get(what or "", "a choice"),
        "people": "people" if what == "agent" else "goods",
        "may_keep": what != "entry",
        "labels": [f"{quoted(n.label) if n.label else 'one'} from {n.place}" for n in lines],
        "shown": shown,
        "such": f", such as {shown[0]}" if shown else "",
        "but": f", but for {listed(shown)}" if shown else "",
        "others": f" The same goes for {listed(shown[1:], _MOST_LISTED)}." if shown[1:] else "",
    } | facts


def _options(way: AnswerWording, facts: Mapping[str, Any], picks: Picks) -> dict[str, Any] | None:
    options = dict(way.options)
    for option, value in way.options.items():
        if isinstance(value, str) and value.startswith("$"):
            if not (fact := facts.get(value[1:])):
                return None
            each = fact if isinstance(fact, list) else [fact]
            names = tuple(picks.handle(one) if isinstance(one, Line) else one for one in each)
            options[option] = names if option in ("ignore", "keep", "capacity") else names[0]
    return options if not way.needs or facts.get(way.needs) else None


class _Formatter(string.Formatter):
    """A list is spelled out, a line gets its place, and `!r` marks off a user's text."""

    def convert_field(self, value: Any, conversion: str | None) -> str:
        if isinstance(value, list):
            return listed([self.convert_field(one, conversion) for one in value], _MOST_LISTED)
        if isinstance(value, Line):
            return f"{value.place} ({quoted(value.label)})" if value.label else value.place
        return quoted(as_typed(value)) if conversion else str(value)


def _say(text: str, facts: Mapping[str, Any]) -> str:
    return _Formatter().vformat(text, (), facts)


def direction_of(form: str, agents_down: bool, is_open: bool = False, wants: bool = False) -> str:
    """Where the agents stand in a plain table or in lists of choices."""
    own = "row" if agents_down else "column"
    if form == "choices":
        lists = "the goods that she wants" if wants else "her choices from the best down"
        return f"Each {own} is an agent, and lists {lists}."
    first, second = ("an agent", "a good")[:: 1 if agents_down else -1]
    hint = " Nothing in the table says so; if the rows are goods, add --transpose."
    return f"Each row is {first} and each column {second}.{hint * is_open}"


def direction_of_long(agent: list[int], good: int, value: int, is_open: bool) -> str:
    agents, goods, values = (
        " and ".join(map(column_letters, agent)),
        *map(column_letters, (good, value)),
    )
    hint = f" If the agents are in {goods}, add --transpose." * is_open
    return f"Each row gives an agent ({agents}), a good ({goods}) and a value ({values}).{hint}"
