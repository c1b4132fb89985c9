"""What every format offers. A format's module has `read(blocks, request)`, which yields `Document`s."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from plainspoken.core.errors import InputError
from plainspoken.core.results import Analysis, Edit
from plainspoken.formats.decoding import Spellings, encode
from plainspoken.formats.speech import Changes, Speech, spare_space

PART_SIZE = 1 << 17
"""Characters that are cleaned at once."""
LARGEST = 1 << 28
"""Characters that are held at once: a line, a record, or a file in a format that must be read whole."""

MILLISECONDS = 1000
"""In a second."""
LINE = re.compile(r"[^\r\n]+")


@dataclass(frozen=True)
class Request:
    """How to read a file. None means: find out."""

    format: str | None = None
    column: str | None = None
    encoding: str | None = None
    tiers: tuple[str, ...] = ()


class Document:
    """A file, or a part of a long one. Parsing waits until `speeches` is asked for, so that a worker can do it."""

    language: str | None = None
    """What the file says of itself."""
    encoding = "utf-8"
    spellings: Spellings | None = None
    is_independent = True
    """False if the parts of a file must be cleaned in order, by one process."""

    def __init__(self, source: str, first_line: int = 1) -> None:
        self.source, self.first_line = source, first_line

    def line_at(self, offset: int) -> int:
        """The number in the whole file of the line that holds this place of `source`."""
        return self.first_line + self.source.count("\n", 0, offset)

    @cached_property
    def speeches(self) -> list[Speech]:
        return self.parse()

    def parse(self) -> list[Speech]:
        raise NotImplementedError

    def language_of(self, speech: Speech) -> str | None:
        """What the file says of one passage."""
        return self.language

    def changes(self, analyses: Sequence[Analysis]) -> Changes:
        """The edits of each outermost slot."""
        changes: Changes = {}
        for speech, analysis in zip(self.speeches, analyses, strict=True):
            if analysis.edits:
                speech.share(analysis.edits, changes)
        outermost: Changes = {}
        for slot, edits in changes.items():
            if slot.outer:
                outermost.setdefault(slot.outer, []).extend([*slot.patches(edits), *spare_space(slot, edits)])
            else:
                outermost[slot] = edits
        for edits in outermost.values():
            edits.sort()
        return outermost

    def patches(self, analyses: Sequence[Analysis]) -> list[Edit]:
        """The edits of `source`, in order."""
        return sorted([patch for slot, edits in self.changes(analyses).items() for patch in slot.patches(edits)])

    def locate(self, spans: Sequence[tuple[Speech, int, int]]) -> list[tuple[int, int]]:
        """Where spans of passages are in `source`."""

        def place(speech: Speech, offset: int, is_start: bool) -> int:
            slot, offset = speech.slot_at(offset, is_start)
            return slot.locate(offset, is_start)

        return [(place(speech, start, True), place(speech, end, False)) for speech, start, end in spans]

    def to_bytes(self, text: str) -> bytes:
        """A patched source as the file holds it."""
        return encode(text, self.encoding, self.spellings)


def too_large(what: str) -> InputError:
    return InputError(f"{what} is over the limit of {LARGEST:,} characters; split it")


def whole(blocks: Iterable[str]) -> str:
    """The text of a file that cannot be read in parts."""
    held, size = [], 0
    for block in blocks:
        held.append(block)
        size += len(block)
        if size > LARGEST:
            raise too_large("the file")
    return "".join(held)


def last_line_end(text: str) -> int:
    # A final CR may be half of a CRLF.
    return (text.rfind("\n") + 1) or (text.rfind("\r", 0, -1) + 1)


def parts(blocks: Iterable[str], cut: Callable[[str], int] = last_line_end) -> Iterator[tuple[str, int]]:
    """The text in parts of about `PART_SIZE`, each with the number of its first line.

    `cut` says where a text may best end, or 0 for nowhere. Where the blocks end plays no part.
    """
    pending, waiting, size, line = "", [], PART_SIZE, 1
    held = 0
    for block in blocks:
        waiting.append(block)
        held += len(block)
        if held <= size:
            continue
        pending, waiting = "".join([pending, *waiting]), []
        while len(pending) > size:
            if end := cut(pending[:size]):
                yield pending[:end], line
                line += pending.count("\n", 0, end) or pending.count("\r", 0, end)
                pending, size = pending[end:], PART_SIZE
            elif size >= LARGEST:
                raise too_large(f"line {line}")
            else:
                size *= 2
        held = len(pending)
    yield "".join([pending, *waiting]), line


def last_match(patterns: Iterable[re.Pattern[str]], text: str) -> int:
    """The end of the last match, near the end of the text, of the first pattern that has one there."""
    for pattern in patterns:
        if ends := [match.end() for match in pattern.finditer(text, max(0, len(text) - PART_SIZE // 16))]:
            return ends[-1]
    return 0


def seconds(stamp: str) -> float:
    """Of `1:02:03,5`, `02:03.5` or `3.5`."""
    total = 0.0
    for field in stamp.replace(",", ".").split(":"):
        total = total * 60 + float(field)
    return total
