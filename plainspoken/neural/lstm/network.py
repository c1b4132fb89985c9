"""The trained tagger: two bidirectional LSTM layers with quantized weights, run without PyTorch."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from plainspoken.channel.tags import TAGS
from plainspoken.core.speech import Utterance
from plainspoken.core.store import WORDS_FILE, pack_arrays, unpack_arrays
from plainspoken.neural import features
from plainspoken.neural.lstm.layers import Layers, run_layers
from plainspoken.neural.vocabulary import FIRST_WORD_ROW, VECTOR_SIZE, Vocabulary

try:
    from plainspoken.neural.lstm import kernel  # type: ignore[attr-defined]
except ImportError:
    kernel = None

if TYPE_CHECKING:
    from numpy.typing import NDArray

WEIGHTS_FILE = "network.npz"

_PASSES = ("lower.{}_l0", "lower.{}_l0_reverse", "upper.{}_l0", "upper.{}_l0_reverse")
"""Each layer's two directions, as PyTorch names their parameters."""
_STORED = ("lower_ahead", "lower_back", "upper_ahead", "upper_back")
_WINDOW, _MARGIN = 400, 40
"""A long utterance is scored in windows, each with a margin of context on both sides."""
_GROUP_WORDS = 600
"""Few enough that their features and activations stay in the processor's cache."""


def kernel_names() -> list[str]:
    """The compiled kernels that this processor can run, the fastest first."""
    return kernel.names() if kernel else []


def _quantized(name: str, matrix: NDArray[Any], largest: int) -> dict[str, NDArray[Any]]:
    scale = np.maximum(np.abs(matrix).max(axis=1), 1e-8) / largest
    return {name: np.rint(matrix / scale[:, None]).astype(np.int8), f"{name}_scale": scale.astype(np.float32)}


def _windows(utterance: Utterance) -> Iterator[tuple[Utterance, int, int]]:
    """Pieces of the utterance, each with the span of its words whose scores count."""
    size = len(utterance.words)
    for start in range(0, size, _WINDOW):
        first, end = max(start - _MARGIN, 0), min(start + _WINDOW, size)
        yield utterance.take(range(first, min(end + _MARGIN, size))), start - first, end - first


