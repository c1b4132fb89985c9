"""P(m): how many regions are deleted, given the length.

It is geometric, with a mean for each length. Each region then adds the same cost, so hypotheses need not remember m
and the search stays linear.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

LONGEST = 20
"""Longer input is a run of sentences, and a region in it costs what it does at this length."""
_PRIOR_UTTERANCES = 10
_REGION = re.compile("[^O]+")


def count_regions(labels: str) -> int:
    return len(_REGION.findall(labels))


def mean_regions(labellings: Sequence[str]) -> list[float]:
    """The mean m for each length from 1 to `LONGEST`, smoothed toward the overall rate for a word."""
    lengths = np.array([len(labels) for labels in labellings if labels], int)
    regions = np.array([count_regions(labels) for labels in labellings if labels])
    capped = np.minimum(lengths, LONGEST)
    expected = (regions.sum() + 1) / (lengths.sum() + 10) * np.arange(1, LONGEST + 1)
    seen = np.bincount(capped - 1, regions * capped / lengths, LONGEST)
    means = (seen + _PRIOR_UTTERANCES * expected) / (np.bincount(capped - 1, minlength=LONGEST) + _PRIOR_UTTERANCES)
    return [float(f"{mean:.4g}") for mean in means]


def region_costs(means: Sequence[float], lengths: NDArray[np.integer]) -> NDArray[np.float32]:
    """For each word of utterances of these lengths, -log P(m + 1) + log P(m)."""
    return np.repeat(np.log1p(1 / np.array(means, np.float32))[np.clip(lengths, 1, LONGEST) - 1], lengths)
