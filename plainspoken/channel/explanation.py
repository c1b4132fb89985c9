"""Why the decoder decided as it did."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from plainspoken.channel.batch import SearchBatch
from plainspoken.channel.search import Search
from plainspoken.channel.submodels import SUBMODELS
from plainspoken.channel.tags import to_labels, to_tags
from plainspoken.channel.weights import Costs, Weights


@dataclass(frozen=True)
class Decision:
    label: str
    confidence: float
    lm_cost: float
    """What the language model asks for the word after the words kept so far, whether it stays or not."""
    submodels: dict[str, float | None]
    """Each one's odds of deleting as a probability, given the decisions before; None where it is silent."""
    mixture: float
    outside: float | None
    """The outside scorer's P(delete)."""


@dataclass(frozen=True)
class Candidate:
    labels: str
    cost: float
    costs: Costs


@dataclass(frozen=True)
class Explanation:
    decisions: list[Decision]
    candidates: list[Candidate]
    """The chosen labelling, then the runners-up."""
    weights: Weights
    cluster: str | None


def explain(batch: SearchBatch, search: Search, weights: Weights, cluster: str | None, count: int) -> Explanation:
    """For a batch of one utterance, already decoded."""
    chosen, size = batch.labels(), len(batch.words)
    paths = search.best(0, size, count)
    if batch.outside is None:
        paths = [bytes([tag and search.kind(at) for at, tag in enumerate(path)]) for path in paths]
    candidates = []
    for labels in list(dict.fromkeys([chosen, *map(to_labels, paths)]))[:count]:
        costs = search.measure(0, to_tags(labels))
        candidates.append(Candidate(labels, weights.total(costs), costs))
    details = np.empty((size, len(SUBMODELS) + 2))
    search.measure(0, to_tags(chosen), details.data)
    outside = [None] * size if batch.outside is None else (-np.expm1(-batch.outside[:, 0])).tolist()
    decisions = [
        Decision(label, confidence, lm, {m.name: p or None for m, p in zip(SUBMODELS, row, strict=True)}, mixed, other)
        for label, confidence, (*row, mixed, lm), other in zip(
            chosen, batch.confidence.tolist(), details.tolist(), outside, strict=True
        )
    ]
    return Explanation(decisions, candidates, weights, cluster)
