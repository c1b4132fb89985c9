"""Tallies of labels that no single engine gave."""

from __future__ import annotations

from collections.abc import Sequence

from plainspoken.core.speech import Utterance
from plainspoken.training.evaluation.metrics import Counts, count


def tally_labels(speech: Sequence[Utterance], found: Sequence[str], wanted: str = "FDE") -> dict[str, Counts]:
    """The counts of each speaker."""
    counts = dict.fromkeys([str(each.speaker) for each in speech], Counts())
    for each, labels in zip(speech, found, strict=True):
        counts[str(each.speaker)] += count(each.labels, labels, wanted)
    return counts
