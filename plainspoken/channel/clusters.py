"""Group speakers by their disfluencies per utterance, and find the group of one never met."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from plainspoken.channel.regions import count_regions
from plainspoken.core.errors import InputError, OptionError
from plainspoken.core.speech import Utterance

FEWEST_WORDS = 100
"""A speaker who said less gets the general model."""


@dataclass(frozen=True)
class Habits:
    """How one speaker spoke. A disfluency is a run of deleted words."""

    utterances: int
    words: int
    disfluencies: int

    @classmethod
    def of(cls, labellings: Sequence[str]) -> Habits:
        return cls(sum(map(bool, labellings)), sum(map(len, labellings)), count_regions("O".join(labellings)))

    @property
    def rate(self) -> float:
        return self.disfluencies / max(self.utterances, 1)


def by_speaker(utterances: Iterable[Utterance]) -> dict[str, list[int]]:
    """The places of each named speaker's utterances."""
    places = defaultdict(list)
    for place, utterance in enumerate(utterances):
        if utterance.speaker is not None:
            places[utterance.speaker].append(place)
    return dict(places)


def annotated_habits(utterances: Sequence[Utterance]) -> dict[str, Habits]:
    return {name: Habits.of([utterances[i].labels for i in places]) for name, places in by_speaker(utterances).items()}


@dataclass(frozen=True)
class Clustering:
    names: list[str]
    """From the most fluent cluster to the least."""
    thresholds: list[float]
    """The disfluencies per utterance that part them."""
    usual_length: float
    longest_length: float
    """The mean words per utterance of the usual training speaker, and the most that is still plausible."""
    undercount: float = 1.0
    """True disfluencies for each one that a first pass finds."""
    smoothing: float | None = None
    """How strongly the clusters' counts lean on those of all speakers; None for plain splitting."""

    def __post_init__(self) -> None:
        if len(self.names) != len(self.thresholds) + 1 or not self.usual_length > 0:
            raise ValueError("the clusters and their thresholds do not fit together")

    def assign(self, habits: Habits) -> str:
        return self.names[bisect_left(self.thresholds, habits.rate)]

    def infer(self, found: Habits) -> str | None:
        """The cluster for what a first pass found, or None if there is too little to go by."""
        if found.words < FEWEST_WORDS:
            return None
        # Whole turns and unbroken lines would make anyone look disfluent: count the utterances they would make.
        unsegmented = found.words > self.longest_length * found.utterances
        utterances = found.words / self.usual_length if unsegmented else found.utterances
        return self.names[bisect_left(self.thresholds, self.undercount * found.disfluencies / utterances)]


def _k_means_thresholds(rates: list[float], groups: int) -> list[float]:
    from scipy.cluster.vq import kmeans

    centres = np.sort(kmeans(np.array(rates), np.quantile(rates, (np.arange(groups) + 0.5) / groups))[0])
    return ((centres[1:] + centres[:-1]) / 2).tolist()


def group_speakers(habits: Sequence[Habits], groups: int = 2, threshold: float | str | None = None) -> Clustering:
    """Two groups are the paper's L and M, parted at `threshold` (1, or "median"). More are found by k-means."""
    if groups < 2 or (groups > 2 and threshold is not None):
        raise OptionError("clusters come in two groups with a threshold, or in more without one")
    if len(habits) < groups:
        raise InputError(f'{groups} clusters need as many speakers, and the corpus names {len(habits)}; add "speaker"')
    rates = [each.rate for each in habits]
    if groups > 2:
        names, thresholds = [f"C{n + 1}" for n in range(groups)], _k_means_thresholds(rates, groups)
    elif threshold == "median":
        names, thresholds = ["L", "M"], [float(np.median(rates))]
    else:
        try:
            names, thresholds = ["L", "M"], [1.0 if threshold is None else float(threshold)]
        except ValueError:
            raise OptionError(f"a cluster threshold is a number or `median`, not {threshold!r}") from None
    if len({bisect_left(thresholds, rate) for rate in rates}) < groups:
        raise InputError(
            f"a cluster would be empty, as the speakers have {min(rates):.2f} to {max(rates):.2f} disfluencies per "
            "utterance; choose fewer clusters, or `median` as the threshold"
        )
    usual, longest = np.quantile([each.words / max(each.utterances, 1) for each in habits], [0.5, 0.98]).tolist()
    return Clustering(names, [round(each, 6) for each in thresholds], round(usual, 2), round(longest, 2))
