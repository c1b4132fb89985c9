"""What the decoder learns from the M3N's errors: its confusable phrases, and the tag classes of its experts.

The paper takes both from development data. Ours come from held-out training data, since a model stores them.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from plainspoken.taggers.labels import EDIT, to_labels
from plainspoken.training.taggers.m3n import HeldOut

_LONGEST_PHRASE, _LEAST_CONFUSED, _MOST_PHRASES = 5, 2, 500
_CLASS_LIMITS = np.cumsum([33.5, 32.2, 16.7, 5.1, 6.1]) / 100
"""The shares of the edit words in the paper's classes (Table 4); the sixth has the rest."""


def confusable_phrases(held_out: Sequence[HeldOut]) -> list[tuple[tuple[str, ...], str]]:
    """The runs of words that were most often labelled wrongly, with their true labels."""
    errors: Counter[tuple[tuple[str, ...], str]] = Counter()
    for part in held_out:
        # An utterance's first word is spelled apart, so that no run of errors reaches into the next utterance.
        wrong = (part.found != part.truth).astype(np.uint8)
        wrong[part.starts[:-1]] *= 2
        for run in re.finditer(b"[\1\2]\1*", wrong.tobytes()):
            if len(run[0]) <= _LONGEST_PHRASE:
                span = slice(*run.span())
                errors[tuple(part.words[span]), to_labels(part.truth[span])] += 1
    return [entry for entry, count in errors.most_common(_MOST_PHRASES) if count >= _LEAST_CONFUSED]


def tag_classes(held_out: Sequence[HeldOut]) -> list[list[int]]:
    """Six classes of tags, from those whose edit words the M3N finds best to those where it does worst."""
    if not held_out:
        return []
    tags, tag_of = np.unique(np.concatenate([part.tags for part in held_out]), return_inverse=True)
    found = np.concatenate([part.found == EDIT for part in held_out])
    wanted = np.concatenate([part.truth == EDIT for part in held_out])
    right, found_count, wanted_count = (np.bincount(tag_of, mask) for mask in (found & wanted, found, wanted))
    order = np.argsort(-right / np.maximum(found_count + wanted_count, 1), kind="stable")
    shares = wanted_count[order] / max(wanted_count.sum(), 1)
    classes = np.searchsorted(_CLASS_LIMITS, np.cumsum(shares) - shares / 2)
    return [tags[order[classes == number]].tolist() for number in range(len(_CLASS_LIMITS) + 1)]
