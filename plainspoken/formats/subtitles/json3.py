"""YouTube's json3: `events` of `segs`, in milliseconds. An emptied seg goes, and its event stays."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from plainspoken.core.errors import InputError
from plainspoken.core.results import Analysis, Edit
from plainspoken.formats.base import MILLISECONDS, Document, Request, whole
from plainspoken.formats.json_source import ESCAPE, Path, Revision, find, load, value_at
from plainspoken.formats.slots import Span
from plainspoken.formats.speech import merged
from plainspoken.formats.subtitles.captions import Captions
from plainspoken.formats.subtitles.cues import Cue, LineReader, end_at_next

_MARKUP = re.compile(rf"(?P<break>(?:\\[rn])+)|{ESCAPE.pattern}")


def _seconds(item: Any, key: str) -> float:
    value = item.get(key)
    return value / MILLISECONDS if isinstance(value, int | float) and 0 <= value < 1e12 else 0.0


def _strings(number: int, event: Any) -> dict[Path, Any]:
    """The segs of an event that hold text, by the path of that text."""
    segs = value_at(event, ("segs",))
    return {
        ("events", number, "segs", index, "utf8"): seg
        for index, seg in enumerate(segs if isinstance(segs, list) else ())
        if isinstance(value_at(seg, ("utf8",)), str)
    }


class Json3(Captions):
    def escape(self, text: str) -> str:
        return json.dumps(text, ensure_ascii=self._is_ascii)[1:-1]

    def cues(self) -> list[Cue]:
        events = value_at(load(self.source), ("events",))
        if not isinstance(events, list):
            raise InputError("has no list of events, as YouTube's json3 has; try --format json")
        self._is_ascii = self.source.isascii()
        segs = [_strings(number, event) for number, event in enumerate(events)]
        found = find(self.source, [path for own in segs for path in own])
        self._spans: dict[Path, Span] = {path: (start + 1, end - 1) for path, [(start, end)] in found.items()}
        cues = [self._cue(event, own) for event, own in zip(events, segs, strict=True) if own]
        end_at_next(cues)
        return cues

    def _cue(self, event: Any, segs: dict[Path, Any]) -> Cue:
        start, reader = _seconds(event, "tStartMs"), LineReader(self.source, self._spans[next(iter(segs))][0])
        for path, seg in segs.items():
            low, high = self._spans[path]
            if low > reader.at:
                reader.markup(low, role="/seg")
            if "tOffsetMs" in seg:
                reader.time(start + _seconds(seg, "tOffsetMs"))
            for match in reader.scan(_MARKUP, high):
                if match["break"]:
                    reader.line_break(match.end())
                else:
                    reader.markup(match.end(), json.loads(f'"{match[0]}"'))
        return Cue(start, start + _seconds(event, "dDurationMs"), reader.lines())

    def patches(self, analyses: Sequence[Analysis]) -> list[Edit]:
        patches, revision = super().patches(analyses), Revision()
        deleted = {(start, end) for start, end, text in patches if not text}
        written_at = {start for start, _, text in patches if text}
        for path, span in self._spans.items():
            if span in deleted and written_at.isdisjoint(span):
                revision.drop(path[:-1])
        return merged([*patches, *revision.patches(self.source)])


def read(blocks: Iterable[str], request: Request) -> Iterator[Document]:
    yield Json3(whole(blocks))
