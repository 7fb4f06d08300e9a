"""Runs a function over a stream of jobs, in order: here, in threads, processes or on Dask."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar

from ._errors import WorkerError

Job = TypeVar("Job")
Result = TypeVar("Result")
Submit = Callable[[Any], Callable[[], Any]]  # starts a job, and gives what waits for its result

MOST_THREADS = 4  # more would wait for the one that takes their results

_JOBS_AHEAD = 2  # for each worker; the rest of the stream is not read yet
_work: Callable[[Any], Any]  # in a local worker: the function, with its tool


def map_in_order(
    function: Callable[[Any, Job], Result],
    tool: Any,
    jobs: Iterable[Job],
    *,
    n_process: int = 1,
    scheduler: str | None = None,
) -> Iterator[Result]:
    """`function(tool, job)` for each job. A worker gets the tool once, for all its jobs."""
    work = partial(function, tool)
    if n_process == 1 and not scheduler:
        yield from map(work, jobs)
        return
    if scheduler:
        from ._dask import dask_workers

        workers = dask_workers(scheduler, work)
    else:
        workers = _local_workers(n_process, work)
    with workers as (submit, n_workers):
        yield from _in_order(submit, n_workers, jobs)


def map_in_threads(function: Callable[[Job], Result], jobs: Sequence[Job]) -> Iterator[Result]:
    """For work that releases the GIL. The threads end with the results, so the process may fork."""
    from concurrent.futures import ThreadPoolExecutor

    affinity = getattr(os, "sched_getaffinity", None)
    count = min(len(affinity(0)) if affinity else os.cpu_count() or 1, MOST_THREADS, len(jobs))
    if count < 2:
        yield from map(function, jobs)
        return
    with ThreadPoolExecutor(count) as pool:
        yield from _in_order(lambda job: pool.submit(function, job).result, count, jobs)


def _in_order(submit: Submit, n_workers: int, jobs: Iterable[Any]) -> Iterator[Any]:
    running: deque[Callable[[], Any]] = deque()
    for job in jobs:
        running.append(submit(job))
        if len(running) > _JOBS_AHEAD * n_workers:
            yield running.popleft()()
    while running:
        yield running.popleft()()


@contextmanager
def _local_workers(count: int, work: Callable[[Any], Any]) -> Iterator[tuple[Submit, int]]:
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

    pool = ProcessPoolExecutor(count, initializer=_keep, initargs=(work,))
    try:
        yield (lambda job: pool.submit(_run, job).result), count
    except BrokenProcessPool as error:
        raise WorkerError(
            "A worker process died, perhaps for lack of memory. Lower --n-process."
        ) from error
    finally:
        pool.shutdown(cancel_futures=True)


def _keep(work: Callable[[Any], Any]) -> None:
    global _work
    _work = work


def _run(job: Any) -> Any:
    return _work(job)