class Network:
    def __init__(self, vocabulary: Vocabulary, arrays: dict[str, NDArray[Any]]) -> None:
        self.vocabulary, self._arrays = vocabulary, arrays
        self.width = arrays["table"].shape[1]
        self._check_shapes()

    def _check_shapes(self) -> None:
        """The compiled code trusts them."""
        rows, width = self.vocabulary.rows, self.width
        shapes: dict[str, tuple[int, ...]] = {
            "table": (rows, width),
            "table_scale": (rows,),
            "dense": (features.COLUMNS, width),
            "dense_bias": (width,),
            "output": (len(TAGS), 2 * width),
            "output_bias": (len(TAGS),),
        }
        for name, inputs in zip(_STORED, (2, 2, 3, 3), strict=True):
            shapes |= {name: (4 * width, inputs * width), f"{name}_scale": (4 * width,), f"{name}_bias": (4 * width,)}
        if (
            width % 16
            or any(self._arrays[name].shape != shape for name, shape in shapes.items())
            or self.vocabulary.vectors.shape != (len(self.vocabulary.words) + 1, VECTOR_SIZE)
        ):
            raise ValueError("the network's arrays do not fit each other")

    @classmethod
    def from_weights(cls, vocabulary: Vocabulary, weights: Mapping[str, NDArray[Any]]) -> Network:
        """Quantize weights that are named as PyTorch names them."""
        arrays = _quantized("table", weights["table.weight"], 127)
        arrays |= {"dense": weights["dense.weight"].T.copy(), "dense_bias": weights["dense.bias"]}
        arrays |= {"output": weights["output.weight"], "output_bias": weights["output.bias"]}
        for name, theirs in zip(_STORED, _PASSES, strict=True):
            # Seven bits, so that two products with a byte each add up within sixteen.
            arrays |= _quantized(
                name, np.hstack([weights[theirs.format(f"weight_{part}")] for part in ("ih", "hh")]), 63
            )
            arrays[f"{name}_bias"] = weights[theirs.format("bias_ih")] + weights[theirs.format("bias_hh")]
        return cls(vocabulary, arrays)

    def weights(self) -> dict[str, NDArray[Any]]:
        """The inverse of `from_weights`, for training to go on from."""
        arrays = {name: array.copy() for name, array in self._arrays.items()}
        weights = {"table.weight": arrays["table"] * arrays["table_scale"][:, None]}
        weights |= {"dense.weight": arrays["dense"].T.copy(), "dense.bias": arrays["dense_bias"]}
        weights |= {"output.weight": arrays["output"], "output.bias": arrays["output_bias"]}
        for name, theirs in zip(_STORED, _PASSES, strict=True):
            matrix, bias = arrays[name] * arrays[f"{name}_scale"][:, None], arrays[f"{name}_bias"]
            weights[theirs.format("weight_ih")], weights[theirs.format("weight_hh")] = np.hsplit(matrix, [-self.width])
            weights[theirs.format("bias_ih")], weights[theirs.format("bias_hh")] = bias, np.zeros_like(bias)
        return weights

    def with_words(self, words: Sequence[str]) -> Network:
        """The same function, but each of these words has a table row of its own to learn in."""
        old = self.vocabulary
        new = dict.fromkeys(word for word in words if not 0 < old.rank.get(word, 0) <= old.frequent)
        ranked = [*old.words[: old.frequent], *new, *[word for word in old.words[old.frequent :] if word not in new]]
        vectors = old.vectors[[0, *[old.rank.get(word, 0) for word in ranked]]]
        rows = [*range(old.rows), *[FIRST_WORD_ROW] * len(new)]
        arrays = self._arrays | {name: self._arrays[name][rows] for name in ("table", "table_scale")}
        return Network(Vocabulary(ranked, vectors, old.frequent + len(new), old.fillers), arrays)

    @classmethod
    def from_files(cls, files: Mapping[str, bytes]) -> Network:
        arrays = unpack_arrays(files[WEIGHTS_FILE])
        fillers, *words = files[WORDS_FILE].decode().split("\n")
        vectors, frequent = arrays.pop("vectors"), int(arrays.pop("frequent"))
        return cls(Vocabulary(words, vectors, frequent, frozenset(fillers.split())), arrays)

    def files(self) -> dict[str, bytes]:
        known = self.vocabulary
        return {
            WEIGHTS_FILE: pack_arrays({**self._arrays, "vectors": known.vectors, "frequent": np.array(known.frequent)}),
            WORDS_FILE: "\n".join([" ".join(sorted(known.fillers)), *known.words]).encode(),
        }

    @cached_property
    def layers(self) -> Layers:
        arrays = self._arrays
        passes = [(arrays[name], arrays[f"{name}_scale"], arrays[f"{name}_bias"]) for name in _STORED]
        return Layers(**{name: arrays[name] for name in Layers._fields if name != "passes"}, passes=passes)

    @cached_property
    def _kernel(self) -> Any:
        return kernel.Kernel(self.layers, kernel_names()[0]) if kernel else None

    def _score_group(self, utterances: list[Utterance]) -> NDArray[np.float32]:
        rows, dense = features.encode(utterances, self.vocabulary)
        lengths = np.array([len(utterance.words) for utterance in utterances], np.int32)
        return self._kernel.run(rows, dense, lengths) if self._kernel else run_layers(self.layers, rows, dense, lengths)

    def __call__(self, utterances: Sequence[Utterance]) -> NDArray[np.float32]:
        """Negative log probabilities `[words, TAGS]`, the utterances end to end."""
        scores = []
        group: list[Utterance] = []
        words = 0
        for utterance in utterances:
            long = len(utterance.words) > _WINDOW + _MARGIN
            if long or words > _GROUP_WORDS:
                scores.append(self._score_group(group))
                group, words = [], 0
            if long:
                scores += [self._score_group([piece])[start:end] for piece, start, end in _windows(utterance)]
            else:
                group.append(utterance)
                words += len(utterance.words)
        logits = np.concatenate([*scores, self._score_group(group)]).T.copy()
        logits -= logits.max(axis=0)
        return (np.log(np.exp(logits).sum(axis=0)) - logits).T.copy()
