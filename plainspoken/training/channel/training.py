"""Train a channel: count, estimate the language model, tune the weights, and likewise for each speaker cluster."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import chain

from plainspoken.channel.batch import Scorer
from plainspoken.channel.clusters import Clustering, annotated_habits, group_speakers
from plainspoken.channel.decoder import ChannelEngine
from plainspoken.channel.model import Channel, Variant
from plainspoken.channel.regions import count_regions, mean_regions
from plainspoken.channel.vocabulary import ChannelVocabulary
from plainspoken.channel.weights import PRODUCT, Weights
from plainspoken.core.atomic import write_atomically
from plainspoken.core.engine import TrainingJob
from plainspoken.core.errors import InputError
from plainspoken.core.speech import Utterance
from plainspoken.lm.kneser_ney import estimate
from plainspoken.lm.ngrams import Ngrams
from plainspoken.optimize.descent import DescentSchedule
from plainspoken.training.channel.counting import SMOOTHING, estimate_corrections
from plainspoken.training.channel.tuner import Tuner
from plainspoken.training.views import written_and_bare

EQUAL = Weights(rarity=1.0, mixing=PRODUCT)
"""Where the descent starts: γ is a half, both offsets are 0, and every other weight is 1, as is a scorer's."""
UNTUNED = replace(EQUAL, gamma=0.1, regions=0.0)
"""For a corpus too small to tune on: the submodels as they were fitted, and a small say for the language model."""
_UNTUNED_WITH_SCORER = replace(UNTUNED, scale=0.3, outside=0.8)
_CLUSTER_SMOOTHINGS = (512.0, 64.0, 8.0)
"""The most cautious first, so that it wins where the development data cannot tell."""
_CLUSTER_SCHEDULE = DescentSchedule(rate=0.001)
_PRIOR_REGIONS = 20
"""Keeps the undercount near 1 where the development data has few disfluencies."""


def estimate_lm(job: TrainingJob, verbatim: bool = False) -> Ngrams:
    """The language model of what the speakers meant, or of all that they said."""
    spoken = (each.words if verbatim else each.fluent_words() for each in written_and_bare(job.train)[0])
    sentences = filter(None, chain(spoken, (each.words for each in job.fluent)))
    return estimate(sentences, job.options.order, job.options.min_counts)


def count_channel(job: TrainingJob) -> Channel:
    """The counts and the language model, with the weights not yet tuned."""
    ngrams, vocabulary = estimate_lm(job), ChannelVocabulary.learn(job.train)
    both = list(chain(*written_and_bare(job.train)))
    [corrections] = estimate_corrections(both, vocabulary, progress=partial(job.progress, "counting"))
    return Channel(ngrams, vocabulary, Variant(corrections, mean_regions([each.labels for each in job.train]), UNTUNED))


def split_speakers(utterances: Sequence[Utterance], clustering: Clustering) -> dict[str, list[Utterance]]:
    """Each cluster's utterances, by their annotation."""
    clusters = {speaker: clustering.assign(habits) for speaker, habits in annotated_habits(utterances).items()}
    named = [(each, clusters[each.speaker]) for each in utterances if each.speaker is not None]
    return {name: [each for each, cluster in named if cluster == name] for name in clustering.names}


def count_clusters(
    channel: Channel, clustering: Clustering, job: TrainingJob, smoothings: Sequence[float] = _CLUSTER_SMOOTHINGS
) -> Channel:
    """Give each cluster its own counts, smoothed toward everyone's by the best of `smoothings`, if there are any."""
    toward = channel.general.corrections if smoothings else None
    choices = {}
    for name, own in split_speakers(job.train, clustering).items():
        both, progress = list(chain(*written_and_bare(own))), partial(job.progress, f"counting cluster {name}")
        found = estimate_corrections(both, channel.vocabulary, smoothings or [SMOOTHING], toward, progress)
        means = mean_regions([each.labels for each in own])
        choices[name] = [Variant(corrections, means, channel.general.weights) for corrections in found]
    best = 0
    if len(smoothings) > 1:
        tuners = {name: Tuner(channel, own) for name, own in split_speakers(job.dev, clustering).items()}
        best = min(range(len(smoothings)), key=lambda n: sum(tuners[c].channel_cost(choices[c][n]) for c in tuners))
    clustering = replace(clustering, smoothing=smoothings[best] if smoothings else None)
    return replace(channel, clustering=clustering, clusters={name: each[best] for name, each in choices.items()})


