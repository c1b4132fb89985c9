"""Turn a training job into examples in every view that input comes in, split into folds."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain

from plainspoken.core.engine import TrainingJob
from plainspoken.core.errors import InputError
from plainspoken.core.speech import Utterance, count_words
from plainspoken.lm.kneser_ney import estimate
from plainspoken.taggers.features.columns import LM_ORDER
from plainspoken.taggers.features.pos import Tagger
from plainspoken.taggers.features.table import WordTable, batches
from plainspoken.training.views import fixed_views, sample

FOLDS = 4
_FLUENT_WORDS, _DEV_WORDS = 80_000, 100_000
_DEV_VIEWS_SHARE = 0.06
"""Of the allowance of written and run-on turns that training has."""
_BARE_FLUENT_SHARE = 0.3
_LARGE_TEXT = 500_000


@dataclass
class ExampleBatch:
    utterances: Sequence[Utterance]
    table: WordTable
    labels: str
    tags: list[str]
    fold: int


def _stripes(utterances: Sequence[Utterance], count: int) -> list[list[Utterance]]:
    """Deal out stretches, so that each part holds every corpus, yet neighbours mostly stay together."""
    length = max(1, min(200, len(utterances) // (5 * count)))
    return [[each for at, each in enumerate(utterances) if at // length % count == part] for part in range(count)]


def _split(job: TrainingJob) -> TrainingJob:
    train, dev = ([each for each in part if each.words] for part in (job.train, job.dev))
    return replace(job, train=train, dev=dev).with_dev()


def dev_views(job: TrainingJob) -> list[Utterance]:
    """The speech to tune on, in the views of training."""
    job, rng = _split(job), random.Random(0)
    dev = job.dev or job.train  # A handful of utterances cannot spare any.
    some = sample(dev, _DEV_WORDS, rng)
    return (fixed_views(some, _DEV_VIEWS_SHARE, rng) if job.options.vary_views else some) or dev


class Examples:
    """A job's speech in the views that the taggers train on, tagged, and dealt into folds."""

    folds = range(FOLDS)

    def __init__(self, job: TrainingJob, tagger: Tagger) -> None:
        self._tagger = tagger
        self.utterances = _split(job).train
        if not self.utterances:
            raise InputError("the training corpus has no words; give an annotated corpus")
        rng = random.Random(0)
        self._folds = _stripes(self.utterances, FOLDS)
        self._fluent = _stripes([each for each in job.fluent if each.words], FOLDS)
        as_written = _stripes([each for each in job.options.as_written if each.words], FOLDS)
        self.train: list[ExampleBatch] = []
        for fold, part in enumerate(self._folds):
            fluent = sample(self._fluent[fold], min(_FLUENT_WORDS / FOLDS, count_words(part) / 2), rng)
            shown = (
                (fixed_views(part, 1 / FOLDS, rng) if job.options.vary_views else part)
                + as_written[fold]
                + [each.bare() if rng.random() < _BARE_FLUENT_SHARE else each for each in fluent]
            )
            rng.shuffle(shown)
            self.train += self._batches(shown, fold)
            job.progress("tagging", fold + 1, FOLDS)
        self.dev = self._batches(dev_views(job), FOLDS)

    def _batches(self, utterances: Sequence[Utterance], fold: int) -> list[ExampleBatch]:
        found = []
        for part in batches(utterances):
            tags = self._tagger.tag(part)
            found.append(
                ExampleBatch(part, WordTable.of(part, tags), "".join([each.labels for each in part]), tags, fold)
            )
        return found

    def some(self) -> list[ExampleBatch]:
        """Enough to see how a measure is distributed."""
        return self.train[:: 1 + len(self.train) // 6]

    def each_once(self, fold: int) -> list[Utterance]:
        """A fold's speech in one view, for counting: `train` holds an utterance in up to three."""
        return [bare for each in self._folds[fold] if (bare := each.bare()).words]

    def fluent_text(self, fold: int) -> list[Utterance]:
        cleaned = (
            each.take([at for at, label in enumerate(each.labels) if label == "O"]) for each in self._folds[fold]
        )
        return [each for each in chain(map(Utterance.bare, cleaned), self._fluent[fold]) if each.words]

    def disfluent_text(self) -> list[list[str]]:
        return [each.words for part in (*self._folds, *self._fluent) for each in part]

    def tags_of(self, utterances: Sequence[Utterance]) -> Iterator[Sequence[str]]:
        for part in batches(utterances):
            tags = iter(self._tagger.tag(part))
            yield from ([next(tags) for _ in each.words] for each in part)


def language_model(sentences: Sequence[Sequence[str]]) -> bytes:
    is_large = sum(map(len, sentences)) > _LARGE_TEXT
    return estimate(sentences, LM_ORDER, (2, 2, 3, 4) if is_large else (2, 1, 2, 3)).pack()


def jackknife(texts: Sequence[Sequence[Sequence[str]]]) -> list[bytes]:
    """For each fold a model of the other folds' text, and last a model of all.

    A tagger would trust a language model far too much that had seen the answers.
    """
    return [
        language_model([sentence for fold, part in enumerate(texts) if fold != left_out for sentence in part])
        for left_out in range(FOLDS + 1)
    ]
