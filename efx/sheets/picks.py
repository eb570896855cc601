"""Which rows and columns the options name: by heading, by place, or by a pattern such as `6_*`."""

import difflib
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from fnmatch import fnmatchcase

from efx.errors import InputError
from efx.formats.cells.rows import Row
from efx.formats.language.marks import plain
from efx.formats.names import clean_name, short_name
from efx.formats.remarks import NAMING, as_names
from efx.phrases import quoted
from efx.sheets.features import Line
from efx.sheets.options import Options

_MOST_SUGGESTED = 5000  # labels among which a misspelt one is looked for


class Picks:
    def __init__(self, options: Options, rows: list[Row]) -> None:
        self.labels: list[str] = []  # of all lines, to tell which are unique
        self.given: dict[str, tuple[str, str]] = {}  # each key's option, and its name as typed
        self._used: set[str] = set()
        self._found: dict[Line, list[str]] = {}
        self._counts: Counter[str] = Counter()
        for option in NAMING:
            for name in as_names(getattr(options, option)):
                if (other := self.given.setdefault(_key(name), (option, name))[0]) != option:
                    raise InputError(f"--{other} and --{option} both name {quoted(name)}; give one")
        # A heading such as "Ring*" means itself. What is kept goes before what is ignored.
        self._patterns = [
            key
            for key, (option, name) in reversed(self.given.items())
            if option in ("ignore", "keep") and "*" in key and not _is_a_cell(name, rows)
        ]
        self._for_columns: set[str] = set()

    def of(self, line: Line) -> str | None:
        """The option that names this line."""
        if not self.given:
            return None
        names = [*filter(None, map(_key, (line.label, line.heading, short_name(line.label))))]
        keys = [key for key in (_key(line.place), *names) if key in self.given]
        keys = [key for key in keys if key not in self._patterns]
        keys += self._matching(names, line.is_row)
        self._used.update(keys)
        if keys:
            self._found[line] = keys
        return self.given[keys[0]][0] if keys else None

    def free(self, lines: list[Line]) -> list[Line]:
        """The lines that no option has another use for, or all if that leaves none."""
        return [line for line in lines if self.of(line) in (None, "keep")] or lines

    def of_name(self, name: str) -> str | None:
        """The same for an agent or a good that has no line of its own."""
        return self.of(Line(True, 0, name))

    def left_out(self, names: Iterable[str]) -> set[str]:
        """Those of such names that --ignore drops, or that a pattern of --keep passes over."""
        if not self.given:
            return set()
        picks = {name: self.of_name(name) for name in names}
        selects = self.selects(Line(True, 0, name) for name in picks)
        return {name for name, pick in picks.items() if pick == "ignore" or (selects and not pick)}

    def selects(self, lines: Iterable[Line]) -> bool:
        """Whether a pattern keeps some of these lines, and so leaves out the rest."""
        kept = {key for key in self._patterns if self.given[key][0] == "keep"}
        return bool(kept) and any(self.of(n) and kept & {*self._found[n]} for n in lines)

    def names_of(self, line: Line) -> tuple[str, ...]:
        """The names by which options pick just this line, or else its place."""
        keys = (key for key in self._found.get(line, ()) if key not in self._patterns)
        return tuple(dict.fromkeys(self.given[key][1] for key in keys)) or (line.place,)

    def handle(self, line: Line) -> str:
        """What to call a line in a flag: its label, if that is unique and safe to type."""
        if not self._counts:
            self._counts.update(map(_key, map(short_name, self.labels)))
        is_typable = re.fullmatch(r'(?i)(?!-|row |column )[^"$`\\!*=“”„]{1,51}', line.label)
        is_unique = self._counts[_key(short_name(line.label))] <= 1
        is_free = _key(line.label) not in self.given or line in self._found
        is_fit = is_typable and line.label.isprintable() and is_unique and is_free
        return line.label if is_fit else line.place

    def unused(self) -> Iterator[tuple[str, str, str]]:
        """Each option and name that fitted nothing, with the label that is most like it."""
        for key, (option, name) in self.given.items():
            if key not in self._used:
                known = {_key(label): label for label in self.labels[:_MOST_SUGGESTED]}
                close = difflib.get_close_matches(key[:200], known, n=1)
                yield option, name, known[close[0]] if close and close[0] != key else ""

    def _matching(self, names: list[str], is_row: bool) -> list[str]:
        """Columns are asked about first, and a pattern that fits one leaves the rows alone."""
        keys = [
            key
            for key in self._patterns
            if not (is_row and key in self._for_columns)
            and any(fnmatchcase(name, key.replace("[", "[[]")) for name in names)
        ]
        self._for_columns.update(() if is_row else keys)
        return keys


def _key(name: str) -> str:
    return plain(clean_name(name))


def _is_a_cell(name: str, rows: list[Row]) -> bool:
    key = _key(name)
    cells = (cell for row in rows if "*" in row.text for cell in row.cells if "*" in cell)
    return key != "*" and any(key in (_key(cell), _key(short_name(cell))) for cell in cells)
