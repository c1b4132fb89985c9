"""Derived columns: repetitions, language model scores and pauses, and the bins that make numbers discrete."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from plainspoken.lm.automaton import LanguageModel, Trie
from plainspoken.lm.ngrams import Ngrams
from plainspoken.taggers.chain import Floats, Ints
from plainspoken.taggers.features import ngram_scan
from plainspoken.taggers.features.table import NonFillers, WordTable

LM_ORDER = 4
FLUENT_LM = "fluent-lm.npz"
FARTHEST_REPEAT = 12
_SHORTEST_PAUSE = 0.05
_NONE = FARTHEST_REPEAT + 2
"""A distance is stored plus 1, to keep it apart from "outside"."""

Measures = dict[str, Floats]
"""A number for each word of a table, NaN where there is none."""


def repetition_columns(table: WordTable, non_fillers: NonFillers, name: str) -> dict[str, Ints]:
    """The distance to the value's next and last appearance, and Cho's pattern: a neighbour has the same distance."""
    values = table.columns[name][non_fillers.places]
    ahead, behind = np.full(len(values), _NONE), np.full(len(values), _NONE)
    for distance in range(FARTHEST_REPEAT, 0, -1):
        found = np.flatnonzero(non_fillers.repeats(values, distance))
        ahead[found] = behind[found + distance] = distance + 1
    with_next = non_fillers.repeats(ahead, 1) & (ahead != _NONE)
    pattern = 2 + with_next + 2 * np.roll(with_next, 1)
    return {
        f"{name}_next": non_fillers.spread(ahead, _NONE + 1),
        f"{name}_last": non_fillers.spread(behind, _NONE + 1),
        f"{name}_pattern": non_fillers.spread(pattern, 2),
    }


def place_columns(table: WordTable, non_fillers: NonFillers) -> dict[str, Ints]:
    """Where a word stands, and whether it begins the next one, as "th-" does "the"."""
    depth = np.arange(len(non_fillers.places)) - non_fillers.starts[table.owners[non_fillers.places]]
    heads = table.columns["head"][non_fillers.places]
    begins_next = np.zeros(len(table), np.int64)
    candidates = np.flatnonzero(non_fillers.repeats(heads, 1))
    for at, after in zip(
        non_fillers.places[candidates].tolist(), non_fillers.places[candidates + 1].tolist(), strict=True
    ):
        word, following = table.words[at], table.words[after]
        begins_next[at] = 0 if word == following else 2 + following.startswith(word.rstrip("-"))
    return {
        "depth": non_fillers.spread(np.minimum(depth, 6) + 2),
        "left": non_fillers.spread(np.minimum(non_fillers.left, 6) + 1),
        "begins_next": begins_next,
        "is_filler": table.columns["filler"] + 2,
    }


def open_language_model(data: bytes) -> Trie:
    return Trie(Ngrams.unpack(data))


def lm_measures(lm: LanguageModel, items: Sequence[str], non_fillers: NonFillers, prefix: str) -> Measures:
    """Costs in a fluent model of the words or tags in `items`, fillers skipped."""
    numbers = np.array(lm.encode(items), np.int64)[non_fillers.places]
    costs = np.zeros((LM_ORDER + 1, len(numbers)))
    ngram_scan.scan(lm, numbers, non_fillers.starts, costs)
    first = np.repeat(non_fillers.starts[:-1], np.diff(non_fillers.starts))

    def back(row: int, distance: int) -> Floats:
        places = np.arange(len(numbers)) - distance
        return np.where(places >= first, costs[row, np.maximum(places, 0)], 0)

    history = back(0, 3) + back(1, 2) + back(2, 1)
    found = {f"given{k}": costs[k] for k in range(LM_ORDER)}
    found |= {f"back{k}": back(0, k) for k in range(1, LM_ORDER)}
    found |= {
        "history": history,
        "joint": history + costs[3],
        "end": back(LM_ORDER, 1),
        "surprise": costs[3] - costs[0],
    }
    measures = {f"{prefix}_{name}": np.full(len(items), np.nan) for name in found}
    for whole, values in zip(measures.values(), found.values(), strict=True):
        whole[non_fillers.places] = values
    return measures


def pause_measures(table: WordTable) -> Measures:
    after = np.append(table.times[1:, 0] - table.times[:-1, 1], np.nan)[: len(table)]
    after[(np.diff(table.owners, append=-1) != 0) | (after < _SHORTEST_PAUSE)] = np.nan
    return {"pause_after": after, "pause_before": np.roll(after, 1)}


Bins = dict[str, list[float]]


def with_columns(table: WordTable, columns: Mapping[str, Ints], measures: Measures, bins: Bins) -> WordTable:
    binned = {
        name: np.where(np.isnan(values), 0, np.searchsorted(bins[name], values) + 1)
        for name, values in measures.items()
    }
    return replace(table, columns={**table.columns, **columns, **binned})
