"""The form that every corpus reader gives: words as written, with a label each."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from plainspoken._errors import InputError
from plainspoken._speech import Utterance
from plainspoken.text.tokens import Tokens, tokenize_given


@dataclass(slots=True)
class Record:
    words: list[str] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)
    speaker: str | None = None
    start: list[float] | None = None
    end: list[float] | None = None
    conversation: str | None = None

    def add(self, word: str, label: str) -> None:
        """Append a word; bare punctuation joins the word before it."""
        if any(map(str.isalnum, word)):
            self.words.append(word)
            self.labels.append(label)
        elif self.words:
            self.words[-1] += word

    def tokens(self, language: str) -> tuple[Tokens, list[int]]:
        """The engines' view, and for each of its words the index of the written one."""
        tokens, owners = tokenize_given(self.words, language)
        utterance = tokens.utterance
        utterance.speaker, utterance.conversation = self.speaker, self.conversation
        if self.labels:
            utterance.labels = "".join([self.labels[i] for i in owners])
        if self.start and self.end:
            utterance.start, utterance.end = [self.start[i] for i in owners], [self.end[i] for i in owners]
        return tokens, owners

    def utterance(self, language: str) -> tuple[Utterance, list[int]]:
        tokens, owners = self.tokens(language)
        return tokens.utterance, owners


def as_reparandum(labels: list[str]) -> list[str]:
    """Everything inside a reparandum is an edit, but for filled pauses."""
    return ["F" if label == "F" else "E" for label in labels]


def read_text(path: Path) -> str:
    try:
        data = path.read_bytes()
        return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}; check the path") from error
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}, line {line}: not UTF-8; save the file as UTF-8") from error


def json_objects(lines: Iterable[str], name: object) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each object of a JSON Lines file, with its place for error messages."""
    for number, line in enumerate(lines, 1):
        if line.strip():
            place = f"{name}, line {number}"
            try:
                row = json.loads(line)
            except (ValueError, RecursionError) as error:
                reason = getattr(error, "msg", "too large or too deep")
                raise InputError(f"{place}: not valid JSON ({reason}); write one object a line") from error
            if not isinstance(row, dict):
                raise InputError(f"{place}: not a JSON object; write one object a line")
            yield place, row
