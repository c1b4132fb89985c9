"""Remember which files of a batch are finished, until the batch has run to its end."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from plainspoken.batch.plan import Task
from plainspoken.core.atomic import UNFINISHED

NAME = ".plainspoken-progress"


def state_of(path: Path | None) -> tuple[str, int, int] | None:
    if path is None or not os.path.exists(path):
        return None
    status = path.stat()
    return os.path.realpath(path), status.st_size, status.st_mtime_ns


class Journal:
    """A line for each finished file: a digest of the settings, and of its input and output as they were then."""

    def __init__(self, folder: Path, tasks: Sequence[Task], settings: str) -> None:
        self._path, self._settings = folder / NAME, settings
        self._finished: set[bytes] = set()
        with suppress(OSError):
            self._finished = set(self._path.read_bytes().split())
            for parent in {task.destination.parent for task in tasks if task.destination}:
                for leftover in parent.glob(f".*{UNFINISHED}"):
                    leftover.unlink()

    def _entry(self, task: Task) -> bytes:
        facts = ascii((self._settings, state_of(task.source), state_of(task.destination)))
        return hashlib.sha256(facts.encode()).hexdigest().encode()

    def has(self, task: Task) -> bool:
        return bool(self._finished) and task.source is not None and self._entry(task) in self._finished

    def add(self, task: Task) -> None:
        # Failing to note a file costs no more than cleaning it again.
        with suppress(OSError), self._path.open("ab") as file:
            file.write(b"\n" + self._entry(task))

    def close(self) -> None:
        with suppress(OSError):
            self._path.unlink()
