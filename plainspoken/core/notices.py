"""Warnings, which can be gathered on their way to the caller: to name their file, or to leave a worker."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from plainspoken.core.errors import PlainspokenWarning

# `warnings.catch_warnings` would do, but it is not safe with threads.
_gathered: ContextVar[list[str] | None] = ContextVar("gathered warnings", default=None)


def warn(message: str) -> None:
    messages = _gathered.get()
    if messages is None:
        warnings.warn(message, PlainspokenWarning, stacklevel=2)
    elif message not in messages:
        messages.append(message)


@contextmanager
def gathering() -> Iterator[list[str]]:
    """Hold warnings back in a list. A generator must not yield inside it."""
    messages: list[str] = []
    token = _gathered.set(messages)
    try:
        yield messages
    finally:
        _gathered.reset(token)


@contextmanager
def about(name: str, given: set[str]) -> Iterator[None]:
    """Put a file's name on warnings, and drop those that were `given` for it before."""
    with gathering() as messages:
        yield
    for message in messages:
        if message not in given:
            given.add(message)
            warn(f"{name}: {message}")


def each_about(name: str, chunks: Iterator[bytes]) -> Iterator[bytes]:
    """`about` for all that is warned of while the chunks are made."""
    given: set[str] = set()
    while True:
        with about(name, given):
            chunk = next(chunks, None)
        if chunk is None:
            return
        yield chunk


def with_warnings(task: Callable[[], bytes]) -> tuple[bytes, list[str]]:
    """For a worker, whose warnings nobody would see."""
    with gathering() as messages:
        return task(), messages


def passing_on(outcome: Callable[[], tuple[bytes, list[str]]]) -> bytes:
    result, messages = outcome()
    for message in messages:
        warn(message)
    return result
