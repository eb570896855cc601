"""Ctrl-C in a solver is an ordinary KeyboardInterrupt, and works again afterwards."""

import signal
import subprocess
import sys

import pytest

# The signal comes from another process, since a solver holds the interpreter. No solver refutes
# the pigeonhole formula or lists its cubes, so however late the signal comes, one is at work.
PROGRAM = """
import os, signal, subprocess, sys
from rainbow.cli import main
from rainbow.solvers import cadical, lookahead
from rainbow.solvers.formula import Formula

signal.signal(signal.SIGINT, signal.default_int_handler)
hard, solve = Formula(), cadical.solve
seats = [tuple(hard.variable(bird, hole) for hole in range(20)) for bird in range(21)]
hard.exactly_one += [*seats, *zip(*seats)]

def never_ending(_formula, *rest, **options):
    subprocess.Popen(["sh", "-c", f"sleep 0.5; kill -INT {os.getpid()}"])
    if sys.argv[1] == "lookahead":
        lookahead.cubes(hard, seats, 10**9)
    solve(hard, *rest, **options)

cadical.solve = never_ending
status = main(["fans", "5"], standalone_mode=False)
assert signal.SIGINT not in signal.pthread_sigmask(signal.SIG_BLOCK, [])
cadical.solve = solve
main(["fans", "3"], standalone_mode=False)
try:
    signal.raise_signal(signal.SIGINT)
except KeyboardInterrupt:
    sys.exit(status)
"""


@pytest.mark.skipif(not hasattr(signal, "pthread_sigmask"), reason="needs POSIX signals")
@pytest.mark.parametrize("solver", ["cadical", "lookahead"])
def test_ctrl_c_ends_a_command_cleanly_and_is_not_left_blocked(solver):
    ended = subprocess.run([sys.executable, "-c", PROGRAM, solver], capture_output=True)
    assert (ended.returncode, ended.stderr) == (3, b"Undecided: interrupted\n")
