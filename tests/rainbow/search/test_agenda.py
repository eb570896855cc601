"""The order of work and the estimate, on made-up trees whose whole cost is known."""

import json
import random
from concurrent.futures import Future

import pytest

from rainbow import find_witness
from rainbow.search.folder import CaseOutcome
from rainbow.search.formulas.problem import Problem
from rainbow.search.runs import dispatch
from rainbow.search.runs.agenda import Agenda
from rainbow.search.runs.attempt import Method, attempt
from rainbow.search.runs.estimate import CaseCounts
from tests.rainbow.search.test_search_commands import run

PROBLEM = Problem([3] * 4)
CUBES = tuple(((0, 3 + n),) for n in range(8))


def made_up(case, seed):
    """Splits grow rarer with depth, so most of the cost lies well below the first levels."""
    draw = random.Random(f"{seed} {case.name}")
    if draw.random() < (0.5, 0.6, 0.5, 0.3, 0.05, 0)[len(case.path) - 1]:
        return CaseOutcome("split", "cadical", 0, 1.0, cubes=CUBES)
    return CaseOutcome("none", "cadical", 0, draw.random())


def worked_off(agenda, seed, most=None):
    while agenda.result().cases_done != most and (case := agenda.take()):
        agenda.record(case, made_up(case, seed))
    return agenda.result()


def test_a_small_sample_estimates_the_whole_and_its_range_mostly_holds_it():
    ratios, held = [], 0
    for seed in range(1, 21):
        whole = worked_off(Agenda(PROBLEM, 1), seed)
        sample = worked_off(Agenda(PROBLEM, 1, sample_only=True), seed)
        assert sample.cases_done <= 6 + 5 * 24
        low, high = sample.seconds_left_range
        held += low <= whole.seconds - sample.seconds <= high
        ratios.append((sample.seconds + sample.seconds_left) / whole.seconds)
    assert held >= 16
    assert 1 / 3 < min(ratios) < 1 < max(ratios) < 3


def test_the_share_settled_follows_the_work_and_not_the_first_cases():
    whole = worked_off(Agenda(PROBLEM, 1), 1)
    early = worked_off(Agenda(PROBLEM, 1), 1, most=6)
    assert (early.share_settled, early.seconds_left) == (0, None)
    halfway = worked_off(Agenda(PROBLEM, 1), 1, most=whole.cases_done // 2)
    assert halfway.share_settled == pytest.approx(halfway.seconds / whole.seconds, abs=0.15)


def test_open_cases_deeper_than_any_finished_one_are_not_free():
    counts = CaseCounts()
    counts.open[1] = 10
    for children in [0] * 4 + [20]:
        counts.record(1, 3.0, children)
    # Five first cases are left, and 20 pieces with as many to come.
    assert counts.estimate().seconds == (5 + 40) * 3
    for _ in range(5):
        counts.record(1, 3.0, 0)
    left = counts.estimate()
    assert left.range[0] < left.seconds == 20 * 3 < left.range[1]


def test_estimate_stops_after_the_sample_and_the_search_goes_on_from_it(tmp_path):
    line = "search -d 4 -k 5 --budget 200 --workers 1 --out"
    printed = run(f"{line} {tmp_path} --estimate --json")
    sample = json.loads(printed.stdout)
    assert (printed.exit_code, sample["status"]) == (0, "unknown")
    low, high = sample["core_hours_range"]
    assert sample["seconds"] / 3600 < low < sample["core_hours"] < high
    assert "core-hours (" in run(f"{line} {tmp_path} --estimate").stdout
    later = find_witness([4] * 5, out=tmp_path, time_limit=0)
    assert later.cases_done == sample["cases_done"]
    assert run("search -d 5 -k 6 --estimate --time-limit 0").exit_code == 3


class HeldPool:
    """Two workers whose attempts finish when the test says so."""

    def __init__(self):
        self.attempts = {}

    def capacity(self):
        return 3

    def submit(self, job, task):
        future = Future()
        if job is attempt:
            assert task.case.name not in self.attempts
            self.attempts[task.case.name] = future
        else:
            future.set_result(CUBES[:2])
        return future


@pytest.mark.parametrize(("status", "cases_done"), [("split", 4), ("none", 1)])
def test_an_idle_worker_starts_on_children_that_count_only_after_a_split(
    monkeypatch, status, cases_done
):
    monkeypatch.setattr(dispatch, "_PATIENCE_SECONDS", 0)
    agenda, pool = Agenda(Problem([3] * 4, permutation=True), 1), HeldPool()
    dispatcher = dispatch.Dispatcher(agenda, pool, Method("cadical", 10**6), {}, look_ahead=True)

    def work():
        for _ in range(10):
            dispatcher.fill()
            for case, outcome, _ in dispatcher.results(0):
                agenda.record(case, outcome)
            for name, future in pool.attempts.items():
                if name != "0" and not future.done():
                    future.set_result((CaseOutcome("none", "cadical", 0), None))

    work()
    assert {"0", "0-0", "0-1", "0-2"} <= pool.attempts.keys()
    assert agenda.result().cases_done == 0
    pool.attempts["0"].set_result((CaseOutcome(status, "cadical", 0, cubes=CUBES[:2]), None))
    work()
    assert (agenda.result().status, agenda.result().cases_done) == ("none", cases_done)
