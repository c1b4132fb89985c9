"""The cues and lines of any kind of subtitles, with the place of everything in them."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from plainspoken.core.results import TimedSpan
from plainspoken.formats.slots import PADDING, Mark, Slot, Span
from plainspoken.formats.text.lines import Lead, lead_of
from plainspoken.formats.text.plain import spoken

_INVISIBLE = re.compile("[\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]")


class Piece(NamedTuple):
    """Speech in a line. `aside` names who says it, if that is not the line's speaker."""

    slot: Slot
    aside: str | None
    language: str | None


@dataclass(slots=True)
class Line:
    """A line of a cue, or one voice's part of a line."""

    shown: Slot
    before: Span
    after: Span
    """The line breaks on either side, in the source."""
    voice: str | None
    lead: Lead
    pieces: list[Piece]
    clock: list[tuple[int, float]]
    """Offsets into the shown text and their times: any inline times, and after `set_clocks` its start and end."""
    echoes: Line | None = None
    """The line that this one shows again."""

    def times(self, slot: Slot) -> list[TimedSpan]:
        first = max(0, bisect_right(self.clock, slot.start, key=lambda time: time[0]) - 1)
        last = bisect_left(self.clock, slot.start + len(slot.text), key=lambda time: time[0])
        spans = []
        for (low, start), (high, end) in pairwise(self.clock[first : last + 1]):
            low, high = max(0, low - slot.start), min(len(slot.text), high - slot.start)
            if words := slot.text[low:high].strip():
                low = slot.text.index(words, low)
                spans.append(TimedSpan(low, low + len(words), start, max(start, end)))
        return spans


@dataclass(slots=True)
class Cue:
    start: float
    end: float
    """Both are 0 if the file gives no times."""
    lines: list[Line]
    span: Span | None = None
    """What goes from the source if the cue is emptied. None if the cue then stays."""
    number: Span | None = None
    """Where its number is, in a format that counts its cues."""
    track: Hashable = None
    """Cues on different tracks are on the screen side by side, and do not continue each other."""

    def set_clocks(self) -> None:
        """Lines share their cue's time by length, unless inline times say better."""
        is_untimed = not any(line.clock for line in self.lines)
        sizes = [len(line.shown.text) * (bool(line.clock) or is_untimed) for line in self.lines]
        pace, start = (self.end - self.start) / max(1, sum(sizes)), self.start
        for line, size in zip(self.lines, sizes, strict=True):
            line.clock = [(0, start), *line.clock, (len(line.shown.text), start + pace * size)]
            start += pace * size


def end_at_next(cues: Sequence[Cue]) -> None:
    """For cues that stay on the screen after their words are said."""
    for cue, following in pairwise([cue for cue in cues if cue.lines]):
        if cue.start < following.start < cue.end:
            cue.end = following.start


@dataclass
class LineReader:
    """Gathers a cue's lines while a format walks through its source from `at`, saying what the markup means."""

    source: str
    at: int
    voice: str | None = None
    language: str | None = None
    _lines: list[Line] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._begin_line((self.at, self.at))

    def _begin_line(self, before: Span) -> None:
        self._before, self.at, self._size = before, before[1], 0
        self._texts: list[str] = []
        self._marks: list[Mark] = []
        self._clock: list[tuple[int, float]] = []
        self._languages = [(0, self.language)]

    def scan(self, markup: re.Pattern[str], end: int) -> Iterator[re.Match[str]]:
        """Each match up to `end`, once the text before it is read. Those that markup has covered are passed."""
        for match in markup.finditer(self.source, self.at, end):
            if match.start() >= self.at:
                self._read_to(match.start())
                yield match
        self._read_to(end)

    def _read_to(self, end: int) -> None:
        for invisible in _INVISIBLE.finditer(self.source, self.at, end):
            self._add(self.source[self.at : invisible.start()], invisible.start())
            self.markup(invisible.end(), role=PADDING)
        self._add(self.source[self.at : end], end)

    def _add(self, text: str, end: int) -> None:
        self._texts.append(text)
        self._size += len(text)
        self.at = end

    def markup(self, end: int, shown: str = "", role: str = "") -> None:
        """The source from here to `end` stands for `shown`."""
        if _INVISIBLE.fullmatch(shown):
            shown, role = "", PADDING
        self._marks.append(Mark(self._size, len(shown), self.at, end, role))
        self._add(shown, end)

    def time(self, seconds: float) -> None:
        self._clock.append((self._size, seconds))

    def switch_language(self, language: str | None) -> None:
        if language != self.language:
            self.language = language
            self._languages.append((self._size, language))

    def switch_voice(self, voice: str | None) -> None:
        if voice != self.voice:
            if self._size:
                self.line_break(self.at)
            self.voice = voice

    def line_break(self, end: int) -> None:
        """The source from here to `end` ends a line."""
        text, after = "".join(self._texts), (self.at, end)
        if text.strip():
            shown, lead = Slot(text, self._before[1], marks=self._marks), lead_of(text)
            if lead.time and not lead.speaker and lead.time[0].isdigit():  # A time of day is speech here.
                lead = Lead()
            pieces = list(self._pieces(shown, lead))
            self._lines.append(Line(shown, self._before, after, self.voice, lead, pieces, self._clock))
        self._begin_line(after)

    def _pieces(self, shown: Slot, lead: Lead) -> Iterator[Piece]:
        for (low, language), (high, _) in pairwise([*self._languages, (len(shown.text), None)]):
            text = shown.text[max(low, lead.size) : high].lstrip()
            for slot, aside in spoken(text, Lead(), high - len(text), shown):
                yield Piece(slot, aside, language)

    def lines(self) -> list[Line]:
        self.line_break(self.at)
        return self._lines
