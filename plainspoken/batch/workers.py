"""Run tasks in other processes, here or on a Dask cluster. Workers get bytes and give bytes: they need no files."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial

from plainspoken.core.errors import InputError, PlainspokenError
from plainspoken.core.notices import passing_on, with_warnings

_TASKS_PER_WORKER = 4
_CONNECTION_SECONDS = 10


class WorkersLost(PlainspokenError):
    """No further task can run."""


class Workers:
    def __init__(self, executor: Executor, count: Callable[[], int], fatal: tuple[type[Exception], ...] = ()) -> None:
        """`fatal` are the errors by which the executor says that one task keeps killing its worker."""
        self._executor, self._count = executor, count
        self._fatal: tuple[type[Exception], ...] = (BrokenExecutor, CancelledError, *fatal)

    def outcomes(self, tasks: Iterable[Callable[[], bytes]]) -> Iterator[Callable[[], bytes]]:
        """For each task in order, a function that gives its result or raises its error. Few are under way at once."""
        pending: deque[Callable[[], bytes]] = deque()
        most = _TASKS_PER_WORKER * max(1, self._count())
        for task in tasks:
            with self._translating():
                pending.append(partial(passing_on, self._executor.submit(with_warnings, task).result))
            if len(pending) >= most:
                yield self._translating()(pending.popleft())
        while pending:
            yield self._translating()(pending.popleft())

    def spread(self, tasks: Iterable[Callable[[], bytes]]) -> Iterator[bytes]:
        return (outcome() for outcome in self.outcomes(tasks))

    @contextmanager
    def _translating(self) -> Iterator[None]:
        try:
            yield
        except self._fatal as error:
            raise WorkersLost(
                f"the workers were lost ({type(error).__name__}), perhaps for lack of memory; "
                "run the same command again to resume"
            ) from error


def _start_worker() -> None:
    """Ctrl-C is the parent's to handle, and a worker does not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()


@contextmanager
def local_workers(count: int) -> Iterator[Workers]:
    # Forked workers share whatever model is already loaded.
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    others = set(multiprocessing.active_children())
    with ProcessPoolExecutor(count, context, _start_worker) as executor:
        try:
            yield Workers(executor, lambda: count)
        except BaseException:
            for worker in set(multiprocessing.active_children()) - others:
                worker.kill()
            raise


@contextmanager
def dask_workers(address: str) -> Iterator[Workers]:
    try:
        from distributed import Client, KilledWorker
        from distributed.client import ClosedClientError
        from distributed.comm import resolve_address
    except ImportError:
        raise InputError("--scheduler needs Dask; install Plainspoken with its `dask` extra") from None
    try:
        resolve_address(address)  # A client that fails on a malformed address hangs as it is disposed of.
        client = Client(address, timeout=_CONNECTION_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"{address}: no Dask scheduler answers ({error}); check the address") from error
    with client:
        executor = client.get_executor(pure=False)
        yield Workers(executor, lambda: sum(client.nthreads().values()), (KilledWorker, ClosedClientError))
