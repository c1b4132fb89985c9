"""The native corpus format: JSON Lines of `words` and `labels`, or of `text` and `clean` pairs."""

from __future__ import annotations

import json
from dataclasses import asdict
from typing import Any

from plainspoken.core.errors import InputError
from plainspoken.core.speech import LABELS, UNSURE
from plainspoken.text.record import Record, name_in, parse_words
from plainspoken.training.corpora.pairs import label_pair


def parse_annotated(row: dict[str, Any], place: str, language: str) -> Record | None:
    """None for a pair whose clean side is not a pure deletion."""
    if "words" not in row:
        if not isinstance(row.get("text"), str) or not isinstance(row.get("clean"), str):
            raise InputError(f'{place}: needs "words" and "labels", or "text" and "clean"')
        pair = label_pair(row["text"], row["clean"], language)
        if pair:
            pair.speaker, pair.conversation = name_in(row, "speaker"), name_in(row, "conversation")
        return pair
    record = parse_words(row, place)
    labels = row.get("labels")
    if not isinstance(labels, list | str) or len(labels) != len(record.words):
        raise InputError(f'{place}: needs "labels", one for each of its {len(record.words)} words')
    for label in labels:
        if label not in (*LABELS, UNSURE):
            raise InputError(f"{place}: unknown label {label!r}; use O, F, D or E")
    record.labels = list(labels)
    return record


def to_line(record: Record) -> str:
    return json.dumps({key: value for key, value in asdict(record).items() if value is not None}, ensure_ascii=False)
