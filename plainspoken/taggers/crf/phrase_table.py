"""Phrase-table features: neighbours that translate alike (Cho, Ha and Waibel 2013, section 4.3)."""

from __future__ import annotations

from itertools import product
from typing import TypeVar

import numpy as np

from plainspoken.core.store import unpack_arrays
from plainspoken.taggers.chain import Ints
from plainspoken.taggers.features.table import NonFillers, WordTable

FILE = "translations.npz"
TOP, LONGEST = 3, 3

_Key = TypeVar("_Key", int, Ints)


def extend_key(key: _Key, word: _Key) -> _Key:
    return (key * 1_000_003 + word) & 0xFFFFFFFF


class PhraseTable:
    def __init__(self, data: bytes) -> None:
        arrays = unpack_arrays(data)
        self._keys = np.append(arrays["keys"].astype(np.int64), 1 << 32)
        self._targets = np.vstack([arrays["targets"], np.zeros((1, TOP), np.uint32)])

    def columns(self, table: WordTable, non_fillers: NonFillers) -> dict[str, Ints]:
        """Whether a word shares a translation with the next, and the length of a phrase that does with the next."""
        words = table.columns["word"][non_fillers.places]
        keys, targets = np.zeros_like(words), {}
        for length in range(1, LONGEST + 1):
            keys = extend_key(keys, non_fillers.ahead(words, length - 1))
            rows = np.searchsorted(self._keys, keys)
            targets[length] = self._targets[
                np.where((self._keys[rows] == keys) & (non_fillers.left >= length), rows, -1)
            ]
        same_word, same_phrase = np.zeros_like(words), np.zeros_like(words)
        for length, next_length in product(targets, targets):
            known = np.flatnonzero(targets[length][:, 0])
            own, following = (
                targets[length][known, :, None],
                non_fillers.ahead(targets[next_length], length)[known, None, :],
            )
            begins = known[((own == following) & (own != 0)).any(axis=(1, 2))]
            if length == next_length == 1:
                same_word[begins] = 2 + (words[begins] == words[begins + 1])
            else:
                same_phrase[begins[:, None] + np.arange(length)] = 1 + length
        return {"same_translation": non_fillers.spread(same_word), "same_phrase": non_fillers.spread(same_phrase)}
