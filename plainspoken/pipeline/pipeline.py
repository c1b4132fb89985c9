"""What everything above calls: it finds each passage's language, and hands it to that language's editor."""

from __future__ import annotations

import threading
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from plainspoken.core.catalog import find_model
from plainspoken.core.engine import EngineOptions
from plainspoken.core.results import Analysis, Passage, Removal
from plainspoken.engines import shared_engine
from plainspoken.pipeline.editor import Editor
from plainspoken.pipeline.languages import analyze_by_language, main_language
from plainspoken.pipeline.stream import DELAY, Stream
from plainspoken.policy.policy import Wishes

if TYPE_CHECKING:
    from plainspoken.pipeline.labelling import Labelled
    from plainspoken.text.record import Record


@dataclass(frozen=True)
class Settings:
    language: str | None
    engine: str | None
    model: str | Path | None
    options: EngineOptions
    wishes: Wishes


class Pipeline:
    """What commands, batches and formats call. `Cleaner` is its public face. It pickles as its settings."""

    def __init__(self, settings: Settings) -> None:
        self.__setstate__(settings)

    def __getstate__(self) -> Settings:
        return self._settings

    def __setstate__(self, settings: Settings) -> None:
        self._settings = settings
        self._loaded: dict[str, Editor] = {}
        self._lock = threading.Lock()

    @property
    def settings(self) -> Settings:
        return self._settings

    def stream(self, delay: int = DELAY) -> Stream:
        return Stream(self.language_of, self.editor, delay)

    def language_of(self, texts: Iterable[str]) -> str:
        return self._settings.language or main_language(texts)

    def editor(self, language: str) -> Editor:
        with self._lock:
            if language not in self._loaded:
                mine = self._settings
                engine = shared_engine(*find_model(mine.model, language, mine.engine), mine.options)
                self._loaded[language] = Editor(language, engine, mine.wishes)
            return self._loaded[language]

    def analyze_passages(self, passages: Sequence[Passage], language: str | None = None) -> list[Analysis]:
        """`language` is that of the part of the file before. A language that the user named wins over all else."""
        if self._settings.language:
            return self.editor(self._settings.language).analyze(passages)
        return analyze_by_language(passages, language, lambda own, code: self.editor(code).analyze(own))

    def mend(self, passage: Passage, language: str, removals: Iterable[Removal]) -> Analysis:
        """Take out exactly the words that `removals` touch, and mend the text as cleaning does."""
        return self.editor(language).mend(passage, removals)

    def label(self, records: Sequence[Record], language: str) -> list[Labelled]:
        """Labels for words that are already split, whatever the level."""
        return self.editor(language).label(records)
