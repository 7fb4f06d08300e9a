"""Work on a Dask cluster, which is left as it was found.

Only bytes travel. A scheduler or a worker that lacks this package can pass those on, where
unpickling one of our objects would kill it. They belong to futures, which die with the client.
"""

import logging
import pickle
import sys
import threading
import uuid
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import partial
from importlib import metadata
from typing import Any

from ._errors import WorkerError
from ._optional import require

VERSION = metadata.version("spacy-noisyspell")
_CONNECT_SECONDS = 10
_PATIENCE_SECONDS = 2

_kept: dict[str, Callable[[Any], Any]] = {}  # in a worker: the latest run's work, unpickled
_unpickling = threading.Lock()


@contextmanager
def dask_workers(address: str, work: Callable[[Any], Any]) -> Iterator[tuple[Any, int]]:
    distributed = require("distributed", "dask", "Running on a cluster")
    key, (remote_run, remote_forget) = uuid.uuid4().hex, _remote_functions(VERSION)
    with _hushed(), _connected(distributed, address) as client:
        waiter = _Waiter(distributed, client, address)
        with waiter.explaining(), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            # A task, not scattered data, so that it outlives any worker.
            pickled = client.submit(bytes, pickle.dumps(work), key=f"noisyspell-{key}")
            n_threads = max(sum(client.nthreads().values()), 1)

        def submit(job: Any) -> Callable[[], Any]:
            with waiter.explaining(), warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Sending large graph")
                future = client.submit(remote_run, key, pickled, pickle.dumps(job), pure=False)
            return partial(waiter.result, future)

        try:
            yield submit, n_threads
        finally:
            if client.status == "running":
                with suppress(OSError, CancelledError):
                    client.run(remote_forget, key, on_error="ignore")


def run_pickled(key: str, work: bytes, job: bytes) -> bytes:
    with _unpickling:
        if key not in _kept:
            _kept.clear()  # of a client that was killed
            _kept[key] = pickle.loads(work)
        function = _kept[key]
    return pickle.dumps(function(pickle.loads(job)))


def _remote_functions(version: str) -> tuple[Callable[..., bytes | None], Callable[[str], None]]:
    """Local functions are sent by value, so they run where the package is missing."""

    def noisyspell(key: str, work: bytes, job: bytes) -> bytes | None:
        try:
            from spacy_noisyspell import _dask
        except ImportError:
            return None
        return _dask.run_pickled(key, work, job) if version == _dask.VERSION else None

    def forget(key: str) -> None:
        if module := sys.modules.get("spacy_noisyspell._dask"):
            module._kept.pop(key, None)

    return noisyspell, forget


class _Waiter:
    def __init__(self, distributed: Any, client: Any, address: str) -> None:
        self._distributed, self._client, self._address = distributed, client, address
        self._has_told = False

    def result(self, future: Any) -> Any:
        with self.explaining():
            while not self._is_done(future):
                if not self._has_told and not self._client.nthreads():
                    notice = f"The Dask scheduler at {self._address} has no workers. Waiting."
                    print(f"noisyspell: {notice}", file=sys.stderr)
                    self._has_told = True
            result = future.result()
        if result is None:
            raise WorkerError(
                f"A Dask worker lacks spacy-noisyspell {VERSION}. Install it on every worker."
            )
        return pickle.loads(result)

    @contextmanager
    def explaining(self) -> Iterator[None]:
        try:
            yield
        except self._distributed.KilledWorker as error:
            raise WorkerError(
                "Dask workers keep dying, perhaps for lack of memory. See their logs."
            ) from error
        except Exception as error:
            if self._client.status == "running" and not isinstance(error, OSError | CancelledError):
                raise
            raise WorkerError(
                f"The Dask scheduler at {self._address} was lost. Restart it, and run again."
            ) from error

    def _is_done(self, future: Any) -> bool:
        with suppress(self._distributed.TimeoutError):
            future.exception(timeout=_PATIENCE_SECONDS)
        return bool(future.done())


@contextmanager
def _connected(distributed: Any, address: str) -> Iterator[Any]:
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise WorkerError(
            f"No Dask scheduler answers at {address}. Start one, or correct the address."
        ) from error
    try:
        yield client
    finally:
        with suppress(OSError, CancelledError, distributed.TimeoutError):
            client.close()


@contextmanager
def _hushed() -> Iterator[None]:
    """Dask logs a traceback for each failure that we report in a line."""
    loggers = [logging.getLogger(name) for name in ("distributed", "distributed.client", "tornado")]
    levels = [logger.level for logger in loggers]
    for logger in loggers:
        logger.setLevel(logging.CRITICAL)
    try:
        yield
    finally:
        for logger, level in zip(loggers, levels, strict=True):
            logger.setLevel(level)
