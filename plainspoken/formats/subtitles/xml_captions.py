"""What subtitles in XML share: a cue is a paragraph, and an element in it that is emptied goes."""

from __future__ import annotations

import re

from plainspoken.formats import xml_source
from plainspoken.formats.subtitles.captions import Captions
from plainspoken.formats.subtitles.cues import LineReader

_TEXT_MARKUP = re.compile(xml_source.TEXT_MARKUP)


class XmlCaptions(Captions):
    def escape(self, text: str) -> str:
        return xml_source.escape(text)


def read_text(reader: LineReader, end: int, has_line_breaks: bool = False) -> None:
    """The text up to the next tag. With `has_line_breaks`, a new line in the source is one on the screen."""
    for match in reader.scan(_TEXT_MARKUP, end):
        if has_line_breaks and match[0].isspace():
            reader.line_break(match.end())
        else:
            reader.markup(match.end(), xml_source.shown(match[0]))
