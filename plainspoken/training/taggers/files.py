"""Read the text files that users bring to training."""

from __future__ import annotations

import gzip
import zlib
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from plainspoken.core.errors import InputError
from plainspoken.text.tokens import tokenize


@lru_cache(maxsize=50_000)
def words_of(text: str, language: str) -> tuple[str, ...]:
    return tuple(tokenize(text, language).utterance.words)


def read_lines(path: Path) -> Iterator[tuple[int, str]]:
    """The numbered lines of a UTF-8 file, which may be gzipped."""
    number = 0
    try:
        with gzip.open(path) if Path(path).suffix == ".gz" else open(path, "rb") as file:
            for number, line in enumerate(file, 1):
                yield number, line.decode().removeprefix("\ufeff").rstrip("\r\n")
    except UnicodeDecodeError as error:
        raise InputError(f"{path}:{number}: not UTF-8 text; convert the file to it") from error
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{path}: {getattr(error, 'strerror', None) or error}; check the path and the file") from error
