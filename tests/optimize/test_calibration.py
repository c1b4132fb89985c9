import numpy as np
from scipy.optimize import minimize

from plainspoken.optimize.calibration import calibrate, calibration_error, probabilities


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
