"""Speechmatics: a whole transcript, or one message of a live stream."""

from __future__ import annotations

from typing import Any

from plainspoken.formats.json_source import value_at
from plainspoken.formats.recognizers.json_fields import Field, field_of, reach, strings_at
from plainspoken.formats.recognizers.layout import Copy, Layout
from plainspoken.formats.tables.records import as_name


def _items(data: Any) -> list[Field]:
    words: list[Field] = []
    opens = False
    for path, item in reach(data, "results.*"):
        best = value_at(item, ("alternatives", 0))
        if isinstance(text := value_at(best, ("content",)), str) and "type" in item:
            word = field_of((*path, "alternatives", 0, "content"), text, item | best, len(path))
            side = item.get("attaches_to")
            closes = side in ("previous", "both")
            word = word._replace(channel=as_name(item.get("channel")), is_piece=opens or closes)
            if closes and words:
                word = word._replace(speaker=words[-1].speaker, language=words[-1].language)
            words.append(word)
            opens = side in ("next", "both")
    return words


def layouts(data: Any) -> list[Layout]:
    words = _items(data)
    is_silent = value_at(data, ("results",)) == [] and {"format", "metadata"} <= data.keys()
    language = value_at(data, ("metadata", "transcription_config", "language"))
    layout = Layout([], words, lambda: [Copy(strings_at(data, "metadata", "transcript"))], language)
    return [layout] if words or is_silent else []
