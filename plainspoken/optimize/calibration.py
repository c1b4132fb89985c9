"""Turn scores into probabilities that mean what they say (Platt scaling)."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

_NO_DOUBT = 1e-6
_LEAST_SHARPNESS = 0.1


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


def fit_sharpness(confidence: NDArray[Any], truth: NDArray[np.bool_]) -> float:
    """The factor on a model's scores that calibrates its confidence: the slope of `calibrate`, with no intercept."""
    # Where a model has no rival to its choice, no factor moves its confidence.
    in_doubt = (confidence > _NO_DOUBT) & (confidence < 1 - _NO_DOUBT)
    scores, truth = log_odds(confidence[in_doubt], _NO_DOUBT), truth[in_doubt]
    # With its mirror image added, a sample's best intercept is 0.
    slope, _ = calibrate(np.append(scores, -scores)[None], np.append(truth, ~truth), prior=(1.0, 0.0))
    return max(slope, _LEAST_SHARPNESS)


def calibration_error(confidence: NDArray[Any], truth: NDArray[np.bool_], bins: int = 10) -> float:
    """The expected gap between confidence and accuracy, over bins of equal width."""
    places = np.minimum((confidence * bins).astype(int), bins - 1)
    return float(np.abs(np.bincount(places, confidence - truth)).sum() / len(truth))
