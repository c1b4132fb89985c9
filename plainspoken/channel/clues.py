"""What the submodels may know about each word, as small numbers. None of it depends on a decision."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from plainspoken.channel.repeats import find_repeats
from plainspoken.channel.vocabulary import EDGE, FRAGMENT, RARE, ChannelVocabulary
from plainspoken.core.speech import MARKS, Utterance

CLUES = {
    "word": "the word; all rare words are one word, and so are all fragments",
    "common": "the word if it is among the most frequent",
    "before": "the word before",
    "before2": "the word before that",
    "after": "the word after",
    "after2": "the word after that",
    "onward": "the next word that is no filler",
    "mark": "the punctuation after the word, or that the text has none",
    "mark_before": "the same for the word before",
    "mark_after": "the same for the word after",
    "shape": "a Han character's place in its word, and that of the next",
    "shapes": "the same for the character before and the second after, too",
    "rarity": "how frequent the word is, roughly, and the next",
    "from_start": "words since the sentence began",
    "to_end": "words until it ends",
    "to_fragment": "words up to and with the next fragment, or 0",
    "to_pause": "words until the next filler or punctuation",
    "repeats": "whether any of the clues below has something to say",
    "lag": "how far ahead the word comes again, not counting fillers",
    "copied": "for how many words that copy matches",
    "lag_break": "what stands right before that copy: a filler, punctuation, or nothing",
    "before_copy": "the word before that copy, not counting fillers",
    "stem_lag": "how far ahead its stem comes again",
    "span_left": "words left of the likeliest reparandum around the word",
    "span": "that reparandum's length",
    "span_matches": "how many of its words the repair repeats",
    "span_break": "what stands right before its repair",
    "echo": "how far back the word was said before, counting fillers",
}
_COMMON_WORDS = 120
_PUNCTUATION_REACH = 40
_FARTHEST_ECHO, _FARTHEST_EDGE, _FARTHEST_PAUSE, _FARTHEST_FRAGMENT = 12, 6, 5, 3
"""The distances that the clues tell apart. Stored models depend on them."""
_UNPUNCTUATED, _NO_WORD = len(MARKS), len(MARKS) + 1


def _codes(text: str, alphabet: str) -> NDArray[np.uint8]:
    table = bytes(max(alphabet.find(chr(byte)), 0) for byte in range(128)).ljust(256, b"\0")
    return np.frombuffer(text.encode("ascii").translate(table), np.uint8)


@dataclass(frozen=True)
class Evidence:
    clues: NDArray[np.uint16]
    """A row for each of `CLUES`, a column for each word of the utterances, one after another."""
    bounds: NDArray[np.int32]
    """Where each utterance starts, and where the last one ends."""
    words: list[str]


class _Places:
    """Looks along the words without leaving an utterance."""

    def __init__(self, bounds: NDArray[np.int32]) -> None:
        lengths = np.diff(bounds)
        self.at = np.arange(bounds[-1], dtype=np.int32)
        self.behind = self.at - np.repeat(bounds[:-1], lengths)
        self.ahead = np.repeat(bounds[1:] - 1, lengths) - self.at

    def shifted(self, values: NDArray[np.integer], by: int, outside: int) -> NDArray[np.int32]:
        room = self.ahead if by > 0 else self.behind
        moved = np.concatenate([values[by:], values[:by]]).astype(np.int32, copy=False)
        moved[room < abs(by)] = outside
        return moved

    def until(self, wanted: NDArray[np.bool_]) -> NDArray[np.int32]:
        """Words from each one to the next wanted one, which may be itself; more than `ahead` if there is none."""
        return np.minimum.accumulate(np.where(wanted, self.at, 2**30)[::-1])[::-1] - self.at

    def since(self, wanted: NDArray[np.bool_]) -> NDArray[np.int32]:
        return self.at - np.maximum.accumulate(np.where(wanted, self.at, -(2**30)))


def _repetition_clues(
    row: dict[str, NDArray[np.uint16]],
    bounds: NDArray[np.int32],
    is_filler: NDArray[np.bool_],
    identities: NDArray[np.int32],
    stems: NDArray[np.int32],
) -> None:
    content = np.flatnonzero(~is_filler)
    among_content = _Places(content.searchsorted(bounds).astype(np.int32))
    found = np.zeros((6, len(content)), np.int32)
    find_repeats(identities[content], stems[content], among_content.ahead, found)
    row["onward"][content] = among_content.shifted(row["word"][content], 1, EDGE)
    # The rest concerns only the words inside a possible reparandum, which are few.
    inside = np.flatnonzero(found[3])
    found, places = found[:, inside], content[inside]
    for name, values in zip(("lag", "copied", "stem_lag", "span_left", "span", "span_matches"), found, strict=True):
        row[name][places] = values
    for name, distances in (("lag_break", found[0]), ("span_break", found[3])):
        last, copy = content[inside + distances - 1], content[inside + distances]
        row[name][places] = (distances > 0) * (1 + row["mark"][last] + (copy - last > 1) * _NO_WORD)
    row["before_copy"][places] = row["word"][content[inside + found[0] - 1]] * (found[0] > 1)
    copies = content[inside + found[2]]
    np.maximum.at(row["echo"], copies, np.minimum(copies - places, _FARTHEST_ECHO).astype(np.uint16))
    row["repeats"][places] = row["repeats"][copies] = 1


def observe(utterances: Sequence[Utterance], vocabulary: ChannelVocabulary) -> Evidence:
    bounds = np.zeros(len(utterances) + 1, np.int32)
    bounds[1:] = np.cumsum([len(utterance.words) for utterance in utterances])
    words = list(chain.from_iterable([utterance.words for utterance in utterances]))
    clues = np.zeros((len(CLUES), len(words)), np.uint16)
    row = dict(zip(CLUES, clues, strict=True))
    places = _Places(bounds)

    numbers, identities, stems = vocabulary.encode(words)
    row["word"][:] = numbers
    row["common"][:] = np.minimum(numbers, _COMMON_WORDS)
    for name, by in (("before2", -2), ("before", -1), ("after", 1), ("after2", 2)):
        row[name][:] = places.shifted(numbers, by, EDGE)
    shapes = _codes("".join([utterance.shapes for utterance in utterances]), "xbmes")
    row["shape"][:] = shapes * 5 + places.shifted(shapes, 1, 0)
    row["shapes"][:] = row["shape"] * 25 + places.shifted(shapes, -1, 0) * 5 + places.shifted(shapes, 2, 0)
    rarity = np.where(numbers == RARE, 7, np.frexp(numbers.astype(np.float32))[1] // 2 % 7)
    row["rarity"][:] = rarity * 9 + places.shifted(rarity, 1, 8)

    marks = _codes("".join([utterance.marks for utterance in utterances]), MARKS)
    marked, ends_sentence = marks > 0, (marks == MARKS.index(".")) | (marks == MARKS.index("?"))
    punctuated = (places.until(marked) <= np.minimum(places.ahead, _PUNCTUATION_REACH)) | (
        places.since(marked) <= np.minimum(places.behind, _PUNCTUATION_REACH)
    )
    row["mark"][:] = np.where(punctuated, marks, _UNPUNCTUATED)
    row["mark_before"][:] = places.shifted(row["mark"], -1, _NO_WORD)
    row["mark_after"][:] = places.shifted(row["mark"], 1, _NO_WORD)

    to_end = np.minimum(places.until(ends_sentence), places.ahead)
    row["to_end"][:] = np.minimum(to_end, _FARTHEST_EDGE)
    row["from_start"][:] = np.minimum(places.since(places.shifted(to_end, -1, 0) == 0), _FARTHEST_EDGE)
    to_fragment = places.until(numbers == FRAGMENT)
    row["to_fragment"][:] = (to_fragment + 1) * (to_fragment <= np.minimum(to_end, _FARTHEST_FRAGMENT))
    is_filler = vocabulary.fillers(numbers, places.shifted(numbers, 1, EDGE))
    before_pause = marked | (places.shifted(is_filler.view(np.uint8), 1, 1) > 0)
    row["to_pause"][:] = np.minimum(places.until(before_pause), _FARTHEST_PAUSE)
    _repetition_clues(row, bounds, is_filler, identities, stems)
    return Evidence(clues, bounds, words)
