"""A document's removals, each with its speaker and its time in the recording."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from plainspoken.core.results import Passage, Removal
from plainspoken.formats.cleaned import Cleaned
from plainspoken.formats.speech import Speech

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


class Timing(NamedTuple):
    start: float
    end: float
    is_estimated: bool
    """True where the file times a whole cue or segment, which the words then share by length."""


class Finding(NamedTuple):
    speech: Speech
    removal: Removal
    time: Timing | None
    cluster: str | None


def printable(text: str) -> str:
    """Text that cannot steer a terminal or break a line."""
    return _UNPRINTABLE.sub(lambda sign: " " if sign[0].isspace() else "\ufffd", text)


def time_of(passage: Passage, begins: int, ends: int) -> Timing | None:
    """When the characters `begins:ends` were spoken."""
    low = bisect_right(passage.times, begins, key=lambda span: span.end)
    high = bisect_left(passage.times, ends, key=lambda span: span.start)
    if low >= high:
        return None
    first, last = passage.times[low], passage.times[high - 1]
    start, end = first.start_time, last.end_time
    is_late = any(map(str.isalnum, passage.text[first.start : max(first.start, begins)]))
    is_early = any(map(str.isalnum, passage.text[ends : max(ends, last.end)]))
    if is_late:
        start += (first.end_time - first.start_time) * (begins - first.start) / (first.end - first.start)
    if is_early:
        end -= (last.end_time - last.start_time) * (last.end - ends) / (last.end - last.start)
    return Timing(round(start, 6), round(max(start, end), 6), is_late or is_early)


def findings(cleaned: Cleaned) -> Iterator[Finding]:
    for speech, analysis in zip(cleaned.document.speeches, cleaned.analyses, strict=True):
        for removal in analysis.removals:
            yield Finding(speech, removal, time_of(speech.passage, removal.start, removal.end), analysis.cluster)


def located(cleaned: Cleaned) -> list[tuple[tuple[int, int], Finding]]:
    """Each finding with its span in the document's source, in that order."""
    found = list(findings(cleaned))
    spans = cleaned.document.locate([(speech, removal.start, removal.end) for speech, removal, _, _ in found])
    return sorted(zip(spans, found, strict=True), key=lambda pair: pair[0])
