"""Rules raise the probabilities of the words that match their patterns, before the ILP is solved."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from plainspoken.taggers.chain import Floats, Ints
from plainspoken.taggers.features.patterns import RULES, pattern_matches
from plainspoken.taggers.features.table import NonFillers, WordTable


def matches(table: WordTable, non_fillers: NonFillers) -> dict[str, Ints]:
    """For each rule, the places that `boost` raises."""
    found = pattern_matches(table, non_fillers)
    return {name: np.unique(np.concatenate([found[each] for each in patterns])) for name, patterns in RULES.items()}


def boost(probabilities: Floats, found: Mapping[str, Ints], boosts: Mapping[str, float]) -> Floats:
    gains = probabilities.flatten()
    for name, places in found.items():
        gains[places] += boosts.get(name, 0.0)
    return gains.reshape(probabilities.shape)
