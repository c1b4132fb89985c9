"""The form that every corpus reader gives: words as written, with a label each."""

from __future__ import annotations

from dataclasses import dataclass, field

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


def as_reparandum(labels: list[str]) -> list[str]:
    """Everything inside a reparandum is an edit, but for filled pauses."""
    return ["F" if label == "F" else "E" for label in labels]
