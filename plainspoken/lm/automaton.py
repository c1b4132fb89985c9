# cython: boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True, annotation_typing=False
"""Language models as automata over integers. A cost is a negative natural logarithm of a probability."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import cython
import numpy as np

from plainspoken.lm.ngrams import BEGIN, END, UNKNOWN, Ngrams

if TYPE_CHECKING:
    from numpy.typing import NDArray


class LanguageModel:
    """State 0 is the empty context. Equal states predict alike, so a search may merge them."""

    def __init__(self, order: int, begin: int, end: int, unknown: int) -> None:
        """`begin` is the state that opens a sentence; `end` and `unknown` are the numbers of those two words."""
        self.order, self.begin, self.end, self.unknown = order, begin, end, unknown

    def encode(self, words: Iterable[str]) -> list[int]:
        """The number that `step` knows each word by."""
        raise NotImplementedError

    def step(self, state: int, word: int) -> tuple[float, int]:
        """The word's cost in this state, and the state after it."""
        raise NotImplementedError

    def session(self) -> LanguageModel:
        """The model for one thread and one piece of work. Numbers from different sessions do not mix."""
        return self

    @cython.locals(state=cython.int, cost=cython.double)
    def word_costs(self, words: Sequence[str], begin: bool = True, end: bool = True) -> list[float]:
        """The cost of each word, and with `end` that of the sentence's end."""
        state = self.begin if begin else 0
        costs = []
        for word in self.encode(words) + [self.end] * end:
            cost, state = self.step(state, word)
            costs.append(cost)
        return costs

    def cost(self, words: Sequence[str], begin: bool = True, end: bool = True) -> float:
        return sum(self.word_costs(words, begin, end))


class Trie(LanguageModel):
    """Queries our own n-grams where they lie. A state is the longest known n-gram that has continuations."""

    def __init__(self, ngrams: Ngrams) -> None:
        self._numbers = dict(zip(ngrams.vocabulary, range(len(ngrams.vocabulary)), strict=True))
        self._first, self._words = ngrams.first_children(), ngrams.words
        self._costs, self._backoffs = ngrams.costs, ngrams.backoffs
        # Each n-gram without its first word. Found on first use, which keeps loading short.
        shorter: NDArray[np.int32] = np.full(len(ngrams.words), -1, np.int32)
        shorter[: len(ngrams.vocabulary) + 1] = 0
        self._shorter = shorter
        LanguageModel.__init__(self, ngrams.order, self.step(0, BEGIN)[1], END, UNKNOWN)

    def encode(self, words: Iterable[str]) -> list[int]:
        unknown = UNKNOWN
        return [self._numbers.get(word, unknown) for word in words]

    @cython.locals(low=cython.int, size=cython.int, half=cython.int)
    def _child(self, state: int, word: int) -> int:
        """The n-gram that continues `state` with `word`, or 0."""
        if state == 0:
            return word + 1
        low = self._first[state]
        size = self._first[state + 1] - low
        while size > 1:
            half = size >> 1
            low += half if self._words[low + half] <= word else 0
            size -= half
        return low if size and self._words[low] == word else 0

    @cython.locals(cost=cython.double, entry=cython.int, found=cython.int, shorter=cython.int, context=cython.int)
    def step(self, state: int, word: int) -> tuple[float, int]:
        cost = 0.0
        found = self._child(state, word)
        while not found:
            cost += self._backoffs[state]
            state = self._shorter[state]
            found = self._child(state, word)
        # Link the shortest n-gram first, so that another thread never meets half a chain.
        while self._shorter[found] < 0:
            entry, context = found, self._shorter[state]
            shorter = self._child(context, word)
            while self._shorter[shorter] < 0:
                entry, context = shorter, self._shorter[context]
                shorter = self._child(context, word)
            self._shorter[entry] = shorter
        entry = found
        while entry and self._first[entry] == self._first[entry + 1]:
            entry = self._shorter[entry]
        return cost + self._costs[found], entry
