"""noScribe's HTML: a paragraph a turn, in anchors named `ts_START_END_SPEAKER`. Every tag stays."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from plainspoken.core.errors import InputError
from plainspoken.formats import xml_source
from plainspoken.formats.base import MILLISECONDS, Document, Request, whole
from plainspoken.formats.signatures import NOSCRIBE_ANCHOR
from plainspoken.formats.subtitles.cues import Cue, LineReader
from plainspoken.formats.subtitles.xml_captions import XmlCaptions

_ANCHOR = re.compile(NOSCRIBE_ANCHOR)
_PARAGRAPH = re.compile(r"<p\b[^<>]*>((?:[^<]++|<(?!/?(?:p|div|body)\b))*+)", re.IGNORECASE)
_MARKUP = re.compile(rf"{xml_source.TEXT_MARKUP}|(?P<break>(?i:<br\b[^<>]*>))|</?\w[^<>]*>")


class NoScribe(XmlCaptions):
    def cues(self) -> list[Cue]:
        first = _ANCHOR.search(self.source)
        if not first:
            raise InputError("has none of the time anchors of noScribe's HTML; try --format text")
        # Above the first anchor stand the title and the settings.
        return [self._cue(*found.span(1)) for found in _PARAGRAPH.finditer(self.source) if found.end() > first.start()]

    def _cue(self, start: int, end: int) -> Cue:
        reader, times = LineReader(self.source, start), []
        for match in reader.scan(_MARKUP, end):
            if match["break"]:
                reader.line_break(match.end())
                continue
            if anchor := _ANCHOR.match(match[0]):
                times += [int(anchor[1]) / MILLISECONDS, int(anchor[2]) / MILLISECONDS]
                reader.time(times[-2])
            elif match[0] == "</a>" and times and self.source[match.start() - 1] != ">":
                reader.time(times[-1])
            reader.markup(match.end(), xml_source.shown(match[0]), "/a" if match[0] == "</a>" else "")
        return Cue(min(times, default=0), max(times, default=0), reader.lines())


def read(blocks: Iterable[str], request: Request) -> Iterator[Document]:
    yield NoScribe(whole(blocks))
