"""A document together with what the cleaner found in it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Protocol

from plainspoken.core.results import Analysis, Edit, Passage, apply_edits
from plainspoken.formats.base import Document


class Analyzer(Protocol):
    """All that files need of a `Pipeline`."""

    def analyze_passages(self, passages: Sequence[Passage], language: str | None = None) -> list[Analysis]: ...


class Cleaned:
    """`language` is what an earlier part of the file turned out to be in."""

    def __init__(self, document: Document, cleaner: Analyzer, language: str | None = None) -> None:
        self.document = document
        for speech in document.speeches:
            speech.passage.language = document.language_of(speech)
        self.analyses = cleaner.analyze_passages([speech.passage for speech in document.speeches], language)
        words: Counter[str] = Counter()
        for analysis in self.analyses:
            words[analysis.language] += analysis.word_count
        self.language = language or (words.most_common(1)[0][0] if words.total() else None)

    @cached_property
    def patches(self) -> list[Edit]:
        return self.document.patches(self.analyses)

    @property
    def text(self) -> str:
        return apply_edits(self.document.source, self.patches)


def clean_parts(documents: Iterable[Document], cleaner: Analyzer) -> Iterator[Cleaned]:
    language = None
    for document in documents:
        cleaned = Cleaned(document, cleaner, language)
        language = cleaned.language
        yield cleaned
