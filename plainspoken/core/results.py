"""What a cleaner takes from a format and gives back to it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, get_args

Kind = Literal["filler", "fragment", "repetition", "correction", "false_start", "discourse"]
Level = Literal["light", "standard", "thorough"]
KINDS: tuple[Kind, ...] = get_args(Kind)
LEVELS: tuple[Level, ...] = get_args(Level)


class TimedSpan(NamedTuple):
    """When the characters `start:end` of a passage were spoken, in seconds."""

    start: int
    end: int
    start_time: float
    end_time: float


@dataclass(slots=True)
class Passage:
    """One speaker's running speech, free of labels and markup. A repair may cross anything inside it."""

    text: str
    speaker: str | None = None
    times: Sequence[TimedSpan] = ()
    language: str | None = None
    """What the file declares for it, which the text may overrule."""


class Edit(NamedTuple):
    """Put `text` in place of the characters `start:end`: nothing, or the same letter in another case."""

    start: int
    end: int
    text: str = ""


def apply_edits(text: str, edits: Iterable[Edit], start: int = 0, end: int | None = None) -> str:
    """`text[start:end]` after those of the edits that lie inside it."""
    end = len(text) if end is None else end
    pieces = []
    for edit in edits:
        if edit[0] >= start and edit[1] <= end:
            pieces.append(text[start : edit[0]])
            pieces.append(edit[2])
            start = edit[1]
    pieces.append(text[start:end])
    return "".join(pieces)


class Removal(NamedTuple):
    """Removed words. `start` and `end` are character offsets into the original text."""

    start: int
    end: int
    text: str
    kind: Kind
    confidence: float
    start_time: float | None = None
    end_time: float | None = None


@dataclass(slots=True)
class Analysis:
    """A cleaned text, and what was taken out of it."""

    original: str
    text: str
    removals: list[Removal]
    edits: list[Edit]
    """In order, never overlapping: the removals with their mended commas, spaces and capitals."""
    language: str
    word_count: int
    cluster: str | None = None
    stretches: Sequence[tuple[int, int, str]] | None = field(default=None, repr=False)
    """Private: the characters that each language's model cleaned, unless one cleaned them all."""
