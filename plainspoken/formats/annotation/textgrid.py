"""Praat's TextGrid, long or short. An emptied interval stays, as silence."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from plainspoken.core.errors import InputError
from plainspoken.formats.annotation.tiers import Annotation, Tier, Tiered, annotation_slot
from plainspoken.formats.base import Document, Request, whole

# Praat reads the strings and the numbers that stand free, and skips the rest. So both forms are one.
_VALUE = re.compile(
    r'"(?P<string>(?:[^"]++|"")*+)"|(?<![^\s=])(?P<number>[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)(?![^\s!])|![^\r\n]*'
)


class _Values:
    def __init__(self, source: str) -> None:
        self._source = source
        self._matches = (match for match in _VALUE.finditer(source) if match.lastgroup)

    def _next(self, kind: str) -> re.Match[str]:
        match = next(self._matches, None)
        if not match or match.lastgroup != kind:
            raise self._damaged(match, f"lacks a {kind}" if match else "is cut short")
        return match

    def _damaged(self, match: re.Match[str] | None, cause: str) -> InputError:
        line = self._source.count("\n", 0, match.start() if match else None) + 1
        return InputError(f"line {line}: the TextGrid {cause}; save it again from Praat, or try --format text")

    def string(self) -> re.Match[str]:
        return self._next("string")

    def number(self) -> float:
        return float(self._next("number")[0])

    def count(self) -> range:
        match = self._next("number")
        if not match[0].isdecimal():
            raise self._damaged(match, "lacks a count")
        return range(int(match[0][:12]))

    def check_end(self) -> None:
        if match := next(self._matches, None):
            raise self._damaged(match, "holds more than its counts say")


def _tier(values: _Values) -> Tier:
    has_intervals, name = values.string()["string"] == "IntervalTier", values.string()["string"].replace('""', '"')
    values.number(), values.number()
    annotations = []
    for _ in values.count():
        start = values.number()
        end, text = values.number() if has_intervals else start, values.string()
        slot = annotation_slot(text["string"], text.start("string"), '""', lambda _: '"')
        annotations.append(Annotation(slot, start, end))
    return Tier(name, annotations, may_be_speech=has_intervals)


class TextGrid(Tiered):
    def escape(self, text: str) -> str:
        return text.replace('"', '""')

    def tiers(self) -> list[Tier]:
        values = _Values(self.source)
        values.string()
        if (kind := values.string()["string"]) != "TextGrid":
            raise InputError(f"is a Praat {kind[:40]!r}, not a TextGrid; try --format text")
        values.number(), values.number()
        tiers = [] if "<absent>" in self.source[:200] else [_tier(values) for _ in values.count()]
        values.check_end()
        return tiers


def read(blocks: Iterable[str], request: Request) -> Iterator[Document]:
    yield TextGrid(whole(blocks), request.tiers)
