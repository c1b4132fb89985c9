"""The words that the channel knows, and which of them a repetition looks past."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import chain, pairwise, repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from plainspoken.core.speech import Utterance
from plainspoken.lm.ngrams import pack_words, unpack_words

RARE, FRAGMENT, EDGE, FIRST_WORD = range(4)
_MOST_WORDS = 2**16 - FIRST_WORD
_MIN_WORD_COUNT = 2
_MIN_FILLER_COUNT = 3
_STEM_LETTERS = 3


def _mostly_fillers(items: list[Any], is_filler: list[bool]) -> list[Any]:
    as_filler = Counter([item for item, filler in zip(items, is_filler, strict=True) if filler])
    in_all = Counter(filter(as_filler.__contains__, items))
    return sorted(item for item, n in as_filler.items() if n >= _MIN_FILLER_COUNT and 2 * n > in_all[item])


class ChannelVocabulary:
    """Numbers words from `FIRST_WORD` up, the most frequent first."""

    def __init__(self, arrays: Mapping[str, NDArray[Any]]) -> None:
        self.arrays = {name: arrays[name] for name in ("words", "stems", "fillers", "filler_pairs")}
        words = unpack_words(arrays["words"])
        self.size = FIRST_WORD + len(words)
        self._numbers = dict(zip(words, range(FIRST_WORD, self.size), strict=True))
        self._stems = arrays["stems"].astype(np.int32).reshape(self.size)
        self._is_filler = np.zeros(self.size, bool)
        self._is_filler[[FRAGMENT, *arrays["fillers"]]] = True
        self._pairs = arrays["filler_pairs"]
        self._opens_pair = np.zeros(self.size, bool)
        self._opens_pair[self._pairs // self.size] = True

    @classmethod
    def learn(cls, utterances: Sequence[Utterance]) -> ChannelVocabulary:
        """A filler is a word, or a pair of words, that is labelled F or D more often than not."""
        said = list(chain.from_iterable(utterance.words for utterance in utterances))
        is_filler = [label in "FD" for utterance in utterances for label in utterance.labels]
        words = [word for word, n in Counter(said).most_common() if n >= _MIN_WORD_COUNT and not word.endswith("-")]
        numbers = {word: number for number, word in enumerate(words[:_MOST_WORDS], FIRST_WORD)}
        first_with_stem: dict[str, int] = {}
        stems = [first_with_stem.setdefault(word.split("'")[0][:_STEM_LETTERS], n) for word, n in numbers.items()]
        known = [numbers.get(word, RARE) for word in said]
        fillers = [number for number in _mostly_fillers(known, is_filler) if number != RARE]
        pairs = _mostly_fillers(list(pairwise(known)), [a and b for a, b in pairwise(is_filler)])
        size = FIRST_WORD + len(numbers)
        return cls(
            {
                "words": pack_words(list(numbers)),
                "stems": np.array([*range(FIRST_WORD), *stems], np.uint16),
                "fillers": np.array(fillers, np.int32),
                "filler_pairs": np.array(
                    [a * size + b for a, b in pairs if not {a, b} & {RARE, *fillers}],
                    np.int64,
                ),
            }
        )

    def encode(self, words: list[str]) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.int32]]:
        """Each word's number; a number that tells rare words apart too; and one that only tells stems apart."""
        numbers = np.fromiter(map(self._numbers.get, words, repeat(RARE)), np.int32, len(words))
        identities, stems = numbers.copy(), self._stems[numbers]
        places = np.flatnonzero(numbers == RARE)
        rare = [words[place] for place in places.tolist()]
        met: dict[str, int] = {}
        identities[places] = stems[places] = [met.setdefault(word, self.size + len(met)) for word in rare]
        numbers[places] = [FRAGMENT if word[-1:] == "-" else RARE for word in rare]
        return numbers, identities, stems

    def fillers(self, numbers: NDArray[np.int32], following: NDArray[np.int32]) -> NDArray[np.bool_]:
        """Where the fillers and fragments are, given each word and the one after it."""
        found = self._is_filler[numbers]
        places = np.flatnonzero(self._opens_pair[numbers])
        keys = numbers[places].astype(np.int64) * self.size + following[places]
        places = places[self._pairs.take(self._pairs.searchsorted(keys), mode="clip") == keys]
        found[places] = found[places + 1] = True
        return found
