"""Work through the tasks of a batch. One bad file does not stop the rest."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby
from typing import TYPE_CHECKING, BinaryIO

from plainspoken.batch.convert import Job, convert, convert_bytes, naming
from plainspoken.batch.plan import Task
from plainspoken.core.atomic import cannot_write, write_atomically
from plainspoken.core.errors import InputError
from plainspoken.core.memory import OUT_OF_MEMORY, is_out_of_memory

if TYPE_CHECKING:
    from plainspoken.batch.workers import Workers

_LARGEST_SENT_WHOLE = 1 << 22
"""A worker takes a file of up to this many bytes alone. A larger one is shared out in parts."""

Advance = Callable[[int], None]


def write(task: Task, chunks: Iterable[bytes]) -> None:
    if task.destination:
        write_atomically(task.destination, chunks)
        return
    try:
        for chunk in chunks:
            sys.stdout.buffer.write(chunk)
            sys.stdout.buffer.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise cannot_write("standard output", error) from error


def _position(stream: BinaryIO) -> int:
    return stream.tell() if stream.seekable() else 0


def _streamed(job: Job, task: Task, workers: Workers | None, advance: Advance) -> Iterator[bytes]:
    with task.open() as stream:
        for chunk in convert(job, stream, task.name, workers.spread if workers else None, task.packs):
            yield chunk
            advance(_position(stream))


def _raise(error: InputError) -> bytes:
    raise error


def _portable(job: Job, task: Task) -> Callable[[], bytes]:
    try:
        with task.open() as stream, naming(task.name):
            return partial(convert_bytes, job, stream.read(), task.name, task.packs)
    except InputError as error:
        return partial(_raise, error)


def _later(outcome: Callable[[], bytes]) -> Iterator[bytes]:
    yield outcome()


def _outputs(job: Job, tasks: Sequence[Task], workers: Workers | None, advance: Advance) -> Iterator[Iterator[bytes]]:
    for is_small, group in groupby(tasks, lambda task: len(tasks) > 1 and 0 < task.size <= _LARGEST_SENT_WHOLE):
        if workers and is_small:
            yield from map(_later, workers.outcomes(_portable(job, task) for task in group))
        else:
            yield from (_streamed(job, task, workers, advance) for task in group)


def _attempt(task: Task, chunks: Iterator[bytes]) -> InputError | None:
    try:
        write(task, chunks)
        return None
    except Exception as error:
        if not is_out_of_memory(error):
            if isinstance(error, InputError):
                return error
            raise
    # Only here is the memory free again that the error's frames held, for the next file to use.
    return InputError(f"{task.name}: {OUT_OF_MEMORY}")


def run(
    job: Job, tasks: Sequence[Task], workers: Workers | None, advance: Advance
) -> Iterator[tuple[Task, InputError | None]]:
    """Each task as it ends, with its error if any. `advance` is told how many bytes of the current file are read."""
    for task, chunks in zip(tasks, _outputs(job, tasks, workers, advance), strict=True):
        yield task, _attempt(task, chunks)
