"""Utterances as columns of integers: what feature templates read."""

from __future__ import annotations

import zlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from plainspoken.core.speech import Utterance
from plainspoken.taggers.chain import Floats, Ints, Path

Mask = NDArray[np.bool_]
BATCH_WORDS = 20_000


@lru_cache(maxsize=100_000)
def code(text: str) -> int:
    """A text's value in a column. 0 is kept for "absent", which silences a template, and 1 for "outside"."""
    return zlib.crc32(text.encode("utf-8", "surrogatepass")) | 2


def codes(texts: Iterable[str]) -> Ints:
    return np.fromiter(map(code, texts), np.int64)


def letters(text: str) -> Ints:
    return np.frombuffer(text.encode("ascii"), np.uint8).astype(np.int64)


def offsets(lengths: Iterable[int]) -> Ints:
    return np.cumsum([0, *lengths], dtype=np.int64)


def batches(utterances: Sequence[Utterance]) -> Iterator[Sequence[Utterance]]:
    begin = words = 0
    for end, utterance in enumerate(utterances, 1):
        words += len(utterance.words)
        if words >= BATCH_WORDS or end == len(utterances):
            yield utterances[begin:end]
            begin, words = end, 0


@dataclass
class WordTable:
    """Utterances end to end."""

    words: list[str]
    starts: Ints
    columns: dict[str, Ints]
    times: Floats
    """Each word's start and end, NaN where unknown."""

    @classmethod
    def of(cls, utterances: Sequence[Utterance], tags: Sequence[str]) -> WordTable:
        words = [word for utterance in utterances for word in utterance.words]
        starts = offsets(len(utterance.words) for utterance in utterances)
        times = np.full((len(words), 2), np.nan)
        for utterance, begin in zip(utterances, starts, strict=False):
            if utterance.start and utterance.end:
                times[begin : begin + len(utterance.words)] = list(zip(utterance.start, utterance.end, strict=True))
        columns = {
            "word": codes(words),
            "tag": codes(tags),
            # Where nothing is punctuated, a missing comma says nothing.
            "mark": letters(
                "".join([each.marks if each.marks.strip() else "\0" * len(each.words) for each in utterances])
            ),
            "shape": letters("".join([each.shapes for each in utterances])),
            "fragment": np.fromiter([word[-1:] == "-" for word in words], np.int64),
            "head": codes([word[:1] for word in words]),
            "stem": codes([word.partition("'")[0][:4] for word in words]),
            "suffix": codes([word[-2:] for word in words]),
            "filler": np.zeros(len(words), np.int64),
        }
        return cls(words, starts, columns, times)

    def __len__(self) -> int:
        return len(self.words)

    @cached_property
    def owners(self) -> Ints:
        """Each word's utterance."""
        return np.repeat(np.arange(len(self.starts) - 1), np.diff(self.starts))

    def take(self, places: Ints, starts: Ints) -> WordTable:
        """Without times, in which the words left out would look like pauses."""
        columns = {name: column[places] for name, column in self.columns.items()}
        return WordTable([self.words[i] for i in places.tolist()], starts, columns, np.full((len(places), 2), np.nan))


class NonFillers:
    """The words of a table that are no fillers, for comparisons across "uh" and "you know"."""

    def __init__(self, table: WordTable, fillers: Mask | None = None) -> None:
        self.places = np.flatnonzero(table.columns["filler"] == 0 if fillers is None else ~fillers)
        self.starts = np.searchsorted(self.places, table.starts)
        self.left = self.starts[table.owners[self.places] + 1] - np.arange(len(self.places))
        """How many words of its utterance there are from each word on."""
        self._size = len(table)

    def ahead(self, values: NDArray, distance: int) -> NDArray:
        """For each word, the value `distance` words on, or 0 beyond its utterance."""
        moved = np.zeros_like(values)
        moved[: max(len(values) - distance, 0)] = values[distance:]
        moved[self.left <= distance] = 0
        return moved

    def repeats(self, values: Ints, distance: int) -> Mask:
        return (values == self.ahead(values, distance)) & (values != 0)

    def spread(self, values: NDArray, at_fillers: int = 0) -> Ints:
        """The column for the whole table."""
        column = np.full(self._size, at_fillers, np.int64)
        column[self.places] = values
        return column


def with_fillers(table: WordTable, marks: Ints | Path) -> WordTable:
    return replace(table, columns={**table.columns, "filler": marks.astype(np.int64)})
