"""Fit the weights to speech that the counts and the language model did not see.

The paper's S(C|N) is linear in γ, so by itself it would drive γ to a bound. The loss here is the reference's negative
log probability among the decoder's n best and the reference itself.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from itertools import count, pairwise

import numpy as np
from numpy.typing import NDArray

from plainspoken.channel.batch import SearchBatch
from plainspoken.channel.model import Variant
from plainspoken.channel.search import Search
from plainspoken.channel.submodels import SUBMODELS
from plainspoken.channel.tags import TAGS, to_tags
from plainspoken.channel.weights import MEAN, Costs, Weights
from plainspoken.optimize.calibration import log_odds
from plainspoken.optimize.descent import DescentSchedule, Vector, descend

_OFFSETS = ("bias", "opening")
_POSITIVE = ("scale", "regions", "rarity", "outside")
COORDINATES = ("gamma", *_OFFSETS, *_POSITIVE, *[model.name for model in SUBMODELS])
_FIRST_POSITIVE, _FIRST_LAMBDA = 1 + len(_OFFSETS), len(COORDINATES) - len(SUBMODELS)
_LIST_LENGTH, _LIST_BEAM, _LIST_WIDTH = 12, 14.0, 32
_SPAN_WORDS = 20
_HELD_OUT_SHARE = 4
_REFRESH_AFTER = (0, 1, 2, 4, 8)
_NEXT_TO_ZERO = 1e-200
_MOST_GAMMA = 0.99999
_DELETED = TAGS.index("E-single")
"""The tag of every deleted word where there is no outside scorer."""


def to_point(weights: Weights) -> Vector:
    """Coordinates without bounds: γ's log-odds, the two offsets, and the logarithm of every other weight.

    So no step can make a weight negative, and one that starts at 0 stays there.
    """
    positive = [*[getattr(weights, name) for name in _POSITIVE], *weights.lambdas]
    gamma_odds = math.log(weights.gamma / (1 - weights.gamma))
    return np.array([gamma_odds, weights.bias, weights.opening, *np.log(np.maximum(positive, _NEXT_TO_ZERO))])


def _bounded(point: Vector) -> Vector:
    """The weights in the order of `COORDINATES`."""
    values = point.copy()
    values[0], values[_FIRST_POSITIVE:] = 1 / (1 + math.exp(-point[0])), np.exp(point[_FIRST_POSITIVE:])
    return values


def to_weights(point: Vector, mixing: str) -> Weights:
    values = [round(float(f"{value:.5g}"), 12) for value in _bounded(point)]
    gamma, bias, opening, scale, regions, rarity, outside, *lambdas = values
    return Weights(min(gamma, _MOST_GAMMA), tuple(lambdas), scale, regions, rarity, bias, opening, outside, mixing)


@dataclass
class Pair:
    """A span of speech and its candidate labellings, the reference first."""

    start: int
    stop: int
    mixing: str
    candidates: dict[bytes, None]
    costs: NDArray[np.float64]
    """Each candidate's `Costs`, of which only that for the words depends on the weights."""
    support: NDArray[np.float64]
    """For each candidate, word and submodel, the probability of the decision taken, or for a product its log-odds.
    It is 0 where the submodel is silent."""

    @classmethod
    def of(cls, start: int, stop: int, mixing: str) -> Pair:
        costs, support = np.zeros((0, len(Costs._fields))), np.zeros((0, stop - start, len(SUBMODELS)))
        return cls(start, stop, mixing, {}, costs, support)

    def add(self, search: Search, candidates: list[bytes]) -> None:
        new = [tags for tags in dict.fromkeys(candidates) if tags not in self.candidates]
        if new:
            details = np.empty((len(new), self.stop - self.start, len(SUBMODELS) + 2))
            costs = [search.measure(self.start, tags, rows.data) for tags, rows in zip(new, details, strict=True)]
            deleting = details[:, :, : len(SUBMODELS)]
            deleted = np.frombuffer(b"".join(new), np.uint8).reshape(len(new), -1, 1) > 0
            taken = np.where(deleted, deleting, 1 - deleting)
            support = taken if self.mixing == MEAN else log_odds(taken, 1e-12)
            self.candidates.update(dict.fromkeys(new))
            self.costs = np.concatenate([self.costs, costs])
            self.support = np.concatenate([self.support, support * (deleting > 0)])

    def _word_costs(self, lambdas: Vector) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """The cost of each candidate's each decision, and how fast it falls as the weighted support grows."""
        mixed = self.support @ lambdas
        if self.mixing == MEAN:
            # The mean's denominator is the same for every candidate, so it drops out.
            return -np.log(mixed), 1 / mixed
        against = np.exp(-mixed)
        return np.log1p(against), against / (1 + against)

    def loss_and_gradient(self, point: Vector) -> tuple[float, Vector]:
        values = _bounded(point)
        gamma, bias, opening, scale, regions, rarity, outside = values[:_FIRST_LAMBDA].tolist()
        lambdas, lm, channel = values[_FIRST_LAMBDA:], scale * gamma, scale * (1 - gamma)
        word_costs, relief = self._word_costs(lambdas)
        self.costs[:, Costs._fields.index("words")] = word_costs.sum(axis=1)
        totals = self.costs @ (lm, channel, channel * regions, lm * rarity, bias, opening, outside)
        least = totals.min()
        shares = np.exp(least - totals)
        mass = shares.sum()
        pull = shares / -mass
        pull[0] += 1
        excess = Costs(*(pull @ self.costs).tolist())
        by_lm, by_channel = excess.lm + rarity * excess.rarity, excess.words + regions * excess.regions
        gradient = np.empty(len(point))
        gradient[:_FIRST_LAMBDA] = (
            lm * (1 - gamma) * (by_lm - by_channel),
            excess.deletions,
            excess.openings,
            lm * by_lm + channel * by_channel,
            channel * regions * excess.regions,
            lm * rarity * excess.rarity,
            outside * excess.outside,
        )
        by_lambda = (pull[:, None] * relief).ravel() @ self.support.reshape(-1, len(lambdas))
        gradient[_FIRST_LAMBDA:] = -channel * lambdas * by_lambda
        return totals[0] - least + math.log(mass), gradient


