"""Honal and Schultz's submodels as relative frequencies: the baseline for the fitted ones."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from plainspoken.channel.clues import observe
from plainspoken.channel.submodels import CASE_BITS, STEPS, SUBMODELS, Corrections
from plainspoken.channel.tables import Reader, Tables
from plainspoken.channel.vocabulary import ChannelVocabulary
from plainspoken.core.speech import Utterance
from plainspoken.optimize.calibration import log_odds
from plainspoken.training.channel.counting import histories, speaks

_BACK_OFF = {
    "length": ("", "region"),
    "position": ("", "from_start to_end"),
    "fragment": ("last", "last to_fragment"),
    "context": ("last", "last word", "last word after", "last before word after"),
    "history": ("", "last_two"),
    "repetition": ("last", "last lag copied lag_break"),
}
"""The evidence that the paper names for each submodel. Each pattern is the one before it with more detail.

The tables know these patterns by name, so `last` stands in the names, but it is left out of the counts.
"""
_PRIOR_COUNT = 2
_LEAST_CHANCE = 1e-4


def count_plainly(utterances: Sequence[Utterance], vocabulary: ChannelVocabulary) -> Corrections:
    """Deletions over sightings, with `_PRIOR_COUNT` sightings more that go as the less detailed pattern's do."""
    evidence = observe(utterances, vocabulary)
    deleted = np.array([label != "O" for each in utterances for label in each.labels])
    history = histories(deleted, evidence.bounds)
    reader, parts = Reader(Tables(Corrections.summed([])), evidence.clues), []
    for model in SUBMODELS:
        places = np.flatnonzero(speaks(model, evidence)).astype(np.int32)
        chance, steps = np.full(len(places), 0.5), np.zeros(len(places))
        for pattern in _BACK_OFF[model.name]:
            keys = reader.keys(model.name, pattern, places.data, history[places])
            if "last" in pattern.split():
                keys = keys >> CASE_BITS << CASE_BITS
            distinct, first, which, sightings = np.unique(
                keys, return_index=True, return_inverse=True, return_counts=True
            )
            own = (np.bincount(which, deleted[places]) + _PRIOR_COUNT * chance[first]) / (sightings + _PRIOR_COUNT)
            # The tables add log-odds up, so store the difference from the pattern before.
            own_steps = np.rint(STEPS * log_odds(own, _LEAST_CHANCE))
            parts.append(Corrections(distinct, (own_steps - steps[first]).astype(np.int16)))
            chance, steps = own[which], own_steps[which]
    return Corrections.summed(parts)
