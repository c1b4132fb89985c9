"""YouTube's timed text in XML: `<p t d>` for a cue, and `<s t>` for a word, in milliseconds."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from plainspoken.formats import xml_source
from plainspoken.formats.base import MILLISECONDS, Document, Request, whole
from plainspoken.formats.subtitles.cues import Cue, LineReader, end_at_next
from plainspoken.formats.subtitles.xml_captions import XmlCaptions, read_text
from plainspoken.formats.xml_source import Element


def _seconds(element: Element, name: str) -> float:
    written = element.get(name)
    return float(written) / MILLISECONDS if written.isdecimal() else 0.0


class Srv3(XmlCaptions):
    def cues(self) -> list[Cue]:
        root = xml_source.parse(self.source, "timedtext", "YouTube's srv3")
        cues = [self._cue(paragraph) for name in ("p", "text") for paragraph in root.find_all(name)]
        end_at_next(cues)
        return cues

    def _cue(self, paragraph: Element) -> Cue:
        start, reader = _seconds(paragraph, "t"), LineReader(self.source, paragraph.inner_start)
        for child in paragraph.children:
            read_text(reader, child.start, has_line_breaks=True)
            if child.name == "br":
                reader.line_break(child.end)
            elif child.name != "s" or child.children or child.inner_start == child.end:
                reader.markup(child.end)
            else:
                if child.get("t"):
                    reader.time(start + _seconds(child, "t"))
                reader.markup(child.inner_start, role="s")
                read_text(reader, child.inner_end, has_line_breaks=True)
                reader.markup(child.end, role="/s")
        read_text(reader, paragraph.inner_end, has_line_breaks=True)
        return Cue(start, start + _seconds(paragraph, "d"), reader.lines())


def read(blocks: Iterable[str], request: Request) -> Iterator[Document]:
    yield Srv3(whole(blocks))
