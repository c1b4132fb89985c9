"""The six submodels. Each gives log-odds of deleting a word, or is silent where its evidence is absent.

A submodel's patterns run from general to specific. Each combination of values that a pattern took in training
corrects the log-odds that the other patterns give, and one never seen corrects nothing: that is the back-off.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

HISTORIES = 8
"""What was decided before a word: 0 two words kept, 1 a deletion and then a kept word, 2 and up a region of
1, 2, ... deleted words."""

DECISIONS = {
    "last": (1, 1, 2, 2, 2, 2, 2, 2),
    "last_two": (3, 4, 5, 6, 6, 6, 6, 6),
    "region": (7, 7, 8, 9, 10, 11, 12, 13),
}
"""What a pattern may know of the history, beside the clues: a case for each history. Case 0 is to know nothing."""
CASE_BITS = 4
"""The lowest bits of a key in `Corrections`, which hold the case."""


@dataclass(frozen=True)
class Submodel:
    name: str
    patterns: tuple[str, ...]
    """Each names clues and at most one of `DECISIONS`."""
    needs: str | None = None
    """A clue that is 0 where the submodel is silent."""


LENGTH = Submodel("length", ("", "region", "region to_pause"))
POSITION = Submodel("position", ("", "from_start to_end", "from_start word"))
FRAGMENT = Submodel(
    "fragment",
    (
        "last",
        "last to_fragment",
        "last to_fragment to_pause mark_before",
        "last to_fragment span_left span_matches",
        "last word",
        "to_fragment common",
    ),
    needs="to_fragment",
)
CONTEXT = Submodel(
    "context",
    (
        "last",
        "last word",
        "last mark_before mark mark_after",
        # A silent submodel says nothing, so this one must know what it means that no copy or fragment follows.
        "last stem_lag copied to_fragment",
        "last span_left span_matches",
        "last to_pause to_end from_start",
        "last shape rarity",
        "last after",
        "last before",
        "last word mark_before mark",
        "last word after",
        "last before word",
        "word after2",
        "word onward",
        "last after after2",
        "last word after after2",
        "last before2 before word",
        "last before word after",
    ),
)
HISTORY = Submodel("history", ("", "last_two", "last_two word", "last_two before word"))
REPETITION = Submodel(
    "repetition",
    (
        "last",
        "last lag copied lag_break",
        "last span_left span span_matches",
        "last span_left span_break to_pause",
        "region echo",
        "last lag copied shapes",
        "last stem_lag to_fragment to_end",
        "last word",
        "last mark_before mark from_start",
        "last word lag",
        "last common stem_lag copied",
        "last before_copy",
        "word after2",
        "last after",
        "last before",
        "last word after",
        "last before word",
    ),
    needs="repeats",
)
SUBMODELS = (LENGTH, POSITION, FRAGMENT, CONTEXT, HISTORY, REPETITION)

_KIND_PATTERNS = ("", "word", "lag copied", "before word", "word after", "word mark")
IS_EDIT = Submodel("is_edit", _KIND_PATTERNS)
IS_PAUSE = Submodel("is_pause", _KIND_PATTERNS[:2])
"""These two take no part in the search. They name a deleted word: E or not, and if not, F or D."""

ALL_MODELS = (*SUBMODELS, IS_EDIT, IS_PAUSE)

STEPS = 16


@dataclass(frozen=True)
class Corrections:
    """All that the models learnt: ascending hashes of combinations, and each one's log-odds in `STEPS` to the unit."""

    keys: NDArray[np.int64]
    values: NDArray[np.int16]

    @classmethod
    def summed(cls, parts: Sequence[Corrections]) -> Corrections:
        keys = np.concatenate([np.zeros(0, np.int64), *[part.keys[part.values != 0] for part in parts]])
        values = np.concatenate([np.zeros(0), *[part.values[part.values != 0] for part in parts]])
        distinct, places = np.unique(keys, return_inverse=True)
        return cls(distinct, np.bincount(places, values).astype(np.int16))
