"""Time limits and Ctrl-C end each stage, and the caller's signal handling stays as it was.

How soon they do is measured by the benchmark `stopping`.
"""

import gc
import os
import signal
import subprocess
import sys
import threading
from itertools import count
from pathlib import Path

import pytest
from click.testing import CliRunner

from rainbow import PartiteDigraph, TimeLimitError, clock, find_cycle
from rainbow.cli import main
from rainbow.cycles.exact import circuit, kernel_runner, subsets
from tests.rainbow.graphs import pigeonhole

ROOT = Path(__file__).parents[3]

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="these use Linux's signals")

# The function that does the work of each engine.
STAGES = {
    "interpreted": (kernel_runner.KernelRunner, "bind"),
    "compiled": (kernel_runner.KernelRunner, "bind"),
    "table": (subsets, "shortest_cycle_in"),
    "solver": (circuit, "run_solver"),
}
each_stage = pytest.mark.parametrize(
    ("engine", "stage"), STAGES.items(), indirect=["engine"], ids=STAGES
)


@pytest.fixture(autouse=True)
def no_collector_callbacks():
    """Hypothesis leaves one behind, and Python drops what a signal raises inside it."""
    callbacks = gc.callbacks[:]
    gc.callbacks.clear()
    yield
    gc.callbacks.extend(callbacks)


def on_entering(stage, action, monkeypatch):
    function = getattr(*stage)

    def entered(*arguments):
        monkeypatch.setattr(*stage, function)
        action()
        return function(*arguments)

    monkeypatch.setattr(*stage, entered)


@each_stage
def test_a_limit_that_runs_out_inside_a_stage_is_never_an_answer(engine, stage, monkeypatch):
    now = clock.monotonic
    jump = lambda: monkeypatch.setattr(clock, "monotonic", lambda: now() + 10**6)  # noqa: E731
    on_entering(stage, jump, monkeypatch)
    # The solver is looked at only while it works, so it must have work to do.
    graph = pigeonhole(14, 13)
    if stage == STAGES["solver"]:
        monkeypatch.setattr(circuit.Circuit, "_add_order_of_parts", lambda _: {})
    with pytest.raises(TimeLimitError):
        find_cycle(graph, time_limit=1000)


@each_stage
def test_ctrl_c_reaches_the_caller_as_keyboard_interrupt(engine, stage, monkeypatch):
    presses = []

    def press(*_):
        presses.append(threading.Timer(0.05, os.kill, [os.getpid(), signal.SIGINT]))
        presses[-1].start()

    on_entering(stage, press, monkeypatch)
    # Python itself drops a Ctrl-C that lands in a finalizer. Then, and only then, press again.
    monkeypatch.setattr(
        sys, "unraisablehook", lambda lost: lost.exc_type is KeyboardInterrupt and press()
    )
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            find_cycle(pigeonhole(21, 20), time_limit=60)
    finally:
        for ctrl_c in presses:
            ctrl_c.cancel()
        signal.signal(signal.SIGINT, before)


def test_loading_and_running_numba_and_the_solver_leaves_every_signal_as_it_was():
    """The kernel is asked, since `signal.getsignal` does not see what native code sets."""
    script = """
import os, signal, sys
from pathlib import Path

def handling():
    lines = Path("/proc/self/status").read_text().splitlines()
    masks = [int(x.split()[1], 16) for x in lines if x.startswith(("SigBlk", "SigIgn", "SigCgt"))]
    # The C library keeps the signals from 32 on for its threads.
    return [mask % 2**31 for mask in masks], list(map(signal.getsignal, range(1, 32)))

heard = []
signal.signal(signal.SIGINT, lambda *_: heard.append("Ctrl-C"))
before = handling()
import rainbow
from rainbow.cycles.exact import kernel_runner
from scripts.benchmarks.cycle_families import random_clauses, satisfiability
kernel_runner._compilation().result()
part, *ends = (column.tolist() for column in satisfiability(20, random_clauses(20, 100)))
rainbow.find_cycle(zip(*ends), part, time_limit=600)
os.kill(os.getpid(), signal.SIGINT)
print(handling() == before, {"numba", "ortools"} <= set(sys.modules), heard)
"""
    output = subprocess.check_output([sys.executable, "-c", script], text=True, cwd=ROOT)
    assert output == "True True ['Ctrl-C']\n"


@pytest.mark.parametrize("method", ["transversal", "exact"])
def test_a_slow_function_is_not_called_again_after_the_limit(method, monkeypatch):
    calls = count(1)
    monkeypatch.setattr(clock, "monotonic", lambda: 0)

    def predecessor(v, j):
        if next(calls) == 5:
            monkeypatch.setattr(clock, "monotonic", lambda: 2)
        return j, v[1]

    with pytest.raises(TimeLimitError):
        find_cycle(PartiteDigraph.from_function([9] * 40, predecessor), method=method, time_limit=1)
    assert next(calls) == 6


def test_the_limit_ends_the_wait_for_a_silent_pipe():
    words = [sys.executable, "-m", "rainbow", "find", "-", "--time-limit", "0.2"]
    with subprocess.Popen(words, stdin=subprocess.PIPE, stderr=subprocess.PIPE, cwd=ROOT) as run:
        assert run.wait(timeout=60) == 3 and b"time limit" in run.stderr.read()


@pytest.mark.parametrize("handler", [signal.SIG_DFL, signal.SIG_IGN, print])
@pytest.mark.parametrize("seconds", [0, 5000])
def test_the_command_leaves_its_callers_alarm_and_collector_as_they_were(handler, seconds):
    before = signal.signal(signal.SIGALRM, handler)
    timer = signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        for content, status in [('{"parts": [], "edges": []}', 0), ("{[", 2)]:
            result = CliRunner().invoke(main, ["find", "-", "--time-limit", "600"], input=content)
            assert result.exit_code == status and gc.isenabled()
            assert signal.getsignal(signal.SIGALRM) == handler
            assert signal.getitimer(signal.ITIMER_REAL)[0] == pytest.approx(seconds, rel=0.1)
    finally:
        signal.setitimer(signal.ITIMER_REAL, *timer)
        signal.signal(signal.SIGALRM, before)
