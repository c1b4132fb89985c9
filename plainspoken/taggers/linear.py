"""A linear chain model: templates, weights for each clique order, and their pruned, quantized file."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from plainspoken.core.store import pack_arrays, unpack_arrays
from plainspoken.taggers.chain import Chains, Ints
from plainspoken.taggers.features import kernels
from plainspoken.taggers.features.table import WordTable
from plainspoken.taggers.features.templates import FeatureIndex, Features, Templates

Weights = list[NDArray[np.float32]]
"""For clique orders 1 and up: a row a feature, a column a clique."""


def score(weights: Weights, features: Sequence[Features], starts: Ints) -> Chains:
    words = int(starts[-1])
    cliques = None
    for matrix, part in zip(weights, features, strict=True):
        # The newest label is the last digit, so a lower order's scores repeat across the next one's.
        sums = (
            np.zeros((words, matrix.shape[1]), np.float32) if cliques is None else np.tile(cliques, weights[0].shape[1])
        )
        kernels.sum_rows(matrix, part.values, part.ends, sums)
        cliques = sums
    assert cliques is not None
    return Chains(cliques, starts, weights[0].shape[1])


@dataclass
class LinearChain:
    templates: list[Templates]
    indexes: list[FeatureIndex]
    weights: Weights
    """On a grid of `step`, so that a saved model decides as the one that was tuned."""
    step: float

    @classmethod
    def compact(
        cls, templates: list[Templates], indexes: list[FeatureIndex], weights: Weights, step: float, least: float
    ) -> LinearChain:
        """Round to multiples of `step`, and drop the features whose weights differ by less than `least`."""
        kept = [np.ptp(matrix, axis=1) >= least for matrix in weights]
        return cls(
            templates,
            [FeatureIndex(each.keys[rows]) for each, rows in zip(indexes, kept, strict=True)],
            [rounded(matrix[rows], step) for matrix, rows in zip(weights, kept, strict=True)],
            step,
        )

    def features(self, table: WordTable) -> list[Features]:
        return [known.look_up(each.extract(table)) for each, known in zip(self.templates, self.indexes, strict=True)]

    def chains(self, table: WordTable) -> Chains:
        return score(self.weights, self.features(table), table.starts)

    def to_bytes(self) -> bytes:
        arrays: dict[str, NDArray] = {"step": np.array(self.step), "orders": np.array(len(self.weights))}
        for order, (templates, known) in enumerate(zip(self.templates, self.indexes, strict=True), 1):
            arrays[f"templates{order}"] = np.array(templates.texts, str)
            # The gaps between sorted keys are small, and compress well a byte plane at a time.
            gaps = np.diff(known.keys, prepend=np.uint32(0)).astype("<u4")
            arrays[f"gaps{order}"] = gaps.view(np.uint8).reshape(-1, 4).T.copy()
            arrays[f"weights{order}"] = to_levels(self.weights[order - 1], self.step)
        return pack_arrays(arrays, compress=True)

    @classmethod
    def from_bytes(cls, data: bytes) -> LinearChain:
        arrays = unpack_arrays(data)
        orders, step = range(1, int(arrays["orders"]) + 1), float(arrays["step"])
        keys = [np.cumsum(arrays[f"gaps{order}"].T.copy().view("<u4").ravel(), dtype=np.uint32) for order in orders]
        weights = [from_levels(arrays[f"weights{order}"], step) for order in orders]
        labels = weights[0].shape[1]
        # The kernels check no index.
        if not 0 < labels < 256 or [each.shape for each in weights] != [(len(keys[k - 1]), labels**k) for k in orders]:
            raise ValueError("weights that do not fit their features")
        templates = [Templates(arrays[f"templates{order}"].tolist()) for order in orders]
        return cls(templates, [FeatureIndex(each) for each in keys], weights, step)


def to_levels(matrix: NDArray[np.float32], step: float) -> NDArray[np.signedinteger]:
    levels = np.rint(matrix / np.float32(step))
    return levels.astype(np.int8 if np.abs(levels).max(initial=0) < 128 else np.int16)


def from_levels(levels: NDArray[np.signedinteger], step: float) -> NDArray[np.float32]:
    return np.ascontiguousarray(levels, np.float32) * np.float32(step)


def rounded(matrix: NDArray[np.float32], step: float) -> NDArray[np.float32]:
    return from_levels(to_levels(matrix, step), step)
