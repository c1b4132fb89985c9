"""The encoder's word pieces, and their vectors. Training leaves both alone, so all encoders share them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from sentencepiece import SentencePieceProcessor

from plainspoken.core.store import pack_arrays, unpack_arrays

PIECES_FILE, TABLE_FILE = "pieces.model", "table.npz"
BLOCK = 32
"""How many 4-bit numbers share a scale."""
MOST_PIECES = 3
"""A longer word keeps its first pieces and its last, which holds its ending."""
_LONGEST_WORD = 40
_CACHE_SIZE = 60_000


def expand(nibbles: NDArray[np.uint8], scales: NDArray[np.float16]) -> NDArray[np.float32]:
    """Rows of numbers from `[rows, blocks, BLOCK / 2]` bytes. The low halves are a block's first numbers."""
    numbers = np.concatenate([nibbles & 15, nibbles >> 4], axis=-1).astype(np.float32)
    numbers -= 8
    numbers *= scales.astype(np.float32)[..., None]
    return numbers.reshape(len(numbers), -1)


class PieceTable:
    def __init__(self, model: bytes, nibbles: NDArray[np.uint8], scales: NDArray[np.float16]) -> None:
        """`model` is a SentencePiece model, with a row of the table for each of its pieces."""
        self._model, self._nibbles, self._scales = model, nibbles, scales
        self._cutter = SentencePieceProcessor(model_proto=model)
        if nibbles.shape != (*scales.shape, BLOCK // 2) or len(nibbles) != len(self._cutter):
            raise ValueError("the table does not fit the pieces")
        self.width = scales.shape[1] * BLOCK
        self.of_word = lru_cache(_CACHE_SIZE)(self._of_word)

    @classmethod
    def from_files(cls, files: Mapping[str, bytes]) -> PieceTable:
        arrays = unpack_arrays(files[TABLE_FILE])
        return cls(files[PIECES_FILE], arrays["nibbles"], arrays["scales"])

    def files(self) -> dict[str, bytes]:
        return {PIECES_FILE: self._model, TABLE_FILE: pack_arrays({"nibbles": self._nibbles, "scales": self._scales})}

    def number(self, piece: str) -> int:
        return self._cutter.piece_to_id(piece)

    def _of_word(self, word: str) -> list[int]:
        pieces = self._cutter.encode(f" {word[:_LONGEST_WORD]}".encode(errors="replace"))
        return pieces if len(pieces) <= MOST_PIECES else [*pieces[: MOST_PIECES - 1], pieces[-1]]

    def of_characters(self, run: str) -> list[tuple[int, int]]:
        """The pieces of Han characters that follow each other, each with the number of characters that it holds."""
        return [(self.number(piece), len(piece)) for piece in self._cutter.encode(run, out_type=str)]

    def vectors(self, pieces: Sequence[int]) -> NDArray[np.float32]:
        rows = np.array(pieces)
        return expand(self._nibbles[rows], self._scales[rows])
