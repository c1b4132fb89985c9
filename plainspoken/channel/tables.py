# cython: boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True, annotation_typing=False
"""The submodels' corrections in one hash table, and their sums for a word.

A key is 31 bits of hash over the clues, then 4 bits for the case. So one look-up serves every history.
"""

from __future__ import annotations

import hashlib
from typing import Any

import cython
import numpy as np
from numpy.typing import NDArray

from plainspoken.channel.clues import CLUES
from plainspoken.channel.submodels import ALL_MODELS, CASE_BITS, DECISIONS, STEPS, Corrections

_PATTERNS = [(model.name, pattern) for model in ALL_MODELS for pattern in model.patterns]
_MOST_CLUES = 4
_EMPTY = 2**31 - 1
_CASE_BITS = cython.declare(cython.int, CASE_BITS)
_CASES = cython.declare(cython.int, 2**CASE_BITS)
_STEP = cython.declare(cython.double, 1.0 / STEPS)
# No model's log-odds go further from 0 than so many steps.
_MOST_STEPS = cython.declare(cython.int, 16 * STEPS)


def _layout() -> list[Any]:
    rows = list(CLUES)
    columns = np.zeros((len(_PATTERNS), _MOST_CLUES), np.int32)
    factors = np.zeros((len(_PATTERNS), _MOST_CLUES + 1), np.uint64)
    for number, (model, pattern) in enumerate(_PATTERNS):
        clues = [rows.index(name) for name in pattern.split() if name not in DECISIONS]
        columns[number, : len(clues)] = clues
        # Hashing by name lets a stored model outlive a new or moved pattern.
        digest = hashlib.shake_128(f"{model} {pattern}".encode()).digest(8 * (len(clues) + 1))
        factors[number, : len(clues) + 1] = np.frombuffer(digest, "<u8")
    cases = np.array(list(DECISIONS.values()), np.int32)
    first = np.cumsum([0, *[len(model.patterns) for model in ALL_MODELS]], dtype=np.int32)
    needs = np.array([rows.index(model.needs) if model.needs else -1 for model in ALL_MODELS], np.int32)
    sigmoid = 1 / (1 + np.exp(np.arange(_MOST_STEPS, -_MOST_STEPS - 1, -1) / STEPS))
    return [array.data for array in (columns, cases, factors, first, needs, sigmoid)]


_LAYOUT = _layout()


class Tables:
    def __init__(self, corrections: Corrections) -> None:
        """Each key lies at the slot that its high bits name, or the first free one after it, so the keys ascend."""
        used = corrections.values != 0
        keys, values = corrections.keys[used], corrections.values[used].astype(np.int32)
        hashes = np.minimum((keys >> _CASE_BITS).astype(np.int32) & _EMPTY, _EMPTY - 1)
        bits = (2 * len(keys) + 1).bit_length()
        order = np.arange(len(keys), dtype=np.int32)
        places = np.maximum.accumulate((hashes >> (31 - bits)) - order) + order
        slots = np.full((int(places.max(initial=2**bits)) + 2, 2), _EMPTY, np.int32)
        slots[places, 0], slots[places, 1] = hashes, values * _CASES + (keys & _CASES - 1)
        self.slots, self.shift = slots.data, 31 - bits


