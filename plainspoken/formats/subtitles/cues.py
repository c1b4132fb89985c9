"""Read the cues of SRT and WebVTT, keeping the place of everything in them."""

from __future__ import annotations

import html
import re
from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field
from functools import lru_cache

from plainspoken.core.results import TimedSpan
from plainspoken.formats.base import LINE, seconds
from plainspoken.formats.slots import TIME, Slot
from plainspoken.formats.text.lines import Lead, lead_of
from plainspoken.formats.text.plain import spoken

_STAMP = r"(?:\d{1,4}:)?\d{1,2}:\d{1,2}(?:[.,]\d{1,3})?"
TIMING = re.compile(rf"(?<![^\r\n])[ \t]*+({_STAMP})[ \t]*-->[ \t]*({_STAMP})[^\r\n]*")
_BREAK = r"(?:\r\n|\r(?!\n)|\n)"
_IDENTIFIER = re.compile(rf"(?:(?:\A|{_BREAK}[ \t]*{_BREAK})([^\r\n]*\S[ \t]*)|[\r\n](\d+[ \t]*)){_BREAK}\Z")
_BLANK_LINE = re.compile(rf"{_BREAK}{_BREAK}+")
_OTHER_BLOCK = re.compile(rf"{_BREAK}{_BREAK}+(?:NOTE|STYLE|REGION)\b")
_MARKUP = re.compile(
    rf"</?(?:[biuscv]|font|span|lang|ruby)(?:[ .][^<>]{{0,200}})?>|<rt>[^<>]*</rt>|<{_STAMP}>|\{{\\[^{{}}]{{1,80}}\}}"
    r"|&(?:\w{2,8}|#\d{1,7}|#x[\da-f]{1,6});",
    re.IGNORECASE,
)
_VOICE = re.compile(r"<v(?:\.[^ <>]*)? +([^<>]{1,200})>")
_LATER_VOICE = re.compile(r"(?<=[^<])(?=<v[ .])")
_LONGEST_IDENTIFIER = 300


@dataclass(slots=True)
class Line:
    """A line of a cue, or one voice's part of a line."""

    shown: Slot
    end: int
    voice: str | None
    lead: Lead
    slots: list[tuple[Slot, str | None]]
    clock: list[tuple[int, float]] = field(default_factory=list)
    """Offsets into the shown text and their times: its start, any inline times, and its end."""
    echoes: Line | None = None
    """The line that this one shows again."""

    def times(self, slot: Slot) -> list[TimedSpan]:
        first = max(0, bisect_right(self.clock, (slot.start, float("inf"))) - 1)
        clock = self.clock[first : bisect_left(self.clock, (slot.start + len(slot.text),)) + 1]
        spans = []
        for (low, start), (high, end) in zip(clock, clock[1:], strict=False):  # noqa: RUF007
            low, high = max(0, low - slot.start), min(len(slot.text), high - slot.start)
            if words := slot.text[low:high].strip():
                low = slot.text.index(words, low)
                spans.append(TimedSpan(low, low + len(words), start, max(start, end)))
        return spans


@dataclass(slots=True)
class Cue:
    begin: int
    finish: int
    """With `begin`, the cue in the source, including the blank lines after it."""
    identifier: str
    start: float
    end: float
    lines: list[Line]


@lru_cache(maxsize=64)
def _meaning(markup: str) -> tuple[str, str]:
    if markup[0] == "&":
        return html.unescape(markup).replace("\n", " "), ""
    if markup[1].isdigit():
        return "", TIME
    return "", re.split("[ .>]", markup[1:].lower(), maxsplit=1)[0]


def _lines(source: str, start: int, end: int) -> list[Line]:
    lines = []
    for row in LINE.finditer(source, start, end):
        at = row.start()
        for raw in _LATER_VOICE.split(row[0]) if "<v" in row[0] else [row[0]]:
            shown = Slot.read(raw, at, _MARKUP, _meaning)
            at += len(raw)
            if shown.text.strip() or "<v" in raw:
                voice, lead = _VOICE.search(raw), lead_of(shown.text)
                if lead.time and not lead.speaker and lead.time[0].isdigit():  # A time of day is speech here.
                    lead = Lead()
                name = html.unescape(voice[1].strip(" /")) if voice else None
                lines.append(Line(shown, at, name, lead, spoken(shown.text, lead, 0, shown)))
    return lines


def _set_clocks(source: str, cue: Cue) -> None:
    """Lines share their cue's time by length, unless inline times say better."""
    inline = [
        [(mark.at, seconds(source[mark.start + 1 : mark.end - 1])) for mark in line.shown.marks if mark.role == TIME]
        for line in cue.lines
    ]
    is_untimed = not any(inline)
    sizes = [len(line.shown.text) * (bool(own) or is_untimed) for line, own in zip(cue.lines, inline, strict=True)]
    pace, start = (cue.end - cue.start) / max(1, sum(sizes)), cue.start
    for line, own, size in zip(cue.lines, inline, sizes, strict=True):
        line.clock = [(0, start), *own, (len(line.shown.text), start + pace * size)]
        start += pace * size


def read_cues(source: str, is_srt: bool) -> list[Cue]:
    timings = list(TIMING.finditer(source))
    heads, floor = [], 0
    for timing in timings:
        found = _IDENTIFIER.search(source, max(floor, timing.start() - _LONGEST_IDENTIFIER), timing.start())
        if found and (found[found.lastindex or 0].strip().isdecimal() or not is_srt) and "WEBVTT" not in found[0]:
            heads.append((found.start(found.lastindex or 0), found[found.lastindex or 0].rstrip()))
        else:
            heads.append((timing.start(), ""))
        floor = timing.end()
    cues = []
    for timing, (begin, identifier), (finish, _) in zip(timings, heads, [*heads[1:], (len(source), "")], strict=False):
        if not is_srt:
            # Editors strip the lone space from YouTube's first line, so a blank line right after the times is passed.
            first = LINE.search(source, timing.end(), finish)
            blank = _OTHER_BLOCK.match(source, timing.end(), finish)
            if blank and first:
                finish = first.start()
            elif first and (blank := _BLANK_LINE.search(source, first.end(), finish)):
                finish = blank.end()
        cue = Cue(
            begin, finish, identifier, seconds(timing[1]), seconds(timing[2]), _lines(source, timing.end(), finish)
        )
        _set_clocks(source, cue)
        cues.append(cue)
    return cues
