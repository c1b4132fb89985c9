from itertools import pairwise, product

import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.special import logsumexp

from plainspoken.taggers.chain import Chains, clique_indices
from plainspoken.taggers.features.templates import Features
from plainspoken.training.taggers import max_margin

STARTS = np.array([0, 4, 4, 5, 10])
SHAPES = pytest.mark.parametrize(("labels", "order"), [(2, 1), (4, 2), (2, 3), (3, 3)])


def random_chains(labels, order, seed=0):
    return Chains(np.random.default_rng(seed).normal(0, 2, (10, labels**order)).astype(np.float32), STARTS, labels)


def every_path(chains, order, begin, end):
    cliques = chains.cliques.reshape(-1, *[chains.labels] * order)
    for path in product(range(chains.labels), repeat=end - begin):
        padded = (0,) * (order - 1) + path
        yield sum(float(cliques[begin + t][padded[t : t + order]]) for t in range(len(path))), path


@SHAPES
@pytest.mark.parametrize("seed", range(3))
def test_viterbi_and_the_n_best_are_those_of_brute_force(labels, order, seed):
    chains = random_chains(labels, order, seed)
    paths, scores = chains.best_paths(6)
    for number, (begin, end) in enumerate(pairwise(STARTS)):
        best = sorted(every_path(chains, order, begin, end), reverse=True)[:6]
        assert tuple(chains.viterbi()[begin:end]) == best[0][1]
        assert [tuple(path[begin:end]) for path in paths[: len(best)]] == [path for _, path in best]
        assert scores[number] == pytest.approx([score for score, _ in best] + [-np.inf] * (6 - len(best)), abs=1e-5)


@SHAPES
def test_loss_augmented_decoding_is_that_of_brute_force(labels, order):
    chains, rng = random_chains(labels, order), np.random.default_rng(1)
    losses = rng.uniform(0, 6, (10, labels)).astype(np.float32)
    found = chains.most_violating(losses)
    assert not np.array_equal(found, chains.viterbi())
    for begin, end in pairwise(STARTS):
        augmented = [
            (score + sum(losses[begin + t, label] for t, label in enumerate(path)), path)
            for score, path in every_path(chains, order, begin, end)
        ]
        assert tuple(found[begin:end]) == max(augmented)[1]


@SHAPES
def test_posteriors_are_those_of_brute_force(labels, order):
    chains = random_chains(labels, order)
    posteriors, partitions = chains.posteriors()
    expected = np.zeros_like(posteriors)
    for number, (begin, end) in enumerate(pairwise(STARTS)):
        paths = list(every_path(chains, order, begin, end))
        total = logsumexp([score for score, _ in paths])
        assert partitions[number] == pytest.approx(total, abs=1e-4)
        for score, path in paths:
            expected[np.arange(begin, end), list(path)] += np.exp(score - total)
    assert posteriors == pytest.approx(expected, abs=1e-5)


@SHAPES
def test_a_path_scores_the_sum_of_its_cliques(labels, order):
    chains = random_chains(labels, order)
    paths, scores = chains.best_paths(1)
    taken = clique_indices(paths[0], STARTS, labels, labels**order)
    assert chains.cliques[np.arange(10), taken].sum() == pytest.approx(scores.sum(), abs=1e-4)


def test_extreme_scores_still_give_probabilities():
    posteriors, _ = random_chains(3, 3).scaled(1e4).posteriors()
    assert posteriors.sum(axis=1) == pytest.approx(np.ones(10))


def test_max_margin_training_nears_the_optimum_of_the_quadratic_program():
    rng, size, c = np.random.default_rng(0), 18, 0.3
    rows, starts = rng.integers(0, 3, size).astype(np.uint32), np.arange(0, size + 1, 3)
    truth = ((rows == 1) ^ (rng.random(size) < 0.15)).astype(np.uint8)
    loss, nodes = np.array([[0, 1], [2, 0]], np.float32), rng.choice([1, 2], size).astype(np.float32)

    def counts(begin, path):
        vector = np.zeros(10)
        for t, label in enumerate(path):
            vector[2 * rows[begin + t] + label] += 1
            vector[6 + 2 * (path[t - 1] if t else 0) + label] += 1
        return vector

    rivals = list(product(range(2), repeat=3))
    gaps = np.array([[counts(at, path) - counts(at, truth[at : at + 3]) for path in rivals] for at in starts[:-1]])
    losses = np.array([[loss[truth[at : at + 3], path] @ nodes[at : at + 3] for path in rivals] for at in starts[:-1]])
    exact = minimize(
        lambda x: x[:10] @ x[:10] / 2 + c * x[10:].sum(),
        np.zeros(16),
        constraints={"type": "ineq", "fun": lambda x: (x[10:, None] - losses - gaps @ x[:10]).ravel()},
    )
    features = [Features(each, np.arange(size + 1)) for each in (rows, np.zeros(size, np.uint32))]
    zeros = [np.zeros((3, 2), np.float32), np.zeros((1, 4), np.float32)]
    fitted = max_margin.fit(
        zeros, [max_margin.Chunk(features, starts, truth, nodes)], loss, max_margin.MarginSchedule(c, 400, 0.01)
    )
    weights = np.concatenate([matrix.ravel() for matrix in fitted])
    reached = weights @ weights / 2 + c * (losses + gaps @ weights).max(axis=1).sum()
    assert exact.fun - 1e-4 <= reached < 1.02 * exact.fun
