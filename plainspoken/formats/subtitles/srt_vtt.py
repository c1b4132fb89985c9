"""SRT and WebVTT. An emptied cue is dropped, and SRT is renumbered."""

from __future__ import annotations

import html
import re
from collections.abc import Iterable, Iterator

from plainspoken.core.errors import InputError
from plainspoken.formats.base import LINE, Document, Request, last_match, parts, seconds
from plainspoken.formats.signatures import CUE_TIMES
from plainspoken.formats.slots import READING, TIME, Span
from plainspoken.formats.subtitles.captions import Captions, Carried
from plainspoken.formats.subtitles.cues import Cue, Line, LineReader

_TIMING = re.compile(rf"(?<![^\r\n])[ \t\ufeff]*+{CUE_TIMES}[^\r\n]*")
_BREAK = r"(?>\r{0,2}\n|\r)"
_IDENTIFIER = re.compile(rf"(?:(?P<blank>\A|{_BREAK}[ \t]*{_BREAK})|[\r\n])(?P<id>[^\r\n]*\S)[ \t]*{_BREAK}\Z")
_NUMBER = re.compile(r"[\s\ufeff]*(\d{1,9})")
_BLANK_LINE = re.compile(rf"{_BREAK}{_BREAK}+")
_BLANK_END = re.compile(rf"{_BREAK}((?:[ \t]*{_BREAK})+)\Z")
_OTHER_BLOCK = re.compile(rf"{_BREAK}{_BREAK}+(?:NOTE|STYLE|REGION)\b")
_MARKUP = re.compile(
    r"(?P<break>[\r\n]+)"
    r"|<(?P<tag>/?(?:[biuscv]|font|span|lang|ruby))(?:\.[^ <>]*)?(?:[ \t](?P<note>[^<>\r\n]{0,200}))?>"
    r"|(?P<reading>(?:<r[pt](?:\.[^ <>]*)?>[^<>\r\n]*(?:</r[pt]>)?)+)"
    r"|<(?P<time>(?:\d{1,4}:){1,2}\d{1,2}(?:[.,]\d{1,3})?)>"
    r"|(?P<entity>&(?:\w{2,8}|#\d{1,7}|#x[\da-f]{1,6});)|\{\\[^{}\r\n]{1,80}\}",
    re.IGNORECASE,
)
_LANGUAGE = re.compile(r"WEBVTT.*\n(?:\S.*\n)*?Language: *([\w-]+)")
_BEFORE_CUE = r"\r{0,2}\n(?:[ \t]*\r{0,2}\n){1,9}(?=(?:[^\r\n]{1,200}\r{0,2}\n)?[\d:.,]+ *--> )"
_CUTS = [re.compile(r"[.!?。！？](?:</\w+>)?" + _BEFORE_CUE), re.compile(_BEFORE_CUE)]
_LONGEST_IDENTIFIER = 300


def _seconds(stamp: str) -> float:
    """Of a time as careless programs write it: `00:00:03,1000`, `00:00:03:500` or `00: 00: 03,5`."""
    fields = re.findall(r"\d+", stamp)
    fraction = fields.pop() if len(fields) > 3 or re.search(r"[.,，] ?\d", stamp) else "0"
    return seconds(":".join(fields)) + (1.0 if fraction == "1000" else float(f"0.{fraction}"))


def tagged_lines(source: str, start: int, end: int) -> list[Line]:
    """The lines of a cue that may hold the tags of WebVTT."""
    reader = LineReader(source, start)
    outer_languages: list[str | None] = []
    for match in reader.scan(_MARKUP, end):
        tag, note = (match["tag"] or "").lower(), html.unescape((match["note"] or "").strip(" /")) or None
        if match["break"]:
            reader.line_break(match.end())
        elif match["entity"]:
            reader.markup(match.end(), html.unescape(match[0]).replace("\n", " "))
        elif match["time"]:
            reader.time(seconds(match["time"]))
            reader.markup(match.end(), role=TIME)
        else:
            if tag == "v":
                reader.switch_voice(note or reader.voice)
            elif tag == "lang":
                outer_languages.append(reader.language)
                reader.switch_language(note)
            elif tag == "/lang" and outer_languages:
                reader.switch_language(outer_languages.pop())
            reader.markup(match.end(), role=READING if match["reading"] else tag)
    return reader.lines()


class Srt(Captions):
    def cues(self) -> list[Cue]:
        timings = list(_TIMING.finditer(self.source))
        heads = list(self._heads(timings))
        cues = []
        for timing, (begin, number), (limit, _) in zip(
            timings, heads, [*heads[1:], (len(self.source), None)], strict=False
        ):
            finish = self._finish(timing.end(), limit)
            lines = tagged_lines(self.source, timing.end(), finish)
            # With no blank line before the cue, the one after it is still needed when it goes.
            if begin and not self._blank_before(begin) and (blank := self._blank_before(finish)):
                finish = blank.start(1)
            cues.append(Cue(_seconds(timing[1]), _seconds(timing[2]), lines, (begin, finish), self._counted(number)))
        return cues

    def _blank_before(self, end: int) -> re.Match[str] | None:
        return _BLANK_END.search(self.source, max(0, end - 20), end)

    def _heads(self, timings: list[re.Match[str]]) -> Iterator[tuple[int, Span | None]]:
        """Where each cue begins, and where its number is."""
        floor, last = 0, None
        for timing in timings:
            found = _IDENTIFIER.search(self.source, max(floor, timing.start() - _LONGEST_IDENTIFIER), timing.start())
            digits = found and _NUMBER.fullmatch(self.source, *found.span("id"))
            number = int(digits[1]) if digits else None
            if found and self._is_identifier(found["id"], found["blank"] is not None, number, last):
                yield found.start("id"), digits.span(1) if digits else None
                last = number
            else:
                yield timing.start(), None
                last = None
            floor = timing.end()

    def _is_identifier(self, line: str, follows_blank: bool, number: int | None, last: int | None) -> bool:
        """Whether the line above a cue's times is its own, and not the last text of the cue before."""
        return number is not None and (follows_blank or last is not None or line.startswith("\ufeff"))

    def _finish(self, start: int, limit: int) -> int:
        """The end of the cue whose text begins at `start`, with the blank lines after it."""
        return limit

    def _counted(self, number: Span | None) -> Span | None:
        return number


class Vtt(Srt):
    def escape(self, text: str) -> str:
        return html.escape(text, quote=False)

    def _is_identifier(self, line: str, follows_blank: bool, number: int | None, last: int | None) -> bool:
        return "WEBVTT" not in line and (follows_blank or number == (last or 0) + 1)

    def _finish(self, start: int, limit: int) -> int:
        # Editors strip the lone space from YouTube's first line, so a blank line right after the times is passed.
        if not (first := LINE.search(self.source, start, limit)):
            return limit
        if _OTHER_BLOCK.match(self.source, start, limit):
            return first.start()
        blank = _BLANK_LINE.search(self.source, first.end(), limit)
        return blank.end() if blank else limit

    def _counted(self, number: Span | None) -> Span | None:
        return None


def read(blocks: Iterable[str], request: Request) -> Iterator[Document]:
    carried, language = Carried(), None
    for text, line in parts(blocks, lambda text: last_match(_CUTS, text)):
        if line == 1:
            if text.strip() and not text.lstrip().startswith("WEBVTT") and not _TIMING.search(text):
                raise InputError("line 1: has no cue times (00:00:01,000 --> 00:00:02,000); try --format text")
            language = declared[1] if (declared := _LANGUAGE.match(text)) else None
        document = (Srt if request.format == "srt" else Vtt)(text, carried)
        document.language = language
        yield document
