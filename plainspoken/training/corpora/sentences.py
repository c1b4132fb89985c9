"""Corpora of single sentences: JSON Lines (native or CS2W) and Disfl-QA."""

from __future__ import annotations

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from plainspoken.core.textfiles import json_objects, read_lines, read_text
from plainspoken.text.lexicon import lexicon
from plainspoken.text.record import Record
from plainspoken.text.tokens import tokenize
from plainspoken.training.corpora.native import parse_annotated
from plainspoken.training.corpora.pairs import label_pair


def _cs2w(row: dict[str, Any], language: str) -> Record | None:
    text, digits = row["content"], row["disfluency_label"]
    if len(text) != len(digits):
        return None
    tokens = tokenize(text, language)
    fillers = lexicon(language).fillers
    # Its "filler" covers discourse markers such as 就是 too.
    labels = [
        {"1": "F" if word in fillers else "D", "2": "E"}.get(digits[start], "O")
        for word, start in zip(tokens.utterance.words, tokens.starts, strict=True)
    ]
    return Record(tokens.written(text), labels)


def read_jsonl(path: Path, language: str) -> Iterator[Record | None]:
    for place, row in json_objects(read_lines(path), path):
        yield _cs2w(row, language) if "disfluency_label" in row else parse_annotated(row, place, language)


def read_disfl_qa(path: Path, language: str) -> Iterator[Record | None]:
    text = read_text(path)
    if '"disfluent"' not in text:
        yield from read_jsonl(path, language)
        return
    for pair in json.loads(text).values():
        yield label_pair(pair["disfluent"], pair["original"], language)
