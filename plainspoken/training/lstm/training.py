"""Train a network on a user's corpus, or adapt a bundled one to it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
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


def _best(networks: Iterable[Network], dev: Sequence[Utterance]) -> Network:
    """The one under which the development labels are likeliest; without any, the last."""
    return min((surprise(network, dev), -age, network) for age, network in enumerate(networks))[2]


def train_network(job: TrainingJob, layers: Network | None = None) -> Network:
    size = count_words(job.train)
    shares = shares_of(job, max(size, min(20 * size, _SMALL_CORPUS)), Views())
    vocabulary = build_vocabulary([*job.train, *job.fluent], fillers_of(job))
    return _best(fit(vocabulary, shares, Schedule(job.options.epochs or 10), job.progress, layers), job.dev)


def adapt_network(job: TrainingJob, base: Network) -> Network:
    """The layers learn gently, and synthetic disfluencies remind them of what the user's lines do not show."""
    removed = Counter(word for each in job.train for word in compress(each.words, map("O".__ne__, each.labels)))
    base = base.with_words(sorted(word for word, count in removed.items() if count > 1))
    size = count_words(job.train)
    shares = shares_of(job, max(size, min(8 * size, 12_000)), Views(0.1, 0, 0.05))
    schedule = Schedule(job.options.epochs or 6, rate=1e-4, table_speed=80)
    return _best(chain([base], fit(base.vocabulary, shares, schedule, job.progress, base)), job.dev)
