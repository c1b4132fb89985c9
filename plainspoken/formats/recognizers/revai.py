"""Rev.ai: monologues of words, marks and spaces, or one message of a live stream."""

from __future__ import annotations

from typing import Any

from plainspoken.formats.json_source import value_at
from plainspoken.formats.recognizers.json_fields import Field, reach
from plainspoken.formats.recognizers.layout import Layout
from plainspoken.formats.tables.records import as_name, as_seconds


def layouts(data: Any) -> list[Layout]:
    words = []
    for path, monologue in reach(data, "monologues.*") or [((), data)]:
        speaker = as_name(value_at(monologue, ("speaker",)))
        for place, item in reach(monologue, "elements.*"):
            if isinstance(text := value_at(item, ("value",)), str):
                times = as_seconds(item.get("ts")), as_seconds(item.get("end_ts"))
                element = (*path, *place)
                words.append(Field((*element, "value"), text, *times, speaker, None, len(element)))
    is_transcript = path or value_at(data, ("type",)) in ("final", "partial")
    return [Layout([], words)] if (words and is_transcript) or value_at(data, ("monologues",)) == [] else []
