"""Run tasks in other processes, here or on a Dask cluster. Workers get bytes and give bytes: they need no files."""

from __future__ import annotations

import logging
import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial
from typing import TypeVar

from plainspoken.core.errors import InputError, PlainspokenError
from plainspoken.core.notices import passing_on, with_warnings

_Result = TypeVar("_Result")
_TASKS_PER_WORKER = 4
_CONNECTION_SECONDS = 10
_PATIENCE_SECONDS = 2
"""How long a result may take before we look whether there is any worker to make it."""


class WorkersLost(PlainspokenError):
    """No further task can run."""


class Workers:
    def __init__(self, executor: Executor, count: Callable[[], int], fatal: tuple[type[Exception], ...] = ()) -> None:
        """`count` asks how many workers there are now. After an error in `fatal` no task can run."""
        self._executor, self._count = executor, count
        self._known = 0
        self._fatal: tuple[type[Exception], ...] = (BrokenExecutor, CancelledError, *fatal)

    def outcomes(self, tasks: Iterable[Callable[[], bytes]]) -> Iterator[Callable[[], bytes]]:
        """For each task in order, a function that gives its result or raises its error. Few are under way at once."""
        pending: deque[Callable[[], bytes]] = deque()
        for task in tasks:
            with self._translating():
                future = self._executor.submit(with_warnings, task)
                pending.append(partial(passing_on, partial(self._result, future)))
                self._known = self._known or self._count()
            if len(pending) >= _TASKS_PER_WORKER * max(1, self._known):
                yield self._translating()(pending.popleft())
        while pending:
            yield self._translating()(pending.popleft())

    def _result(self, future: Future[_Result]) -> _Result:
        while not future.done():
            try:
                future.exception(_PATIENCE_SECONDS)
            except TimeoutError:
                self._known = self._count()
        return future.result()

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
def dask_workers(address: str, tell: Callable[[str], None]) -> Iterator[Workers]:
    """`tell` is given a line for the user whenever work begins to wait for lack of workers."""
    try:
        from distributed import Client, KilledWorker
        from distributed.client import ClosedClientError
        from distributed.comm import resolve_address
    except ImportError:
        raise InputError("--scheduler needs Dask; install Plainspoken with its `dask` extra") from None
    logging.getLogger("distributed.client").disabled = True  # It would add a traceback to our line on a lost scheduler.
    try:
        resolve_address(address)  # A client that fails on a malformed address hangs as it is disposed of.
        client = Client(address, timeout=_CONNECTION_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"{address}: no Dask scheduler answers ({error}); check the address") from error
    is_waiting = False

    def count() -> int:
        nonlocal is_waiting
        try:
            threads = sum(client.nthreads().values())
        except (OSError, AttributeError) as error:  # The second is what a client raises once it has given up.
            raise WorkersLost(f"{address}: the scheduler has gone; run the same command again to resume") from error
        if not threads and not is_waiting:
            tell(f"{address}: the scheduler has no workers; waiting for one (start it with `dask worker {address}`)")
        is_waiting = not threads
        return threads

    with client:
        yield Workers(client.get_executor(pure=False), count, (KilledWorker, ClosedClientError))
