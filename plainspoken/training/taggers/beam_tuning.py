"""Fit the decoder to development data: the experts' tag classes, the evaluators' weights, and the confidences."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from plainspoken.optimize.mert import Candidates, Leash, mert
from plainspoken.taggers.beam.decoder import BeamDecoder, Pool
from plainspoken.taggers.beam.hypotheses import Sentences
from plainspoken.taggers.beam.model import ANCHOR
from plainspoken.taggers.chain import Floats, segment_sums
from plainspoken.taggers.labels import EDIT, FLUENT, to_path

Dev = Sequence[tuple[Sentences, str]]
"""Batches of sentences with their true labels."""

_CLASS_LIMITS = np.cumsum([33.5, 32.2, 16.7, 5.1, 6.1]) / 100
"""The shares of the edit words in the paper's classes (Table 4); the sixth has the rest."""
_ROUNDS = 2
_FIRST_WEIGHTS = {ANCHOR: 1.0, "m3n fluent": 2.5, "channel": 0.3}
"""From the middle of a broad plateau on Switchboard's development calls."""
_LEASH = 5
"""Moving the weights by a distance of 1 must gain about this many edit words."""


def tag_classes(dev: Dev) -> list[list[int]]:
    """Six classes of tags, from those whose edit words the network finds best to those where it does worst."""
    tags, tag_of = np.unique(np.concatenate([each.table.columns["tag"] for each, _ in dev]), return_inverse=True)
    found = np.concatenate([each.chains.viterbi() == EDIT for each, _ in dev])
    wanted = np.concatenate([to_path(gold) == EDIT for _, gold in dev])
    right, found_count, wanted_count = (np.bincount(tag_of, mask) for mask in (found & wanted, found, wanted))
    order = np.argsort(-right / np.maximum(found_count + wanted_count, 1), kind="stable")
    shares = wanted_count[order] / max(wanted_count.sum(), 1)
    classes = np.searchsorted(_CLASS_LIMITS, np.cumsum(shares) - shares / 2)
    return [tags[order[classes == number]].tolist() for number in range(len(_CLASS_LIMITS) + 1)]


def _f1_sum(totals: Floats) -> Floats:
    return 2 * (totals[:, ::2] / np.maximum(totals[:, 1::2], 1e-9)).sum(axis=1)


def _statistics(pool: Pool, gold: str) -> Floats:
    """For each hypothesis the right words, and the found plus the wanted: among edit words, then among all removed."""
    found, truth = pool.hypotheses.labels, to_path(gold)[pool.hypotheses.places]
    masks = [(found == EDIT, truth == EDIT), (found != FLUENT, truth != FLUENT)]
    counts = [each for made, wanted in masks for each in (made & wanted, made + wanted.astype(float))]
    return np.column_stack([segment_sums(each, pool.hypotheses.starts) for each in counts])


def first_weights(names: Iterable[str]) -> Floats:
    return np.array([_FIRST_WEIGHTS.get(name, 0.0) for name in names])


def fit_weights(names: Sequence[str], pools: Iterable[tuple[int, Pool]], dev: Dev) -> Floats:
    """MERT on the hypotheses of these pools, each with the number of its batch in `dev`."""
    found: dict[tuple[int, int], dict[bytes, Floats]] = {}
    for batch, pool in pools:
        rows = np.hstack([pool.features, _statistics(pool, dev[batch][1])])
        for number, path, row in zip(pool.hypotheses.numbers.tolist(), pool.hypotheses.paths, rows, strict=True):
            found.setdefault((batch, number), {})[path] = row
    lists = [np.array(list(each.values())) for each in found.values()]
    candidates = Candidates.of([each[:, : len(names)] for each in lists], [each[:, len(names) :] for each in lists])
    leash = Leash(first_weights(names), _LEASH / (1 + sum(gold.count("E") for _, gold in dev)))
    return mert(candidates, np.array([name != ANCHOR for name in names]), _f1_sum, leash).round(4)


def tune_weights(decoder: BeamDecoder, dev: Dev) -> tuple[BeamDecoder, list[Pool]]:
    """Decode, and run MERT on all the hypotheses found so far, in turns. The pools are those of the last decoding."""
    decoder = replace(decoder, weights=first_weights(decoder.evaluators))
    so_far: list[tuple[int, Pool]] = []
    for _ in range(_ROUNDS):
        pools = [decoder.search(sentences) for sentences, _ in dev]
        so_far += enumerate(pools)
        decoder = replace(decoder, weights=fit_weights(list(decoder.evaluators), so_far, dev))
    return decoder, pools


def tune_sharpness(decoder: BeamDecoder, pools: Sequence[Pool], dev: Dev) -> float:
    """The factor on the scores that brings the confidences closest to the truth."""
    removed = np.concatenate([to_path(gold) != FLUENT for _, gold in dev])

    def squared_error(factor: float) -> float:
        return float(
            np.square(np.concatenate([pool.confidence(decoder.weights, factor) for pool in pools]) - removed).sum()
        )

    return min((1.0, 0.7, 0.5, 0.35, 0.25, 0.15, 0.1, 1.5), key=squared_error)