def _spans(labels: str, start: int, stop: int) -> Iterator[tuple[int, int]]:
    """A short list cannot stand for all labellings of a long turn, so cut it amid fluent words."""
    while stop - start > 3 * _SPAN_WORDS // 2:
        quiet = labels.find("OOOO", start + _SPAN_WORDS - 2, min(stop - 1, start + 3 * _SPAN_WORDS))
        cut = quiet + 2 if quiet >= 0 else start + _SPAN_WORDS
        yield start, cut
        start = cut
    if start < stop:
        yield start, stop


def fit_weights(
    batch: SearchBatch,
    labels: str,
    variant: Variant,
    frozen: Collection[str] = (),
    schedule: DescentSchedule | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Weights:
    """Descend from the variant's weights. `labels` are the batch's true ones; `frozen` names `COORDINATES`."""
    mixing, pairs, references = variant.weights.mixing, [], []
    for bounds in pairwise(batch.bounds.tolist()):
        for start, stop in _spans(labels, *bounds):
            pairs.append(Pair.of(start, stop, mixing))
            tags = to_tags(labels[start:stop])
            references.append(bytes([_DELETED * bool(tag) for tag in tags]) if batch.outside is None else tags)
    epochs = count()

    def examples_at(point: Vector) -> tuple[list[Pair], list[Pair]]:
        if next(epochs) in _REFRESH_AFTER:
            search = batch.search(variant, to_weights(point, mixing), _LIST_BEAM, _LIST_WIDTH)
            for pair, reference in zip(pairs, references, strict=True):
                pair.add(search, [reference, *search.best(pair.start, pair.stop, _LIST_LENGTH)])
        contested = [(number % _HELD_OUT_SHARE == 1, p) for number, p in enumerate(pairs) if len(p.candidates) > 1]
        return [pair for held, pair in contested if not held], [pair for held, pair in contested if held]

    free = np.array([name not in frozen for name in COORDINATES])
    return to_weights(
        descend(to_point(variant.weights), examples_at, schedule or DescentSchedule(), free, progress), mixing
    )
