"""Train a channel: count, estimate the language model, tune the weights, and repeat for each speaker cluster."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain

from plainspoken._errors import InputError
from plainspoken._speech import Utterance
from plainspoken.channel.batch import Batch, Scorer
from plainspoken.channel.clusters import Clustering, annotated_habits, group_speakers
from plainspoken.channel.counting import SMOOTHING, estimate_corrections
from plainspoken.channel.decoder import ChannelEngine
from plainspoken.channel.model import Channel, Variant
from plainspoken.channel.regions import count_regions, mean_regions
from plainspoken.channel.tags import to_tags
from plainspoken.channel.tuning import tune
from plainspoken.channel.views import views
from plainspoken.channel.vocabulary import Vocabulary
from plainspoken.channel.weights import Weights
from plainspoken.engines.base import TrainingJob
from plainspoken.evaluate.metrics import Counts, count
from plainspoken.lm.automaton import Trie
from plainspoken.lm.kneser_ney import estimate
from plainspoken.optimize.descent import Schedule

_Progress = Callable[[int, int], None] | None
START = Weights(gamma=0.2, lambdas=(0.01, 0.01, 1.0, 0.1, 0.01, 0.5), regions=0.0, rarity=0.8)
START_WITH_SCORER = replace(START, scale=0.3, outside=0.8)
_TUNING_WORDS = 60_000
_FEWEST_TUNING_WORDS = 200
_BIAS_SHIFTS = (0.0, -0.15, -0.3, -0.45, -0.6, -0.75, -0.9)
_F1_SLACK = 0.15
_CLUSTER_SMOOTHINGS = (8.0, 64.0, 512.0)
_CLUSTER_SCHEDULE = Schedule(rate=0.001)


def _size(utterances: Sequence[Utterance]) -> int:
    return sum(len(utterance.words) for utterance in utterances)


def _labels(utterances: Sequence[Utterance]) -> str:
    return "".join([utterance.labels for utterance in utterances])


def count_channel(job: TrainingJob, weights: Weights = START) -> Channel:
    """The counts and the language model, with the weights not yet tuned."""
    written, bare = views(job.train)
    vocabulary = Vocabulary.learn(written)
    fluent = chain((each.fluent_words() for each in written), (each.words for each in job.fluent))
    ngrams = estimate(filter(None, fluent), job.options.get("order") or 3, job.options.get("min_counts", (2, 1, 2)))
    [corrections] = estimate_corrections([*written, *bare], vocabulary, progress=partial(job.progress, "counting"))
    return Channel(ngrams, vocabulary, Variant(corrections, mean_regions([u.labels for u in job.train]), weights))


def _shifted(variant: Variant, shift: float) -> Variant:
    return replace(variant, weights=replace(variant.weights, bias=round(variant.weights.bias + shift, 5)))


def shift_bias(channel: Channel, shift: float) -> Channel:
    clusters = {name: _shifted(variant, shift) for name, variant in channel.clusters.items()}
    return replace(channel, general=_shifted(channel.general, shift), clusters=clusters)


class Tuner:
    """Development speech, ready for any variant of one channel. It is an even sample of both views."""

    def __init__(self, channel: Channel, dev: Sequence[Utterance], scorer: Scorer | None = None) -> None:
        both = list(chain(*views(dev)))
        # Every so manyth, but never an even step, which would fall in with how the views alternate.
        sample = both[:: math.ceil(_size(both) / _TUNING_WORDS) | 1]
        self._labels, self._lengths = _labels(sample), [len(each.words) for each in sample]
        self._batch = Batch(sample, channel.vocabulary, Trie(channel.ngrams), scorer)

    def tuned(
        self,
        variant: Variant,
        frozen: Collection[str] = (),
        schedule: Schedule | None = None,
        progress: _Progress = None,
    ) -> Variant:
        """So little speech that it would mislead leaves the weights as they are."""
        if len(self._labels) < _FEWEST_TUNING_WORDS:
            return variant
        return replace(variant, weights=tune(self._batch, self._labels, variant, frozen, schedule, progress))

    def counts(self, variant: Variant) -> Counts:
        self._batch.decode(self._batch.search(variant))
        return count(self._labels, self._batch.labels())

    def best_shift(self, variant: Variant) -> float:
        """The likeliest labelling misses much that is in doubt. This is the least change of bias that F1 asks for."""
        if len(self._labels) < _FEWEST_TUNING_WORDS:
            return 0.0
        scores = {shift: self.counts(_shifted(variant, shift)).f1 for shift in _BIAS_SHIFTS}
        return next(shift for shift, f1 in scores.items() if f1 >= max(scores.values()) - _F1_SLACK)

    def channel_cost(self, variant: Variant) -> float:
        """What the mixed submodels ask for the true decisions."""
        search, starts = self._batch.search(variant), self._batch.bounds.tolist()
        spans = zip(starts, self._lengths, strict=False)
        return sum(search.measure(start, to_tags(self._labels[start : start + size])).words for start, size in spans)


def split_speakers(utterances: Sequence[Utterance], clustering: Clustering) -> dict[str, list[Utterance]]:
    """Each cluster's utterances, by their annotation."""
    clusters = {speaker: clustering.assign(habits) for speaker, habits in annotated_habits(utterances).items()}
    return {name: [u for u in utterances if clusters.get(u.speaker or "") == name] for name in clustering.names}


