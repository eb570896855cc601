"""CaDiCaL's proofs for d = 3 and d = 4, as the Coq data that search/Replay.v unpacks."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from coq.driver.checker import Checker
from coq.driver.splits import Leaf, Splits

_HEADER = """From Coq Require Import Uint63 PArray.
From Rainbow Require Import Replay.
Local Open Scope uint63_scope.
"""


class Step(NamedTuple):
    number: int
    clause: list[int]
    hints: list[int]


def solver_proofs(program: Path) -> str:
    """The text of SolverProofs.v."""
    lines = [_HEADER]
    for d in (3, 4):
        with Checker(program, d, Splits()) as checker:
            names = [f"proof_{d}_{case}" for case in range(checker.cases)]
            for case, name in enumerate(names):
                leaf = Leaf(str(case), case, 0)
                checker.write_formula(leaf)
                checker.find_proof(leaf, "--no-binary")
                lines.append(f"Definition {name} := {_term(_needed(checker.proof))}.")
        lines.append(f"Definition proofs_{d} := ({' :: '.join(names)} :: nil)%list.")
    return "\n".join(lines) + "\n"


def _steps(proof: Path) -> Iterator[Step]:
    for line in proof.read_text().splitlines():
        if "d" not in line:
            number, *rest = map(int, line.split())
            yield Step(number, rest[: rest.index(0)], rest[rest.index(0) + 1 : -1])


def _needed(proof: Path) -> list[Step]:
    """The steps that the last one rests on. Coq reads numbers slowly, so the others are left."""
    *earlier, last = _steps(proof)
    kept, used = [last], set(last.hints)
    for step in reversed(earlier):
        if step.number in used:
            kept.append(step)
            used.update(step.hints)
    return kept[::-1]


def _term(steps: list[Step]) -> str:
    row = []
    for step in steps:
        literals = [2 * abs(literal) + (literal < 0) for literal in step.clause]
        row += [step.number, *literals, 0, *step.hints, 0]
    triples = (row[i : i + 3] for i in range(0, len(row), 3))
    packed = (sum(x << 21 * place for place, x in enumerate(triple)) for triple in triples)
    return f"unpacked {steps[-1].number + 1} [| {'; '.join(map(hex, packed))} | 0 |]"
