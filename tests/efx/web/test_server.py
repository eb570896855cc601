"""What the server refuses. Every request goes to the server that the test started."""

import base64
import json
import re
import subprocess
import threading
import time
from contextlib import closing
from http.client import HTTPConnection

import psutil
import pytest
from werkzeug.exceptions import NotFound, TooManyRequests

import efx
from efx.web.command import command_for
from efx.web.guard import MAX_FILE_BYTES, MAX_REQUEST_BYTES
from efx.web.jobs import MOST_KEPT, MOST_RUNNING, OUR_FAULT, SECONDS_UNASKED, Jobs
from efx.web.review import review
from efx.web.submission import SubmittedTable, Wishes
from tests.efx.web.conftest import EFX
from tests.efx.web.visitor import CASES

WISHES = {"prefer": "welfare", "payments": False, "weak": False, "leave_unwanted": False}
REQUEST = {
    "source": {"text": "Name,piano,car\nAnn,9,4\nBo,5,8"},
    "answers": [],
    "edits": {},
    "terms": {},
    "row": 0,
    "column": 0,
    "wishes": WISHES,
}


def ask(server, path, body=None, headers=()):
    if isinstance(body, dict):
        body = json.dumps(body)
    headers = {"Content-Type": "application/json", **dict(headers)}
    with closing(HTTPConnection("127.0.0.1", server.port, timeout=60)) as connection:
        connection.request("GET" if body is None else "POST", path, body, headers)
        response = connection.getresponse()
        return response.status, response.read().decode()


def test_it_listens_on_loopback_only(server):
    sockets = psutil.Process(server.process.pid).net_connections()
    listening = {tuple(each.laddr) for each in sockets if each.status == psutil.CONN_LISTEN}
    assert listening == {("127.0.0.1", server.port)}


@pytest.mark.parametrize("name", ["127.0.0.1", "localhost", "LOCALHOST"])
def test_its_own_page_is_answered(server, name):
    host = f"{name}:{server.port}"
    headers = {"Host": host, "Origin": f"http://{host.lower()}", "Sec-Fetch-Site": "same-origin"}
    status, text = ask(server, "/review", REQUEST, headers)
    assert (status, json.loads(text)["reading"]["people"]) == (200, ["Ann", "Bo"])


@pytest.mark.parametrize(
    ("header", "value", "reason"),
    [
        ("Host", "other.example:{port}", "no other host name"),
        ("Host", "localhost.other.example:{port}", "no other host name"),
        ("Host", "127.0.0.1", "no other host name"),
        ("Origin", "http://other.example", "another site"),
        ("Origin", "http://127.0.0.1:{port}0", "another site"),
        ("Origin", "null", "another site"),
        ("Sec-Fetch-Site", "cross-site", "another site"),
        ("Sec-Fetch-Site", "same-site", "another site"),
    ],
)
def test_another_host_name_or_site_is_refused_on_every_route(server, header, value, reason):
    headers = {header: value.format(port=server.port)}
    for path, body in [("/", None), ("/static/main.js", None), ("/review", REQUEST), ("/jobs", {})]:
        status, text = ask(server, path, body, headers)
        assert status == 403 and reason in text


def test_what_a_form_could_send_is_refused(server):
    assert ask(server, "/jobs", REQUEST, {"Content-Type": "text/plain"})[0] == 415


def test_an_oversized_upload_is_refused_on_its_headers_alone(server):
    status, text = ask(server, "/review", "", {"Content-Length": str(MAX_REQUEST_BYTES + 1)})
    assert status == 413 and "10 MB" in text


def test_an_upload_of_unstated_length_is_refused(server):
    assert ask(server, "/review", "0\r\n\r\n", {"Transfer-Encoding": "chunked"})[0] == 411


def test_a_file_just_over_the_limit_is_refused(server):
    source = {"name": "a.csv", "base64": base64.b64encode(b"1" * (MAX_FILE_BYTES + 1)).decode()}
    assert ask(server, "/review", REQUEST | {"source": source})[0] == 413


