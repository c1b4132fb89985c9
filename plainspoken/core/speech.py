"""What an engine sees and what it gives back."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

LABELS = "OFDE"
"""O stays; F is a filled pause, D a discourse marker or editing term, E a reparandum or fragment."""

UNSURE = "?"
"""In marked text alone: editors differ on this word, so it is neither trained on nor scored."""

MARKS = " ,.?-"
"""What follows a word: nothing, a comma (or colon, semicolon), a full stop (or `!`), `?`, a dash (or ellipsis)."""


@dataclass(slots=True)
class Utterance:
    """One speaker's words, of any length: a sentence, a turn, or an hour without a break.

    The fields are parallel sequences, since an object for each word would cost more than decoding it.
    """

    words: list[str]
    """Normalized: lower case, simplified script, one Han character a word. A fragment ends in `-`."""
    marks: str
    """One of `MARKS` for each word."""
    shapes: str
    """For each word `x` lower, `X` capitalized or `A` upper case; for a Han character its place in its word,
    `b` begin, `m` middle, `e` end or `s` single."""
    labels: str = ""
    """One of `LABELS` for each word in annotated data, else empty."""
    speaker: str | None = None
    start: list[float] | None = None
    end: list[float] | None = None
    conversation: str | None = None

    def take(self, places: Sequence[int]) -> Utterance:
        """The utterance made of the words at these places."""
        return replace(
            self,
            words=[self.words[i] for i in places],
            marks="".join([self.marks[i] for i in places]),
            shapes="".join([self.shapes[i] for i in places]),
            labels=self.labels and "".join([self.labels[i] for i in places]),
            start=self.start and [self.start[i] for i in places],
            end=self.end and [self.end[i] for i in places],
        )

    def bare(self) -> Utterance:
        """Without case, punctuation and fragments, as a recognizer writes it. It may come out empty."""
        whole = self.take([i for i, word in enumerate(self.words) if not word.endswith("-")])
        whole.marks = " " * len(whole.words)
        whole.shapes = whole.shapes.replace("X", "x").replace("A", "x")
        return whole

    def fluent_words(self) -> list[str]:
        """The words that the annotation keeps."""
        return [word for word, label in zip(self.words, self.labels, strict=True) if label == "O"]


@dataclass(slots=True)
class Labelling:
    """An engine's decision on one utterance."""

    labels: str
    """One of `LABELS` for each word."""
    confidence: Sequence[float]
    """For each word, the probability that it should go, whatever its label."""
    cluster: str | None = None
    """The speaker cluster whose model decided, or None for the general model."""


def count_words(utterances: Iterable[Utterance]) -> int:
    return sum(len(utterance.words) for utterance in utterances)
