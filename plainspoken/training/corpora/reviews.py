"""The decisions that the review page saves. Only the reviewed lines teach: the rest is the model's own opinion."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from plainspoken.core.errors import InputError
from plainspoken.reports.decided import removals_of
from plainspoken.reports.decisions import SIGNATURE, read_decisions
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


def read(path: Path, language: str) -> Iterator[Record]:
    decisions = read_decisions(path)
    reviewed = [passage for passage in decisions.passages if passage.reviewed and passage.language == language]
    if not reviewed:
        raise InputError(
            f"{path}: no line in language {language} was reviewed; "
            "tick the lines that you have read on the page, check --lang, or leave this file out"
        )
    for passage in reviewed:
        tokens = tokenize(passage.text, language)
        written = tokens.written(passage.text)
        labels = ["O"] * len(written)
        for removal in removals_of(passage):
            for at in tokens.places(removal.start, removal.end):
                labels[at] = _LABELS.get(removal.kind, "E")
        for start, end in passage.reviewed:
            line = tokens.places(start, end)
            words = slice(line.start, line.stop)
            yield Record(written[words], labels[words], passage.speaker, conversation=decisions.origin.file)
