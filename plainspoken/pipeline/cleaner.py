"""The public cleaner: it checks its settings, and hands the work to a pipeline."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from os import PathLike
from pathlib import Path

from plainspoken.core.catalog import bundled_models, check_engine, find_model
from plainspoken.core.engine import EngineOptions
from plainspoken.core.errors import OptionError
from plainspoken.core.results import KINDS, LEVELS, Analysis, Edit, Kind, Level, Passage, Removal
from plainspoken.pipeline.pipeline import Pipeline, Settings
from plainspoken.pipeline.stream import DELAY, Stream
from plainspoken.policy.policy import Wishes
from plainspoken.text.detect import language_code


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
        wishes = Wishes(level, kinds, min_confidence, _strings(protect), _strings(fillers))
        self._pipeline = Pipeline(Settings(language, engine, place, options, wishes))

    def clean(self, text: str) -> str:
        """The text without its disfluencies. One line in is one line out."""
        return self.analyze(text).text

    def analyze(self, text: str) -> Analysis:
        """The cleaned text, with each removal's offsets, kind and confidence."""
        if not isinstance(text, str):
            raise TypeError(f"text must be a string, not {type(text).__name__}")
        lines = self._pipeline.analyze_passages([Passage(line) for line in text.splitlines(keepends=True) or [""]])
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

    def stream(self, delay: int = DELAY) -> Stream:
        """Clean live speech: a word is final once `delay` more have followed it."""
        return self._pipeline.stream(delay)


def pipeline_of(cleaner: Cleaner) -> Pipeline:
    return cleaner._pipeline


_default_cleaner = lru_cache(maxsize=16)(Cleaner)


def clean(text: str, lang: str = "auto", *, level: Level = "standard") -> str:
    """The text without its disfluencies. `Cleaner` has the other settings.

    >>> clean("Um, we we agree.")
    'We agree.'
    """
    return _default_cleaner(lang, level=level).clean(text)
