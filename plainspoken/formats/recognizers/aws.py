"""AWS Transcribe."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from plainspoken.formats.json_source import Path, value_at
from plainspoken.formats.recognizers.json_fields import Field, field_of, reach, strings_at, with_channels
from plainspoken.formats.recognizers.layout import Copy, Layout
from plainspoken.formats.tables.records import as_name


def _items(data: Any, pattern: str) -> list[Field]:
    fields = []
    for path, item in reach(data, pattern):
        content: Path = ("content",) if value_at(item, ("content",)) else ("alternatives", 0, "content")
        if isinstance(text := value_at(item, content), str):
            word = field_of((*path, *content), text, item, len(path))
            fields.append(word._replace(channel=as_name(item.get("channel_label"))))
    return fields


def _words(data: Any, on_channels: list[Field]) -> Iterator[Field]:
    """The items, each with what the lists of speakers, channels and segments say of it."""
    channel_at = {(word.start, word.end, word.text): word.channel for word in on_channels}
    labels = (field_of(path, "", item) for path, item in reach(data, "results.speaker_labels.segments.*.items.*"))
    label_at: dict[Any, Field] = {(label.start, label.end): label for label in labels if label.start is not None}
    numbered = {item: path for path, item in reach(data, "results.audio_segments.*.items.*") if isinstance(item, int)}
    speaker = channel = language = None
    for word in _items(data, "results.items.*"):
        label = label_at.get((word.start, word.end), Field((), ""))
        if word.start is not None:  # Punctuation has no time, and belongs to the word before it.
            speaker, language = word.speaker or label.speaker, word.language
            channel = word.channel or channel_at.get((word.start, word.end, word.text))
        number = value_at(data, (*word.element, "id"))
        pointers = filter(None, [label.path, numbered.get(number) if isinstance(number, int) else None])
        yield word._replace(speaker=speaker, channel=channel, language=language, also=tuple(pointers))


def layouts(data: Any) -> list[Layout]:
    transcripts = strings_at(data, "results.transcripts.0", "transcript")
    if not transcripts and value_at(data, ("results", "transcripts")) != []:
        return []
    language = value_at(data, ("results", "language_code"))
    on_channels = with_channels(data, _items(data, "results.channel_labels.channels.*.items.*"), 4, "channel_label")
    words = list(_words(data, on_channels))

    def copies() -> Iterator[Copy]:
        yield from map(Copy, (transcripts if words else [], on_channels))
        yield Copy(with_channels(data, strings_at(data, "results.audio_segments.*", "transcript"), 3, "channel_label"))
        yield Copy(strings_at(data, "results.segments.*.alternatives.0", "transcript"))
        yield Copy(_items(data, "results.segments.*.alternatives.0.items.*"))

    return [Layout([] if words else transcripts, words, copies, language)]
