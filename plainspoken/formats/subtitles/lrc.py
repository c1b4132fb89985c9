"""LRC: `[mm:ss.xx]` before each line. Every time tag stays, since it also ends the line or word before it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from plainspoken.formats.base import LINE, Document, Request, parts, seconds
from plainspoken.formats.signatures import LRC_HEADER, LRC_TIME
from plainspoken.formats.speech import LONGEST_PAUSE
from plainspoken.formats.subtitles.captions import Captions, Carried
from plainspoken.formats.subtitles.cues import Cue, LineReader, end_at_next

_HEADER = re.compile(rf"\s*(?:{LRC_HEADER}\s*$|#)")
_LINE_TIMES = re.compile(rf"\s*\[({LRC_TIME})\](?:[ \t]*\[{LRC_TIME}\])*")
_WORD_TIME = re.compile(rf"[<\[]({LRC_TIME})[>\]]")
_SLOWEST_PACE = 0.3
"""Seconds a character. A line has no end time, so this limits how long it can have taken."""


def _seconds(stamp: str) -> float:
    """Some programs write hundredths after a second colon."""
    return seconds(stamp if "." in stamp or stamp.count(":") == 1 else ".".join(stamp.rsplit(":", 1)))


class Lrc(Captions):
    def cues(self) -> list[Cue]:
        cues = [self._cue(row) for row in LINE.finditer(self.source) if not _HEADER.match(row[0])]
        end_at_next(cues)
        return cues

    def _cue(self, row: re.Match[str]) -> Cue:
        times = _LINE_TIMES.match(self.source, *row.span())
        reader = LineReader(self.source, times.end() if times else row.start())
        for match in reader.scan(_WORD_TIME, row.end()):
            reader.time(_seconds(match[1]))
            reader.markup(match.end())
        lines = reader.lines()
        if not times:
            return Cue(0, 0, lines)
        start, size = _seconds(times[1]), sum(len(line.shown.text) for line in lines)
        return Cue(start, start + max(LONGEST_PAUSE, size * _SLOWEST_PACE), lines)


def read(blocks: Iterable[str], request: Request) -> Iterator[Document]:
    carried = Carried()
    return (Lrc(text, carried) for text, _ in parts(blocks))