def tune_channel(channel: Channel, job: TrainingJob, scorer: Scorer | None = None) -> Channel:
    """The same counts with weights tuned afresh on `job.dev`, which neither they nor `scorer` may have seen."""
    tuner = Tuner(channel, job.dev, scorer)
    if tuner.has_enough:
        weights = replace(EQUAL, outside=1.0) if scorer else EQUAL
    else:
        weights = _UNTUNED_WITH_SCORER if scorer else UNTUNED
    # The mixing goes with the way the submodels were counted.
    start = replace(channel.general, weights=replace(weights, mixing=channel.general.weights.mixing))
    general = tuner.tuned(start, progress=partial(job.progress, "tuning"))
    single = Channel(channel.ngrams, channel.vocabulary, tuner.discounted(general))
    if channel.clustering is None:
        return single
    clusters = {}
    for name, own in split_speakers(job.dev, channel.clustering).items():
        start, stage = replace(channel.clusters[name], weights=general.weights), f"tuning cluster {name}"
        tuner = Tuner(channel, own, scorer)
        tuned = tuner.discounted(tuner.tuned(start, (), _CLUSTER_SCHEDULE, partial(job.progress, stage)))
        # A cluster has little speech to tune on, so its own weights must beat everyone's there.
        clusters[name] = max(replace(start, weights=single.general.weights), tuned, key=tuner.f1)
    true = count_regions("O".join([each.labels for each in job.dev]))
    found = count_regions("O".join([each.labels for each in ChannelEngine(single, scorer=scorer).label(job.dev)]))
    clustering = replace(channel.clustering, undercount=round((true + _PRIOR_REGIONS) / (found + _PRIOR_REGIONS), 3))
    return replace(single, clustering=clustering, clusters=clusters)


def _recounted(tuned: Channel, job: TrainingJob) -> Channel:
    """The same weights and smoothing over the counts of all of `job.train`."""
    fresh = count_channel(job)
    if tuned.clustering:
        smoothing = tuned.clustering.smoothing
        fresh = count_clusters(fresh, tuned.clustering, job, [smoothing] if smoothing else [])
    clusters = {name: replace(each, weights=tuned.clusters[name].weights) for name, each in fresh.clusters.items()}
    return replace(fresh, general=replace(fresh.general, weights=tuned.general.weights), clusters=clusters)


def train_channel(job: TrainingJob, scorer: Scorer | None = None) -> Channel:
    """The options are `order`, `min_counts` and `write_arpa` for the language model, and `clusters` (how many),
    `cluster_threshold` and `plain_split`. `scorer` is only asked about development speech."""
    if not any(each.words for each in job.train):
        raise InputError("the training corpus has no words; give annotated speech")
    groups, threshold, plain = job.options.clusters, job.options.cluster_threshold, job.options.plain_split
    clustering = None
    if groups is not None or threshold is not None or plain:
        habits = list(annotated_habits(job.train).values())
        clustering = group_speakers(habits, 2 if groups is None else groups, threshold)
    part = job.with_dev()
    channel = count_channel(part)
    if clustering:
        channel = count_clusters(channel, clustering, part, () if plain else _CLUSTER_SMOOTHINGS)
    channel = tune_channel(channel, part, scorer)
    if not job.dev:
        channel = _recounted(channel, job)
    if path := job.options.write_arpa:
        write_atomically(path, (line.encode(errors="replace") for line in channel.ngrams.arpa_lines()))
    return channel
