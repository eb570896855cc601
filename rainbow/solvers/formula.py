"""Boolean constraints, stated apart from any solver."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations, product
from typing import Literal

Clause = tuple[int, ...]
Status = Literal["found", "none", "unknown"]


@dataclass
class Formula:
    """Clauses and exactly-one groups over named variables. Literals are as in DIMACS.

    >>> formula = Formula()
    >>> formula.exactly_one.append((formula.variable("heads"), formula.variable("tails")))
    >>> print(formula.dimacs(), end="")
    p cnf 2 2
    1 2 0
    -1 -2 0
    """

    variables: dict[Hashable, int] = field(default_factory=dict)
    clauses: list[Clause] = field(default_factory=list)
    exactly_one: list[Clause] = field(default_factory=list)

    def variable(self, *name: Hashable) -> int:
        """The variable called `name`, made on first use."""
        return self.variables.setdefault(name, len(self.variables) + 1)

    def add(self, *literals: int) -> None:
        """Require one of `literals`."""
        self.clauses.append(tuple(dict.fromkeys(literals)))

    def copy(self) -> "Formula":
        return Formula(dict(self.variables), list(self.clauses), list(self.exactly_one))

    def count(self, name: Hashable, literals: Sequence[int], most: int) -> list[int]:
        """Variables that say "at least 1", ..., "at least `most`" of `literals` are true."""
        # Most of a short search's clauses are these. None repeats a literal, so they skip `add`.
        require = self.clauses.append
        before: list[int] = []
        for seen, literal in enumerate(literals, 1):
            after = [self.variable(name, seen, number) for number in range(min(seen, most))]
            for number, reached in enumerate(after):
                already = before[number : number + 1]
                if already:
                    require((-already[0], reached))
                if number:
                    one_short = before[number - 1]
                    require((-literal, -one_short, reached))
                    require((-reached, *already, literal))
                    require((-reached, *already, one_short))
                else:
                    require((-literal, reached))
                    require((-reached, *already, literal))
            before = after
        return before

    def at_most(self, name: Hashable, literals: Sequence[int], most: int) -> None:
        """Require that no more than `most` of `literals` are true. A repeat counts again."""
        false = len(literals) - most
        if most < 0:
            self.add()
        elif most == 0:
            self.clauses += [(-literal,) for literal in literals]
        elif false == 1:
            self.add(*(-literal for literal in literals))
        elif most < false:
            self.add(-self.count(name, literals, most + 1)[most])
        elif false > 0:
            self.add(self.count(name, [-literal for literal in literals], false)[-1])

    def tally(self, name: Hashable, groups: Sequence[Sequence[int]], most: int) -> Sequence[int]:
        """The sum of numbers in unary, up to `most`: entry i is forced if the sum exceeds i.

        Unlike in `count`, nothing keeps an entry false, so this serves for upper bounds alone.
        """
        if len(groups) < 2:
            return groups[0][:most] if groups else []
        half = len(groups) // 2
        left = self.tally((name, 0), groups[:half], most)
        right = self.tally((name, 1), groups[half:], most)
        total = [self.variable(name, i) for i in range(min(most, len(left) + len(right)))]
        for i, j in product(range(len(left) + 1), range(len(right) + 1)):
            if 0 < i + j <= len(total):
                reasons = [*left[:i][-1:], *right[:j][-1:]]
                self.add(*(-reason for reason in reasons), total[i + j - 1])
        return total

    def not_below(self, name: Hashable, pairs: Iterable[tuple[int, int]]) -> None:
        """Require that the pairs' left sides are lexicographically no less than the right."""
        decided: Clause = ()
        for position, (left, right) in enumerate(pairs):
            tied = self.variable(name, position)
            self.add(*decided, left, -right)
            self.add(*decided, left, tied)
            self.add(*decided, -right, tied)
            decided = (-tied,)

    def cnf(self) -> Iterator[Clause]:
        """Everything as clauses."""
        for group in self.exactly_one:
            yield group
            yield from ((-first, -second) for first, second in combinations(group, 2))
        yield from self.clauses

    def dimacs(self, comments: Iterable[str] = ()) -> str:
        lines = [("%d " * len(clause) + "0\n") % tuple(clause) for clause in self.cnf()]
        header = [f"c {comment}\n" for comment in comments]
        return "".join([*header, f"p cnf {len(self.variables)} {len(lines)}\n", *lines])


@dataclass(frozen=True)
class SolverReply:
    """What a solver says. "unknown" means that its budget ran out or that it was stopped."""

    status: Status
    conflicts: int
    true_variables: frozenset[int] = frozenset()
    proof: str | None = None
    """For "none", when asked for: the refutation as DRAT text."""
    uses: Sequence[int] = ()
    """For "unknown" from CaDiCaL: how often each variable occurs in the first learned clauses."""
