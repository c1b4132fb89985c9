"""Which files to read, and where each one's output goes. All of it is checked before anything is written."""

from __future__ import annotations

import os
import re
import sys
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import BinaryIO, NamedTuple

from plainspoken.batch.convert import TARGETS, naming
from plainspoken.core.errors import InputError, OptionError
from plainspoken.formats.detect import EXTENSIONS, is_transcript

STANDARD_STREAM = "-"
_NO_TRANSCRIPT = re.compile(r"\.|~\$|.*\.decisions[ ()\d-]*\.json$")
"""Hidden files, the lock files that Word keeps beside an open document, and what the review page saves."""


class Task(NamedTuple):
    source: Path | None
    """None for standard input."""
    destination: Path | None = None
    """None for standard output."""

    @property
    def name(self) -> str:
        return str(self.source or "<stdin>")

    @property
    def size(self) -> int:
        return os.path.getsize(self.source) if self.source and os.path.isfile(self.source) else 0

    @property
    def packs(self) -> bool | None:
        """Whether the output is gzip, where the names or a terminal decide that."""
        if not self.destination:
            return False if sys.stdout.isatty() else None
        if self.destination.suffix.lower() == ".gz":
            return True
        return None if self.source and self.source.suffix.lower() != ".gz" else False

    def open(self) -> AbstractContextManager[BinaryIO]:
        with naming(self.name):
            return self.source.open("rb") if self.source else nullcontext(sys.stdin.buffer)


def _walk(folder: Path, skipped: str | None) -> Iterator[Path]:
    unlisted: list[OSError] = []
    for parent, folders, files in os.walk(folder, onerror=unlisted.append):
        folders[:] = sorted(
            name for name in folders if name[0] != "." and os.path.realpath(Path(parent, name)) != skipped
        )
        paths = [Path(parent, name) for name in sorted(files) if not _NO_TRANSCRIPT.match(name)]
        yield from (path for path in paths if is_transcript(path) and (path.is_file() or not path.exists()))
    # These fail again when they are opened, and are then reported like any bad file.
    yield from (Path(error.filename) for error in unlisted)


def sources(paths: Sequence[str], output: str | None = None) -> list[tuple[Path | None, Path]]:
    """Each input once, with its name in an output folder."""
    found: dict[str, tuple[Path | None, Path]] = {}
    for given in paths or [STANDARD_STREAM]:
        path = Path(given)
        if given == STANDARD_STREAM:
            found[given] = (None, Path("stdin.txt"))
        elif os.path.isdir(given):
            inside = list(_walk(path, output and os.path.realpath(output)))
            if not inside:
                raise InputError(f"{path}: holds no transcripts ({' '.join(sorted(EXTENSIONS))}); name the files")
            for file in inside:
                found.setdefault(os.path.abspath(file), (file, file.relative_to(path)))
        else:
            found.setdefault(os.path.abspath(path), (path, Path(path.name)))
    return list(found.values())


def _identity(path: Path | None, stream: int) -> tuple[int, int] | None:
    """The same for every name of one regular file. `stream` is the descriptor that None stands for."""
    target = path or stream
    return ((status := os.stat(target)).st_dev, status.st_ino) if os.path.isfile(target) else None


def check_inputs_survive(tasks: Sequence[Task]) -> None:
    inputs = {_identity(task.source, 0) for task in tasks} - {None}
    for task in tasks:
        if _identity(task.destination, 1) in inputs:
            place = task.destination or "standard output"
            raise OptionError(f"{place}: is an input, and would be overwritten; choose another -o, or use --in-place")


def _check_outputs_differ(tasks: Sequence[Task]) -> None:
    """Names count as macOS and Windows compare them, so that an output folder is whole wherever it is copied."""
    writers: dict[str, Task] = {}
    for task in tasks:
        other = writers.setdefault(unicodedata.normalize("NFD", str(task.destination)).casefold(), task)
        if other is task:
            continue
        both = f"{other.name} and {task.name} would both become {task.destination}"
        if other.destination == task.destination:
            raise OptionError(f"{both}; give the folder above them")
        raise OptionError(f"{both} where case does not count, as on macOS and Windows; rename one")


def plan(paths: Sequence[str], output: str | None, in_place: bool, to: str) -> list[Task]:
    output = None if output == STANDARD_STREAM else output
    found = sources(paths, output)
    if in_place:
        if output or TARGETS[to] or any(source is None for source, _ in found):
            raise OptionError("--in-place replaces files with their cleaned selves; drop -o, --to and standard input")
        # A link and its target are one file, which must not be cleaned twice.
        return list({os.path.realpath(source or ""): Task(source, source) for source, _ in found}.values())
    is_batch = len(found) > 1 or any(map(os.path.isdir, paths))
    if output is None:
        if is_batch and to in ("html", "tracked", "cuts"):
            raise OptionError(f"--to {to} makes a file for each input; name a folder for them with -o")
        tasks = [Task(source) for source, _ in found]
    elif is_batch or os.path.isdir(output) or output.endswith(("/", os.sep)):
        if os.path.exists(output) and not os.path.isdir(output):
            raise OptionError(f"{output}: is a file; give -o a folder for several inputs")
        tasks = [Task(source, Path(output, f"{name}{TARGETS[to]}")) for source, name in found]
        _check_outputs_differ(tasks)
    else:
        tasks = [Task(found[0][0], Path(output))]
    check_inputs_survive(tasks)
    return tasks
