"""What the network knows about a word type: its table rows, and its vector from co-occurrence counts."""

from __future__ import annotations

import zlib
from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from plainspoken.core.speech import Utterance
from plainspoken.text import han

if TYPE_CHECKING:
    from numpy.typing import NDArray

VECTOR_SIZE = 32
PLACES = 5
"""The table's first rows are for a Han character's place in its word; row 0 serves all other words."""
TAG_ROWS, ENDINGS = 256, 1024
"""Then come rows that a Mandarin word's part of speech and any word's ending are hashed into."""
FIRST_WORD_ROW = PLACES + TAG_ROWS + ENDINGS
"""The row of every word without one of its own. The frequent words follow it."""

_CACHE_SIZE = 60_000
_CONTEXT_WORDS = 2000


class Vocabulary:
    def __init__(self, words: list[str], vectors: NDArray[np.int8], frequent: int, fillers: frozenset[str]) -> None:
        """`words` are in falling frequency; the first `frequent` have a table row. Vector 0 is for unknown words."""
        self.words, self.vectors, self.frequent, self.fillers = words, vectors, frequent, fillers
        self.rank = dict(zip(words, range(1, len(words) + 1), strict=True))
        self.cache: dict[str, tuple[int, ...]] = {}

    @property
    def rows(self) -> int:
        return FIRST_WORD_ROW + 1 + self.frequent

    def describe(self, word: str) -> tuple[int, ...]:
        """(vector, word row, ending row, identity, first seven letters as bytes, their count, filler, fragment)."""
        stem = word.rstrip("-") or word
        rank = self.rank.get(word, 0)
        letters = bytes(ord(letter) % 251 + 1 for letter in stem[:7]) if stem < "\u3007" else b""
        ending = "0" if word[0].isdigit() else "-" if stem != word else word[-3:] if letters else ""
        description = (
            rank,
            FIRST_WORD_ROW + (rank if rank <= self.frequent else 0),
            PLACES + TAG_ROWS + _hash(ending) % ENDINGS,
            _hash(stem),
            int.from_bytes(letters, "little"),
            len(letters),
            word in self.fillers,
            stem != word,
        )
        if len(self.cache) >= _CACHE_SIZE:
            self.cache.clear()
        self.cache[word] = description
        return description


def tag_row(han_word: str) -> int:
    return PLACES + _hash(han.dictionary_tag(han_word)) % TAG_ROWS


def _hash(text: str) -> int:
    return zlib.crc32(text.encode(errors="replace"))


def word_vectors(sentences: Sequence[Sequence[str]], words: list[str]) -> NDArray[np.int8]:
    """Unit vectors (times 127) from the SVD of positive mutual information with the neighbours at ±1 and ±2.

    So narrow a window puts words together that can replace each other, which is what a correction does.
    """
    from scipy.sparse import coo_array
    from scipy.sparse.linalg import svds

    rank = {word: i for i, word in enumerate(words, 1)}
    edge = len(words) + 1
    stream = np.array([i for sentence in sentences for i in (edge, *[rank.get(word, 0) for word in sentence])] + [edge])
    context = np.where(stream == edge, _CONTEXT_WORDS, np.where(stream < _CONTEXT_WORDS, stream, 0))
    columns = [np.roll(context, shift) + k * (_CONTEXT_WORDS + 1) for k, shift in enumerate((-2, -1, 1, 2))]
    shape = (max(edge, VECTOR_SIZE) + 1, 4 * (_CONTEXT_WORDS + 1))
    counts = coo_array((np.ones(4 * len(stream)), (np.tile(stream, 4), np.concatenate(columns))), shape)
    counts.sum_duplicates()
    by_word, by_context = counts.sum(axis=1), counts.sum(axis=0) ** 0.75
    information = np.log(counts.data * by_context.sum() / (by_word[counts.row] * by_context[counts.col]))
    counts.data = np.maximum(information, 1e-3) * np.minimum(counts.data, 4) ** 0.5
    left, strength, _ = svds(counts.tocsr(), VECTOR_SIZE, v0=np.random.default_rng(0).normal(size=min(shape)))
    vectors = (left * np.sqrt(strength))[:edge]
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True) + 1e-9
    vectors -= vectors[1:].mean(axis=0) if words else 0
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True) + 1e-9
    vectors[0] = 0
    return np.rint(vectors * 127).astype(np.int8, order="C")


def build_vocabulary(utterances: Sequence[Utterance], fillers: frozenset[str]) -> Vocabulary:
    counts = Counter(word for utterance in utterances for word in utterance.words)
    ranked = sorted(counts, key=lambda word: (-counts[word], word))
    words = [word for word in ranked[:30_000] if counts[word] > 1]
    frequent = sum(counts[word] >= 5 for word in words[:5000])
    return Vocabulary(
        words, word_vectors([utterance.fluent_words() for utterance in utterances], words), frequent, fillers
    )
