"""Turn scores into probabilities that mean what they say (Platt scaling)."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray


def log_odds(chance: NDArray[Any], least: float) -> NDArray[Any]:
    chance = np.clip(chance, least, 1 - least)
    return np.log(chance / (1 - chance))


def probabilities(scores: NDArray[Any], weights: Sequence[float] | NDArray[Any]) -> NDArray[Any]:
    """`scores` has a row for each weight but the last, which is the intercept."""
    return np.tanh((np.asarray(weights[:-1], scores.dtype) @ scores + weights[-1]) / 2) / 2 + 0.5


def calibrate(scores: NDArray[Any], truth: NDArray[np.bool_], prior: Sequence[float], pull: float = 10) -> list[float]:
    """Logistic regression by Newton's method. The pull toward `prior` keeps a small sample from misleading."""
    weights = np.array(prior, float)
    inputs = np.vstack([scores, np.ones(len(truth))])
    for _ in range(50):
        chance = probabilities(inputs[:-1], weights)
        gradient = inputs @ (chance - truth) + pull * (weights - prior)
        step = np.linalg.solve((inputs * (chance * (1 - chance))) @ inputs.T + pull * np.eye(len(weights)), gradient)
        weights -= step / max(1, 4 * np.abs(step).max())
    return weights.round(4).tolist()


def calibration_error(confidence: NDArray[Any], truth: NDArray[np.bool_], bins: int = 10) -> float:
    """The expected gap between confidence and accuracy, over bins of equal width."""
    places = np.minimum((confidence * bins).astype(int), bins - 1)
    return float(np.abs(np.bincount(places, confidence - truth)).sum() / len(truth))
