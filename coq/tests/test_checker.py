import json
import random

import pytest

from coq.driver.__main__ import SEARCH
from coq.driver.build import Build, verdict
from coq.driver.checker import Checker, CheckError
from coq.driver.splits import Leaf, Splits


def prove(checker, leaf):
    checker.write_formula(leaf)
    checker.find_proof(leaf)
    return checker.proof.read_bytes()


def accepts(checker, leaf, proof):
    checker.proof.write_bytes(proof)
    return checker.accepts(leaf)


@pytest.fixture
def four(program):
    with Checker(program, 4, Splits()) as checker:
        yield checker


HARD = Leaf("20", 20, 0)


@pytest.mark.parametrize(("d", "cases"), [(3, 8), (4, 24)])
def test_every_case_of_the_small_searches_is_accepted(program, d, cases):
    with Checker(program, d, Splits()) as checker:
        assert checker.cases == cases
        for case in range(cases):
            leaf = Leaf(str(case), case, 0)
            assert accepts(checker, leaf, prove(checker, leaf))


def test_the_leaves_are_those_of_the_search(program, splits):
    cases = json.loads(SEARCH.read_text())["searches"][0]["cases"]
    with Checker(program, 5, splits) as checker:
        names = [leaf.name for case in range(checker.cases) for leaf in splits.leaves(case)]
    assert sorted(names) == sorted(name for name, row in cases.items() if row[0] == "none")


def test_a_damaged_proof_is_rejected(four):
    proof = prove(four, HARD)
    middle = len(proof) // 2
    bare_empty_clause = b"a\xfe\xff\x01\x00\x00"
    damaged = [
        b"",
        proof[:middle],
        proof[middle:],
        proof[:-3],
        bare_empty_clause,
        b"a" + b"\xff" * 99,
    ]
    damaged += [random.Random(1).randbytes(1000), proof[:middle] + proof[middle + 20_000 :]]
    assert [accepts(four, HARD, text) for text in damaged] == [False] * len(damaged)
    assert accepts(four, HARD, proof)


def test_a_proof_of_a_wrong_formula_is_rejected(four):
    four.write_formula(HARD)
    header, first, *clauses = four.formula.read_text().splitlines()
    # The first clause offers a vertex four in-neighbours. Leave it only one of them.
    four.formula.write_text("\n".join([header, first.split()[0] + " 0", *clauses]) + "\n")
    four.find_proof(HARD)
    assert not four.accepts(HARD)
    assert not accepts(four, HARD, prove(four, Leaf("19", 19, 0)))


def test_a_missing_cube_is_rejected(program, splits):
    cubes = splits.cubes["48"]
    rest = splits.leaves(48)[-1]
    with Checker(program, 5, splits) as checker:
        proof, fingerprint = prove(checker, rest), checker.fingerprint(48)
        assert accepts(checker, rest, proof)
    # What the last cube held falls to the leaf that has none of the cubes.
    fewer = Splits({**splits.cubes, "48": cubes[:-1]})
    with Checker(program, 5, fewer) as checker:
        assert fewer.leaves(48)[-1].name == rest.name == "48-0"
        assert not accepts(checker, fewer.leaves(48)[-1], proof)
        assert checker.fingerprint(48) != fingerprint


def test_a_leaf_that_the_driver_forgets_is_noticed(program):
    class Forgetful(Splits):
        def leaves(self, case):
            return super().leaves(case)[1:]

    with (
        Checker(program, 4, Forgetful({"0": [[[5, 9]]]})) as checker,
        pytest.raises(CheckError, match="has 2 leaves, but 1 are named"),
    ):
        checker.fingerprint(0)


def test_a_cube_with_an_impossible_edge_is_refused(program):
    splits = Splits({"0": [[[5, 6]]]})
    with Checker(program, 4, splits) as checker:
        with pytest.raises(CheckError, match="an edge that the formula does not have"):
            checker.write_formula(splits.leaves(0)[0])
        assert not accepts(checker, splits.leaves(0)[0], b"")


def test_what_a_theorem_assumes_is_refused(tmp_path):
    source = """
        Require Import Uint63.
        Axiom a_guess_with_a_long_name : forall a_variable_with_a_long_name : nat, 0 = 1.
        Lemma gap : 1 = 2. Admitted.
        Theorem honest : 1 = 1. Proof. reflexivity. Qed.
        Theorem guessed : 0 = 1. Proof. exact (a_guess_with_a_long_name 0). Qed.
        Theorem unfinished : 1 = 2. Proof. exact gap. Qed.
        Theorem machine : forall i, (i =? i)%uint63 = true. Proof. exact eqb_refl. Qed.
    """
    build = Build(tmp_path, 1)
    build.put(tmp_path / "Trial.v", "\n".join(map(str.strip, source.splitlines())).encode())
    build.compile("Trial.v", "Trial.v")
    found = build.assumptions("Trial.v")
    assert verdict("honest", found["honest"], False) == "honest: no axiom"
    assert "machine integers" in verdict("machine", found["machine"], True)
    for theorem, primitives in [("guessed", True), ("unfinished", True), ("machine", False)]:
        with pytest.raises(CheckError, match=f"{theorem} assumes"):
            verdict(theorem, found[theorem], primitives)


def test_a_file_that_one_build_leaves_out_is_not_stale_in_the_next(tmp_path):
    build = Build(tmp_path, 1)
    build.put(tmp_path / "Made.v", b"From Rainbow Require Base.")
    build.put(tmp_path / "Top.v", b"From Rainbow Require Base Made. Check (eq_refl : Base.n = 2).")
    build.put(tmp_path / "Base.v", b"Definition n := 1.")
    build.compile("Made.v", "Base.v", "Made.v")
    build.put(tmp_path / "Base.v", b"Definition n := 2.")
    build.compile("Base.v", "Base.v", "Top.v")
    build.compile("Top.v", "Base.v", "Made.v", "Top.v")
    assert (tmp_path / "Top.vo").exists()
