"""Runs that are stopped, killed or robbed of a worker. The waits are for events, not for speed."""

import json
import logging
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, closing

import psutil
import pytest

from rainbow import InputError, MissingExtraError, RainbowError, find_witness, verify_search
from rainbow.lock import claim
from rainbow.search.runs.pools import open_pool
from rainbow.search.runs.pools.cluster import ClusterPool

SEARCH = [sys.executable, "-m", "rainbow", "search", "--workers", "2", "--json"]
LOOPBACK = {
    "threads_per_worker": 1,
    "host": "127.0.0.1",
    "dashboard_address": "127.0.0.1:0",
    "scheduler_kwargs": {"dashboard": False},
}


def wait_for(condition):
    for _ in range(12_000):
        if condition():
            return
        time.sleep(0.01)
    pytest.fail("the awaited event never came")


def write_times(folder):
    """A case that is redone is written again, and so gets a later time."""
    return {path.name: path.stat().st_mtime_ns for path in folder.glob("cases/*.json")}


def gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def stop_in_mid_search(command, folder, signal_number):
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        wait_for(lambda: len(write_times(folder)) >= 8)
        workers = psutil.Process(run.pid).children()
        run.send_signal(signal_number)
        output, errors = run.communicate()
    assert len(workers) == 2
    assert b"Traceback" not in errors
    wait_for(lambda: all(map(gone, workers)))
    return run.returncode, output


def all_leaves_checked(folder):
    records = [json.loads(path.read_text()) for path in folder.glob("cases/*.json")]
    return {bool(record["checked_by"]) for record in records if record["status"] == "none"} == {
        True
    }


def test_a_killed_run_goes_on_and_loses_no_checked_leaf(tmp_path):
    command = [*SEARCH, "-d", "4", "-k", "5", "--budget", "1500", "--check", "--out", tmp_path]
    stop_in_mid_search(command, tmp_path, signal.SIGKILL)
    before = write_times(tmp_path)
    result = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert result["status"] == "none"
    assert len(before) < len(write_times(tmp_path)) == result["cases_done"]
    assert before.items() <= write_times(tmp_path).items()
    assert all_leaves_checked(tmp_path)
    assert verify_search(tmp_path, sample=3).sampled == 3


def test_ctrl_c_reports_unknown_and_keeps_the_cases(tmp_path):
    command = [*SEARCH, "-d", "5", "-k", "6", "--out", tmp_path]
    status, output = stop_in_mid_search(command, tmp_path, signal.SIGINT)
    assert (status, json.loads(output)["status"]) == (3, "unknown")
    assert find_witness([5] * 6, out=tmp_path, time_limit=0).cases_done == len(
        write_times(tmp_path)
    )


def test_ctrl_c_in_a_climb_reports_the_bound_so_far(tmp_path):
    command = [*SEARCH, "-d", "5", "--out", tmp_path]
    status, output = stop_in_mid_search(command, tmp_path / "k6", signal.SIGINT)
    result = json.loads(output)
    assert (status, result["lower"], result["upper"]) == (3, 5, None)
    assert [step["status"] for step in result["steps"]] == ["found", "unknown"]


