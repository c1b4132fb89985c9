"""ASS and SSA. Only the last field of a `Dialogue:` line is speech, and its override tags all stay."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from plainspoken.core.errors import InputError
from plainspoken.formats.base import LINE, Document, Request, seconds, whole
from plainspoken.formats.subtitles.captions import Captions
from plainspoken.formats.subtitles.cues import Cue, Line, LineReader

_USUAL_FIELDS = ["layer", "start", "end", "style", "name", "marginl", "marginr", "marginv", "effect", "text"]
_TIME = re.compile(r"-?(\d+(?::\d+){2}(?:\.\d+)?)")
_MARKUP = re.compile(r"(?P<break>(?:\\[Nn])+)|(?P<space>\\h)|\{[^{}]*\}")
_DRAWING_MODE = re.compile(r".*\\p(\d)")


def _lines(source: str, start: int, end: int, voice: str | None) -> list[Line]:
    reader = LineReader(source, start, voice)
    for match in reader.scan(_MARKUP, end):
        if match["break"]:
            reader.line_break(match.end())
        elif (mode := _DRAWING_MODE.match(match[0])) and mode[1] != "0":
            reader.markup(_end_of_drawing(source, match.end(), end))
        else:
            reader.markup(match.end(), " " if match["space"] else "")
    return reader.lines()


def _end_of_drawing(source: str, start: int, end: int) -> int:
    """After `\\p1` come the commands of a shape, up to `\\p0`."""
    tags = _MARKUP.finditer(source, start, end)
    return next((tag.end() for tag in tags if "\\p0" in tag[0]), end)


class Ass(Captions):
    def cues(self) -> list[Cue]:
        cues, names, section = [], _USUAL_FIELDS, None
        for row in LINE.finditer(self.source):
            kind, _, rest = row[0].partition(":")
            kind = kind.strip().lower()
            if kind.startswith("[") and kind.endswith("]"):
                section = kind
            elif kind == "format" and section == "[events]":
                names = [name.strip().lower() for name in rest.split(",")]
            elif kind == "dialogue":
                cues.append(self._cue(row, dict(zip(names, rest.split(",", len(names) - 1), strict=False))))
        if not cues and not section and self.source.strip():
            raise InputError("line 1: has no [Events] section, as ASS and SSA have; try --format text")
        # Editors keep events in any order.
        return sorted(cues, key=lambda cue: cue.start)

    def _cue(self, row: re.Match[str], fields: dict[str, str]) -> Cue:
        start, end = (_TIME.fullmatch(fields.get(name, "").strip()) for name in ("start", "end"))
        if not start or not end or list(fields)[-1] != "text":
            number = self.line_at(row.start())
            raise InputError(
                f"line {number}: lacks the times or the text that the Format line names; mend or remove it"
            )
        voice = (fields.get("name") or fields.get("actor", "")).strip(" :") or None
        lines = _lines(self.source, row.end() - len(fields["text"]), row.end(), voice)
        return Cue(seconds(start[1]), seconds(end[1]), lines, track=(fields.get("style"), fields.get("layer")))


def read(blocks: Iterable[str], request: Request) -> Iterator[Document]:
    yield Ass(whole(blocks))
