"""The form that every corpus reader gives: words as written, with a label each."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from itertools import repeat
from typing import Any

from plainspoken.core.errors import InputError
from plainspoken.core.speech import Utterance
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


def name_in(row: dict[str, Any], key: str) -> str | None:
    value = row.get(key)
    return None if value is None else str(value)


def parse_words(row: dict[str, Any], place: str) -> Record:
    """A JSON line's words, speaker and times, without labels."""
    words = row.get("words")
    if not isinstance(words, list) or not all(map(isinstance, words, repeat(str))):
        raise InputError(f'{place}: needs "words", a list of strings')
    start, end = _times(row, "start", place), _times(row, "end", place)
    return Record(words, [], name_in(row, "speaker"), start, end, name_in(row, "conversation"))


def as_reparandum(labels: list[str]) -> list[str]:
    """Everything inside a reparandum is an edit, but for filled pauses."""
    return ["F" if label == "F" else "E" for label in labels]