@pytest.mark.parametrize(
    "body",
    [
        "",
        "[]",
        "[" * 100_000,
        REQUEST | {"source": {}},
        REQUEST | {"source": {"name": "a.csv", "base64": "é"}},
        REQUEST | {"answers": [{"name": "other.csv"}]},
        REQUEST | {"answers": [{"ignore": 3}]},
        REQUEST | {"answers": [{"edits": {}}]},
        REQUEST | {"answers": [3]},
        REQUEST | {"edits": {"B2": 3}},
        REQUEST | {"terms": {"self": 1}},
        REQUEST | {"wishes": WISHES | {"max_goods": 0}},
        REQUEST | {"wishes": WISHES | {"weak": "yes"}},
    ],
    ids=lambda body: str(body)[-40:],
)
def test_a_malformed_request_gets_a_plain_refusal(server, body):
    status, text = ask(server, "/jobs", body)
    assert status == 400 and text.startswith("The request")


def test_no_reading_of_any_sample_sheet_is_told_in_flags():
    for path in CASES.iterdir():
        first = efx.read_sheet(path.read_bytes(), path.name)
        for options in ({}, *(choice.options for choice in first.choices)):
            sheet = efx.read_sheet(path.read_bytes(), path.name, **options)
            said = json.dumps(review(sheet, range(50), range(25)))
            assert not re.findall(r".{40}--[a-z].{20}", said), (path.name, options)


def test_an_answer_by_place_reads_a_sheet_as_the_answer_by_name_does():
    def read(content, options):
        sheet = efx.read_sheet(content, **options)
        kinds = [role.kind for role in (*sheet.rows, *sheet.columns)]
        return kinds, len(sheet.doubts), sheet.reading and sheet.reading.instance

    confusing = b"Name,row 3,car\nAnn,9,4\nBo,5,8\nCy,3,7"
    for content in (confusing, *(path.read_bytes() for path in CASES.iterdir())):
        sheet = efx.read_sheet(content)
        shown = review(sheet, range(999), range(999))
        offers = zip(
            (*sheet.doubts, *sheet.rows), (*shown["doubts"], *shown["rows"].values()), strict=True
        )
        for by_name, by_place in offers:
            for one, other in zip(by_name.answers, by_place["answers"], strict=True):
                assert read(content, one.options) == read(content, other["options"]), one


def test_no_command_is_shown_for_a_table_that_would_be_saved_as_another():
    """A cell that a spreadsheet would run is saved as text, which changes the name."""
    for name, has_command in (("Cy", True), ("=1+1", False)):
        table = SubmittedTable.of(REQUEST | {"edits": {"A3": name}})
        command, files = command_for(table, table.read(), Wishes.of(REQUEST))
        assert bool(command) == has_command and '"=' not in files["table.csv"]


def test_a_port_in_use_is_named_with_the_cure(server):
    command = [EFX, "serve", "--no-browser", "--port", str(server.port)]
    run = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert run.returncode == 2
    assert f"port {server.port}" in run.stderr and "--port" in run.stderr


def test_jobs_are_bounded_in_number_and_the_oldest_result_goes_first():
    jobs, release = Jobs(), threading.Event()
    keys = [jobs.start(lambda *_: release.wait(60)) for _ in range(MOST_KEPT)]
    with pytest.raises(TooManyRequests):
        jobs.start(lambda *_: {})
    release.set()
    while len(keys) <= MOST_KEPT:
        assert all(jobs[key].done.wait(60) for key in keys)
        keys.append(jobs.start(lambda *_: {}))
    assert jobs[keys[1]].status() == {"outcome": True}
    with pytest.raises(NotFound):
        jobs[keys[0]]


def test_a_fault_of_ours_ends_the_job_with_a_message():
    jobs = Jobs()
    job = jobs[jobs.start(lambda *_: 1 / 0)]
    assert job.done.wait(60) and job.status() == {"error": OUR_FAULT}


def until_stopped(job):
    while not job.should_stop():
        time.sleep(0.01)
    return job.stopped_by


def test_the_search_that_no_tab_asks_after_makes_room_or_ends_by_itself():
    jobs = Jobs()
    watched, forgotten, *_ = [jobs[jobs.start(until_stopped)] for _ in range(MOST_RUNNING)]
    watched.status()
    latest = jobs[jobs.start(until_stopped)]
    assert forgotten.done.wait(60) and forgotten.status() == {"outcome": "server"}
    latest.last_asked -= SECONDS_UNASKED
    assert latest.done.wait(60) and not watched.done.is_set()
    jobs.stop_all()
