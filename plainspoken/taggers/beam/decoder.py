"""Algorithm 1, for a batch of sentences in step, so that producers and evaluators work on arrays."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from plainspoken.taggers.beam.evaluators import Evaluator
from plainspoken.taggers.beam.hypotheses import Hypotheses, Sentences
from plainspoken.taggers.beam.producers import Producer, Proposal
from plainspoken.taggers.chain import Floats, Ints, Path
from plainspoken.taggers.labels import FLUENT

ITERATIONS, BEAM = 4, 3
MARGIN = 9.0
"""A hypothesis this much less likely in the first pass than its best, in nats, is not worth evaluating."""
_MOST_NEW = 12
_PROPOSALS_A_BATCH = 4000


def _best_of_each(numbers: Ints, scores: Floats, count: int) -> Ints:
    """The places of each sentence's `count` best scores, by sentence."""
    order = np.lexsort((-scores, numbers))
    ranks = np.arange(len(order)) - np.searchsorted(numbers[order], numbers[order])
    return order[ranks < count]


def _batches(sentences: Sentences, proposals: Sequence[Proposal]) -> Iterator[Hypotheses]:
    for begin in range(0, len(proposals), _PROPOSALS_A_BATCH):
        numbers, paths = zip(*proposals[begin : begin + _PROPOSALS_A_BATCH], strict=True)
        yield Hypotheses(sentences, numbers, paths)


@dataclass
class Pool:
    """Every hypothesis that a search evaluated, with a row of the evaluators' scores for each."""

    hypotheses: Hypotheses
    features: Floats

    def best(self, weights: Floats) -> Path:
        chosen = _best_of_each(self.hypotheses.numbers, self.features @ weights, 1)
        return np.frombuffer(b"".join([self.hypotheses.paths[row] for row in chosen.tolist()]), np.uint8)

    def confidence(self, weights: Floats, sharpness: float) -> Floats:
        """For each word, the share of its sentence's probability that the hypotheses which remove it have."""
        found = self.hypotheses
        scores = self.features @ weights * found.lengths * sharpness
        shares = np.exp(scores - scores[_best_of_each(found.numbers, scores, 1)][found.numbers])
        shares /= np.bincount(found.numbers, shares)[found.numbers]
        removed = np.repeat(shares, found.lengths) * (found.labels != FLUENT)
        return np.asarray(np.bincount(found.places, removed), np.float64)


@dataclass
class BeamDecoder:
    producers: Sequence[Producer]
    evaluators: Mapping[str, Evaluator]
    weights: Floats

    def _plausible(self, sentences: Sentences, proposals: Sequence[Proposal]) -> list[Proposal]:
        best = sentences.once("best", lambda: sentences.chains.best_paths(1)[1][:, 0] - sentences.log_partitions)
        numbers = np.array([number for number, _ in proposals], np.int64)
        logs = np.concatenate([[], *(batch.log_probabilities() for batch in _batches(sentences, proposals))])
        rows = _best_of_each(numbers, logs, _MOST_NEW)
        return [proposals[row] for row in rows[logs[rows] >= best[numbers[rows]] - MARGIN].tolist()]

    def search(self, sentences: Sentences) -> Pool:
        """Parents stay in the beam beside their children, and none is expanded twice."""
        parents = [(number, bytes(len(words))) for number, words in enumerate(sentences.words)]
        expanded, seen = set(parents), set[Proposal]()
        pool: list[Proposal] = []
        features = np.zeros((0, len(self.evaluators)))
        for _ in range(ITERATIONS):
            stack = Hypotheses(sentences, *zip(*parents, strict=True))
            made = dict.fromkeys(proposal for produce in self.producers for proposal in produce(stack))
            new = self._plausible(sentences, [proposal for proposal in made if proposal not in seen])
            seen.update(made)
            pool += new
            scored = [
                np.column_stack([each(batch) for each in self.evaluators.values()])
                for batch in _batches(sentences, new)
            ]
            features = np.vstack([features, *scored])
            beam = _best_of_each(np.array([number for number, _ in pool]), features @ self.weights, BEAM)
            parents = [pool[row] for row in beam.tolist() if pool[row] not in expanded]
            expanded.update(parents)
            if not parents:
                break
        return Pool(Hypotheses(sentences, *zip(*pool, strict=True)), features)
