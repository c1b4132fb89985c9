"""A stretch of text as a reader sees it, and the way from edits of it to patches of the source that holds it."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Callable, Sequence
from typing import NamedTuple

from plainspoken.core.results import Edit

Span = tuple[int, int]
"""A start and an end in a source."""

TIME = "@"
"""The role of a time that goes with its word."""
CODE = "`"
"""Of something that stands among the words and is none: it never goes, and no repair crosses it."""
READING = "^"
"""Of a ruby annotation, which goes with its base."""
PADDING = "~"
"""Of an invisible character, which goes with the last word of its slot."""


def as_code(text: str) -> str:
    """What a `CODE` shows: the cleaner takes anything in backticks for one word, which it must keep."""
    return f"`{' '.join(text.replace('`', ' ').split())[:80] or '?'}`"


class Mark(NamedTuple):
    """The source's `start:end` stands for `width` characters at `at`: an escape, or markup if the width is 0."""

    at: int
    width: int
    start: int
    end: int
    role: str = ""
    """`name` opens and `/name` closes a pair that goes when it is emptied. Markup without a role stays."""


class Slot:
    """`text` begins at `start` in the source, or in the text of `outer` where there is one."""

    __slots__ = ("marks", "outer", "start", "text")

    def __init__(self, text: str, start: int, outer: Slot | None = None, marks: Sequence[Mark] = ()) -> None:
        self.text = text
        self.start = start
        self.outer = outer
        self.marks = marks

    @classmethod
    def read(
        cls,
        raw: str,
        start: int,
        markup: re.Pattern[str],
        meaning: Callable[[str], tuple[str, str]],
        outer: Slot | None = None,
    ) -> Slot:
        """`meaning` gives the text that a match of `markup` shows, and its role."""
        pieces, marks, at, size = [], [], 0, 0
        for match in markup.finditer(raw):
            shown, role = meaning(match[0])
            size += match.start() - at
            marks.append(Mark(size, len(shown), start + match.start(), start + match.end(), role))
            pieces += [raw[at : match.start()], shown]
            size += len(shown)
            at = match.end()
        return cls("".join([*pieces, raw[at:]]), start, outer, marks)

    def locate_in_outer(self, offset: int, past_markup: bool) -> int:
        index = bisect_left(self.marks, (offset, int(past_markup))) - 1
        if index < 0:
            return self.start + offset
        mark = self.marks[index]
        return mark.end + max(0, offset - mark.at - mark.width)

    def locate(self, offset: int, is_start: bool) -> int:
        """The place in the source at which a span of the text starts or ends."""
        place = self.locate_in_outer(offset, is_start)
        return self.outer.locate(place, is_start) if self.outer else place

    def _markup(self, start: int, end: int) -> list[Mark]:
        marks = self.marks[bisect_left(self.marks, (start,)) : bisect_left(self.marks, (end, 1))]
        return [mark for mark in marks if not mark.width or mark.role == CODE]

    def patches(self, edits: Sequence[Edit], escape: Callable[[str], str] = str) -> list[Edit]:
        """The same edits, one level out. Markup stays unless all that it applied to is gone."""
        if not self.marks:
            at = self.start
            return [Edit(at + start, at + end, text and escape(text)) for start, end, text in edits]
        patches: list[Edit] = []
        floor = last_end = 0
        for start, end, text in edits:
            if text and start < end and self._is_inside_mark(start):
                continue
            if text:
                low = max(floor, self.locate_in_outer(start, start < end or start == 0))
                floor = max(low, self.locate_in_outer(end, False))
                patches.append(Edit(low, floor, escape(text)))
            else:
                # Take the space on the other side, where that keeps markup against the words that it encloses.
                if start > last_end and self.text[start - 1] == self.text[end - 1] == " " and self._ends_markup(end):
                    start, end = start - 1, end - 1
                low, floor = max(floor, self.locate_in_outer(start, False)), self.locate_in_outer(end, True)
                markup = [mark for mark in self._markup(start, end) if mark.start >= low]
                for mark in [*_surviving(markup, start == 0, end == len(self.text)), Mark(0, 0, floor, floor)]:
                    if mark.start > low:
                        patches.append(Edit(low, mark.start))
                    low = mark.end
            last_end = end
        return patches

    def _is_inside_mark(self, offset: int) -> bool:
        """Whether a character is one of several that a mark shows, and so cannot be replaced alone."""
        index = bisect_left(self.marks, (offset + 1,)) - 1
        return index >= 0 and self.marks[index].width > max(1, offset - self.marks[index].at)

    def _ends_markup(self, offset: int) -> bool:
        return any(mark.role.startswith("/") for mark in self._markup(offset - 1, offset - 1))


def _surviving(markup: list[Mark], is_first: bool, is_last: bool) -> list[Mark]:
    """What is still needed of markup that has no text left between."""
    kept: list[Mark] = []
    base_start = None
    for mark in markup:
        has_lost_base = mark.role == READING and base_start is not None and base_start < mark.at
        if kept and mark.role == "/" + kept[-1].role:
            kept.pop()
        elif not has_lost_base and not (mark.role == PADDING and is_first and is_last):
            kept.append(mark)
        base_start = mark.at if mark.role in ("ruby", READING) else base_start
    times = [mark for mark in kept if mark.role == TIME]
    stale = set(times if is_last else times[:-1])
    return [mark for mark in kept if mark not in stale]
