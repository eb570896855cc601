"""Long work in threads, which the page asks after and can stop. Outcomes stay in memory."""

import logging
import secrets
import threading
from collections.abc import Callable
from dataclasses import asdict
from time import monotonic
from typing import Any

from werkzeug.exceptions import NotFound, TooManyRequests

import efx
from efx.web.wording import plainly

Work = Callable[["Job"], dict[str, Any]]

MOST_RUNNING = 4
MOST_KEPT = 8
SECONDS_UNASKED = 120
OUR_FAULT = "This went wrong through a fault in efx. Its terminal window has the details."
_SECONDS_TO_END = 3


class Job:
    """`stopped_by` is "user", or "server" for work that no tab seems to wait for, or ""."""

    def __init__(self, work: Work) -> None:
        self._started = self.last_asked = monotonic()
        self._progress: efx.Progress | None = None
        self._end: dict[str, Any] = {}
        self.stopped_by = ""
        self.done = threading.Event()
        threading.Thread(target=self._run, args=(work,), daemon=True).start()

    def status(self) -> dict[str, Any]:
        self.last_asked = monotonic()
        if self.done.is_set():
            return self._end
        return {
            "progress": self._progress and asdict(self._progress),
            "seconds": int(monotonic() - self._started),
        }

    def note(self, progress: efx.Progress) -> None:
        self._progress = progress

    def stop(self, by: str) -> None:
        self.stopped_by = self.stopped_by or by

    def should_stop(self) -> bool:
        # A page cannot tell its closing from a reload, so silence is the only sign of it.
        if monotonic() - self.last_asked > SECONDS_UNASKED:
            self.stop("server")
        return bool(self.stopped_by)

    def _run(self, work: Work) -> None:
        try:
            self._end = {"outcome": work(self)}
        except efx.EfxError as error:
            self._end = {"error": plainly(str(error))}
        except MemoryError:
            self._end = {"error": "There is not enough memory for this table."}
        except Exception:
            logging.getLogger(__name__).exception("An allocation failed")
            self._end = {"error": OUR_FAULT}
        self.done.set()


class Jobs:
    """The latest jobs, under keys that another user of the computer cannot guess."""

    def __init__(self) -> None:
        self._jobs: dict[str, Job] = {}
        self._lock = threading.Lock()

    def start(self, work: Work) -> str:
        """To make room, stop the job that has gone longest without a tab asking after it."""
        with self._lock:
            ended = [key for key, job in self._jobs.items() if job.done.is_set()]
            if len(self._jobs) >= MOST_KEPT:
                if not ended:
                    raise TooManyRequests("Earlier searches are still ending. Wait a little.")
                del self._jobs[ended[0]]
            running = [j for j in self._jobs.values() if not (j.done.is_set() or j.stopped_by)]
            if len(running) >= MOST_RUNNING:
                min(running, key=lambda job: job.last_asked).stop("server")
            key = secrets.token_urlsafe(16)
            self._jobs[key] = Job(work)
            return key

    def __getitem__(self, key: str) -> Job:
        if job := self._jobs.get(key):
            return job
        raise NotFound("efx no longer has that result. Your table is still here: divide again.")

    def stop_all(self) -> None:
        """A solver that is cut off in mid-call can take the interpreter down with it."""
        with self._lock:
            for job in self._jobs.values():
                job.stop("server")
            for job in self._jobs.values():
                job.done.wait(_SECONDS_TO_END)
