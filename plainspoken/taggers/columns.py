"""Derived columns: repetitions, language model scores and pauses, and the bins that make numbers discrete."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from plainspoken.lm.automaton import LanguageModel
from plainspoken.taggers import ngram_scan
from plainspoken.taggers.chain import Floats, Ints
from plainspoken.taggers.table import Stream, Table

LM_ORDER = 4
FARTHEST_REPEAT = 12
BINS = 10
_SHORTEST_PAUSE = 0.05
_NONE = FARTHEST_REPEAT + 2
"""A distance is stored plus 1, to keep it apart from "outside"."""

Measures = dict[str, Floats]
"""A number for each word of a table, NaN where there is none."""


def repetition_columns(table: Table, stream: Stream, name: str) -> dict[str, Ints]:
    """The distance to the value's next and last appearance, and Cho's pattern: a neighbour has the same distance."""
    values = table.columns[name][stream.places]
    ahead, behind = np.full(len(values), _NONE), np.full(len(values), _NONE)
    for distance in range(FARTHEST_REPEAT, 0, -1):
        found = np.flatnonzero(stream.repeats(values, distance))
        ahead[found] = behind[found + distance] = distance + 1
    with_next = stream.repeats(ahead, 1) & (ahead != _NONE)
    pattern = 2 + with_next + 2 * np.roll(with_next, 1)
    return {
        f"{name}_next": stream.spread(ahead, _NONE + 1),
        f"{name}_last": stream.spread(behind, _NONE + 1),
        f"{name}_pattern": stream.spread(pattern, 2),
    }


def place_columns(table: Table, stream: Stream) -> dict[str, Ints]:
    """Where a word stands, and whether it begins the next one, as "th-" does "the"."""
    depth = np.arange(len(stream.places)) - stream.starts[table.owners[stream.places]]
    heads = table.columns["head"][stream.places]
    begins_next = np.zeros(len(table), np.int64)
    candidates = np.flatnonzero(stream.repeats(heads, 1))
    for at, after in zip(stream.places[candidates].tolist(), stream.places[candidates + 1].tolist(), strict=True):
        word, following = table.words[at], table.words[after]
        begins_next[at] = 0 if word == following else 2 + following.startswith(word.rstrip("-"))
    return {
        "depth": stream.spread(np.minimum(depth, 6) + 2),
        "left": stream.spread(np.minimum(stream.left, 6) + 1),
        "begins_next": begins_next,
        "is_filler": table.columns["filler"] + 2,
    }


def lm_measures(lm: LanguageModel, items: Sequence[str], stream: Stream, prefix: str) -> Measures:
    """Costs in a fluent model of the words or tags in `items`, fillers skipped."""
    numbers = np.array(lm.encode(items), np.int64)[stream.places]
    costs = np.zeros((LM_ORDER + 1, len(numbers)))
    ngram_scan.scan(lm, numbers, stream.starts, costs)
    first = np.repeat(stream.starts[:-1], np.diff(stream.starts))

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
        whole[stream.places] = values
    return measures


def pause_measures(table: Table) -> Measures:
    after = np.append(table.times[1:, 0] - table.times[:-1, 1], np.nan)[: len(table)]
    after[(np.diff(table.owners, append=-1) != 0) | (after < _SHORTEST_PAUSE)] = np.nan
    return {"pause_after": after, "pause_before": np.roll(after, 1)}


Bins = dict[str, list[float]]


def fit_bins(samples: Iterable[Measures]) -> Bins:
    """Edges that put equally many words in each bin."""
    samples = list(samples)
    bins = {}
    for name in samples[0]:
        values = np.concatenate([sample[name] for sample in samples])
        values = values[np.isfinite(values)]
        bins[name] = np.unique(np.quantile(values, np.arange(1, BINS) / BINS).round(3)).tolist() if len(values) else []
    return bins


def with_columns(table: Table, columns: Mapping[str, Ints], measures: Measures, bins: Bins) -> Table:
    binned = {
        name: np.where(np.isnan(values), 0, np.searchsorted(bins[name], values) + 1)
        for name, values in measures.items()
    }
    return replace(table, columns={**table.columns, **columns, **binned})
