"""Make the standard streams safe to use, whatever state the command was started with."""

from __future__ import annotations

import io
import os
import sys
from typing import Any, NoReturn

from plainspoken import PlainspokenError


class _Closed(io.RawIOBase):
    """Fails only when it is used, so that a command which has no need of the stream still works."""

    def __init__(self, message: str) -> None:
        self._message = message

    def _refuse(self, *_: object) -> NoReturn:
        raise PlainspokenError(self._message)

    readinto = write = fileno = _refuse

    def readable(self) -> bool:
        return True

    def writable(self) -> bool:
        return True


def _closed(message: str) -> io.TextIOWrapper:
    stream: Any = _Closed(message)
    return io.TextIOWrapper(stream, "utf-8", "backslashreplace", write_through=True)


def prepare_streams() -> None:
    # A file that we open must not get a closed stream's number, or a library's message could end up in it.
    while (nowhere := os.open(os.devnull, os.O_RDWR)) <= 2:
        os.set_inheritable(nowhere, True)
    if sys.stdin is None:
        sys.stdin = _closed("standard input: is closed; name a file to read")
    if sys.stdout is None:
        sys.stdout = _closed("standard output: is closed; redirect it to a file or a pipe")
    elif isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    if sys.stderr is None:
        sys.stderr = os.fdopen(nowhere, "w", encoding="utf-8", errors="backslashreplace")
    else:
        os.close(nowhere)


def abandon(stream: Any) -> None:
    """Give up on an output that has failed, or the interpreter would try to flush it again as it exits."""
    if not isinstance(getattr(stream, "buffer", None), _Closed):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def tell(message: str) -> None:
    """One line on standard error. If nobody reads that, the work goes on."""
    try:
        print(f"plainspoken: {' '.join(message.splitlines())}", file=sys.stderr, flush=True)
    except OSError:
        abandon(sys.stderr)
