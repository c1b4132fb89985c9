"""Carry labels from an annotated manual transcript onto a recognizer's words, by minimum edit distance."""

from __future__ import annotations

from collections import deque
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from plainspoken.text.lexicon import lexicon
from plainspoken.text.record import Record

_Numbers = NDArray[np.int64]
_EDIT = 1 << 31
_MOST_CELLS = 1 << 20


def _rows(said: _Numbers, drops: _Numbers, heard: _Numbers) -> Iterator[_Numbers]:
    """For each prefix of `said`, the least cost of turning it into each prefix of `heard`."""
    insertions = np.arange(len(heard) + 1) * _EDIT
    row = insertions
    yield row
    for word, drop in zip(said.tolist(), drops.tolist(), strict=True):
        above, row = row, row + drop
        np.minimum(row[1:], above[:-1] + (heard != word) * _EDIT, out=row[1:])
        row = np.minimum.accumulate(row - insertions) + insertions
        yield row


def _sources(said: _Numbers, drops: _Numbers, heard: _Numbers, offset: int) -> list[int | None]:
    """Halves the problem until its table is small (Hirschberg 1975), so memory grows only with the length."""
    if len(said) > 1 and len(said) * len(heard) > _MOST_CELLS:
        half = len(said) // 2
        [before] = deque(_rows(said[:half], drops[:half], heard), 1)
        [after] = deque(_rows(said[half:][::-1], drops[half:][::-1], heard[::-1].copy()), 1)
        cut = int(np.argmin(before + after[::-1]))
        return [
            *_sources(said[:half], drops[:half], heard[:cut], offset),
            *_sources(said[half:], drops[half:], heard[cut:], offset + half),
        ]
    table = list(_rows(said, drops, heard))
    sources: list[int | None] = [None] * len(heard)
    i, j = len(said), len(heard)
    while i and j:
        if table[i][j] == table[i - 1][j - 1] + _EDIT * int(said[i - 1] != heard[j - 1]):
            i, j = i - 1, j - 1
            sources[j] = offset + i
        elif table[i][j] == table[i - 1][j] + drops[i - 1]:
            i -= 1
        else:
            j -= 1
    return sources


@dataclass(frozen=True)
class Alignment:
    sources: list[int | None]
    """For each word heard, the place of the word said, or None for an insertion."""
    matches: int
    errors: int
    """Substitutions, insertions and deletions: the edit distance."""


def align_words(said: Sequence[str], heard: Sequence[str], labels: str = "") -> Alignment:
    """Among alignments of the least distance, takes one where the words that went unheard are disfluent by `labels`."""
    numbers: dict[str, int] = {}
    ours, theirs = (np.array([numbers.setdefault(w, len(numbers)) for w in side], np.int64) for side in (said, heard))
    drops = np.array([_EDIT - (label != "O") for label in labels or "O" * len(said)], np.int64)
    sources = _sources(ours, drops, theirs, 0)
    matches = sum(source is not None and said[source] == word for source, word in zip(sources, heard, strict=True))
    return Alignment(sources, matches, len(said) - matches + sources.count(None))


def _carried(
    said: Sequence[str], labels: str, heard: Sequence[str], alignment: Alignment, fillers: Collection[str]
) -> list[str]:
    """An inserted word stays, unless it falls inside a reparandum. A filled pause that was misheard is still one."""
    carried, last = [], -1
    for word, source in zip(heard, alignment.sources, strict=True):
        if source is None:
            label = "E" if last >= 0 and labels[last : last + 2] == "EE" else "O"
        else:
            label, last = labels[source], source
        carried.append("F" if word in fillers and (source is None or said[source] != word) else label)
    return carried


def carry_labels(
    manual: Sequence[Record], recognized: Sequence[Record], language: str
) -> tuple[list[Record], Alignment]:
    """The recognized records with labels. Each side is one stream of words, however it is cut into records."""
    reference = [record.utterance(language)[0] for record in manual]
    split = [record.utterance(language) for record in recognized]
    labels = "".join([utterance.labels for utterance in reference])
    heard = [word for utterance, _ in split for word in utterance.words]
    said = [word for utterance in reference for word in utterance.words]
    alignment = align_words(said, heard, labels)
    carried = iter(_carried(said, labels, heard, alignment, lexicon(language).fillers))
    labelled = []
    for record, (_, owners) in zip(recognized, split, strict=True):
        # A given word may hold several of ours, and stays if any of them does.
        parts: list[list[str]] = [[] for _ in record.words]
        for owner in owners:
            parts[owner].append(next(carried))
        labelled.append(replace(record, labels=[own[0] if own and "O" not in own else "O" for own in parts]))
    return labelled, alignment
