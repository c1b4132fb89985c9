"""The native corpus format: JSON Lines of `words` and `labels`, or of `text` and `clean` pairs."""

from __future__ import annotations

import json
import math
from dataclasses import asdict
from typing import Any

from plainspoken.core.errors import InputError
from plainspoken.core.speech import LABELS
from plainspoken.text.record import Record
from plainspoken.training.corpora.pairs import label_pair


def _times(row: dict[str, Any], key: str, place: str) -> list[float] | None:
    """Word times. A single number times the whole line, and a null is a word that was not timed: neither is used."""
    times = row.get(key)
    if times is None or type(times) in (int, float):
        return None
    if not isinstance(times, list) or len(times) != len(row["words"]):
        raise InputError(f'{place}: "{key}" must hold one time for each word; mend it or leave it out')
    if None in times:
        return None
    if not all(type(time) in (int, float) and -math.inf < time < 1e15 for time in times):
        raise InputError(f'{place}: "{key}" must hold numbers of seconds; mend it or leave it out')
    return times


def _name(value: object) -> str | None:
    return None if value is None else str(value)


def parse_words(row: dict[str, Any], place: str) -> Record:
    """A line's words, speaker and times, without labels."""
    words = row.get("words")
    if not isinstance(words, list) or not all(isinstance(word, str) for word in words):
        raise InputError(f'{place}: needs "words", a list of strings')
    start, end = _times(row, "start", place), _times(row, "end", place)
    return Record(words, [], _name(row.get("speaker")), start, end, _name(row.get("conversation")))


def parse_annotated(row: dict[str, Any], place: str, language: str) -> Record | None:
    """None for a pair whose clean side is not a pure deletion."""
    if "words" not in row:
        if not isinstance(row.get("text"), str) or not isinstance(row.get("clean"), str):
            raise InputError(f'{place}: needs "words" and "labels", or "text" and "clean"')
        pair = label_pair(row["text"], row["clean"], language)
        if pair:
            pair.speaker, pair.conversation = _name(row.get("speaker")), _name(row.get("conversation"))
        return pair
    record = parse_words(row, place)
    labels = row.get("labels")
    if not isinstance(labels, list | str) or len(labels) != len(record.words):
        raise InputError(f'{place}: needs "labels", one for each of its {len(record.words)} words')
    for label in labels:
        if label not in tuple(LABELS):
            raise InputError(f"{place}: unknown label {label!r}; use O, F, D or E")
    record.labels = list(labels)
    return record


def to_line(record: Record) -> str:
    return json.dumps({key: value for key, value in asdict(record).items() if value is not None}, ensure_ascii=False)
