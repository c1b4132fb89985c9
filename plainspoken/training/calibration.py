"""Fit the confidence of an engine that joins the channel's search with a network."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from plainspoken.channel.batch import Scorer, SearchBatch
from plainspoken.channel.model import Channel
from plainspoken.core.speech import UNSURE, Utterance
from plainspoken.engines.hybrid import evidence
from plainspoken.lm.automaton import Trie
from plainspoken.optimize.calibration import calibrate

UNCALIBRATED = (0.6, 0.2, 0.0)


def fit_calibration(
    channel: Channel, scorer: Scorer, speech: Sequence[Utterance], prior: Sequence[float] = UNCALIBRATED
) -> list[float]:
    """The weights of the two log-odds, and an intercept. Words on which editors differ count for nothing."""
    batch = SearchBatch(speech, channel.vocabulary, Trie(channel.ngrams), scorer)
    if batch.outside is None:
        return list(prior)
    batch.decode(batch.search(channel.general))
    labels = np.array(list("".join(each.labels for each in speech)))
    return calibrate(evidence(batch)[:, labels != UNSURE], labels[labels != UNSURE] != "O", prior)
