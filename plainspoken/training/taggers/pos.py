"""Train NLTK's part-of-speech perceptron, and write its weights in the form that our tagger runs."""

from __future__ import annotations

import random
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from plainspoken.core.store import pack_arrays
from plainspoken.training.corpora.conllu import TaggedSentence

_LEVELS = 8  # Of a perceptron weight of 1.


def train_perceptron(sentences: Sequence[TaggedSentence], epochs: int = 4, least: float = 0.0) -> bytes:
    """Train NLTK's tagger, and drop its weights smaller than `least`."""
    from nltk.tag.perceptron import PerceptronTagger

    tagger = PerceptronTagger(load=False)
    state = random.getstate()
    random.seed(0)  # NLTK shuffles with the shared generator.
    try:
        tagger.train(random.sample(sentences, len(sentences)), nr_iter=epochs)
    finally:
        random.setstate(state)
    return export_perceptron(tagger, least)


def export_perceptron(tagger: Any, least: float) -> bytes:
    places = {tag: place for place, tag in enumerate(sorted(tagger.classes))}
    rows: dict[str, dict[int, int]] = {"": {}}
    for name, weights in sorted(tagger.model.weights.items()):
        if kept := {places[tag]: round(weight * _LEVELS) for tag, weight in weights.items() if abs(weight) >= least}:
            rows[name] = kept
    matrix = np.zeros((len(rows), len(places)), np.int16)
    for row, kept in zip(matrix, rows.values(), strict=True):
        row[list(kept)] = list(kept.values())
    arrays: dict[str, NDArray] = {
        "tags": np.array(list(places), str),
        "features": np.frombuffer("\n".join(rows).encode(), np.uint8),
        "weights": matrix,
        "certain_words": np.array(list(tagger.tagdict), str),
        "certain_tags": np.array([places[tag] for tag in tagger.tagdict.values()], np.int64),
    }
    return pack_arrays(arrays, compress=True)
