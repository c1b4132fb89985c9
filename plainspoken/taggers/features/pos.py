"""Part-of-speech tags, always predicted: NLTK's perceptron, jieba's dictionary, or word endings."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from plainspoken.core.speech import Utterance
from plainspoken.core.store import unpack_arrays
from plainspoken.taggers.features import kernels
from plainspoken.taggers.features.table import offsets
from plainspoken.text import han

FILE = "tagger.npz"
_START, _END = ["-START-", "-START2-"], ["-END-", "-END2-"]


class Tagger(Protocol):
    def tag(self, utterances: Sequence[Utterance]) -> list[str]:
        """The tags of all the words, end to end."""


def load_tagger(files: Mapping[str, bytes]) -> Tagger:
    return Perceptron(files[FILE]) if FILE in files else DictionaryTagger()


class DictionaryTagger:
    """Needs no training. A Han character gets its word's tag in jieba and its place; any other word, its ending."""

    def tag(self, utterances: Sequence[Utterance]) -> list[str]:
        tags: list[str] = []
        for utterance in utterances:
            for found in re.finditer("bm*e|.", utterance.shapes):
                word = "".join(utterance.words[found.start() : found.end()])
                if han.is_han(word[:1]):
                    tags += [f"{han.dictionary_tag(word) or 'x'}/{place}" for place in found[0]]
                else:
                    tags += [word[-2:]] * len(found[0])
        return tags


def _context(word: str) -> str:
    if "-" in word and word[0] != "-":
        return "!HYPHEN"
    if word[:1].isdigit():
        return "!YEAR" if word.isdigit() and len(word) == 4 else "!DIGITS"
    return word.lower()


class Perceptron:
    """Runs the weights of NLTK's `PerceptronTagger`, whose import alone takes longer than tagging an hour of speech."""

    def __init__(self, data: bytes) -> None:
        arrays = unpack_arrays(data)
        self._tags: list[str] = arrays["tags"].tolist()
        self._rows = {name: row for row, name in enumerate(bytes(arrays["features"]).decode().split("\n"))}
        self._certain = dict(zip(arrays["certain_words"].tolist(), arrays["certain_tags"].tolist(), strict=True))
        self._weights = np.ascontiguousarray(arrays["weights"], np.int16)
        if self._weights.shape != (len(self._rows), len(self._tags)) or not (
            self._tags and all(0 <= tag < len(self._tags) for tag in self._certain.values())
        ):
            raise ValueError("tagger weights that do not fit their features")
        states = self._tags + _START
        self._history = self._find(
            [f"i-1 tag {a}", f"i-2 tag {b}", f"i tag+i-2 tag {a} {b}", "bias"] for a, b in product(states, states)
        ).reshape(len(states), len(states), -1)
        self._pairs: dict[str, list[int]] = {}
        self._no_pairs = [0] * len(states)
        places = {tag: place for place, tag in enumerate(states)}
        for name, row in self._rows.items():
            if name.startswith("i-1 tag+i word "):
                tag, word = name.split(" ", 4)[3:]
                self._pairs.setdefault(word, self._no_pairs.copy())[places[tag]] = row

    def _find(self, names: Any) -> NDArray[np.int32]:
        return np.array([[self._rows.get(name, 0) for name in row] for row in names], np.int32)

    def tag(self, utterances: Sequence[Utterance]) -> list[str]:
        kinds = {word: kind for kind, word in enumerate(_START + _END)}
        padded = np.array(
            [kinds.setdefault(word, len(kinds)) for each in utterances for word in (*_START, *each.words, *_END)],
            np.int64,
        )
        contexts = _START + _END + [_context(word) for word in list(kinds)[4:]]
        rows = self._find(
            [
                *(f"i suffix {word[-3:]}", f"i pref1 {word[:1]}", f"i word {context}"),
                *(f"i-1 word {context}", f"i-1 suffix {context[-3:]}", f"i-2 word {context}"),
                *(f"i+1 word {context}", f"i+1 suffix {context[-3:]}", f"i+2 word {context}"),
            ]
            for word, context in zip(kinds, contexts, strict=True)
        )
        starts = offsets(len(each.words) for each in utterances)
        places = np.arange(starts[-1]) + np.repeat(4 * np.arange(len(utterances)) + 2, np.diff(starts))
        word_rows = rows[padded[places[:, None] + [0, 0, 0, -1, -1, -2, 1, 1, 2]], np.arange(9)]
        pair_rows = np.array([self._pairs.get(context, self._no_pairs) for context in contexts], np.int32)
        tags = np.array([self._certain.get(word, -1) for word in kinds], np.int64)[padded[places]]
        kernels.tag_greedily(self._weights, word_rows, self._history, pair_rows, padded[places], starts, tags)
        return [self._tags[tag] for tag in tags.tolist()]
