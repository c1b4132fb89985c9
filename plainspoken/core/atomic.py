"""Write a file whole or not at all."""

from __future__ import annotations

import filecmp
import os
import stat
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from plainspoken.core.errors import InputError

UNFINISHED = ".plainspoken-unfinished"


def cannot_write(name: object, error: OSError) -> InputError:
    return InputError(f"{name}: cannot be written ({error.strerror}); make room, or choose another place with -o")


def write_atomically(path: Path, chunks: Iterable[bytes]) -> None:
    """A file that would not change is not touched."""
    try:
        if path.exists() and not path.is_file():  # A pipe or a device cannot be replaced.
            with path.open("wb") as file:
                file.writelines(chunks)
        else:
            _replace(Path(os.path.realpath(path)), chunks)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise cannot_write(path, error) from error


def _replace(target: Path, chunks: Iterable[bytes]) -> None:
    chunks = iter(chunks)
    first = next(chunks, b"")  # Most bad input fails here, before any folder is made for it.
    fresh = target.with_name(f".{os.urandom(6).hex()}{UNFINISHED}")
    old = target.stat() if target.exists() else None
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        with fresh.open("xb") as file:
            if old:
                fresh.chmod(stat.S_IMODE(old.st_mode))
                with suppress(AttributeError, OSError):
                    os.chown(fresh, old.st_uid, old.st_gid)
            file.write(first)
            file.writelines(chunks)
            file.flush()
            os.fsync(file.fileno())
        if not (old and filecmp.cmp(fresh, target, shallow=False)):
            fresh.replace(target)
    finally:
        fresh.unlink(missing_ok=True)
