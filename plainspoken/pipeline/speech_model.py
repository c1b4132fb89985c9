"""Score a recognizer's hypotheses with a language model of verbatim speech."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple
from zipfile import BadZipFile

from plainspoken.core.catalog import find_model
from plainspoken.core.errors import InputError, ModelError, OptionError
from plainspoken.lm.disfluent import VERBATIM_FILE, Contexts
from plainspoken.text.detect import language_code
from plainspoken.text.lexicon import lexicon
from plainspoken.text.tokens import tokenize

if TYPE_CHECKING:
    from plainspoken.lm.automaton import LanguageModel

LM_WEIGHT_WITH_RANKS = 0.2
WORD_BONUS = 1.0


class Perplexity(NamedTuple):
    value: float
    """exp(cost / tokens). A true perplexity only if `is_normalized`."""
    is_normalized: bool
    cost: float
    """The negative natural logarithm of the text's probability."""
    tokens: int
    """The words, and the end of each line."""
    unknown: int


class Scored(NamedTuple):
    cost: float
    words: int
    unknown: int


def ranking(scored: Sequence[Scored], scores: Sequence[float] | None, lm_weight: float, word_bonus: float) -> list[int]:
    totals = [
        lm_weight * (each.cost - word_bonus * each.words) + (rank if scores is None else -scores[rank])
        for rank, each in enumerate(scored)
    ]
    return sorted(range(len(totals)), key=totals.__getitem__)


class SpeechModel:
    """A language model of speech as it is spoken, whose prediction context can look past disfluencies.

    Args:
        lang: The language; by default that of `model`, or English.
        model: The name of a bundled model, or the folder of one trained with the `channel` engine.
        lm: An ARPA or KenLM file to use instead. It should know the filled pauses.
        repetitions: The context after a repeated word: `unchanged`, `cleaned`, or a `choice` of the two.
        hesitations: The same, after a filled pause.
        restarts: Where a sentence may start again: `none`, `anywhere` or `after-hesitation`.
        mixture: Make each choice a weighted mean, which is a proper distribution, and not the likelier context.
    """

    def __init__(
        self,
        lang: str | None = None,
        *,
        model: str | PathLike[str] | None = None,
        lm: str | PathLike[str] | None = None,
        repetitions: str = "unchanged",
        hesitations: str = "unchanged",
        restarts: str = "none",
        mixture: bool = False,
    ) -> None:
        self._contexts = Contexts(repetitions, hesitations, restarts, mixture)
        language = None if lang in (None, "auto") else language_code(lang or "")
        self._language = language or "en"
        self._lm: LanguageModel
        if model is not None:
            model = model if isinstance(model, str) else Path(model)
            self._language = find_model(model, language, None)[0].language
        if lm is not None:
            from plainspoken.lm.external import open_lm

            self._lm = open_lm(Path(lm))
            return
        from plainspoken.lm.automaton import Trie
        from plainspoken.lm.ngrams import Ngrams

        found = find_model(model, self._language, "channel")[0]
        if VERBATIM_FILE not in found.files:
            raise ModelError(
                f"{found.folder}: has no model of verbatim speech; train with --engine channel, or use --lm"
            )
        try:
            self._lm = Trie(Ngrams.unpack(found.files[VERBATIM_FILE]))
        except (LookupError, ValueError, BadZipFile) as error:
            raise ModelError(f"{found.folder}: {VERBATIM_FILE} is damaged; copy or train the model again") from error

    def _score(self, text: str) -> Scored:
        words, lm = tokenize(text, self._language).utterance.words, self._lm.session()
        cost = self._contexts.cost(lm, words, lexicon(self._language).fillers)
        return Scored(cost, len(words), lm.encode(words).count(lm.unknown))

    def perplexity(self, lines: str | Iterable[str]) -> Perplexity:
        """Each line is one utterance; those without words are skipped."""
        cost, tokens, unknown = 0.0, 0, 0
        for line in lines.splitlines() if isinstance(lines, str) else lines:
            line_cost, words, line_unknown = self._score(line)
            if words:
                cost, tokens, unknown = cost + line_cost, tokens + words + 1, unknown + line_unknown
        if not tokens:
            raise InputError("no words to score; give text, an utterance a line")
        return Perplexity(math.exp(cost / tokens), self._contexts.is_normalized, cost, tokens, unknown)

    def rescore(
        self,
        hypotheses: Sequence[str],
        scores: Sequence[float] | None = None,
        *,
        lm_weight: float | None = None,
        word_bonus: float = WORD_BONUS,
    ) -> list[int]:
        """The hypotheses' places, the best first, by score + lm_weight * (log probability + word_bonus * words).

        `scores` are acoustic log-likelihoods, in natural logarithms. Without them a hypothesis scores minus its rank.
        `lm_weight` is 1 with scores and 0.2 without, unless given.
        """
        if scores is not None and len(scores) != len(hypotheses):
            raise InputError(f"{len(scores)} scores for {len(hypotheses)} hypotheses; give one for each")
        if lm_weight is None:
            lm_weight = LM_WEIGHT_WITH_RANKS if scores is None else 1.0
        if not math.isfinite(lm_weight + word_bonus):
            raise OptionError("the language model's weight and the word bonus must be finite numbers")
        return ranking([self._score(text) for text in hypotheses], scores, lm_weight, word_bonus)


def score_with(model: SpeechModel, text: str) -> Scored:
    """For `ranking` under many weights. As a method it would be part of the public API."""
    return model._score(text)
