"""The way through: text to tokens, tokens to labels, labels to removals, removals to edits."""

from __future__ import annotations

import threading
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from plainspoken.core.catalog import bundled_models, bundled_vocabulary, find_model
from plainspoken.core.engine import Engine, EngineOptions
from plainspoken.core.results import Analysis, Level, Passage, Removal
from plainspoken.engines import shared_engine
from plainspoken.pipeline.stream import DELAY, Stream
from plainspoken.policy.mending import analysis_of, spans_of
from plainspoken.policy.policy import Policy, Span
from plainspoken.text.detect import detect, language_code, language_name, refusal
from plainspoken.text.tokens import Tokens, time_words, tokenize

if TYPE_CHECKING:
    from plainspoken.pipeline.labelling import Labelled
    from plainspoken.text.record import Record


@dataclass(frozen=True)
class Settings:
    language: str | None
    level: Level
    engine: str | None
    model: str | Path | None
    options: EngineOptions
    keep: tuple[str, ...]
    min_confidence: float
    protect: tuple[str, ...]
    fillers: tuple[str, ...]


class Pipeline:
    """What commands, batches and formats call. `Cleaner` is its public face. It pickles as its settings."""

    def __init__(self, settings: Settings) -> None:
        self.__setstate__(settings)

    def __getstate__(self) -> Settings:
        return self._settings

    def __setstate__(self, settings: Settings) -> None:
        self._settings = settings
        self._loaded: dict[str, tuple[Engine, Policy]] = {}
        self._lock = threading.Lock()

    def stream(self, delay: int = DELAY) -> Stream:
        return Stream(self.language_of, self.decide, delay)

    def language_of(self, texts: Iterable[str], declared: str | None = None) -> str:
        if self._settings.language:
            return self._settings.language
        code = language_code(declared or "")
        if len(code) != 2:
            return detect(texts, bundled_models(), bundled_vocabulary) or "en"
        if code not in bundled_models():
            raise refusal(language_name(code))
        return code

    def parts(self, language: str) -> tuple[Engine, Policy]:
        with self._lock:
            if language not in self._loaded:
                mine = self._settings
                engine = shared_engine(*find_model(mine.model, language, mine.engine), mine.options)
                policy = Policy(language, mine.level, mine.keep, mine.min_confidence, mine.protect, mine.fillers)
                self._loaded[language] = engine, policy
            return self._loaded[language]

    def decide(self, text: str, language: str) -> tuple[Tokens, list[Span]]:
        engine, policy = self.parts(language)
        tokens = tokenize(text, language)
        return tokens, policy.spans(text, tokens, engine.label([tokens.utterance])[0])

    def analyze_passages(self, passages: Sequence[Passage], language: str | None = None) -> list[Analysis]:
        """`language` is what the file declares; it counts only where the user named none."""
        texts = [passage.text for passage in passages]
        language = self.language_of(texts, language)
        tokenized = [tokenize(text, language) for text in texts]
        for passage, tokens in zip(passages, tokenized, strict=True):
            tokens.utterance.speaker = passage.speaker
            if passage.times:
                time_words(tokens, passage.times)
        engine, policy = self.parts(language)
        labellings = engine.label([tokens.utterance for tokens in tokenized])
        return [
            analysis_of(text, tokens, policy.spans(text, tokens, labelling), language, labelling.cluster)
            for text, tokens, labelling in zip(texts, tokenized, labellings, strict=True)
        ]

    def mend(self, passage: Passage, language: str, removals: Iterable[Removal]) -> Analysis:
        """Take out exactly the words that `removals` touch, and mend the text as cleaning does."""
        tokens = tokenize(passage.text, language)
        if passage.times:
            time_words(tokens, passage.times)
        return analysis_of(passage.text, tokens, spans_of(tokens, removals), language, None)

    def label(self, records: Sequence[Record], language: str) -> list[Labelled]:
        """Labels for words that are already split, whatever the level."""
        from plainspoken.pipeline.labelling import label_records

        return label_records(records, language, self.parts(language)[0].label)