class Reader:
    """Reads the tables for the words of one `Evidence`. It remembers its last word, so it serves one thread."""

    @cython.locals(tables=Tables)
    def __init__(self, tables: Tables, clues: NDArray[np.uint16]) -> None:
        self._slots, self._shift, self._clues = tables.slots, tables.shift, clues.data
        self._columns, self._cases, self._factors, self._first, self._needs, self._sigmoid = _LAYOUT
        self._summed_at = np.full(len(ALL_MODELS), -1, np.int32).data
        self._sums = np.zeros((len(ALL_MODELS), _CASES), np.int32).data
        self._hashes, self._homes = np.zeros(len(_PATTERNS), np.int32).data, np.zeros(len(_PATTERNS), np.int32).data

    @cython.locals(total=cython.ulonglong, place=cython.int)
    def _hash(self, pattern: int, at: int) -> int:
        """Multiply-shift hashing. A place that the pattern does not use has the factor 0."""
        total = self._factors[pattern, 0]
        for place in range(4):
            total += self._factors[pattern, place + 1] * self._clues[self._columns[pattern, place], at]
        return min((total >> 33) & 0x7FFFFFFF, 0x7FFFFFFE)

    @cython.locals(pattern=cython.int, case=cython.int, slot=cython.int, wanted=cython.int)
    def _look_up(self, model: int, first: int, stop: int, at: int) -> None:
        """Add up the corrections of these patterns, apart for each case."""
        for case in range(_CASES):
            self._sums[model, case] = 0
        # Fetching every first slot before looking at any lets the cache misses overlap.
        for pattern in range(first, stop):
            self._hashes[pattern] = self._hash(pattern, at)
            self._homes[pattern] = self._slots[self._hashes[pattern] >> self._shift, 0]
        for pattern in range(first, stop):
            wanted = self._hashes[pattern]
            if self._homes[pattern] <= wanted:
                slot = wanted >> self._shift
                while self._slots[slot, 0] <= wanted:
                    case = self._slots[slot, 1] & _CASES - 1
                    self._sums[model, case] += (self._slots[slot, 1] >> _CASE_BITS) * (self._slots[slot, 0] == wanted)
                    slot += 1

    @cython.locals(total=cython.int, kind=cython.int)
    def _log_odds(self, model: int, history: int) -> int:
        total = self._sums[model, 0]
        for kind in range(3):
            total += self._sums[model, self._cases[kind, history]]
        return total

    def _is_silent(self, model: int, at: int) -> bool:
        return self._needs[model] >= 0 and not self._clues[self._needs[model], at]

    def _steps(self, model: int, at: int, history: int) -> int:
        if self._summed_at[model] != at:
            self._summed_at[model] = at
            self._look_up(model, self._first[model], self._first[model + 1], at)
        return min(max(self._log_odds(model, history), -_MOST_STEPS), _MOST_STEPS)

    def lean(self, model: int, at: int, history: int) -> float:
        """The log-odds that one of `ALL_MODELS` gives, or 0 if it is silent."""
        return 0.0 if self._is_silent(model, at) else _STEP * self._steps(model, at, history)

    def chance(self, model: int, at: int, history: int) -> float:
        """The same as a probability, or 0 if it is silent."""
        return 0.0 if self._is_silent(model, at) else self._sigmoid[self._steps(model, at, history) + _MOST_STEPS]

    @cython.locals(model=cython.int, places=cython.int[::1], histories=cython.int[::1], odds=cython.float[::1])
    @cython.locals(row=cython.int)
    def log_odds(self, model: int, places: Any, histories: Any) -> NDArray[np.float32]:
        """The model's log-odds at each place, given the history there."""
        odds = np.empty(len(places), np.float32).data
        for row in range(len(places)):
            self._look_up(model, self._first[model], self._first[model + 1], places[row])
            odds[row] = self._log_odds(model, histories[row])
        self._summed_at[model] = -1
        return np.asarray(odds, np.float32) / np.float32(STEPS)

    @cython.locals(places=cython.int[::1], hashes=cython.longlong[::1], number=cython.int, row=cython.int)
    def keys(self, model: str, pattern: str, places: Any, histories: NDArray[np.int32]) -> NDArray[np.int64]:
        """The pattern's key at each place, given the history there."""
        number, hashes = _PATTERNS.index((model, pattern)), np.empty(len(places), np.longlong).data
        for row in range(len(places)):
            hashes[row] = self._hash(number, places[row])
        cases = [DECISIONS[name] for name in pattern.split() if name in DECISIONS]
        return np.asarray(hashes, np.int64) * _CASES + (np.array(cases[0], np.int8)[histories] if cases else 0)
