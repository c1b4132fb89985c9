"""What the bundled taggers of each language train on. `recipes.taggers` runs these plans."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from pathlib import Path
from random import Random

from plainspoken.core.engine import TrainingJob, TrainingOptions
from plainspoken.core.speech import Utterance
from plainspoken.training.views import sample
from recipes import data

ALL = math.inf
Allowances = dict[str, float]
"""Corpora, with about how many words to take from each."""


@dataclass(frozen=True)
class PosPlan:
    """A part-of-speech tagger from the language's treebanks."""

    epochs: int
    least_weight: float
    """Smaller weights are dropped, to keep the file small."""
    sentences_apart: int = 1
    calls_apart: int | None = None
    """Also learn from every nth Switchboard call."""


@dataclass(frozen=True)
class TaggerPlan:
    train: Allowances
    dev: tuple[str, ...]
    fluent: Allowances
    vector_texts: tuple[str, ...]
    """The corpora whose cleaned words the word vectors are learnt from."""
    parallel: str
    """A file of English sentences and their translations, for the phrase table."""
    pos: PosPlan | None = None
    """Without one, a word's tag is jieba's, or else its ending."""
    as_written: Allowances = field(default_factory=dict)
    """Corpora with other conventions, which are seen in no other view."""
    crf_penalty: float | None = None
    crf_odds: tuple[float, float] | None = None

    def job(self, corpora: Path, language: str, parts: dict[str, bytes] | None = None) -> TrainingJob:
        """Without `parts`, the part-of-speech tagger, the clusters and the phrase table are the bundled ones."""

        def sampled(allowances: Allowances) -> list[Utterance]:
            return [
                each
                for name, words in allowances.items()
                for each in sample(data.load(corpora, name), words, Random(0))
            ]

        options = TrainingOptions(
            parts=parts,
            channel_model=language,
            as_written=sampled(self.as_written),
            crf_penalty=self.crf_penalty,
            crf_odds=self.crf_odds,
        )
        dev = [each for name in self.dev for each in data.load(corpora, name, "dev")]
        return TrainingJob(language, sampled(self.train), dev, sampled(self.fluent), options)


PLANS = {
    "en": TaggerPlan(
        train={"swda": ALL},
        dev=("swda",),
        fluent={"ud-en": 100_000},
        vector_texts=("swda", "ud-en"),
        parallel="tatoeba/deu.txt",
        # Part of each corpus is enough, and leaves the tagger as fallible on most training calls as on new speech.
        pos=PosPlan(epochs=4, least_weight=0.9, sentences_apart=3, calls_apart=4),
        as_written={"ami": 125_000, "rev": 100_000, "disfl-qa": 50_000},
    ),
    "de": TaggerPlan(
        # PentoRef is larger than DUEL, but all about a puzzle game. `benchmarks.crf_settings` chose the CRF's settings.
        train={"duel-de": ALL, "pentoref": 20_000},
        dev=("duel-de",),
        fluent={"ud-de": 25_000, "tatoeba-de": 200_000},
        vector_texts=("tatoeba-de", "ud-de", "duel-de", "pentoref"),
        parallel="tatoeba/deu.txt",
        pos=PosPlan(epochs=6, least_weight=0.3),
        as_written={"marked-de": ALL, "contrast-de": ALL},
        crf_penalty=10,
        crf_odds=(1.0, 3.3),
    ),
    "zh": TaggerPlan(
        train={"duel-zh": ALL, "cs2w": ALL},
        dev=("duel-zh", "cs2w"),
        fluent={"ud-zh": 35_000, "tatoeba-zh": 60_000, "kdconv": 100_000},
        vector_texts=("tatoeba-zh", "kdconv", "ud-zh", "duel-zh", "cs2w"),
        parallel="tatoeba/cmn.txt",
        as_written={"marked-zh": ALL, "contrast-zh": ALL},
    ),
}
