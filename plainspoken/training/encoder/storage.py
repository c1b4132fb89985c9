"""The encoder's weights as they are stored and run: the large matrices in int8, with a scale for each output."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

_LARGEST = 63
"""Seven bits: processors without VNNI add two products in sixteen bits, which eight would overflow."""
SCALE = ".scale"


def quantized(weights: Mapping[str, NDArray[np.float32]]) -> dict[str, NDArray[Any]]:
    stored: dict[str, NDArray[Any]] = {}
    for name, array in weights.items():
        if name.startswith(("layers", "head_states")) and array.ndim == 2:
            scale = np.maximum(np.abs(array).max(axis=1), 1e-8) / _LARGEST
            stored |= {name: np.rint(array.T / scale).astype(np.int8, order="C"), name + SCALE: scale}
        else:
            stored[name] = array
    return stored


def restored(stored: Mapping[str, NDArray[Any]]) -> dict[str, NDArray[np.float32]]:
    """The inverse of `quantized`, for training to go on from."""
    return {
        name: (array * stored[name + SCALE]).T.copy() if array.dtype == np.int8 else array
        for name, array in stored.items()
        if not name.endswith(SCALE)
    }
