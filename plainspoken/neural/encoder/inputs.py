"""What the encoder reads of a stretch of speech, and what its outputs mean.

Case is no input, so that a transcript in capitals, or without any, gets the same answer.
"""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from plainspoken.channel.tags import TAGS
from plainspoken.core.speech import Utterance
from plainspoken.neural import features
from plainspoken.neural.encoder.pieces import PieceTable
from plainspoken.neural.vocabulary import PLACES, VECTOR_SIZE, Vocabulary
from plainspoken.text.han import is_han

SEAM_MARKS = " ,.?"
"""What the encoder tells apart where the mark after a word is hidden."""
TAG_SCORES = slice(0, len(TAGS))
MARK_SCORES = slice(TAG_SCORES.stop, TAG_SCORES.stop + len(SEAM_MARKS))
CAPITAL_SCORE = MARK_SCORES.stop
"""The log-odds that the word has a capital in the middle of a sentence."""
OUTPUTS = CAPITAL_SCORE + 1
FEATURES = features.COLUMNS - features.MATCH_COLUMNS.start + PLACES

_MARK_PIECES = {",": ",", ".": ".", "?": "?", "-": "..."}
SPECIAL_PIECES = "<s>", "</s>", "<mask>"
_PLACES = np.eye(PLACES, dtype=np.float32)


class Window(NamedTuple):
    """The graph's inputs, by their names."""

    pieces: NDArray[np.float32]
    """A vector for each piece."""
    piece_features: NDArray[np.float32]
    """For each piece, the sum of the features of the words that begin in it."""
    places: NDArray[np.int64]
    """For each word, the piece in which it begins."""
    words: NDArray[np.float32]
    """For each word, the vector of its first piece or of its own character, and then its features."""


class WindowReader:
    def __init__(self, table: PieceTable, fillers: Collection[str]) -> None:
        """The match features look past `fillers`."""
        self._table = table
        self._vocabulary = Vocabulary([], np.zeros((1, VECTOR_SIZE), np.int8), 0, frozenset(fillers))
        self._marks = {mark: table.number(piece) for mark, piece in _MARK_PIECES.items()}
        self._begin, self._end, self._hidden = map(table.number, SPECIAL_PIECES)

    def _cut(self, utterance: Utterance, hidden: Collection[int]) -> tuple[list[int], list[int], list[int]]:
        """The pieces, where each word begins among them, and each word's own piece."""
        table, words, marks = self._table, utterance.words, utterance.marks
        pieces, places = [self._begin], []
        own: list[int] = []
        at = 0
        while at < len(words):
            last = at
            if is_han(words[at]):
                while marks[last] == " " and last not in hidden and last + 1 < len(words) and is_han(words[last + 1]):
                    last += 1
                own += map(table.number, words[at : last + 1])
                for piece, size in table.of_characters("".join(words[at : last + 1])):
                    places += [len(pieces)] * size
                    pieces.append(piece)
            else:
                parts = table.of_word(words[at])
                places.append(len(pieces))
                own.append(parts[0])
                pieces += parts
            if last in hidden:
                pieces.append(self._hidden)
            elif marks[last] != " ":
                pieces.append(self._marks[marks[last]])
            at = last + 1
        return [*pieces, self._end], places, own

    def read(self, utterance: Utterance, hidden: Collection[int] = ()) -> Window:
        """`hidden` holds the places of the words whose marks the encoder is to guess."""
        if hidden:
            marks = "".join([" " if at in hidden else mark for at, mark in enumerate(utterance.marks)])
            utterance = replace(utterance, marks=marks)
        pieces, places, own = self._cut(utterance, hidden)
        rows, dense = features.encode([utterance], self._vocabulary)
        described = np.hstack([dense[:, features.MATCH_COLUMNS], _PLACES[rows[:, 3]]])
        begins = np.array(places, np.int64)
        firsts = np.flatnonzero(np.diff(begins, prepend=0))
        summed = np.zeros((len(pieces), FEATURES), np.float32)
        summed[begins[firsts]] = described if len(firsts) == len(begins) else np.add.reduceat(described, firsts)
        vectors = self._table.vectors(pieces + own)
        return Window(vectors[: len(pieces)], summed, begins, np.hstack([vectors[len(pieces) :], described]))