def add_clusters(channel: Channel, clustering: Clustering, job: TrainingJob, scorer: Scorer | None = None) -> Channel:
    """Give each cluster its own counts and weights."""
    plain = bool(job.options.get("plain_split"))
    smoothings = (SMOOTHING,) if plain else _CLUSTER_SMOOTHINGS
    toward = None if plain else channel.general.corrections
    tuners = {name: Tuner(channel, own, scorer) for name, own in split_speakers(job.dev, clustering).items()}
    choices = {}
    for name, own in split_speakers(job.train, clustering).items():
        progress = partial(job.progress, f"counting cluster {name}")
        found = estimate_corrections(list(chain(*views(own))), channel.vocabulary, smoothings, toward, progress)
        means = mean_regions([each.labels for each in own])
        choices[name] = [Variant(corrections, means, channel.general.weights) for corrections in found]
    # Where the development data cannot tell, the most cautious amount wins.
    best = min(
        reversed(range(len(smoothings))), key=lambda n: sum(tuners[c].channel_cost(choices[c][n]) for c in tuners)
    )
    clusters = {
        name: tuner.tuned(choices[name][best], (), _CLUSTER_SCHEDULE, partial(job.progress, f"tuning cluster {name}"))
        for name, tuner in tuners.items()
    }
    first_pass = ChannelEngine(channel, scorer=scorer).label(job.dev)
    true, found_regions = (count_regions("O".join([each.labels for each in side])) for side in (job.dev, first_pass))
    undercount = round((true + 20) / (found_regions + 20), 3)
    clustering = replace(clustering, undercount=undercount, smoothing=None if plain else smoothings[best])
    return replace(channel, clustering=clustering, clusters=clusters)


def _hold_out(utterances: list[Utterance]) -> tuple[list[Utterance], list[Utterance]]:
    """A tenth for development, in stretches, since neighbouring sentences share their words."""
    stretch = max(1, len(utterances) // 100)
    held = [place // stretch % 10 == 9 for place in range(len(utterances))]
    counted, dev = (
        [u for u, is_held in zip(utterances, held, strict=True) if is_held == side] for side in (False, True)
    )
    return counted, dev


def _recounted(channel: Channel, job: TrainingJob) -> Channel:
    """The same weights and smoothing over the counts of all of `job.train`."""
    fresh = count_channel(job, channel.general.weights)
    if channel.clustering is None:
        return fresh
    smoothing, clusters = channel.clustering.smoothing, {}
    for name, own in split_speakers(job.train, channel.clustering).items():
        toward = fresh.general.corrections if smoothing else None
        [found] = estimate_corrections(list(chain(*views(own))), fresh.vocabulary, [smoothing or SMOOTHING], toward)
        clusters[name] = replace(channel.clusters[name], corrections=found)
    return replace(fresh, clustering=channel.clustering, clusters=clusters)


def train_channel(job: TrainingJob, scorer: Scorer | None = None) -> Channel:
    """`scorer` is only asked about development speech, and must not have been fitted on it.

    The options are `order` and `min_counts` for the language model, and `clusters` (how many), `cluster_threshold`
    and `plain_split`.
    """
    if not _size(job.train):
        raise InputError("the training corpus has no words; give annotated speech")
    groups, threshold = job.options.get("clusters"), job.options.get("cluster_threshold")
    clustering = None
    if groups or threshold is not None or job.options.get("plain_split"):
        clustering = group_speakers(list(annotated_habits(job.train).values()), groups or 2, threshold)
    counted, dev = (job.train, job.dev) if job.dev else _hold_out(job.train)
    part = replace(job, train=counted, dev=dev)
    channel = count_channel(part, START_WITH_SCORER if scorer else START)
    tuner = Tuner(channel, dev, scorer)
    channel = replace(channel, general=tuner.tuned(channel.general, progress=partial(job.progress, "tuning")))
    if clustering:
        channel = add_clusters(channel, clustering, part, scorer)
    channel = shift_bias(channel, tuner.best_shift(channel.general))
    return channel if job.dev else _recounted(channel, job)
