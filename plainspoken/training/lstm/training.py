"""Train a network on a user's corpus, or adapt a bundled one to it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain, compress

from plainspoken.core.engine import TrainingJob
from plainspoken.core.speech import Utterance, count_words
from plainspoken.neural.lstm.network import Network
from plainspoken.neural.vocabulary import build_vocabulary
from plainspoken.training.lstm.fitting import Schedule, fit
from plainspoken.training.user_corpus import fillers_of, shares_of, surprise
from plainspoken.training.views import Views

_SMALL_CORPUS = 40_000
"""An epoch goes over a smaller corpus several times, in different views."""
_MOST_REPEATS = 20
_WORDS_TO_ADAPT, _MOST_REPEATS_TO_ADAPT = 12_000, 8
_VIEWS_TO_ADAPT = Views(bare=0.1, misheard=0, tidied=0.05)
_SCHEDULE_TO_ADAPT = Schedule(epochs=6, rate=1e-4, table_speed=80)


def _best(networks: Iterable[Network], dev: Sequence[Utterance]) -> Network:
    """The one under which the development labels are likeliest; without any, the last."""
    return min((surprise(network, dev), -age, network) for age, network in enumerate(networks))[2]


def train_network(job: TrainingJob, layers: Network | None = None) -> Network:
    size = count_words(job.train)
    shares = shares_of(job, max(size, min(_MOST_REPEATS * size, _SMALL_CORPUS)), Views())
    vocabulary = build_vocabulary([*job.train, *job.fluent], fillers_of(job))
    schedule = Schedule(job.options.epochs or Schedule.epochs)
    return _best(fit(vocabulary, shares, schedule, job.progress, layers), job.dev)


def adapt_network(job: TrainingJob, base: Network) -> Network:
    """The layers learn gently, and synthetic disfluencies remind them of what the user's lines do not show."""
    removed = Counter(word for each in job.train for word in compress(each.words, map("O".__ne__, each.labels)))
    base = base.with_words(sorted(word for word, count in removed.items() if count > 1))
    size = count_words(job.train)
    shares = shares_of(job, max(size, min(_MOST_REPEATS_TO_ADAPT * size, _WORDS_TO_ADAPT)), _VIEWS_TO_ADAPT)
    schedule = replace(_SCHEDULE_TO_ADAPT, epochs=job.options.epochs or _SCHEDULE_TO_ADAPT.epochs)
    return _best(chain([base], fit(base.vocabulary, shares, schedule, job.progress, base)), job.dev)
