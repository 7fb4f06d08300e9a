"""Runs a function over a stream of jobs, in order: here, in local processes, or on Dask."""

import pickle
import uuid
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Any, TypeVar

from ._errors import NoisyspellError
from ._optional import require

Job = TypeVar("Job")
Result = TypeVar("Result")

_CONNECT_SECONDS = 10
_JOBS_AHEAD = 2  # for each worker; the rest of the stream is not read yet
_tools: dict[str, Any] = {}  # in a worker: what it was sent once, to use for every job


def map_in_order(
    function: Callable[[Any, Job], Result],
    tool: Any,
    jobs: Iterable[Job],
    *,
    n_process: int = 1,
    scheduler: str | None = None,
) -> Iterator[Result]:
    """`function(tool, job)` for each job. A worker gets the tool once, for all its jobs."""
    if n_process == 1 and not scheduler:
        yield from map(partial(function, tool), jobs)
        return
    key = uuid.uuid4().hex
    with ExitStack() as stack:
        if scheduler:
            submit, n_process = stack.enter_context(_dask(scheduler, key, tool))
        else:
            pool = ProcessPoolExecutor(n_process, initializer=_keep, initargs=(key, tool))
            stack.callback(pool.shutdown, cancel_futures=True)
            submit = pool.submit
        running: deque[Any] = deque()
        for job in jobs:
            running.append(submit(_run, function, key, job))
            if len(running) > _JOBS_AHEAD * n_process:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()


def _keep(key: str, tool: Any) -> None:
    _tools[key] = tool


def _run(function: Callable[[Any, Job], Result], key: str, job: Job) -> Result:
    return function(_tools[key], job)


@contextmanager
def _dask(address: str, key: str, tool: Any) -> Iterator[tuple[Callable[..., Any], int]]:
    distributed = require("distributed", "dask", "Running on a cluster")

    # A plugin also reaches the workers that join later, or that replace one that died.
    class Equip(distributed.WorkerPlugin):  # type: ignore[name-defined]
        def __init__(self, pickled: bytes) -> None:
            self.pickled = pickled

        def setup(self, worker: Any) -> None:
            _keep(key, pickle.loads(self.pickled))

        def teardown(self, worker: Any) -> None:
            _drop(key)

    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise NoisyspellError(
            f"No Dask scheduler answers at {address}. Start one, or correct the address."
        ) from error
    with client:
        client.register_plugin(Equip(pickle.dumps(tool)), name=key)
        try:
            yield partial(client.submit, pure=False), max(sum(client.nthreads().values()), 1)
        finally:
            client.unregister_worker_plugin(key)


def _drop(key: str) -> None:
    _tools.pop(key, None)
