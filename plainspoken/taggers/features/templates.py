"""Feature templates, written as text and kept in the model, and the features that they give.

- `word@-1 tag@0` joins columns at offsets; with `~` in place of `@`, the offset skips fillers.
- `steps COLUMN` is cumulative: it fires one feature for each bin up to the word's.
- `match COLUMN NEAR [skip] [pair] [value]` fires for each two equal values up to ten words apart, one of them within
  `NEAR` words. With `pair` the following values must be equal too; with `value` the feature includes the value.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from plainspoken.taggers.chain import Ints
from plainspoken.taggers.features import kernels
from plainspoken.taggers.features.kernels import GRAM, MATCH, REACH, STEPS
from plainspoken.taggers.features.table import WordTable, code

Keys = NDArray[np.uint32]
_WIDTH = 2 * REACH + 1
_MOST_ATOMS = 6
ATOM = re.compile(r"(\w+)([@~])(-?\d+)")


@dataclass
class Features:
    """Word `t` has `values[ends[t]:ends[t + 1]]`: hashed keys, or rows of weights after `FeatureIndex.look_up`."""

    values: Keys
    ends: Ints

    def of_words(self, begin: int, end: int) -> Features:
        return Features(self.values, self.ends[begin : end + 1])


class Templates:
    def __init__(self, texts: Sequence[str]) -> None:
        self.texts = list(dict.fromkeys(texts))
        self._names: list[str] = []
        self._program = np.zeros((len(self.texts), 3 + 2 * _MOST_ATOMS), np.int64)
        for row, text in zip(self._program, self.texts, strict=True):
            kind, *arguments = self._compile(text)
            row[: 2 + len(arguments)] = [kind, code(text), *arguments]

    def _column(self, name: str) -> int:
        if name not in self._names:
            self._names.append(name)
        return self._names.index(name)

    def _compile(self, text: str) -> list[int]:
        match text.split():
            case ["steps", name]:
                return [STEPS, self._column(name)]
            case ["match", name, near, *flags] if 0 <= int(near) <= REACH:
                return [MATCH, self._column(name), "skip" in flags, int(near), "pair" in flags, "value" in flags]
        row = [GRAM, len(text.split())]
        for part in text.split():
            atom = ATOM.fullmatch(part)
            if not atom or abs(int(atom[3])) > REACH:
                raise ValueError(f"bad feature template {text!r}")
            row += [self._column(atom[1]), (atom[2] == "~") * _WIDTH + REACH + int(atom[3])]
        return row

    def extract(self, table: WordTable) -> Features:
        columns = np.array([table.columns[name] for name in self._names], np.int64).reshape(
            len(self._names), len(table)
        )
        kinds = self._program[:, 0]
        room = len(table) * int((kinds == GRAM).sum() + (kinds == MATCH).sum() * REACH * _WIDTH)
        room += int(columns[self._program[kinds == STEPS, 2]].sum())
        is_kept = table.columns["filler"] == 0
        rank = np.concatenate([[0], np.cumsum(is_kept, dtype=np.int64)])
        keys, ends = np.empty(room, np.uint32), np.zeros(len(table) + 1, np.int64)
        kernels.extract(columns, table.starts, np.flatnonzero(is_kept), rank, self._program, keys, ends)
        return Features(keys[: ends[-1]], ends)


class FeatureIndex:
    """The keys of the features that have weights, sorted."""

    def __init__(self, keys: Keys) -> None:
        self.keys = keys
        self._shift = 31 - min(len(keys).bit_length(), 24)
        sizes = np.bincount(keys >> self._shift, minlength=1 << (32 - self._shift))
        self._buckets = np.concatenate([[0], np.cumsum(sizes)]).astype(np.int32)

    def __len__(self) -> int:
        return len(self.keys)

    def look_up(self, features: Features) -> Features:
        """Turn keys into rows, in place."""
        kernels.look_up(self.keys, self._buckets, self._shift, features.values, features.ends)
        features.values = features.values[: features.ends[-1]]
        return features
