"""Tell whose layout a JSON value has."""

from __future__ import annotations

from dataclasses import replace
from itertools import chain
from typing import Any

from plainspoken.core.errors import InputError
from plainspoken.formats.json_source import value_at
from plainspoken.formats.recognizers import (
    assemblyai,
    aws,
    deepgram,
    elevenlabs,
    funasr,
    gladia,
    google,
    lhotse,
    nemo,
    revai,
    speechmatics,
    vosk,
    whisper,
)
from plainspoken.formats.recognizers import column as named
from plainspoken.formats.recognizers.json_fields import strings_at
from plainspoken.formats.recognizers.layout import Layout, are_alike

_VENDORS = (deepgram, aws, speechmatics, google, revai, gladia, elevenlabs, lhotse, funasr, nemo, vosk)
_WIDELY_COPIED = (assemblyai, whisper)
"""These ask for the least, so they come last."""


def _holds(layout: Layout, column: str) -> bool:
    lists = chain([layout.segments, layout.words], (copy.fields for copy in layout.copies()))
    return any(named.is_named((*layout.root, *fields[0].path), column) for fields in lists if fields)


def _unless_overruled(found: list[Layout], data: Any, column: str | None) -> list[Layout]:
    """A column that a known layout holds is cleaned with its copies. One that is nowhere changes nothing."""
    if column is None:
        return found
    return [layout for layout in found if _holds(layout, column)] or named.layouts(data, column) or found


def _known(data: Any, vendors: tuple[Any, ...] = _VENDORS + _WIDELY_COPIED) -> list[Layout]:
    return next(filter(None, (vendor.layouts(data) for vendor in vendors)), [])


def record_layouts(record: Any, column: str | None, text_key: str | None) -> list[Layout]:
    """Those of a line of JSON Lines, whose field `text_key` has a usual name for a text."""
    found = _known(record, _VENDORS)
    if found or column is not None or text_key is None:
        return _unless_overruled(found or _known(record, _WIDELY_COPIED), record, column)
    found = _known(record, _WIDELY_COPIED)
    if any(_holds(layout, f".{text_key}") for layout in found):
        return found
    own = named.layouts(record, f".{text_key}")
    spoken = [layout.segments or layout.words for layout in own]
    # Segments that repeat the text are in its layout already.
    return own + [each for each in found if not any(are_alike(each.segments or each.words, text) for text in spoken)]


def under(index: int, found: list[Layout]) -> list[Layout]:
    """The layouts of an array's element, as the array's."""
    return [replace(layout, root=(index, *layout.root)) for layout in found]


def _bare_text(data: Any) -> list[Layout]:
    """A text beside a list of unknown objects is not claimed: the speech may well be in those."""
    whole = strings_at(data, "", "text")
    return [Layout(whole, [])] if whole and not any(isinstance(value_at(v, (0,)), dict) for v in data.values()) else []


def _of_array(data: list[Any]) -> list[Layout]:
    """An array holds results, or the segments of one."""
    are_segments = isinstance(value_at(data, (0, "text")), str) and "start" in data[0]
    results = [_known(each, _VENDORS if are_segments else _VENDORS + _WIDELY_COPIED) for each in data]
    if not any(results):
        return whisper.layouts(data)
    return [layout for index, found in enumerate(results) for layout in under(index, found or _bare_text(data[index]))]


def find_layouts(data: Any, column: str | None) -> list[Layout]:
    known = _of_array(data) if isinstance(data, list) else _known(data)
    if found := _unless_overruled(known, data, column) or _bare_text(data):
        return found
    if column is not None:
        raise InputError(f"there is no text under {column!r}; choose another field with --column")
    first = value_at(data, (0,)) if isinstance(data, list) else data
    keys = ", ".join(repr(str(key)[:30]) for key in list(first)[:8]) if isinstance(first, dict) else ""
    raise InputError(f"unknown JSON layout{f' (keys: {keys})' if keys else ''}; name the text field with --column")
