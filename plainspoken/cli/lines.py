"""The lines of a file or of standard input, as they come."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import nullcontext

from plainspoken import InputError


def input_name(path: str) -> str:
    return "standard input" if path == "-" else path


def read_lines(path: str) -> Iterator[str]:
    with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
        for number, line in enumerate(file, 1):
            try:
                yield line.decode("utf-8-sig")
            except UnicodeDecodeError as error:
                raise InputError(f"{input_name(path)}, line {number}: not UTF-8; save the file as UTF-8") from error
