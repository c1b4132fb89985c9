"""Read the text files that users bring: corpora, word lists, tables and JSON Lines."""

from __future__ import annotations

import codecs
import gzip
import io
import json
import sys
import zlib
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any

from plainspoken.core.errors import InputError

GZIP_MARK = b"\x1f\x8b"
_UTF16_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)


def input_name(path: Path | str) -> str:
    return "standard input" if path == "-" else str(path)


def _opened(path: Path | str) -> AbstractContextManager[Iterable[bytes]]:
    if path == "-":
        return nullcontext(sys.stdin.buffer)
    return gzip.open(path) if Path(path).suffix == ".gz" else open(path, "rb")


def read_lines(path: Path | str) -> Iterator[str]:
    """The lines of a file in UTF-8 or UTF-16, as they come and with their endings. It may be gzipped.

    The string "-" is standard input.
    """
    name, number = input_name(path), 0
    try:
        with _opened(path) as file:
            for number, line in enumerate(file, 1):
                if number == 1 and line.startswith(_UTF16_MARKS):
                    yield from io.StringIO(b"".join([line, *file]).decode("utf-16"), newline="\n")
                else:
                    # Files that were joined end to end have a byte-order mark at each join.
                    yield line.decode().removeprefix("\ufeff")
    except UnicodeDecodeError as error:
        raise InputError(f"{name}, line {number}: not UTF-8; save the file as UTF-8") from error
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"{name}: not a whole gzip file; copy it again, or drop the .gz from its name") from error
    except OSError as error:
        raise InputError(f"{name}: {error.strerror}; check the path") from error


def read_text(path: Path) -> str:
    return "".join(read_lines(path))


def filled_lines(lines: Iterable[str], name: object) -> Iterator[tuple[str, str]]:
    """Each line that is not blank, without its ending, after its place for error messages."""
    return ((f"{name}, line {number}", line.rstrip("\r\n")) for number, line in enumerate(lines, 1) if line.strip())


def json_objects(lines: Iterable[str], name: object) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each object of a JSON Lines file, with its place for error messages."""
    for place, line in filled_lines(lines, name):
        try:
            row = json.loads(line)
        except (ValueError, RecursionError) as error:
            reason = getattr(error, "msg", "too large or too deep")
            raise InputError(f"{place}: not valid JSON ({reason}); write one object a line") from error
        if not isinstance(row, dict):
            raise InputError(f"{place}: not a JSON object; write one object a line")
        yield place, row
