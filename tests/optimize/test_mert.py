from itertools import combinations

import numpy as np
import pytest

from plainspoken.optimize.mert import Candidates, Leash, line_search, mert


def f1(totals):
    return 2 * totals[:, 0] / (totals[:, 1] + 1)


def lists(rng, whole_numbers=False):
    sizes = rng.integers(1, 6, 8)
    features = [rng.integers(-2, 3, (size, 3)) * 1.0 if whole_numbers else rng.normal(size=(size, 3)) for size in sizes]
    return features, [np.column_stack([rng.integers(0, 3, size), rng.integers(4, 6, size)]) for size in sizes]


def merit(features, statistics, weights):
    return f1(sum(own[(each @ weights).argmax()] for each, own in zip(features, statistics, strict=True))[None])[0]


@pytest.mark.parametrize("whole_numbers", [False, True], ids=["general", "with ties"])
@pytest.mark.parametrize("seed", range(15))
def test_the_line_search_is_as_good_as_trying_between_all_crossings(seed, whole_numbers):
    rng = np.random.default_rng(seed)
    features, statistics = lists(rng, whole_numbers)
    weights, direction = np.array([1.0, 2.0, 0.0]), np.array([0.0, 1.0, -1.0]) if whole_numbers else rng.normal(size=3)
    crossings = sorted(
        {
            round((b - a) @ weights / ((a - b) @ direction), 9)
            for each in features
            for a, b in combinations(each, 2)
            if (a - b) @ direction
        }
    )
    steps = [crossings[0] - 1, *np.convolve(crossings, [0.5, 0.5], "valid"), crossings[-1] + 1]
    best = max(merit(features, statistics, weights + step * direction) for step in steps)
    step, reached = line_search(Candidates.of(features, statistics), weights, direction, f1, Leash(weights, 0))
    assert reached == pytest.approx(best) == merit(features, statistics, weights + step * direction)


def test_mert_finds_the_weights_that_made_the_data_unless_leashed():
    rng, true = np.random.default_rng(0), np.array([1.0, -2.0, 0.5])
    features = list(rng.normal(size=(200, 4, 3)))
    statistics = [np.column_stack([each @ true == (each @ true).max(), np.full(4, 2)]) for each in features]
    candidates, start, free = Candidates.of(features, statistics), np.array([1.0, 0, 0]), np.array([False, True, True])
    found = mert(candidates, free, f1, Leash(start, 0))
    assert found[0] == 1 and found == pytest.approx(true, abs=0.3)
    assert mert(candidates, free, f1, Leash(start, 1e3)) == pytest.approx(start, abs=0.01)
