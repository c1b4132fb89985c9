import numpy as np
from scipy.optimize import minimize

from plainspoken.optimize.calibration import calibrate, calibration_error, fit_sharpness, probabilities


def test_calibration_agrees_with_scipy_and_mends_overconfidence():
    chance = np.random.default_rng(0)
    scores = chance.normal(0, 6, (2, 5000))
    truth = chance.random(5000) < probabilities(scores, [0.3, 0.1, -1])
    prior = np.array([1.0, 0.0, 0.0])

    def loss(weights):
        odds = weights[:2] @ scores + weights[2]
        return (np.logaddexp(0, odds) - truth * odds).sum() + 5 * ((weights - prior) ** 2).sum()

    weights = calibrate(scores, truth, prior)
    assert np.allclose(weights, minimize(loss, prior).x, atol=1e-3)
    assert calibration_error(probabilities(scores, weights), truth) < 0.03
    assert calibration_error(probabilities(scores, prior), truth) > 0.1


def test_sharpness_undoes_a_scaling_of_the_scores_and_ignores_certain_words():
    chance = np.random.default_rng(0)
    scores = chance.normal(-1, 2, (1, 20_000))
    truth = chance.random(20_000) < probabilities(scores, [1, 0])
    too_sure = probabilities(scores, [1.6, 0])
    assert abs(fit_sharpness(too_sure, truth) - 1 / 1.6) < 0.02
    assert fit_sharpness(np.append(too_sure, [0.0] * 99), np.append(truth, [True] * 99)) == fit_sharpness(
        too_sure, truth
    )
    assert fit_sharpness(np.ones(3), np.ones(3, bool)) == 1
