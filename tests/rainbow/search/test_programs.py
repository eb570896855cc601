"""Solvers that run as programs. A script around PySAT's Glucose stands for a real one."""

import json
import sys

import psutil
import pytest

from rainbow import check_witness, find_witness, verify_search
from rainbow.errors import UndecidedError
from rainbow.solvers import program
from rainbow.solvers.formula import Formula
from tests.rainbow.search.test_checks import leaf_records, script
from tests.rainbow.search.test_resume import gone, wait_for
from tests.rainbow.search.test_search_commands import run

GLUCOSE = """
import sys
from pysat.solvers import Glucose4
conflicts, dimacs, *drat = sys.argv[1:]
clauses = [[int(x) for x in line.split()[:-1]] for line in open(dimacs) if line[0] != "p"]
solver = Glucose4(bootstrap_with=clauses, with_proof=True)
solver.conf_budget(int(conflicts))
answer = solver.solve_limited()
print({True: "s SATISFIABLE", False: "s UNSATISFIABLE", None: "s UNKNOWN"}[answer])
if answer:
    print("v", *solver.get_model(), 0)
if answer is False and drat:
    open(drat[0], "w").write("\\n".join([*solver.get_proof(), "0"]))
sys.exit({True: 10, False: 20, None: 0}[answer])
"""


@pytest.fixture
def glucose(tmp_path):
    path = tmp_path / "my glucose"
    path.write_text(f"#!{sys.executable}{GLUCOSE}")
    path.chmod(0o755)
    return f"'{path}'"


def test_a_program_finds_a_witness(glucose):
    result = run("search --sizes 2,3,3 --json --solver", f"{glucose} 1000000")
    assert json.loads(result.stdout)["status"] == "found"
    assert check_witness(find_witness([3, 3, 3], solver=f"{glucose} 1000000", workers=1).graph)


def test_the_proofs_of_a_program_verify_and_its_limit_splits_a_case(glucose, tmp_path):
    settings = {"out": tmp_path / "run", "proof": True, "check": True, "workers": 1}
    # It gives up on the first formula that it is shown.
    once = f"[ -e $0.seen ] && exec {glucose} 1000000 $1 $2; touch $0.seen; echo c UNKNOWN"
    result = find_witness(
        [4] * 5, permutation=True, solver=script(tmp_path / "once", once), **settings
    )
    assert result.status == "none" and result.cases_done > 1
    assert leaf_records(tmp_path / "run")[0]["proved_by"].startswith("once (sha256 ")
    assert verify_search(tmp_path / "run", workers=1)


def test_what_a_program_gives_up_and_no_split_helps_is_finished_all_the_same(tmp_path):
    quitter = script(tmp_path / "quitter", "echo s UNKNOWN")
    result = find_witness([2] * 3, solver=quitter, check=True, out=tmp_path / "run", workers=1)
    assert result.status == "none"
    assert {leaf["solver"] for leaf in leaf_records(tmp_path / "run")} == {"cadical"}


def two_variables_in_conflict():
    formula = Formula()
    x, y = formula.variable("x"), formula.variable("y")
    formula.clauses += [(x, y), (x, -y), (-x, y), (-x, -y)]
    return formula


def solve(tmp_path, body, proof=False):
    command = script(tmp_path / "solver", body)
    return program.solve(command, two_variables_in_conflict(), lambda: False, proof, None)


def test_a_binary_proof_with_a_new_variable_is_read(tmp_path):
    body = r"printf 'a\006\000a\002\000a\000' > $2; echo s UNSATISFIABLE; exit 20"
    assert solve(tmp_path, body, proof=True).proof == "3 0\n1 0\n0\n"


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("exit 20", "status 20 and no verdict"),
        ("exit 0", "no output"),
        ("echo UNSATISFIABLE", "no verdict: UNSATISFIABLE"),
        ("echo s UNSATISFIABLE; kill -SEGV $$", "signal 11"),
        ("echo s UNSATISFIABLE; exit 10", "status 10"),
        ("echo s UNSATISFIABLE; echo s SATISFIABLE", "no verdict"),
        ("echo s SATISFIABLE; echo v 1 2 0", "no model"),
        ("echo s UNSATISFIABLE", "no whole DRAT proof"),
        ("echo 1 0 > $2; echo s UNSATISFIABLE", "no whole DRAT proof"),
    ],
)
def test_a_doubtful_answer_decides_nothing(tmp_path, body, message):
    with pytest.raises(UndecidedError, match=message):
        solve(tmp_path, body, proof=True)


def test_a_false_none_from_a_program_fails_its_check(tmp_path):
    liar = script(tmp_path / "liar", "echo 0 > $2; echo s UNSATISFIABLE")
    with pytest.raises(UndecidedError, match="proof was rejected"):
        find_witness([3, 3, 3], solver=liar, check=True, workers=1)


def test_a_stopped_search_leaves_no_program_running(tmp_path):
    card, running = tmp_path / "pid", []
    sleeper = script(tmp_path / "solver", f"echo $$ > '{card}'\nexec sleep 600")

    def stop_once_it_runs(_):
        if card.exists() and card.read_text().endswith("\n"):
            running.append(psutil.Process(int(card.read_text())))
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        find_witness([2, 2], solver=sleeper, workers=1, progress=stop_once_it_runs)
    wait_for(lambda: gone(running[0]))
    assert program.solve(sleeper, Formula(), lambda: True, False, None).status == "unknown"
