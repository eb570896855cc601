"""The finder inside somebody else's program: its forks, its threads, its cache and its types."""

import os
import subprocess
import sys
from pathlib import Path
from typing import Literal, get_type_hints

import pytest

from rainbow.cycles.find import METHODS, find_cycle

ROOT = Path(__file__).parents[3]

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="these fork")

# Compiling one small kernel in place of the search's three keeps these tests short.
PRELUDE = """
import os, signal, sys, threading, time
from rainbow import TimeLimitError
from rainbow.clock import NEVER, Deadline, load_module
from rainbow.cycles.exact import kernel_runner, piece_kernels
kernel_runner._KERNELS[:] = [(piece_kernels.measure, piece_kernels.Levels)]
SOLVER = "ortools.sat.python.cp_model"

def load_both():
    kernel_runner._compilation().result()
    print(len(kernel_runner._compiled), hasattr(load_module(SOLVER, NEVER), "CpModel"), flush=True)
"""


def output_of(script, **environment):
    words = [sys.executable, "-c", PRELUDE + script]
    return subprocess.check_output(words, text=True, cwd=ROOT, env=os.environ | environment)


def test_a_child_forked_while_code_loads_can_use_that_code():
    script = """
kernel_runner._compilation()
try:
    load_module(SOLVER, Deadline(0.01))
except TimeLimitError:
    while "ortools" not in sys.modules or "numba" not in sys.modules:
        time.sleep(0.001)
    if not os.fork():
        signal.alarm(60)
        load_both()
        os._exit(0)
    os.wait()
"""
    assert output_of(script) == "1 True\n"


def test_a_thread_that_outlives_the_main_script_can_load_code():
    script = (
        "threading.Thread(target=lambda: (threading.main_thread().join(), load_both())).start()"
    )
    assert output_of(script) == "1 True\n"


def test_an_empty_cache_file_is_written_anew(tmp_path):
    script = """
from pathlib import Path
kernel_runner._compile()
for pattern in ("*.nbi", "*.nbc"):
    (file,) = Path(os.environ["NUMBA_CACHE_DIR"]).rglob(pattern)
    file.write_bytes(b"")
    kernel_runner._compile()
    kernel_runner._compile()
    print(sum(kernel_runner._dispatchers[-1].stats.cache_hits.values()))
"""
    assert output_of(script, NUMBA_CACHE_DIR=str(tmp_path)) == "1\n1\n"


def test_a_type_checker_is_told_each_method_by_name():
    assert get_type_hints(find_cycle)["method"] == Literal[METHODS]
