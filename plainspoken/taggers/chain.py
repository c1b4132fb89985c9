"""The chain decoder that every tagger shares, for cliques of any order."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from plainspoken.taggers import lattice

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Path = NDArray[np.uint8]

_FLOOR = -60.0  # Keeps every path's probability above zero in single precision.


def clique_indices(path: Path, starts: Ints, labels: int, width: int) -> Ints:
    """The clique that `path` takes at each word, out of `width`."""
    indices = path.astype(np.int64)
    depth = np.arange(len(path)) - np.repeat(starts[:-1], np.diff(starts))
    back = 1
    while labels**back < width:
        indices[back:] += np.where(depth[back:] >= back, path[:-back].astype(np.int64) * labels**back, 0)
        back += 1
    return indices


def segment_sums(values: NDArray[np.floating], starts: Ints) -> Floats:
    """Each is summed apart, so that its rounding, which settles ties, does not depend on its neighbours."""
    sums, filled = np.zeros(len(starts) - 1), np.diff(starts) > 0
    sums[filled] = np.add.reduceat(values, starts[:-1][filled], dtype=np.float64)
    return sums


@dataclass
class Chains:
    """The scores of several utterances, end to end. Before an utterance's first word, every label is 0."""

    cliques: NDArray[np.float32]
    """A row a word. Its columns are the latest labels as digits, the word's own last."""
    starts: Ints
    labels: int

    def best_paths(self, count: int) -> tuple[Path, Floats]:
        """`count` rows of labels, and each utterance's scores for them: -inf where it has no more paths."""
        paths = np.zeros((count, len(self.cliques)), np.uint8)
        scores = np.full((len(self.starts) - 1, count), -np.inf)
        lattice.best_paths(self.cliques, self.starts, self.labels, paths, scores)
        return paths, scores

    def viterbi(self) -> Path:
        return self.best_paths(1)[0][0]

    def most_violating(self, losses: NDArray[np.float32]) -> Path:
        """Loss-augmented decoding: the best path when each word's label also earns its loss."""
        augmented = self.cliques + np.tile(losses, self.cliques.shape[1] // self.labels)
        return Chains(augmented, self.starts, self.labels).viterbi()

    def posteriors(self) -> tuple[Floats, Floats]:
        """Each word's label probabilities, and each utterance's log partition function."""
        peaks = self.cliques.max(axis=1)
        factors = np.exp(np.maximum(self.cliques - peaks[:, None], np.float32(_FLOOR)))
        posteriors, scales = np.zeros((len(factors), self.labels)), np.ones(len(factors))
        lattice.forward_backward(factors, self.starts, posteriors, scales)
        return posteriors, segment_sums(np.log(scales) + peaks, self.starts)

    def scaled(self, factor: float) -> Chains:
        return Chains(self.cliques * np.float32(factor), self.starts, self.labels)
