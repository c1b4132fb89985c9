"""Minimum error rate training (Och 2003): tune a linear scorer for a corpus-level metric, by exact line searches."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Metric = Callable[[Floats], Floats]
"""Maps each row of summed statistics to its merit; more is better."""

_SAME_POINT = 1e-9
_CLEARANCE = 0.02
_MOST_SWEEPS = 3


@dataclass(frozen=True)
class Leash:
    """A penalty on the squared distance from the first weights. Without it they run far for one more word."""

    anchor: Floats
    strength: float

    def pull(self, weights: Floats) -> Floats:
        return self.strength * np.square(weights - self.anchor).sum(axis=-1)


@dataclass
class Candidates:
    """The hypotheses of each sentence, padded to one length with copies of its first."""

    features: Floats
    """By sentence, hypothesis and feature."""
    statistics: Floats
    """By sentence and hypothesis, the counts that the metric needs."""

    @classmethod
    def of(cls, features: Sequence[Floats], statistics: Sequence[Floats]) -> Candidates:
        """Sentences whose hypotheses are all equally good are merged into one, which keeps the searches short."""
        is_open = [bool(np.ptp(each, axis=0).any()) for each in statistics]
        settled = sum(
            (each[:1] for each, still in zip(statistics, is_open, strict=True) if not still), 0 * statistics[0][:1]
        )
        pairs = [pair for pair, still in zip(zip(features, statistics, strict=True), is_open, strict=True) if still]
        pairs.append((features[0][:1], settled))
        places = np.arange(max(len(each) for each, _ in pairs))
        padded = [[array[np.where(places < len(array), places, 0)] for array in pair] for pair in pairs]
        return cls(*(np.array(arrays, np.float64) for arrays in zip(*padded, strict=True)))

    def merit(self, weights: Floats, metric: Metric) -> float:
        chosen = (self.features @ weights).argmax(axis=1)
        return float(metric(self.statistics[np.arange(len(chosen)), chosen].sum(axis=0, keepdims=True))[0])

    def resampled(self, rng: np.random.Generator) -> Candidates:
        """A Bayesian bootstrap sample. The merged last sentence keeps its weight."""
        shares = np.append(rng.exponential(size=len(self.features) - 1), 1.0)
        return replace(self, statistics=self.statistics * shares[:, None, None])


def line_search(
    candidates: Candidates, weights: Floats, direction: Floats, metric: Metric, leash: Leash
) -> tuple[float, float]:
    """The best step along `direction`, and its merit less the leash's pull.

    Each score is a line in the step, so a sentence's choice changes only at the corners of their upper envelope.
    """
    heights, slopes = candidates.features @ weights, candidates.features @ direction
    rows = np.arange(len(heights))
    current = np.where(slopes == slopes.min(axis=1, keepdims=True), heights, -np.inf).argmax(axis=1)
    corners, changes = [np.array([-np.inf])], [candidates.statistics[rows, current].sum(axis=0, keepdims=True)]
    while len(rows):
        rise = slopes[rows] - slopes[rows, current, None]
        lead = heights[rows, current, None] - heights[rows]
        crossings = np.divide(lead, rise, out=np.full_like(rise, np.inf), where=rise > _SAME_POINT)
        following, corner = crossings.argmin(axis=1), crossings.min(axis=1)
        rows, current, following, corner = (array[corner < np.inf] for array in (rows, current, following, corner))
        corners.append(corner)
        changes.append(candidates.statistics[rows, following] - candidates.statistics[rows, current])
        current = following
    order = np.argsort(np.concatenate(corners), kind="stable")
    lows = np.concatenate(corners)[order]
    highs = np.append(lows[1:], np.inf)
    merits = np.where(highs - lows > _SAME_POINT, metric(np.cumsum(np.concatenate(changes)[order], axis=0)), -np.inf)
    # In each stretch, the point that the leash likes best and that keeps clear of the corners.
    clearance = np.minimum(highs - lows, _CLEARANCE) / 2
    slack = (leash.anchor - weights) @ direction / (direction @ direction)
    steps = np.clip(slack, lows + clearance, highs - clearance)
    merits -= leash.pull(weights + steps[:, None] * direction)
    return float(steps[merits.argmax()]), float(merits.max())


def climb(
    candidates: Candidates, free: NDArray[np.bool_], metric: Metric, leash: Leash, rng: np.random.Generator
) -> Floats:
    """From the anchor, search along each free weight and as many random directions, until none of them helps."""
    weights, axes = leash.anchor, np.eye(len(free))[free]
    merit = candidates.merit(weights, metric)
    for _ in range(_MOST_SWEEPS):
        before = merit
        for direction in [*rng.permutation(axes), *rng.normal(size=axes.shape) * free]:
            step, reached = line_search(candidates, weights, direction, metric, leash)
            if reached > merit + 1e-9:
                weights, merit = weights + step * direction, reached
        if merit == before:
            break
    return weights


def mert(candidates: Candidates, free: NDArray[np.bool_], metric: Metric, leash: Leash, samples: int = 4) -> Floats:
    """The mean of the climbs on several bootstrap samples, since a single climb fits the noise of a small corpus."""
    rng = np.random.default_rng(0)
    return np.mean([climb(candidates.resampled(rng), free, metric, leash, rng) for _ in range(samples)], axis=0)
