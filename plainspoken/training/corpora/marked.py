"""Marked text: a passage a line, with `[F …]`, `[E …]` and `[D …]` around what goes, and `[? …]` around what may."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from plainspoken.core.errors import InputError
from plainspoken.core.textfiles import read_text
from plainspoken.text.record import Record
from plainspoken.text.tokens import tokenize

_MARK = re.compile(r"\[([FED?]) ([^\[\]]+)\]")
_STRAY = re.compile(r"\[[FED?] ")

Marking = tuple[str, int, int]
"""A label, and the characters that it covers."""


def unmark(line: str) -> tuple[str, list[Marking]]:
    """The transcript as it was written, and its markings."""
    markings, lost = [], 0
    for match in _MARK.finditer(line):
        start = match.start() - lost
        markings.append((match[1], start, start + len(match[2])))
        lost += len(match[0]) - len(match[2])
    return _MARK.sub(r"\2", line), markings


def marked_record(text: str, markings: Iterable[Marking], language: str) -> Record:
    labels = ["O"] * len(text)
    for label, start, end in markings:
        labels[start:end] = label * (end - start)
    tokens = tokenize(text, language)
    return Record(tokens.written(text), [labels[start] for start in tokens.starts])


def passages(path: Path) -> Iterator[tuple[str, list[Marking]]]:
    for number, line in enumerate(read_text(path).splitlines(), 1):
        if line.strip() and not line.startswith("#"):
            text, markings = unmark(line)
            if _STRAY.search(text):
                raise InputError(f"{path}, line {number}: a bracket is nested or never closed; mend it")
            yield text, markings


def read(path: Path, language: str) -> Iterator[Record]:
    return (marked_record(text, markings, language) for text, markings in passages(path))
