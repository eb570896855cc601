"""The cases of a search: a tree in which the children of a case together cover it."""

import hashlib
import json
from dataclasses import dataclass, replace

from rainbow.search.formulas.problem import Edge, Problem
from rainbow.search.formulas.roots import Root, roots

Cube = tuple[Edge, ...]
"""Edges that are all present."""


@dataclass(frozen=True)
class Case:
    """The witnesses of a problem that have one profile and meet some further conditions."""

    problem: Problem
    path: tuple[int, ...] = (0,)
    profile: int | None = None
    """A position in `roots(problem, encoding)`, or None for no first split."""
    assumed: Cube = ()
    excluded: tuple[Cube, ...] = ()
    encoding: int = 1

    @property
    def name(self) -> str:
        return "-".join(map(str, self.path))

    @property
    def root(self) -> Root | None:
        return None if self.profile is None else roots(self.problem, self.encoding)[self.profile]

    @property
    def key(self) -> str:
        """A digest of what the case says, which ties a stored outcome to it."""
        asked = list(self.problem.document().values())
        statement = [asked, self.profile, self.assumed, self.excluded]
        if self.encoding > 1:
            statement.append(self.encoding)
        return hashlib.sha256(json.dumps(statement).encode()).hexdigest()

    def children(self, cubes: tuple[Cube, ...]) -> list["Case"]:
        """A case for each cube, and one for none of them: a cover, whatever the cubes are."""
        rest = replace(self, path=(*self.path, 0), excluded=self.excluded + cubes)
        return [rest] + [
            replace(self, path=(*self.path, number), assumed=self.assumed + cube)
            for number, cube in enumerate(cubes, 1)
        ]


def first_cases(problem: Problem, encoding: int = 1) -> list[Case]:
    """Cases that between them hold a relabelling of every witness."""
    positions = range(len(roots(problem, encoding)))
    cases = [Case(problem, (position,), position, encoding=encoding) for position in positions]
    return cases or [Case(problem, encoding=encoding)]
