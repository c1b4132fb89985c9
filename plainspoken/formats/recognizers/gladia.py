"""Gladia: a job, its result, or the transcription in that."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from plainspoken.formats.json_source import Path, value_at
from plainspoken.formats.recognizers.json_fields import Field, strings_at, with_channels, words_at
from plainspoken.formats.recognizers.layout import Copy, Layout

_CUE_TEXT = re.compile(r"-->.*\n((?:.+\n?)+)")


def _cue_lines(subtitles: Field) -> Iterator[Field]:
    """Each with its line end, since an emptied line would end its cue."""
    for cue in _CUE_TEXT.finditer(subtitles.text):
        for line in re.finditer(r".+\n?", cue[1]):
            yield Field(subtitles.path, line[0], offset=cue.start(1) + line.start())


def _layout(root: Path, data: Any, prefix: str) -> Layout:
    def on_channels(fields: list[Field], pattern: str) -> list[Field]:
        return with_channels(data, fields, pattern.count(".") + 1, "channel")

    def listed(pattern: str) -> tuple[list[Field], list[Field]]:
        texts, words = strings_at(data, pattern, "text", "sentence"), words_at(data, f"{pattern}.words.*")
        return on_channels(texts, pattern), on_channels(words, pattern)

    def copies() -> Iterator[Copy]:
        yield Copy(strings_at(data, prefix, "full_transcript"))
        for pattern in (f"{prefix}sentences.*", "sentences.results.*", "diarization.results.*"):
            yield from map(Copy, listed(pattern))
        for subtitles in strings_at(data, f"{prefix}subtitles.*", "subtitles"):
            yield Copy(list(_cue_lines(subtitles)))

    utterances, words = listed(f"{prefix}utterances.*")
    if not utterances:
        return Layout(strings_at(data, prefix, "full_transcript"), [], root=root)
    return Layout(utterances, words, copies, root=root)


def layouts(data: Any) -> list[Layout]:
    places: list[tuple[Path, str]] = [(("result",), "transcription."), ((), "transcription."), ((), "")]
    for root, prefix in places:
        result = value_at(data, root)
        if strings_at(result, prefix, "full_transcript"):
            return [_layout(root, result, prefix)]
    return []
