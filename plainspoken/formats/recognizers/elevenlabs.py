"""ElevenLabs Scribe, whose list of words also holds the spaces between them, and sounds such as laughter."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from plainspoken.formats.json_source import Path, value_at
from plainspoken.formats.recognizers.json_fields import Field, letters_at, reach, strings_at
from plainspoken.formats.recognizers.layout import Copy, Layout

_SOUND = "audio_event"


def _layout(root: Path, data: Any) -> Layout | None:
    if value_at(data, ("words", 0, "type")) not in ("word", "spacing", _SOUND):
        return None
    if not (listed := strings_at(data, "words.*", "text", are_words=True)):
        return None

    def kind(field: Field) -> Any:
        return value_at(data, (*field.path[:2], "type"))

    def copies() -> Iterator[Copy]:
        yield Copy(strings_at(data, "", "text"))
        letters = letters_at(data, "words.*.characters.*", "text")
        yield Copy([letter for letter in letters if kind(letter) == "word"], is_spelled=True)

    return Layout([], [word for word in listed if kind(word) != _SOUND], copies, root=root)


def layouts(data: Any) -> list[Layout]:
    """Each channel has a transcript of its own, if there are several."""
    return list(filter(None, (_layout(*each) for each in reach(data, "transcripts.*") or [((), data)])))
