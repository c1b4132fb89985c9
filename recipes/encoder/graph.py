"""Write `EncoderTagger` as an ONNX graph for one window. Its weights are left out, and given when it is loaded."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray
from onnx import NodeProto, TensorProto, helper, numpy_helper

from plainspoken.neural.encoder.inputs import Window
from plainspoken.training.encoder.storage import SCALE
from plainspoken.training.encoder.tagger import EPSILON, HEAD_SIZE

_RUNTIME = "com.microsoft"
_FUSED = ("DynamicQuantizeMatMul", "MultiHeadAttention", "Gelu")
_GATES = (0, 3, 1, 2)
"""ONNX's order of an LSTM's gates, in PyTorch's numbers."""
_OPSET, _IR_VERSION = 17, 8


class _Graph:
    def __init__(self, stored: Mapping[str, NDArray[Any]]) -> None:
        self.stored = stored
        self.nodes: list[NodeProto] = []

    def add(self, operator: str, *inputs: str, **attributes: Any) -> str:
        name, domain = f"{operator}_{len(self.nodes)}", _RUNTIME if operator in _FUSED else None
        self.nodes.append(helper.make_node(operator, inputs, [name], domain=domain, **attributes))
        return name

    def numbers(self, *values: int) -> str:
        return self.add("Constant", value=numpy_helper.from_array(np.array(values, np.int64)))

    def linear(self, name: str, rows: str) -> str:
        weight, bias = f"{name}.weight", f"{name}.bias"
        if weight + SCALE in self.stored:
            return self.add("DynamicQuantizeMatMul", rows, weight, weight + SCALE, "", bias)
        return self.add("Gemm", rows, weight, *[bias] * (bias in self.stored), transB=1)

    def norm(self, name: str, rows: str, skipped: str) -> str:
        return self.add(
            "LayerNormalization", self.add("Add", rows, skipped), f"{name}.weight", f"{name}.bias", epsilon=EPSILON
        )

    def layer(self, name: str, states: str, width: int) -> str:
        projected = self.linear(f"{name}.attention", states)
        thirds = [(self.numbers(at), self.numbers(at + width), self.numbers(2)) for at in (0, width, 2 * width)]
        parts = [self.add("Slice", projected, *third) for third in thirds]
        mixed = self.add("MultiHeadAttention", *parts, num_heads=width // HEAD_SIZE)
        states = self.norm(f"{name}.mix_norm", self.linear(f"{name}.mix", mixed), states)
        widened = self.add("Gelu", self.linear(f"{name}.widen", states))
        return self.norm(f"{name}.narrow_norm", self.linear(f"{name}.narrow", widened), states)

    def lstm(self, name: str, rows: str) -> str:
        width = self.stored[f"{name}.weight_hh_l0"].shape[1]
        order = self.numbers(*[gate * width + at for gate in _GATES for at in range(width)])

        def both_ways(part: str) -> str:
            ways = [self.add("Gather", f"{name}.{part}_l0{way}", order) for way in ("", "_reverse")]
            return self.add("Concat", *[self.add("Unsqueeze", way, self.numbers(0)) for way in ways], axis=0)

        inputs = self.add("Unsqueeze", rows, self.numbers(1)), both_ways("weight_ih"), both_ways("weight_hh")
        bias = self.add("Concat", both_ways("bias_ih"), both_ways("bias_hh"), axis=1)
        states = self.add("LSTM", *inputs, bias, direction="bidirectional", hidden_size=width)
        return self.add("Reshape", states, self.numbers(-1, 2 * width))


def _placeholder(name: str, array: NDArray[Any]) -> TensorProto:
    kind = helper.np_dtype_to_tensor_dtype(array.dtype)
    tensor = TensorProto(name=name, dims=array.shape, data_type=kind, data_location=TensorProto.EXTERNAL)
    tensor.external_data.add(key="location", value="given-on-loading")
    return tensor


def graph_for(stored: Mapping[str, NDArray[Any]]) -> bytes:
    """`stored` are quantized weights, of which only the names and shapes count."""
    graph, width = _Graph(stored), stored["positions"].shape[1]
    positions = graph.add("Slice", "positions", graph.numbers(0), graph.add("Shape", "pieces", end=1))
    parts = graph.add("Add", "pieces", positions), graph.linear("matches", "piece_features")
    states = [graph.norm("norm", *[graph.add("Unsqueeze", part, graph.numbers(0)) for part in parts])]
    depth = sum(name.endswith("mix.bias") for name in stored)
    for number in range(depth):
        states.append(graph.layer(f"layers.{number}", states[-1], width))
    read = graph.add("Squeeze", graph.add("Concat", states[-1], states[depth // 2], axis=2), graph.numbers(0))
    words = graph.linear("head_states", graph.add("Gather", read, "places"))
    words = graph.add("Tanh", graph.add("Add", words, graph.linear("head_words", "words")))
    scores = graph.linear("head_output", graph.add("Concat", graph.lstm("head_lstm", words), words, axis=1))
    inputs = [
        helper.make_tensor_value_info(
            name, *((TensorProto.INT64, [None]) if name == "places" else (TensorProto.FLOAT, [None, None]))
        )
        for name in Window._fields
    ]
    outputs = [helper.make_tensor_value_info(scores, TensorProto.FLOAT, [None, None])]
    whole = helper.make_graph(graph.nodes, "encoder", inputs, outputs, [_placeholder(*each) for each in stored.items()])
    versions = [helper.make_opsetid("", _OPSET), helper.make_opsetid(_RUNTIME, 1)]
    return helper.make_model(whole, opset_imports=versions, ir_version=_IR_VERSION).SerializeToString()
