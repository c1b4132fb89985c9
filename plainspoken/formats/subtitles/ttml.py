"""TTML, which is also called DFXP, IMSC, EBU-TT and iTT. An emptied paragraph stays, with its id and times."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from plainspoken.formats import xml_source
from plainspoken.formats.base import Document, Request, seconds, whole
from plainspoken.formats.slots import READING
from plainspoken.formats.subtitles.cues import Cue, LineReader
from plainspoken.formats.subtitles.xml_captions import XmlCaptions, read_text
from plainspoken.formats.xml_source import Element

_CLOCK = re.compile(r"((?:\d+:){0,2}\d+(?:\.\d+)?)(?:[:;](\d+)(?:\.\d+)?)?")
_OFFSET = re.compile(r"(\d+(?:\.\d+)?)(h|ms|m|s|f|t)")
_USUAL_FRAME_RATE = 30
_NOT_SPOKEN = frozenset({"x-translation", "x-roman", "title", "description", "sound", "music"})
"""Values of `ttm:role`."""


class _Scope(NamedTuple):
    """What an element inherits."""

    start: float = 0
    end: float = 0
    language: str | None = None
    voice: str | None = None


class Ttml(XmlCaptions):
    def cues(self) -> list[Cue]:
        root = xml_source.parse(self.source, "tt", "TTML")
        self.language = root.get("lang") or None
        frames, ticks = (root.get(name) for name in ("frameRate", "tickRate"))
        frame = 1 / ((frames.isdecimal() and int(frames)) or _USUAL_FRAME_RATE)
        tick = 1 / ((ticks.isdecimal() and int(ticks)) or 1)
        self._units = {"h": 3600, "m": 60, "s": 1, "ms": 0.001, "f": frame, "t": tick}
        self._names = {
            agent.get("id"): self.source[name.inner_start : name.inner_end].strip()
            for agent in root.find_all("agent")
            for name in agent.find_all("name")
        }
        self._rubies = {style.get("id"): style.get("ruby") for style in root.find_all("style")}
        return [cue for body in root.find_all("body") for cue in self._cues_in(body, _Scope())]

    def _seconds(self, written: str) -> float | None:
        if offset := _OFFSET.fullmatch(written):
            return float(offset[1]) * self._units[offset[2]]
        clock = _CLOCK.fullmatch(written)
        return seconds(clock[1]) + int(clock[2] or 0) * self._units["f"] if clock else None

    def _scope(self, element: Element, outer: _Scope) -> _Scope:
        begin, end, length = (self._seconds(element.get(name)) for name in ("begin", "end", "dur"))
        # Times count from the parent's start. Some programs count from the start of the recording, which shows.
        is_absolute = begin is not None and (begin == outer.start or outer.start + begin >= outer.end > 0)
        origin = 0 if is_absolute else outer.start
        start = outer.start if begin is None else origin + begin
        finish = origin + end if end is not None else start + length if length is not None else outer.end
        agent = element.get("agent")
        voice = self._names.get(agent) or agent or outer.voice
        return _Scope(start, finish, element.get("lang") or outer.language, voice)

    def _cues_in(self, element: Element, outer: _Scope) -> Iterator[Cue]:
        scope = self._scope(element, outer)
        if not _NOT_SPOKEN.isdisjoint(element.get("role").split()):
            return
        if element.name == "p":
            reader = LineReader(self.source, element.inner_start, scope.voice, scope.language)
            self._read(reader, element, scope)
            lines = reader.lines()
            times = [time for line in lines for _, time in line.clock] or [scope.start]
            yield Cue(scope.start if scope.end else min(times), scope.end or max(times), lines)
        elif element.name in ("body", "div"):
            for child in element.children:
                yield from self._cues_in(child, scope)

    def _read(self, reader: LineReader, element: Element, scope: _Scope) -> None:
        for child in element.children:
            read_text(reader, child.start)
            ruby = child.get("ruby") or self._rubies.get(child.get("style"))
            if child.name == "br":
                reader.line_break(child.end)
            elif ruby in ("text", "textContainer", "delimiter"):
                reader.markup(child.end, role=READING)
            elif child.name != "span" or not _NOT_SPOKEN.isdisjoint(child.get("role").split()):
                reader.markup(child.end)
            else:
                self._read_span(reader, child, scope, "ruby" if ruby == "container" else "span")
        read_text(reader, element.inner_end)

    def _read_span(self, reader: LineReader, span: Element, outer: _Scope, role: str) -> None:
        scope, is_timed = self._scope(span, outer), bool(span.get("begin"))
        # Something else may refer to a span that has an id, so it stays even when it is emptied.
        may_go = not span.get("id") and span.inner_start < span.end
        reader.switch_voice(scope.voice)
        reader.switch_language(scope.language)
        reader.markup(span.inner_start, role=role if may_go else "")
        if is_timed:
            reader.time(scope.start)
        self._read(reader, span, scope)
        if is_timed and scope.end:
            reader.time(scope.end)
        reader.markup(span.end, role=f"/{role}" if may_go else "")
        reader.switch_language(outer.language)
        reader.switch_voice(outer.voice)


def read(blocks: Iterable[str], request: Request) -> Iterator[Document]:
    yield Ttml(whole(blocks))
