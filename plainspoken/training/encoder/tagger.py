"""The encoder as PyTorch trains it: BERT's layers, and a recurrent head over the words."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch import nn

from plainspoken.neural.encoder.inputs import FEATURES, OUTPUTS, Window

HEAD_SIZE = 32
"""The width of one attention head."""
EPSILON = 1e-12
_RECURRENT_SHARE = 4
"""How many times narrower than the layers the head's LSTM is."""
_DROPOUT = 0.15
_ROUNDED_ROWS = 64
"""The matrix library prepares anew for each shape, so a step's pieces are padded to a multiple of this."""


class _Group:
    """Windows with the same number of words. Their pieces lie end to end, and are padded for attention alone."""

    def __init__(self, windows: Sequence[Window]) -> None:
        sizes = torch.tensor([len(window.pieces) for window in windows])
        steps = torch.arange(int(sizes.max()))
        real = steps < sizes[:, None]
        self.size = int(sizes.sum())
        self._padded = ((sizes.cumsum(0) - sizes)[:, None] + steps * real).flatten()
        self._packed = real.flatten().nonzero()[:, 0]
        self._mask = torch.where(real, 0.0, -torch.inf)[:, None, None, :]

    def attend(self, projected: torch.Tensor) -> torch.Tensor:
        width = projected.shape[1] // 3
        padded = projected.index_select(0, self._padded)
        query, key, value = padded.view(len(self._mask), -1, 3, width // HEAD_SIZE, HEAD_SIZE).permute(2, 0, 3, 1, 4)
        # On such short rows this is faster than PyTorch's fused attention.
        mixed = (query @ key.transpose(2, 3) * HEAD_SIZE**-0.5 + self._mask).softmax(3) @ value
        return mixed.transpose(1, 2).reshape(-1, width).index_select(0, self._packed)


class _Layer(nn.Module):
    def __init__(self, width: int) -> None:
        super().__init__()
        self.attention, self.mix = nn.Linear(width, 3 * width), nn.Linear(width, width)
        self.widen, self.narrow = nn.Linear(width, 4 * width), nn.Linear(4 * width, width)
        self.mix_norm, self.narrow_norm = nn.LayerNorm(width, EPSILON), nn.LayerNorm(width, EPSILON)

    def forward(self, states: torch.Tensor, groups: Sequence[_Group]) -> torch.Tensor:
        sizes = [group.size for group in groups]
        *parts, padding = self.attention(states).split([*sizes, len(states) - sum(sizes)])
        mixed = [*map(_Group.attend, groups, parts), padding.new_zeros(len(padding), states.shape[1])]
        states = self.mix_norm(states + self.mix(torch.cat(mixed)))
        return self.narrow_norm(states + self.narrow(nn.functional.gelu(self.widen(states))))


def _stacked(arrays: Sequence[NDArray[Any]], multiple: int = 1) -> torch.Tensor:
    rows = torch.from_numpy(np.concatenate(arrays))
    return nn.functional.pad(rows, (0, 0, 0, -len(rows) % multiple))


class EncoderTagger(nn.Module):
    def __init__(self, weights: Mapping[str, NDArray[np.float32]]) -> None:
        """`weights` set its size. The parts that they lack, which no pretrained model has, start afresh."""
        super().__init__()
        self.positions: torch.Tensor
        self.register_buffer("positions", torch.zeros(weights["positions"].shape))
        width = self.positions.shape[1]
        recurrent = width // _RECURRENT_SHARE
        self.matches = nn.Linear(FEATURES, width, bias=False)
        nn.init.zeros_(self.matches.weight)
        self.norm = nn.LayerNorm(width, EPSILON)
        self.layers = nn.ModuleList(_Layer(width) for name in weights if name.endswith("mix.bias"))
        self.head_states = nn.Linear(2 * width, 2 * recurrent)
        self.head_words = nn.Linear(width + FEATURES, 2 * recurrent)
        self.head_lstm = nn.LSTM(2 * recurrent, recurrent, bidirectional=True, batch_first=True)
        self.head_output = nn.Linear(4 * recurrent, OUTPUTS)
        self.dropout = nn.Dropout(_DROPOUT)
        self.load_state_dict(self.state_dict() | {name: torch.tensor(array) for name, array in weights.items()})

    def freeze(self, layers: int) -> None:
        """Leave this many of the lowest layers as they are, and all that feeds them."""
        for part in (self.matches, self.norm, *self.layers[:layers]) if layers else ():
            part.requires_grad_(False)

    def weights(self) -> dict[str, NDArray[np.float32]]:
        return {name: value.detach().numpy().copy() for name, value in self.state_dict().items()}

    def forward(self, batches: Sequence[Sequence[Window]]) -> torch.Tensor:
        """`OUTPUTS` scores for each word, end to end. The windows of a batch have the same number of words."""
        windows = [window for batch in batches for window in batch]
        positions = self.positions.numpy()
        pieces = _stacked([window.pieces + positions[: len(window.pieces)] for window in windows], _ROUNDED_ROWS)
        matches = self.matches(_stacked([window.piece_features for window in windows], _ROUNDED_ROWS))
        groups, states = list(map(_Group, batches)), [self.norm(pieces + matches)]
        for layer in self.layers:
            states.append(layer(states[-1], groups))
        offsets = accumulate([len(window.pieces) for window in windows], initial=0)
        places = torch.from_numpy(
            np.concatenate([each.places + at for each, at in zip(windows, offsets, strict=False)])
        )
        read = torch.cat([states[-1], states[len(self.layers) // 2]], 1)
        words = self.head_states(read).float().index_select(0, places)
        with torch.autocast("cpu", enabled=False):
            words = self.dropout(torch.tanh(words + self.head_words(_stacked([each.words for each in windows]))))
            parts = words.split([len(batch) * len(batch[0].places) for batch in batches])
            context = [
                self.head_lstm(part.view(len(batch), -1, part.shape[1]))[0].flatten(0, 1)
                for batch, part in zip(batches, parts, strict=True)
            ]
            return self.head_output(torch.cat([self.dropout(torch.cat(context)), words], 1))
