"""Max-margin training of a chain (Taskar et al. 2003), by averaged stochastic subgradient descent.

It minimizes |w|² / 2 + C Σ max_y [loss(y) + score(y) - score(truth)].
"""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from plainspoken.taggers.chain import Ints, Path, clique_indices
from plainspoken.taggers.features import kernels
from plainspoken.taggers.features.templates import Features
from plainspoken.taggers.linear import Weights, score

_UTTERANCES_A_STEP = 16
_CHECKPOINTS = 24
"""Shrinking and averaging touch every weight, so they happen only this often in an epoch."""


@dataclass
class Chunk:
    features: list[Features]
    starts: Ints
    truth: Path
    node_weights: NDArray[np.float32]


@dataclass(frozen=True)
class MarginSchedule:
    c: float
    epochs: int
    rate: float

    def shortened(self, times: int) -> MarginSchedule:
        return replace(self, epochs=self.epochs // times)


def _step(
    weights: Weights,
    rates: Sequence[NDArray[np.float32]],
    chunk: Chunk,
    first: int,
    count: int,
    loss: NDArray[np.float32],
) -> None:
    bounds = chunk.starts[first : first + count + 1]
    begin, end, starts = bounds[0], bounds[-1], bounds - bounds[0]
    features = [each.of_words(begin, end) for each in chunk.features]
    chains = score(weights, features, starts)
    truth = chunk.truth[begin:end]
    rival = chains.most_violating(loss[truth] * chunk.node_weights[begin:end, None])
    wanted, found = (clique_indices(path, starts, chains.labels, chains.cliques.shape[1]) for path in (truth, rival))
    for matrix, part, steps in zip(weights, features, rates, strict=True):
        kernels.move_weights(matrix, part.values, part.ends, wanted, found, steps)


def fit(
    start: Weights,
    chunks: Sequence[Chunk],
    loss: NDArray[np.float32],
    schedule: MarginSchedule,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Weights:
    """`loss[truth, guess]` is the cost of one word's label. The result averages the last two thirds of the run."""
    weights = [matrix.copy() for matrix in start]
    if not chunks:
        return weights
    # Rare features take longer steps. That speeds up convergence, and leaves the optimum where it is.
    rates = []
    for order, matrix in enumerate(weights):
        counts = sum(np.bincount(chunk.features[order].values, minlength=len(matrix)) for chunk in chunks)
        rates.append((schedule.rate * (1 + np.asarray(counts) / 100) ** -0.25).astype(np.float32))
    count = min(_UTTERANCES_A_STEP, 1 + sum(len(chunk.starts) for chunk in chunks) // 1000)
    steps = [(chunk, first) for chunk in chunks for first in range(0, len(chunk.starts) - 1, count)]
    rounds = min(_CHECKPOINTS, len(steps))
    shrinks = [np.exp(-each / np.float32(schedule.c * rounds))[:, None] for each in rates]
    totals, summed = [np.zeros_like(matrix) for matrix in weights], 0
    rng = random.Random(0)
    for epoch in range(schedule.epochs):
        rng.shuffle(steps)
        for part in range(rounds):
            for chunk, first in steps[part::rounds]:
                _step(weights, rates, chunk, first, count, loss)
            counted = 3 * (epoch * rounds + part + 1) > schedule.epochs * rounds
            summed += counted
            for matrix, shrink, total in zip(weights, shrinks, totals, strict=True):
                matrix *= shrink
                if counted:
                    total += matrix
        progress(epoch + 1, schedule.epochs)
    return [total / np.float32(summed) for total in totals] if summed else weights
