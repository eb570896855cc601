"""Workers on a dask.distributed cluster. Tasks and results travel whole, so no disk is shared."""

import logging
import warnings
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from typing import Any

from rainbow.errors import InputError, RainbowError, UndecidedError, missing_extra

_CONNECT_SECONDS = 10
# Whichever of these first meets a dead scheduler logs a traceback, where we raise one clear error.
_LOGGERS = ("distributed.batched", "distributed.client", "distributed.core", "distributed.utils")


class _LostConnectionFilter(logging.Filter):
    def filter(self, record: logging.LogRecord) -> bool:
        return not (record.exc_info and isinstance(record.exc_info[1], OSError))


class ClusterPool:
    def __init__(self, address: str, workers: int | None) -> None:
        try:
            import distributed
        except ImportError:
            raise missing_extra("cluster", "a scheduler") from None
        if not address.strip():
            raise InputError("the scheduler's address is empty")
        try:
            self._client = distributed.Client(
                address, timeout=_CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise InputError(f"cannot reach a scheduler at {address}: {error}") from None
        self._address = address
        self._workers = workers
        self._deserted = False
        self._stopped = distributed.Event(client=self._client)
        self._filter = _LostConnectionFilter()
        for name in _LOGGERS:
            logging.getLogger(name).addFilter(self._filter)

    def capacity(self) -> int:
        # Workers may come and go. A spare job hides the time that a result spends in transit.
        threads = self._threads()
        if not threads and not self._deserted:
            message = f"the cluster at {self._address} has no workers; waiting for one to join"
            warnings.warn(message, RuntimeWarning, stacklevel=1)
        self._deserted = not threads
        return self._workers or threads + 1

    def _threads(self) -> int:
        with suppress(OSError, RuntimeError):
            if self._client.status == "running":
                return sum(self._client.nthreads().values())
        raise self._lost()

    def submit(self, job: Callable[..., Any], task: Any) -> Future[Any]:
        import asyncio

        try:
            remote = self._client.submit(_run, job, task, self._stopped.name, pure=False)
        except Exception:
            self._threads()  # names the loss of the scheduler, if that is the cause
            raise
        return asyncio.run_coroutine_threadsafe(self._fetch(remote), self._client.loop.asyncio_loop)

    async def _fetch(self, remote: Any) -> Any:
        """Dask's own executor logs a traceback, and never answers, if a fetch is cut off."""
        import asyncio

        from distributed import KilledWorker

        try:
            return await remote
        except KilledWorker:
            message = "workers died again and again on one case; is memory short?"
            raise UndecidedError(message) from None
        except (Exception, asyncio.CancelledError):
            if remote.status == "error":
                raise
            raise self._lost() from None

    def close(self) -> None:
        # Dask cannot end a running task, so the tasks watch this event.
        with suppress(OSError, RuntimeError):
            if self._client.status == "running":
                self._stopped.set()
        # A client that has lost its scheduler logs a traceback as it closes.
        logger = logging.getLogger("distributed.client")
        disabled, logger.disabled = logger.disabled, True
        try:
            self._client.close()
        finally:
            logger.disabled = disabled
            for name in _LOGGERS:
                logging.getLogger(name).removeFilter(self._filter)

    def _lost(self) -> RainbowError:
        return RainbowError(f"lost the scheduler at {self._address}")


def _run(job: Callable[..., Any], task: Any, event: str) -> Any:
    from distributed import Event, get_client

    stopped = Event(event, client=get_client()).is_set
    try:
        return job(task, stopped)
    except RainbowError:
        if stopped():  # nobody is waiting, so keep the worker's log clean
            return None
        raise
