"""FunASR, which times each Han character and each Latin word in a list that does not spell them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from plainspoken.core.notices import warn
from plainspoken.formats.base import MILLISECONDS
from plainspoken.formats.json_source import Path, Revision, value_at
from plainspoken.formats.recognizers.json_fields import Field, reach, strings_at
from plainspoken.formats.recognizers.layout import Copy, Layout
from plainspoken.formats.tables.records import as_seconds
from plainspoken.text import han

_LETTER = rf"[^\W_{han.RANGE}]"
_TAG_OR_TOKEN = re.compile(rf"<\|[^|]*\|>|([{han.RANGE}]|{_LETTER}+(?:['’-]{_LETTER}+)*)")


def _stamps(data: Any, text: Field) -> tuple[Path, list[Any]]:
    path = (*text.path[:-1], "timestamp")
    return path, stamps if isinstance(stamps := value_at(data, path), list) else []


def _tokens(text: Field) -> list[re.Match[str]]:
    return [match for match in _TAG_OR_TOKEN.finditer(text.text) if match[1]]


def _timed(word: Field, stamp: Any) -> Field:
    start, end = (as_seconds(value_at(stamp, (edge,))) for edge in (0, 1))
    return word._replace(start=start and start / MILLISECONDS, end=end and end / MILLISECONDS)


def _times(data: Any, text: Field) -> list[Field]:
    tokens, (_, stamps) = _tokens(text), _stamps(data, text)
    pairs = zip(tokens, stamps, strict=True) if len(tokens) == len(stamps) else ()
    return [_timed(Field(text.path, token[0]), stamp) for token, stamp in pairs]


def _listed_words(data: Any) -> list[Field]:
    """SenseVoice does spell what it times."""
    words, stamps = reach(data, "words.*"), reach(data, "timestamp.*")
    pairs = zip(words, stamps, strict=True) if len(words) == len(stamps) else ()
    return [
        _timed(Field(path, word, element_depth=len(path), also=(place,)), stamp)
        for (path, word), (place, stamp) in pairs
        if isinstance(word, str)
    ]


def _drop_stamps(revision: Revision, data: Any, text: Field) -> None:
    path, stamps = _stamps(data, text)
    if not stamps or text.path not in revision.strings:
        return
    tokens, is_kept = _tokens(text), bytearray(b"\1" * len(text.text))
    if len(tokens) != len(stamps):
        warn("a `timestamp` list does not match the words of its text, so it is left as it is")
        return
    for start, end, replacement in revision.strings[text.path]:
        if not replacement:
            is_kept[start:end] = bytes(end - start)
    for index, token in enumerate(tokens):
        if not any(is_kept[token.start() : token.end()]):
            revision.drop((*path, index))


def layouts(data: Any) -> list[Layout]:
    whole = strings_at(data, "", "text")
    sentences = strings_at(data, "sentence_info.*", "text", "sentence", unit=MILLISECONDS)
    if not sentences and not (whole and isinstance(value_at(data, ("timestamp", 0)), list)):
        return []
    words = _listed_words(data)
    times = [word for text in whole for word in _times(data, text)]

    def copies() -> Iterator[Copy]:
        yield Copy(whole if sentences else [])
        yield from (Copy(strings_at(data, pattern, "raw_text"), False) for pattern in ("", "sentence_info.*"))

    def mend(revision: Revision) -> None:
        for text in sentences if words else whole + sentences:
            _drop_stamps(revision, data, text)

    return [Layout(sentences or whole, words, copies, times=times, mend=mend)]
