"""The decisions that the review page saves. Only the reviewed lines teach: the rest is the model's own opinion."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from plainspoken.core.errors import InputError
from plainspoken.reports.decided import removals_in
from plainspoken.reports.decisions import SIGNATURE, DecidedPassage, read_decisions
from plainspoken.text.record import Record
from plainspoken.text.tokens import tokenize

_LABELS = {"filler": "F", "discourse": "D"}
_HEAD = 200


def holds_decisions(path: Path) -> bool:
    """By content, since browsers and people rename downloads."""
    try:
        with path.open("rb") as stream:
            return f'"{SIGNATURE}"'.encode() in stream.read(_HEAD)
    except OSError:
        return False


def _lines(passage: DecidedPassage, start: int, end: int, language: str) -> Iterator[tuple[list[str], list[str]]]:
    """The words and labels of each reviewed line, as far as it lies in the characters `start:end`."""
    text = passage.text[start:end]
    tokens = tokenize(text, language)
    written = tokens.written(text)
    labels = ["O"] * len(written)
    for removal in removals_in(passage, start, end, language):
        for at in tokens.places(removal.start, removal.end):
            labels[at] = _LABELS.get(removal.kind, "E")
    for low, high in passage.reviewed:
        if line := tokens.places(low - start, high - start):
            yield written[line.start : line.stop], labels[line.start : line.stop]


def read(path: Path, language: str) -> list[Record]:
    decisions = read_decisions(path)
    records = [
        Record(words, labels, passage.speaker, conversation=decisions.origin.file)
        for passage in decisions.passages
        for start, end, spoken in passage.stretches
        if passage.reviewed and spoken == language
        for words, labels in _lines(passage, start, end, language)
    ]
    if not records:
        raise InputError(
            f"{path}: no line in language {language} was reviewed; "
            "tick the lines that you have read on the page, check --lang, or leave this file out"
        )
    return records
