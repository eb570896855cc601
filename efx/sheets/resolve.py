"""The one place that gives a row or a column its role, and that turns evidence into doubts.

The burden of proof lies on dropping: a line is set aside in silence only if the user asked for
it, or a rule shows that it is harmless. Any other side line is a doubt.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from efx.formats.cells.rows import Grid
from efx.formats.remarks import DoubtError, Remarks
from efx.formats.template_corner import TemplateCorner
from efx.sheets import thresholds as th
from efx.sheets.features import Axis, Line
from efx.sheets.messages import ERRORS, NOTES, worded
from efx.sheets.options import Options
from efx.sheets.picks import Picks
from efx.sheets.rules.evidence import Evidence, Says, first_rule
from efx.sheets.rules.terms import ways_to_honour

_TERMS = {"capacity": "capacities", "shares": "the shares", "give": "what is promised"}
_PLAIN_ROLES = {"agent", "good"}
_MOST_ALIKE = 3  # more doubts of one kind are told as one

Doubted = dict[tuple[str, str], list[Line]]  # by the kind of doubt, and its reason


class LineRole(NamedTuple):
    kind: str
    reason: str
    sure: bool = True


UNKNOWN = LineRole("unknown", "the reading stopped before it", sure=False)


class Resolver:
    """What is settled so far. It outlasts a refusal, so that the table can be shown even then."""

    def __init__(self, grid: Grid, options: Options, remarks: Remarks) -> None:
        self.grid, self.options, self.remarks = grid, options, remarks
        self.picks = Picks(options, grid.rows)
        self.form = ""
        self.template: TemplateCorner | None = None  # of a template
        self.roles: dict[Line, LineRole] = {}
        self.ignored: set[Line] = set()
        self.titles: set[Line] = set()
        self.other_rows = UNKNOWN
        self.blanks: tuple[str, ...] = ()
        self.evidence: list[Evidence] = []

    def hear(self, kind: str, /, **facts: Any) -> None:
        self.evidence.append(Evidence(kind, **facts))

    def give(self, lines: Iterable[Line], kind: str, reason: str, sure: bool = True) -> None:
        """A role for those of the lines that have none yet."""
        finding = LineRole(kind, reason, sure)
        for line in lines:
            self.roles.setdefault(line, finding)

    def ignore(self, lines: list[Line]) -> None:
        self.ignored.update(lines)
        self.give(lines, "aside", "--ignore says so")

    def skip_titles(self, lines: list[Line], doubted: list[Line]) -> None:
        self.titles.update(lines)
        self.give(doubted, "aside", "it stands above the header", sure=False)
        self.give(lines, "aside", "it stands above the header")

    def without_ignored(self, lines: list[Line]) -> list[Line]:
        self.picks.labels += (line.label for line in lines)
        if not self.picks.given:
            return lines
        self.ignore([line for line in lines if self.picks.of(line) == "ignore"])
        return [line for line in lines if line not in self.roles]

    def without_sides(self, axis: Axis, wordy: Iterable[int] = ()) -> Axis:
        """Move the lines that are no agents or goods, by their text, to the axis's sides."""
        suspects, selects = self._suspects(axis, wordy), self.picks.selects(axis.lines)
        sides = {}
        for line in axis.lines if self.picks.given else filter(suspects.__contains__, axis.lines):
            if (pick := self.picks.of(line)) == "keep":
                self.give([line], axis.kind, "--keep says so")
            elif pick or selects:
                sides[line] = f"--{pick} says so" if pick else "--keep selects others"
            elif line in suspects and (rule := first_rule(Says.SIDE, line, axis)):
                sides[line] = rule.reason
        return replace(
            axis,
            lines=[line for line in axis.lines if line not in sides],
            sides=sides,
            is_selected=selects,
        )

    def surplus(self, axis: Axis) -> list[int]:
        """The indices of the lines that turn out to be sums, which are set aside."""
        found = []
        for line in self._suspects(axis) - self.roles.keys():
            if rule := first_rule(Says.SURPLUS, line, axis):
                self.give([line], "aside", rule.reason)
                found.append(axis.index[line])
        return found

    def judge_sides(self, axis: Axis) -> dict[str, Line]:
        """Each side line is a term, harmless or a doubt. Return the terms by their options."""
        terms: dict[str, Line] = {}
        doubted: Doubted = defaultdict(list)
        # A limit needs no flag here: it counts with --limits, and is a doubt without it.
        limit, option = ("conflicts", "conflicts") if axis.keys else ("capacities", "capacity")
        for line in sorted(axis.sides, key=lambda line: not self.picks.of(line)):
            pick = self.picks.of(line)
            kind, reason = ("", "") if pick in _TERMS else self._side_doubt(line, axis)
            if pick not in _TERMS:
                pick = option if kind == limit and option not in terms else None
            if pick in terms:
                doubted["misplaced term", f"is a second line for --{pick}; name only one"].append(
                    line
                )
            elif pick:
                terms[pick] = line
                self.give([line], "limit", f"it gives {_TERMS.get(pick, 'the conflicts')}")
            elif kind:
                doubted[kind, reason].append(line)
            else:
                self.give([line], "aside", reason)
        self._doubt(doubted, axis, "aside")
        return terms

    def _side_doubt(self, line: Line, axis: Axis) -> tuple[str, str]:
        """The kind of doubt, if any, about dropping a side line, and the reason."""
        if term := first_rule(Says.TERM, line, axis):
            return term.doubt, term.reason
        if proof := first_rule(Says.HARMLESS, line, axis):
            return "", proof.reason
        if axis.is_selected or self.form != "wide":
            return "" if axis.is_selected else "not honoured", axis.sides[line]
        return "total" if line.role == "total" else "aside", axis.sides[line]

    def judge_kept(self, axis: Axis) -> None:
        """A line that stays, though a rule finds it odd, is a doubt."""
        doubted: Doubted = defaultdict(list)
        for line in sorted(self._suspects(axis) - self.roles.keys(), key=axis.index.__getitem__):
            rule = first_rule(Says.TERM, line, axis) or first_rule(Says.ODD, line, axis)
            if rule and not self.picks.of(line):
                doubted[rule.doubt or "odd", rule.reason].append(line)
        self._doubt(doubted, axis, axis.kind)

    def judge_hidden(self, lines: Iterable[Line]) -> None:
        hidden = {True: self.grid.hidden_rows, False: self.grid.hidden_columns}
        if found := [n for n in lines if n.at in hidden[n.is_row] and not self.picks.of(n)]:
            self.hear("hidden", lines=found)

    def _suspects(self, axis: Axis, wordy: Iterable[int] = ()) -> set[Line]:
        """The lines that the rules are asked about. In a small table, that is all of them."""
        marked = {*wordy}
        if axis.numbers is not None:
            marked |= {
                axis.lines[at].at for at in np.flatnonzero(~axis.numbers.any(axis=1))[: th.SAMPLE]
            }
        inner = axis.lines[th.NEAR_EDGE : -th.NEAR_EDGE]
        worded = [line for line in inner if not _PLAIN_ROLES.issuperset(line.meaning.roles)]
        worded.sort(key=lambda line: not line.role)
        apart = (n for n in inner if n.at in marked or axis.has_question != bool(n.heading))
        return {*axis.near_edge, *worded[: th.SAMPLE], *apart}

    def _doubt(self, doubted: Doubted, axis: Axis, role: str) -> None:
        for (kind, reason), lines in doubted.items():
            self.give(lines, role, reason, sure=False)
            for group in [lines] if len(lines) > _MOST_ALIKE else ([line] for line in lines):
                ways = {} if group[1:] else ways_to_honour(group[0], axis) | {"line": group[0]}
                self.hear(kind, lines=group, reason=reason, what=axis.kind, **ways)

    def stop_if_refused(self) -> None:
        if any(evidence.kind in ERRORS for evidence in self.evidence):
            raise DoubtError

    def conclude(self) -> None:
        """Every line has been seen, so a name that fitted none is misspelt."""
        for option, name, close in self.picks.unused():
            kind = "misspelt" if close else "unused"
            self.hear(kind, option=option, name=name, close=close, places=[name])
        self.stop_if_refused()

    def put_into_words(self) -> None:
        asides: dict[str, list[Line]] = {}
        for line, finding in self.roles.items():
            if finding.kind == "aside" and finding.sure and line not in self.titles:
                asides.setdefault(finding.reason, []).append(line)
        for reason, lines in asides.items():
            self.hear("set aside", lines=lines, reason=reason)
        for evidence in self.evidence:
            doubt = worded(evidence, self.picks)
            if evidence.kind not in NOTES:
                self.remarks.doubts.append(doubt)
            elif self.roles.get(evidence.facts.get("line", Line(True, 0)), UNKNOWN).kind != "aside":
                self.remarks.notes.append(doubt.message)
