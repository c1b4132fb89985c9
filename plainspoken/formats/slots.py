"""A stretch of text as a reader sees it, and the way from edits of it to patches of the source that holds it."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Callable, Sequence
from typing import NamedTuple

from plainspoken.core.results import Edit

TIME = "@"


class Mark(NamedTuple):
    """The source's `start:end` stands for `width` characters at `at`: an escape, or markup if the width is 0."""

    at: int
    width: int
    start: int
    end: int
    role: str = ""
    """`name` opens and `/name` closes a pair that goes when it is emptied; `TIME` goes with its word."""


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

    def _place(self, offset: int, past_markup: bool) -> int:
        index = bisect_left(self.marks, (offset, int(past_markup))) - 1
        if index < 0:
            return self.start + offset
        mark = self.marks[index]
        return mark.end + max(0, offset - mark.at - mark.width)

    def locate(self, offset: int, is_start: bool) -> int:
        """The place in the source at which a span of the text starts or ends."""
        place = self._place(offset, is_start)
        return self.outer.locate(place, is_start) if self.outer else place

    def _markup(self, start: int, end: int) -> list[Mark]:
        marks = self.marks[bisect_left(self.marks, (start,)) : bisect_left(self.marks, (end, 1))]
        return [mark for mark in marks if not mark.width]

    def patches(self, edits: Sequence[Edit], escape: Callable[[str], str] = str) -> list[Edit]:
        """The same edits, one level out. Markup stays unless all that it applied to is gone."""
        if not self.marks:
            at = self.start
            return [Edit(at + start, at + end, text and escape(text)) for start, end, text in edits]
        patches: list[Edit] = []
        floor = last_end = 0
        for start, end, text in edits:
            if text:
                low = max(floor, self._place(start, start < end or start == 0))
                floor = max(low, self._place(end, False))
                patches.append(Edit(low, floor, escape(text)))
            else:
                # Take the space on the other side, where that keeps markup against the words that it encloses.
                if start > last_end and self.text[start - 1] == self.text[end - 1] == " " and self._ends_markup(end):
                    start, end = start - 1, end - 1
                low, floor = max(floor, self._place(start, False)), self._place(end, True)
                markup = [mark for mark in self._markup(start, end) if mark.start >= low]
                for mark in [*_surviving(markup, end == len(self.text)), Mark(0, 0, floor, floor)]:
                    if mark.start > low:
                        patches.append(Edit(low, mark.start))
                    low = mark.end
            last_end = end
        return patches

    def _ends_markup(self, offset: int) -> bool:
        return any(mark.role.startswith("/") for mark in self._markup(offset - 1, offset - 1))


def _surviving(markup: list[Mark], is_last: bool) -> list[Mark]:
    """What is still needed of markup that has no text left between."""
    kept: list[Mark] = []
    for mark in markup:
        if kept and mark.role == "/" + kept[-1].role:
            kept.pop()
        else:
            kept.append(mark)
    times = [mark for mark in kept if mark.role == TIME]
    stale = set(times if is_last else times[:-1])
    return [mark for mark in kept if mark not in stale]
