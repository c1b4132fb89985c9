"""Each word's cluster of like word vectors (Cho, Ha and Waibel 2013, section 4.2)."""

from __future__ import annotations

import json
from collections.abc import Sequence

import numpy as np

from plainspoken.taggers.chain import Ints

FILE = "clusters.json"


class Clusters:
    def __init__(self, data: bytes) -> None:
        self._codes = {word: code for code, words in enumerate(json.loads(data), 2) for word in str(words).split()}

    def column(self, words: Sequence[str]) -> Ints:
        """0 for a word without a vector."""
        return np.array([self._codes.get(word, 0) for word in words], np.int64)