@pytest.mark.parametrize("signal_number", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_verification_leaves_no_checker_running(tmp_path, signal_number):
    find_witness([2, 2, 2], out=tmp_path / "run", proof=True)
    checker, started, scratch = tmp_path / "checker", tmp_path / "started", tmp_path / "scratch"
    checker.write_text(f"#!/bin/sh\ntouch '{started}'\nexec sleep 600\n")
    checker.chmod(0o755)
    scratch.mkdir()
    command = [sys.executable, "-m", "rainbow", "verify", tmp_path / "run", "--checker", checker]
    with subprocess.Popen(command, env=os.environ | {"TMPDIR": str(scratch)}) as run:
        wait_for(started.exists)
        family = psutil.Process(run.pid).children(recursive=True)
        run.send_signal(signal_number)
    assert len(family) >= 2
    wait_for(lambda: all(map(gone, family)))
    assert signal_number == signal.SIGKILL or not list(scratch.iterdir())


def test_a_killed_local_worker_is_replaced():
    others, killed = set(psutil.Process().children()), []

    def kill_once(result):
        if result.cases_done >= 5 and not killed:
            killed.extend(set(psutil.Process().children()) - others)
            killed[0].kill()

    assert find_witness([4] * 5, workers=1, progress=kill_once).status == "none"
    assert killed
    assert set(psutil.Process().children()) <= others


def die(_task, _stop):
    os._exit(7)


def test_a_case_that_kills_every_worker_is_an_error():
    pool = open_pool(1)
    try:
        with pytest.raises(RainbowError, match="status 7"):
            pool.submit(die, None).result()
    finally:
        pool.close()


def test_a_found_witness_is_kept(tmp_path):
    first = find_witness([3, 4, 4, 4], out=tmp_path)
    (tmp_path / "witness.json").unlink()
    assert find_witness([3, 4, 4, 4], out=tmp_path, time_limit=0).graph == first.graph
    assert verify_search(tmp_path)


def test_a_folder_that_is_not_ours_is_refused_and_left_alone(tmp_path):
    find_witness([2, 2, 3], out=tmp_path / "run")
    before = write_times(tmp_path / "run")
    with pytest.raises(InputError, match="another problem: sizes 2,2,3"):
        find_witness([2, 2, 4], out=tmp_path / "run")
    with claim(tmp_path / "run"), pytest.raises(InputError, match="in use"):
        find_witness([2, 2, 3], out=tmp_path / "run")
    with pytest.raises(InputError, match="holds files but no search"):
        find_witness([2, 2, 3], out=tmp_path)
    with pytest.raises(InputError, match="as a folder"):
        find_witness([2, 2, 3], out=tmp_path / "run/search.json")
    assert write_times(tmp_path / "run") == before


def test_cases_copied_from_another_problem_give_no_false_none(tmp_path):
    find_witness([3, 3, 3, 4], out=tmp_path / "none")
    find_witness([3, 3, 3], out=tmp_path / "run", time_limit=0)
    (tmp_path / "none/cases").rename(tmp_path / "run/cases")
    assert find_witness([3, 3, 3], out=tmp_path / "run").status == "found"


def test_cases_that_deny_the_stored_witness_give_no_false_none(tmp_path):
    find_witness([3, 3, 3], permutation=True, out=tmp_path)
    record = tmp_path / "cases/0.json"
    record.write_text(json.dumps(json.loads(record.read_text()) | {"status": "none", "edges": []}))
    with pytest.raises(InputError, match="the folder was changed"):
        find_witness([3, 3, 3], permutation=True, out=tmp_path)


@pytest.mark.parametrize(
    "damage",
    [
        {"status": "maybe"},
        {"seconds": "long"},
        {"cubes": [[[0, 99]]]},
        {"cubes": [[[0, 1]]]},
        {"edges": 3},
        {"status": "found"},
        {"edges": [[0, 2]]},
        {"cubes": [[[0, 2]]]},
        {"checked_by": 1},
        {"version": 2},
    ],
    ids=str,
)
def test_a_damaged_record_is_named(tmp_path, damage):
    find_witness([2, 2, 2], out=tmp_path)
    record = tmp_path / "cases/0.json"
    record.write_text(json.dumps(json.loads(record.read_text()) | damage))
    with pytest.raises(InputError, match=r"0\.json.*delete"):
        find_witness([2, 2, 2], out=tmp_path)


@pytest.fixture(scope="module")
def cluster():
    from distributed import LocalCluster

    with LocalCluster(n_workers=2, **LOOPBACK) as started:
        yield started


def test_a_cluster_survives_a_killed_worker_and_loses_no_checked_leaf(
    cluster, tmp_path, monkeypatch
):
    submitted, before = [], {}
    submit = ClusterPool.submit

    def counted(pool, job, task):
        submitted.append(task.case.name)
        return submit(pool, job, task)

    def kill_once(result):
        if result.cases_done >= 10 and not before:
            before.update(write_times(tmp_path))
            os.kill(cluster.workers[0].pid, signal.SIGKILL)

    monkeypatch.setattr(ClusterPool, "submit", counted)
    settings = {"budget": 1500, "out": tmp_path, "check": True, "progress": kill_once}
    result = find_witness([4] * 5, scheduler=cluster.scheduler_address, **settings)
    assert result.status == "none"
    assert len(submitted) == len(set(submitted)) == result.cases_done > len(before) >= 10
    assert before.items() <= write_times(tmp_path).items()
    assert all_leaves_checked(tmp_path)
    assert verify_search(tmp_path, sample=3).sampled == 3


@pytest.mark.parametrize("conditions", [{}, {"containing": [((0, 1), (3, 2))], "length_bound": 3}])
def test_a_cluster_finds_the_same_witness(cluster, conditions):
    asked = {"sizes": [3, 3, 4, 4], "solver": "cadical", **conditions}
    remote = find_witness(**asked, scheduler=cluster.scheduler_address)
    assert remote.graph is not None
    assert remote.graph == find_witness(**asked).graph


def test_a_message_that_is_cut_off_on_its_way_logs_no_traceback(cluster, monkeypatch, caplog):
    from distributed.comm import CommClosedError

    async def cut_off(*_, **__):
        raise CommClosedError

    logger = logging.getLogger("distributed.batched")
    caplog.set_level(logging.INFO, logger.name)
    monkeypatch.setattr(logger, "handlers", [caplog.handler])
    with closing(ClusterPool(cluster.scheduler_address, 1)) as pool:
        stream = pool._client.scheduler_comm
        monkeypatch.setattr(stream.comm, "write", cut_off)
        pool.submit(max, 0)
        wait_for(stream.stopped.is_set)
    # The scheduler runs in this process too, and has its own log.
    assert not [r for r in caplog.records if r.name == logger.name and r.exc_info]
    assert not logger.filters


def test_a_result_that_is_cut_off_on_its_way_is_a_lost_scheduler(cluster, monkeypatch, caplog):
    from distributed import Client
    from distributed.comm import CommClosedError

    async def cut_off(*_, **__):
        raise CommClosedError

    monkeypatch.setattr(Client, "_gather_remote", cut_off)
    with pytest.raises(RainbowError, match="lost the scheduler"):
        find_witness([2, 2, 2], scheduler=cluster.scheduler_address, time_limit=120)
    assert not [record for record in caplog.records if record.exc_info]


@pytest.mark.parametrize("solver", ["cadical", "cpsat"])
def test_a_time_limit_frees_the_workers_of_a_cluster(cluster, solver):
    endless = {"permutation": True, "budget": 2**31 - 1, "solver": solver, "time_limit": 2}
    assert find_witness([6] * 7, scheduler=cluster.scheduler_address, **endless).status == "unknown"
    with cluster.get_client() as client:
        wait_for(
            lambda: (
                not any(client.run(lambda dask_worker: dask_worker.state.executing_count).values())
            )
        )


def test_a_scheduler_that_dies_is_named_and_the_cases_are_kept(tmp_path):
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    card, folder = tmp_path / "scheduler.json", tmp_path / "run"
    with ExitStack() as stack:

        def start(*command):
            process = stack.enter_context(subprocess.Popen(command, stderr=subprocess.PIPE))
            stack.callback(process.kill)
            return process

        dask = [sys.executable, "-m", "dask"]
        scheduler = start(*dask, "scheduler", *local, "--port", "0", "--scheduler-file", card)
        wait_for(lambda: card.exists() and card.read_text().endswith("}"))
        address = json.loads(card.read_text())["address"]
        start(*dask, "worker", address, *local, "--nthreads", "1", "--no-nanny")
        run = start(*SEARCH, "-d", "5", "-k", "6", "--scheduler", address, "--out", folder)
        wait_for(lambda: write_times(folder))
        scheduler.kill()
        errors = run.communicate()[1].decode()
    assert (run.returncode, errors.splitlines()[-1]) == (
        2,
        f"Error: lost the scheduler at {address}",
    )
    assert "Traceback" not in errors
    assert find_witness([5] * 6, out=folder, time_limit=0).cases_done == len(write_times(folder))


def test_a_cluster_with_no_workers_is_named_and_waited_for():
    from distributed import LocalCluster

    with LocalCluster(n_workers=0, processes=False, protocol="tcp://", **LOOPBACK) as empty:
        command = [*SEARCH, "-d", "2", "-k", "3", "--scheduler", empty.scheduler_address]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
            assert any(b"has no workers" in line for line in run.stderr)
            empty.scale(1)
            assert json.loads(run.stdout.read())["status"] == "none"


def test_an_absent_scheduler_or_extra_is_named(monkeypatch):
    monkeypatch.setattr("rainbow.search.runs.pools.cluster._CONNECT_SECONDS", 1)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(InputError, match="cannot reach a scheduler"):
            find_witness([2, 2], scheduler=address)
        monkeypatch.setitem(sys.modules, "distributed", None)
        with pytest.raises(MissingExtraError, match=r"\[cluster\]"):
            find_witness([2, 2], scheduler=address)
