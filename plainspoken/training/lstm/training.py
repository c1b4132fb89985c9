"""Train a network on a user's corpus, or adapt a bundled one to it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain, compress

import numpy as np

from plainspoken.channel.tags import to_tags
from plainspoken.core.engine import TrainingJob
from plainspoken.core.speech import Utterance, count_words
from plainspoken.neural.lstm.network import Network
from plainspoken.neural.vocabulary import build_vocabulary
from plainspoken.text.lexicon import lexicon
from plainspoken.training.lstm.fitting import Schedule, fit
from plainspoken.training.mixture import Share
from plainspoken.training.synthesis import Synthesizer
from plainspoken.training.views import Views

_SMALL_CORPUS = 40_000
"""An epoch goes over a smaller corpus several times, in different views."""


def _best(networks: Iterable[Network], dev: Sequence[Utterance]) -> Network:
    """The one under which the development labels are likeliest; without any, the last."""
    gold = np.frombuffer(b"".join(to_tags(utterance.labels) for utterance in dev), np.uint8)
    scored = ((network(dev)[np.arange(len(gold)), gold].sum(), -age, network) for age, network in enumerate(networks))
    return min(scored)[2]


def _fillers(job: TrainingJob) -> frozenset[str]:
    pairs = Counter(pair for each in job.train for pair in zip(each.words, each.labels, strict=True))
    annotated = frozenset(
        word for (word, label), count in pairs.items() if label == "F" and count > 2 * pairs[word, "O"]
    )
    return lexicon(job.language).fillers or annotated


def _shares(job: TrainingJob, words: int, views: Views) -> list[Share]:
    """The corpus, the fluent text, and synthetic disfluencies in both."""
    shares = [
        Share(job.train, words, views, run_on=0.1),
        Share(job.fluent, min(words // 2, 4 * count_words(job.fluent)), Views(tidied=0)),
    ]
    if sentences := [each for each in chain(job.train, job.fluent) if each.labels.count("O") > 2]:
        synthesizer = Synthesizer(sentences, job.train, lexicon(job.language))
        shares.append(Share(sentences, words // 2, synthesizer=synthesizer))
    return shares


def train_network(job: TrainingJob, layers: Network | None = None) -> Network:
    size = count_words(job.train)
    shares = _shares(job, max(size, min(20 * size, _SMALL_CORPUS)), Views())
    vocabulary = build_vocabulary([*job.train, *job.fluent], _fillers(job))
    return _best(fit(vocabulary, shares, Schedule(job.options.epochs or 10), job.progress, layers), job.dev)


def adapt_network(job: TrainingJob, base: Network) -> Network:
    """The layers learn gently, and synthetic disfluencies remind them of what the user's lines do not show."""
    removed = Counter(word for each in job.train for word in compress(each.words, map("O".__ne__, each.labels)))
    base = base.with_words(sorted(word for word, count in removed.items() if count > 1))
    size = count_words(job.train)
    shares = _shares(job, max(size, min(8 * size, 12_000)), Views(0.1, 0, 0.05))
    schedule = Schedule(job.options.epochs or 6, rate=1e-4, table_speed=80)
    return _best(chain([base], fit(base.vocabulary, shares, schedule, job.progress, base)), job.dev)
