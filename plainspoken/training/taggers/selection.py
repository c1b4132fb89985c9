"""Decide which features a tagger gets: those seen often enough, and bins for its numbers."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from plainspoken.taggers.features.columns import Bins, Measures
from plainspoken.taggers.features.templates import FeatureIndex, Features

MIN_COUNT = 5
BINS = 10


def keep_frequent(parts: Sequence[Features]) -> FeatureIndex:
    """The index of the features seen `MIN_COUNT` times. The parts are looked up in it."""
    found = []
    # A slice of the key space at a time, to spare memory.
    for quarter in range(4):
        keys = np.concatenate([part.values[part.values >> 30 == quarter] for part in parts])
        keys.sort()
        later = keys[MIN_COUNT - 1 :]
        frequent = later == keys[: len(later)]
        frequent[1:] &= ~frequent[:-1]
        found.append(later[frequent])
    index = FeatureIndex(np.concatenate(found))
    for part in parts:
        index.look_up(part)
    return index


def fit_bins(samples: Iterable[Measures]) -> Bins:
    """Edges that put equally many words in each bin."""
    samples = list(samples)
    bins = {}
    for name in samples[0]:
        values = np.concatenate([sample[name] for sample in samples])
        values = values[np.isfinite(values)]
        bins[name] = np.unique(np.quantile(values, np.arange(1, BINS) / BINS).round(3)).tolist() if len(values) else []
    return bins
