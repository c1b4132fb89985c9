"""Whisper and its descendants, which differ only in the names of things."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from plainspoken.formats.json_source import value_at
from plainspoken.formats.recognizers.json_fields import Field, in_seconds, letters_at, strings_at, words_at
from plainspoken.formats.recognizers.layout import Copy, Layout

_BROKEN_BYTE = re.compile("[\udc80-\udcff]")
_CPP_SEGMENTS = "transcription.*"


def _whole_characters(tokens: list[Field]) -> list[Field]:
    """whisper.cpp spreads the bytes of a character over several tokens, which can only go together."""
    fields: list[Field] = []
    for token in tokens:
        if fields and token.element and _BROKEN_BYTE.match(token.text) and _BROKEN_BYTE.match(fields[-1].text[-1:]):
            first = fields.pop()
            text = (first.text + token.text).encode("utf-8", "surrogateescape").decode("utf-8", "surrogateescape")
            token = first._replace(text=text, end=token.end, also=(*first.also, token.element))
        fields.append(token)
    return fields


def _are_cut_anywhere(segments: list[Field], pattern: str) -> bool:
    """With `--max-len`, whisper.cpp ends segments inside words. WhisperX merely strips the spaces of sentences."""
    has_own_spaces = any(segment.text.startswith(" ") for segment in segments)
    return has_own_spaces and (pattern == _CPP_SEGMENTS or not any(" " in each.text.strip() for each in segments))


def _as_pieces(fields: list[Field]) -> list[Field]:
    return [each._replace(is_piece=not each.text.startswith(" ")) for each in fields]


def _language(data: Any) -> Any:
    """A translation bears the language of its source."""
    is_translated = value_at(data, ("params", "translate")) is True or value_at(data, ("task",)) == "translate"
    return "en" if is_translated else value_at(data, ("result", "language"))


def _segmented(data: Any, pattern: str, segments: list[Field]) -> Layout:
    tokens = _whole_characters(strings_at(data, f"{pattern}.tokens.*", "text", are_words=True))
    if _are_cut_anywhere(segments, pattern):
        segments, tokens = _as_pieces(segments), _as_pieces(tokens)
    lists = words_at(data, f"{pattern}.words.*"), tokens, words_at(data, "words.*"), words_at(data, "word_segments.*")
    words, *others = [fields for fields in lists if fields] or [[]]

    def copies() -> Iterator[Copy]:
        yield from map(Copy, (strings_at(data, "", "text"), *others))
        yield Copy(letters_at(data, f"{pattern}.chars.*", "char"), is_spelled=True)

    return Layout(in_seconds(segments), in_seconds(words), copies, _language(data))


def layouts(data: Any) -> list[Layout]:
    for pattern in ("*",) if isinstance(data, list) else ("segments.*", _CPP_SEGMENTS, "chunks.*"):
        if segments := strings_at(data, pattern, "text"):
            return [_segmented(data, pattern, segments)]
    whole, words = strings_at(data, "", "text"), strings_at(data, "words.*", "word", are_words=True)
    is_silent = data == [] or any(value_at(data, (key,)) == [] for key in ("segments", "transcription"))
    return [Layout(whole, in_seconds(words), language=_language(data))] if is_silent or (whole and words) else []
