"""Fit the decoder to development data: the evaluators' weights, and the confidences."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from plainspoken.optimize.calibration import fit_sharpness
from plainspoken.optimize.mert import Candidates, Leash, mert
from plainspoken.taggers.beam.decoder import BeamDecoder, Pool
from plainspoken.taggers.beam.hypotheses import Sentences
from plainspoken.taggers.beam.model import ANCHOR
from plainspoken.taggers.chain import Floats, segment_sums
from plainspoken.taggers.labels import EDIT, FLUENT, to_path

Dev = Sequence[tuple[Sentences, str]]
"""Batches of sentences with their true labels."""

_ROUNDS = 2
_FIRST_WEIGHTS = {ANCHOR: 1.0, "m3n fluent": 2.5, "channel": 0.3}
"""From the middle of a broad plateau on Switchboard's development calls."""
_LEASH = 5
"""Moving the weights by a distance of 1 must gain about this many edit words."""


def _f1_sum(totals: Floats) -> Floats:
    return 2 * (totals[:, ::2] / np.maximum(totals[:, 1::2], 1e-9)).sum(axis=1)


def _statistics(pool: Pool, gold: str) -> Floats:
    """For each hypothesis the right words, and the found plus the wanted: among edit words, then among all removed."""
    found, truth = pool.hypotheses.labels, to_path(gold)[pool.hypotheses.places]
    masks = [(found == EDIT, truth == EDIT), (found != FLUENT, truth != FLUENT)]
    counts = [each for made, wanted in masks for each in (made & wanted, made + wanted.astype(float))]
    return np.column_stack([segment_sums(each, pool.hypotheses.starts) for each in counts])


def _first_weights(names: Iterable[str]) -> Floats:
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
    leash = Leash(_first_weights(names), _LEASH / (1 + sum(gold.count("E") for _, gold in dev)))
    return mert(candidates, np.array([name != ANCHOR for name in names]), _f1_sum, leash).round(4)


def _tune_weights(decoder: BeamDecoder, dev: Dev) -> tuple[BeamDecoder, list[Pool]]:
    """Decode, and run MERT on all the hypotheses found so far, in turns. The pools are those of the last decoding."""
    decoder = replace(decoder, weights=_first_weights(decoder.evaluators))
    so_far: list[tuple[int, Pool]] = []
    for _ in range(_ROUNDS):
        pools = [decoder.search(sentences) for sentences, _ in dev]
        so_far += enumerate(pools)
        decoder = replace(decoder, weights=fit_weights(list(decoder.evaluators), so_far, dev))
    return decoder, pools


def tuned_settings(decoder: BeamDecoder, dev: Dev) -> dict[str, Any]:
    """All that a decoder takes from development data: numbers, and no words."""
    decoder, pools = _tune_weights(decoder, dev)
    confidence = np.concatenate([pool.confidence(decoder.weights, 1.0) for pool in pools])
    return {
        "weights": dict(zip(decoder.evaluators, decoder.weights.tolist(), strict=True)),
        "sharpness": fit_sharpness(confidence, to_path("".join([gold for _, gold in dev])) != FLUENT),
    }
