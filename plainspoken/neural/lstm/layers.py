"""The network's forward pass in NumPy, for an install without a C compiler. `kernel.h` does the same sums faster."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Pass = tuple[NDArray[np.int8], NDArray[np.float32], NDArray[np.float32]]
    """One direction of one layer: weights `[gates, input + state]`, and each gate's scale and bias."""


class Layers(NamedTuple):
    table: NDArray[np.int8]
    table_scale: NDArray[np.float32]
    dense: NDArray[np.float32]
    dense_bias: NDArray[np.float32]
    output: NDArray[np.float32]
    output_bias: NDArray[np.float32]
    passes: list[Pass]
    """Each layer forward, then backward."""


def for_bytes(one_pass: Pass) -> Pass:
    """The same pass for the kernels' inputs, which are 128 + 127 x."""
    weights, scale, bias = one_pass
    return weights, scale / np.float32(127), (bias - 128 / 127 * scale * weights.sum(axis=1)).astype(np.float32)


def _in_bytes(activations: NDArray[Any]) -> NDArray[Any]:
    return np.rint(activations * np.float32(127))


def _run_pass(inputs: NDArray[Any], steps: list[NDArray[Any]], weights: Any, scale: Any, bias: Any) -> NDArray[Any]:
    """`steps` lists the words of each time step, longest utterance first."""
    width = len(bias) // 4
    from_input, from_state = np.vsplit((weights * (scale[:, None] / 127)).T, [-width])
    incoming = inputs @ from_input + bias
    outputs = np.empty((len(inputs), width), np.float32)
    state = cell = np.zeros((len(steps[0]), width), np.float32)
    for words in steps:
        gates = incoming[words] + state[: len(words)] @ from_state
        admit, retain, _, emit = np.hsplit(np.tanh(gates / 2) / 2 + 0.5, 4)
        cell = retain * cell[: len(words)] + admit * np.tanh(gates[:, 2 * width : 3 * width])
        outputs[words] = state = _in_bytes(emit * np.tanh(cell))
    return outputs


def run_layers(layers: Layers, rows: NDArray[Any], dense: NDArray[Any], lengths: NDArray[Any]) -> NDArray[np.float32]:
    """Unnormalized scores `[words, states]` for utterances that lie end to end."""
    if not len(rows):
        return np.zeros((0, len(layers.output)), np.float32)
    looked_up = (layers.table[rows] * layers.table_scale[rows][..., None]).sum(axis=1)
    values = _in_bytes(np.tanh(looked_up + dense @ layers.dense + layers.dense_bias))
    order = np.argsort(-lengths, kind="stable")
    ends, sizes = np.cumsum(lengths)[order], lengths[order]
    forward = [(ends - sizes + step)[sizes > step] for step in range(sizes[0])]
    backward = [(ends - 1 - step)[sizes > step] for step in range(sizes[0])]
    for ahead, behind in (layers.passes[:2], layers.passes[2:]):
        values = np.hstack([_run_pass(values, forward, *ahead), _run_pass(values, backward, *behind)])
    return (values @ (layers.output.T / 127) + layers.output_bias).astype(np.float32)
