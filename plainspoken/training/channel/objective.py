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
from plainspoken.channel.tags import to_tags
from plainspoken.channel.weights import Costs, Weights
from plainspoken.optimize.descent import DescentSchedule, Vector, descend

_LINEAR = ("regions", "rarity", "bias", "opening", "outside")
COORDINATES = ("gamma", "scale", *_LINEAR, *[model.name for model in SUBMODELS])
_LIST_LENGTH, _LIST_BEAM, _LIST_WIDTH = 12, 14.0, 32
_SPAN_WORDS = 20
_HELD_OUT_SHARE = 4
_REFRESH_AFTER = (0, 1, 2, 4, 8)
_SILENCED = -700.0


def to_point(weights: Weights) -> Vector:
    """Coordinates without bounds: γ's log-odds, and the logarithms of what must stay positive."""
    lambdas = [math.log(each) if each else _SILENCED for each in weights.lambdas]
    gamma, scale = math.log(weights.gamma / (1 - weights.gamma)), math.log(weights.scale)
    return np.array([gamma, scale, *[getattr(weights, name) for name in _LINEAR], *lambdas])


def to_weights(point: Vector) -> Weights:
    shares = np.exp(point[7:] - point[7:].max())
    numbers = [1 / (1 + math.exp(-point[0])), math.exp(point[1]), *point[2:7], *shares / shares.sum()]
    gamma, scale, regions, rarity, bias, opening, outside, *lambdas = [float(f"{number:.5g}") for number in numbers]
    lambdas = [each if each > 1e-100 else 0.0 for each in lambdas]
    return Weights(min(gamma, 0.99999), tuple(lambdas), scale, regions, rarity, bias, opening, outside)


@dataclass
class Pair:
    """A span of speech and its candidate labellings, the reference first."""

    start: int
    stop: int
    candidates: dict[bytes, None]
    costs: NDArray[np.float64]
    """Each candidate's `Costs`, of which only that for the words depends on the weights."""
    chances: NDArray[np.float64]
    """For each candidate, word and submodel, the probability of the decision taken."""
    speaks: NDArray[np.float64]
    """For each word and submodel, 0 where it is silent, else 1."""

    @classmethod
    def of(cls, start: int, stop: int) -> Pair:
        shape = (stop - start, len(SUBMODELS))
        return cls(start, stop, {}, np.zeros((0, len(Costs._fields))), np.zeros((0, *shape)), np.zeros(shape))

    def add(self, search: Search, candidates: list[bytes]) -> None:
        new = [tags for tags in dict.fromkeys(candidates) if tags not in self.candidates]
        if new:
            details = np.empty((len(new), self.stop - self.start, 8))
            costs = [search.measure(self.start, tags, rows.data) for tags, rows in zip(new, details, strict=True)]
            deleting = details[:, :, : len(SUBMODELS)]
            deleted = np.frombuffer(b"".join(new), np.uint8).reshape(len(new), -1, 1) > 0
            self.speaks = (deleting[0] > 0).astype(float)
            self.candidates.update(dict.fromkeys(new))
            self.costs = np.concatenate([self.costs, costs])
            self.chances = np.concatenate([self.chances, np.where(deleted, deleting, self.speaks - deleting)])

    def loss_and_gradient(self, point: Vector) -> tuple[float, Vector]:
        gamma_odds, log_scale, regions, rarity, bias, opening, outside = point[:7].tolist()
        gamma, scale, lambdas = 1 / (1 + math.exp(-gamma_odds)), math.exp(log_scale), np.exp(point[7:])
        lm, channel = scale * gamma, scale * (1 - gamma)
        # The mixture's denominator is the same for every candidate, so it drops out.
        mixed = self.chances @ lambdas
        self.costs[:, 1] = -np.log(mixed).sum(axis=1)
        totals = self.costs @ (lm, channel, channel * regions, lm * rarity, bias, opening, outside)
        least = totals.min()
        shares = np.exp(least - totals)
        mass = shares.sum()
        pull = shares / -mass
        pull[0] += 1
        excess = Costs(*(pull @ self.costs).tolist())
        by_lm, by_channel = excess.lm + rarity * excess.rarity, excess.words + regions * excess.regions
        gradient = np.empty(len(point))
        gradient[:7] = (
            lm * (1 - gamma) * (by_lm - by_channel),
            lm * by_lm + channel * by_channel,
            channel * excess.regions,
            lm * excess.rarity,
            excess.deletions,
            excess.openings,
            excess.outside,
        )
        gradient[7:] = -channel * lambdas * ((pull[:, None] / mixed).ravel() @ self.chances.reshape(-1, len(lambdas)))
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
    pairs, references = [], []
    for bounds in pairwise(batch.bounds.tolist()):
        for start, stop in _spans(labels, *bounds):
            pairs.append(Pair.of(start, stop))
            tags = to_tags(labels[start:stop])
            references.append(bytes([3 * bool(tag) for tag in tags]) if batch.outside is None else tags)
    epochs = count()

    def examples_at(point: Vector) -> tuple[list[Pair], list[Pair]]:
        if next(epochs) in _REFRESH_AFTER:
            search = batch.search(variant, to_weights(point), _LIST_BEAM, _LIST_WIDTH)
            for pair, reference in zip(pairs, references, strict=True):
                pair.add(search, [reference, *search.best(pair.start, pair.stop, _LIST_LENGTH)])
        contested = [(number % _HELD_OUT_SHARE == 1, p) for number, p in enumerate(pairs) if len(p.candidates) > 1]
        return [pair for held, pair in contested if not held], [pair for held, pair in contested if held]

    free = np.array([name not in frozen for name in COORDINATES])
    return to_weights(descend(to_point(variant.weights), examples_at, schedule or DescentSchedule(), free, progress))
