"""Label unannotated speech with an earlier stage's encoder. Only what it is sure of carries a loss."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from random import Random

import numpy as np

from plainspoken.channel.batch import Scorer
from plainspoken.channel.tags import to_labels
from plainspoken.core.speech import UNSURE, Utterance
from plainspoken.training.views import sample
from recipes.encoder.corpora import sentences

_SURE_TO_GO, _SURE_TO_STAY = 0.9, 0.05
_SHORTEST, _LONGEST = 6, 90


def guessed(speech: Sequence[Utterance], teacher: Scorer, words: int) -> list[Utterance]:
    """About this many words. The student sees them in other views, which is where it has something to learn."""
    cut = [part for each in speech for part in (sentences([each]) if len(each.words) > _LONGEST else [each])]
    labelled = []
    for utterance in sample([each for each in cut if len(each.words) >= _SHORTEST], words, Random(0)):
        costs = teacher([utterance])
        goes = 1 - np.exp(-costs[:, 0])
        kinds = to_labels((1 + costs[:, 1:].argmin(axis=1)).astype(np.uint8).tobytes())
        labels = np.where(goes < _SURE_TO_STAY, "O", np.where(goes > _SURE_TO_GO, list(kinds), UNSURE))
        labelled.append(replace(utterance, labels="".join(labels)))
    return labelled
