"""The way through: text to tokens, tokens to labels, labels to removals, removals to edits."""

from __future__ import annotations

import threading
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from plainspoken._catalog import bundled_models, bundled_vocabulary, check_engine, find_model
from plainspoken._engine import Engine, EngineOptions
from plainspoken._errors import OptionError
from plainspoken._results import KINDS, LEVELS, Analysis, Edit, Kind, Level, Passage, Removal
from plainspoken._stream import Stream
from plainspoken.engines import shared_engine
from plainspoken.text.detect import detect, language_code, language_name, refusal
from plainspoken.text.policy import Policy, Span
from plainspoken.text.render import analysis_of
from plainspoken.text.tokens import Tokens, time_words, tokenize

if TYPE_CHECKING:
    from plainspoken.corpora.labelling import Labelled
    from plainspoken.corpora.record import Record


@dataclass(frozen=True)
class _Settings:
    language: str | None
    level: Level
    engine: str | None
    model: str | Path | None
    options: EngineOptions
    keep: tuple[str, ...]
    min_confidence: float
    protect: tuple[str, ...]
    fillers: tuple[str, ...]


def _strings(value: Iterable[str]) -> tuple[str, ...]:
    return (value,) if isinstance(value, str) else tuple(value)


class Cleaner:
    """Cleans text with one set of settings. It is safe to share between threads, and can be pickled.

    Args:
        lang: `en`, `de`, `zh`, the language of `model`, or `auto` to tell from each text.
        level: `light`, `standard` or `thorough`.
        engine: The name of an engine. The default is the best that the model has.
        model: The name of a bundled model, or the folder of a trained one.
        lm: An ARPA or KenLM file that replaces the model's language model.
        cluster: A speaker cluster to use in place of the inferred one.
        keep: Kinds of disfluency to leave in.
        min_confidence: Leave in whatever has a lower confidence.
        protect: Phrases that are never touched.
        fillers: Words and phrases that always go.
    """

    def __init__(
        self,
        lang: str = "auto",
        *,
        level: Level = "standard",
        engine: str | None = None,
        model: str | PathLike[str] | None = None,
        lm: str | PathLike[str] | None = None,
        cluster: str | None = None,
        keep: Iterable[Kind] = (),
        min_confidence: float = 0.0,
        protect: Iterable[str] = (),
        fillers: Iterable[str] = (),
    ) -> None:
        kinds = _strings(keep)
        for name, values, allowed in (("level", (level,), LEVELS), ("kind", kinds, KINDS)):
            for value in values:
                if value not in allowed:
                    raise OptionError(f"unknown {name} {value!r}; choose from {', '.join(allowed)}")
        if not 0 <= min_confidence <= 1:
            raise OptionError(f"the least confidence must lie between 0 and 1, not {min_confidence}")
        check_engine(engine)
        language = None if lang == "auto" else language_code(lang)
        place = model if model is None or (isinstance(model, str) and model in bundled_models()) else Path(model)
        if language or place:
            language = find_model(place, language, engine)[0].language
        if isinstance(place, Path):
            place = place.absolute()  # A worker may have another working directory.
        options = EngineOptions(None if lm is None else Path(lm).absolute(), cluster)
        self.__setstate__(
            _Settings(
                language, level, engine, place, options, kinds, min_confidence, _strings(protect), _strings(fillers)
            )
        )

    def __getstate__(self) -> _Settings:
        return self._settings

    def __setstate__(self, settings: _Settings) -> None:
        self._settings = settings
        self._loaded: dict[str, tuple[Engine, Policy]] = {}
        self._lock = threading.Lock()

    def clean(self, text: str) -> str:
        """The text without its disfluencies. One line in is one line out."""
        return self.analyze(text).text

    def analyze(self, text: str) -> Analysis:
        """The cleaned text, with each removal's offsets, kind and confidence."""
        if not isinstance(text, str):
            raise TypeError(f"text must be a string, not {type(text).__name__}")
        lines = self._analyze_passages([Passage(line) for line in text.splitlines(keepends=True) or [""]])
        removals: list[Removal] = []
        edits: list[Edit] = []
        offset = 0
        for line in lines:
            removals += [each._replace(start=each.start + offset, end=each.end + offset) for each in line.removals]
            edits += [Edit(start + offset, end + offset, new) for start, end, new in line.edits]
            offset += len(line.original)
        words = sum(line.word_count for line in lines)
        return Analysis(
            text, "".join([line.text for line in lines]), removals, edits, lines[0].language, words, lines[0].cluster
        )

    def stream(self, delay: int = 8) -> Stream:
        """Clean live speech: a word is final once `delay` more have followed it."""
        return Stream(self._language_of, self._decide, delay)

    def _language_of(self, texts: Iterable[str], declared: str | None = None) -> str:
        if self._settings.language:
            return self._settings.language
        code = language_code(declared or "")
        if len(code) != 2:
            return detect(texts, bundled_models(), bundled_vocabulary) or "en"
        if code not in bundled_models():
            raise refusal(language_name(code))
        return code

    def _parts(self, language: str) -> tuple[Engine, Policy]:
        with self._lock:
            if language not in self._loaded:
                mine = self._settings
                engine = shared_engine(*find_model(mine.model, language, mine.engine), mine.options)
                policy = Policy(language, mine.level, mine.keep, mine.min_confidence, mine.protect, mine.fillers)
                self._loaded[language] = engine, policy
            return self._loaded[language]

    def _decide(self, text: str, language: str) -> tuple[Tokens, list[Span]]:
        engine, policy = self._parts(language)
        tokens = tokenize(text, language)
        return tokens, policy.spans(text, tokens, engine.label([tokens.utterance])[0])

    def _analyze_passages(self, passages: Sequence[Passage], language: str | None = None) -> list[Analysis]:
        """`language` is what the file declares; it counts only where the user named none."""
        texts = [passage.text for passage in passages]
        language = self._language_of(texts, language)
        tokenized = [tokenize(text, language) for text in texts]
        for passage, tokens in zip(passages, tokenized, strict=True):
            tokens.utterance.speaker = passage.speaker
            if passage.times:
                time_words(tokens, passage.times)
        engine, policy = self._parts(language)
        labellings = engine.label([tokens.utterance for tokens in tokenized])
        return [
            analysis_of(text, tokens, policy.spans(text, tokens, labelling), language, labelling.cluster)
            for text, tokens, labelling in zip(texts, tokenized, labellings, strict=True)
        ]

    def _label(self, records: Sequence[Record], language: str) -> list[Labelled]:
        """Labels for words that are already split, whatever the level."""
        from plainspoken.corpora.labelling import label_records

        return label_records(records, language, self._parts(language)[0].label)


_default_cleaner = lru_cache(maxsize=16)(Cleaner)


def clean(text: str, lang: str = "auto", *, level: Level = "standard") -> str:
    """The text without its disfluencies. `Cleaner` has the other settings.

    >>> clean("Um, we we agree.")
    'We agree.'
    """
    return _default_cleaner(lang, level=level).clean(text)
