"""The routes. The page keeps what was entered, and sends all of it with each request."""

import json
import mimetypes
from functools import partial
from typing import Any

import flask
from werkzeug.exceptions import HTTPException

import efx
from efx.web import guard
from efx.web.jobs import OUR_FAULT, Jobs
from efx.web.outcome import divide
from efx.web.review import review
from efx.web.submission import SubmittedTable, Wishes, field
from efx.web.wording import CONTROLS, plainly

_SECONDS_A_POLL = 0.25
_ROWS, _COLUMNS = 50, 25  # to a screenful


def create_app(jobs: Jobs) -> flask.Flask:
    # Windows's registry may call scripts plain text, which a browser will not run.
    mimetypes.add_type("text/javascript", ".js")
    app = flask.Flask(__name__)
    app.before_request(guard.refuse_strangers)
    app.after_request(guard.add_headers)
    app.register_error_handler(HTTPException, _refusal)
    app.register_error_handler(efx.EfxError, lambda error: _text(plainly(str(error)), 400))

    @app.get("/")
    def page() -> str:
        return flask.render_template(
            "page.html",
            max_bytes=guard.MAX_FILE_BYTES,
            too_large=guard.TOO_LARGE,
            rows=_ROWS,
            columns=_COLUMNS,
            controls=CONTROLS,
        )

    @app.post("/review")
    def read() -> dict[str, Any]:
        body = _body()
        row, column = field(body, "row", int), field(body, "column", int)
        rows, columns = range(row + 1, row + 1 + _ROWS), range(column, column + _COLUMNS)
        return review(SubmittedTable.of(body).read(), rows, columns)

    @app.post("/jobs")
    def start() -> dict[str, Any]:
        body = _body()
        return {"job": jobs.start(partial(divide, SubmittedTable.of(body), Wishes.of(body)))}

    @app.get("/jobs/<key>")
    def status(key: str) -> dict[str, Any]:
        job = jobs[key]
        job.done.wait(_SECONDS_A_POLL)
        return job.status()

    @app.post("/jobs/<key>/stop")
    def stop(key: str) -> dict[str, Any]:
        jobs[key].stop("user")
        return {}

    return app


def _body() -> object:
    try:
        return json.loads(flask.request.get_data(cache=False))
    except (ValueError, RecursionError):
        flask.abort(400, "The request is not valid JSON.")


def _refusal(error: HTTPException) -> flask.Response:
    return _text(OUR_FAULT if error.code == 500 else str(error.description), error.code or 500)


def _text(message: str, status: int) -> flask.Response:
    return flask.Response(message.encode(errors="replace"), status, mimetype="text/plain")
