"""Phrase-table features: neighbours that translate alike (Cho, Ha and Waibel 2013, section 4.3)."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import reduce
from itertools import product
from pathlib import Path
from typing import TypeVar

import numpy as np

from plainspoken.core.errors import InputError
from plainspoken.core.store import pack_arrays, unpack_arrays
from plainspoken.taggers.chain import Ints
from plainspoken.taggers.files import read_lines, words_of
from plainspoken.taggers.table import Stream, Table, code
from plainspoken.taggers.word_alignment import align

FILE = "translations.npz"
TOP, LONGEST = 3, 3
_LEAST_SEEN = 3
_LONGEST_SENTENCE, _MOST_LINKS = 50, 30_000_000

Counts = defaultdict[tuple[str, ...], Counter[str]]
"""How often each source phrase is aligned, all of it, to each target word."""
_Key = TypeVar("_Key", int, Ints)


def _extend(key: _Key, word: _Key) -> _Key:
    return (key * 1_000_003 + word) & 0xFFFFFFFF


def _count_links(counts: Counts, source: Sequence[str], links: Sequence[str | None], weight: int) -> None:
    for begin, target in enumerate(links):
        end = begin
        while target is not None and end < min(begin + LONGEST, len(source)) and links[end] == target:
            end += 1
            counts[tuple(source[begin:end])][target] += weight


def _pack(counts: Mapping[tuple[str, ...], Counter[str]], least: int) -> bytes:
    numbers: dict[str, int] = {}
    rows = {}
    for phrase, targets in counts.items():
        if top := [
            numbers.setdefault(word, len(numbers) + 1) for word, seen in targets.most_common(TOP) if seen >= least
        ]:
            rows[reduce(_extend, map(code, phrase), 0)] = top + [0] * (TOP - len(top))
    keys = sorted(rows)
    matrix = np.array([rows[key] for key in keys], np.uint32).reshape(-1, TOP)
    return pack_arrays({"keys": np.array(keys, np.uint32), "targets": matrix}, compress=True)


def from_moses(path: Path, language: str) -> bytes:
    """Lines are `source ||| target ||| scores [||| alignment [||| counts]]`."""
    counts: Counts = defaultdict(Counter)
    for number, line in read_lines(path):
        if not line.strip():
            continue
        fields = [field.split() for field in line.split("|||")]
        try:
            source, target, scores, alignment, seen = [*fields, [], []][:5]
            # Without a joint count, the direct translation probability ranks the targets.
            weight = round(1000 * float(seen[2] if len(seen) > 2 else scores[2 if len(scores) > 2 else 0]))
            aligned = {int(at): target[int(to)] for at, to in (link.split("-") for link in alignment)}
        except (ValueError, IndexError, OverflowError):
            raise InputError(
                f"{path}:{number}: expected `source ||| target ||| scores`; give a Moses phrase table"
            ) from None
        if not alignment and len(target) == 1:
            aligned = dict.fromkeys(range(len(source)), target[0])
        linked = [(word, aligned.get(at)) for at, token in enumerate(source) for word in words_of(token, language)]
        _count_links(counts, [word for word, _ in linked], [link and link.casefold() for _, link in linked], weight)
    if not counts:
        raise InputError(f"{path}: holds no aligned word; give a Moses phrase table")
    return _pack(counts, 0)


def read_parallel(path: Path) -> list[tuple[str, str]]:
    pairs = []
    for number, line in read_lines(path):
        fields = line.split("\t")
        if len(fields) > 1:
            pairs.append((fields[0], fields[1]))
        elif line.strip():
            raise InputError(f"{path}:{number}: no tab; give a sentence, a tab and its translation on each line")
    if not pairs:
        raise InputError(f"{path}: is empty; give a sentence, a tab and its translation on each line")
    return pairs


def from_parallel(texts: Sequence[tuple[str, str]], language: str) -> bytes:
    pairs, links = [], 0
    for source_text, target_text in texts:
        source, target = words_of(source_text, language), words_of(target_text, "")
        if 0 < len(source) <= _LONGEST_SENTENCE and 0 < len(target) <= _LONGEST_SENTENCE:
            pairs.append((source, target))
            links += len(source) * len(target)
        if links > _MOST_LINKS:
            break
    counts: Counts = defaultdict(Counter)
    for (source, _), aligned in zip(pairs, align(pairs), strict=True):
        _count_links(counts, source, aligned, 1)
    return _pack(counts, _LEAST_SEEN)


class Translations:
    def __init__(self, data: bytes) -> None:
        arrays = unpack_arrays(data)
        self._keys = np.append(arrays["keys"].astype(np.int64), 1 << 32)
        self._targets = np.vstack([arrays["targets"], np.zeros((1, TOP), np.uint32)])

    def columns(self, table: Table, stream: Stream) -> dict[str, Ints]:
        """Whether a word shares a translation with the next, and the length of a phrase that does with the next."""
        words = table.columns["word"][stream.places]
        keys, targets = np.zeros_like(words), {}
        for length in range(1, LONGEST + 1):
            keys = _extend(keys, stream.ahead(words, length - 1))
            rows = np.searchsorted(self._keys, keys)
            targets[length] = self._targets[np.where((self._keys[rows] == keys) & (stream.left >= length), rows, -1)]
        same_word, same_phrase = np.zeros_like(words), np.zeros_like(words)
        for length, next_length in product(targets, targets):
            known = np.flatnonzero(targets[length][:, 0])
            own, following = targets[length][known, :, None], stream.ahead(targets[next_length], length)[known, None, :]
            begins = known[((own == following) & (own != 0)).any(axis=(1, 2))]
            if length == next_length == 1:
                same_word[begins] = 2 + (words[begins] == words[begins + 1])
            else:
                same_phrase[begins[:, None] + np.arange(length)] = 1 + length
        return {"same_translation": stream.spread(same_word), "same_phrase": stream.spread(same_phrase)}
