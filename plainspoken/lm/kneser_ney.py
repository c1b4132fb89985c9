"""Estimate interpolated modified Kneser-Ney models (Chen and Goodman 1998)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from plainspoken.core.errors import OptionError
from plainspoken.lm.ngrams import BEGIN, END, SPECIAL_WORDS, UNKNOWN, Ngrams

ORDERS = range(2, 6)
_FALLBACK_DISCOUNTS = np.array([0, 0.5, 1, 1.5])
_NEVER = 1e-99


@dataclass
class _Level:
    """The distinct n-grams of one order. Prefixes and suffixes are places in the level below."""

    words: NDArray[np.int64]
    prefixes: NDArray[np.int64]
    suffixes: NDArray[np.int64]
    counts: NDArray[np.int64]


def _count(tokens: NDArray[np.int64], size: int, order: int) -> list[_Level]:
    root = np.zeros(size, np.int64)
    levels = [_Level(np.arange(size), root, root, np.bincount(tokens, minlength=size))]
    ending_at = tokens
    for _ in range(1, order):
        places = np.flatnonzero((ending_at[:-1] >= 0) & (tokens[1:] != BEGIN)) + 1
        keys, numbers, counts = np.unique(
            ending_at[places - 1] * size + tokens[places], return_inverse=True, return_counts=True
        )
        suffixes = np.empty(len(keys), np.int64)
        suffixes[numbers] = ending_at[places]
        levels.append(_Level(keys % size, keys // size, suffixes, counts))
        ending_at = np.full(len(tokens), -1)
        ending_at[places] = numbers
    return levels


def _adjusted_counts(level: _Level, above: _Level | None) -> NDArray[np.int64]:
    """How many different words precede each n-gram; its plain count where none can."""
    if above is None:
        return level.counts
    preceding = np.bincount(above.suffixes, minlength=len(level.counts))
    return np.where(level.words == BEGIN, 0, np.where(preceding > 0, preceding, level.counts))


def _discounts(counts: NDArray[np.int64]) -> NDArray[np.float64]:
    """What to take from a count of 0, 1, 2, and 3 or more. Too little text gives no estimate."""
    times = np.bincount(np.minimum(counts, 5), minlength=6)[1:5]
    if not times.all():
        return _FALLBACK_DISCOUNTS
    count = np.arange(1, 4)
    found = count - (count + 1) * times[0] / (times[0] + 2 * times[1]) * times[1:] / times[:3]
    return np.append(0, found) if (found > 0).all() else _FALLBACK_DISCOUNTS


def estimate(sentences: Iterable[Sequence[str]], order: int = 3, min_counts: Sequence[int] = (1, 1, 2)) -> Ngrams:
    """The model of these sentences.

    `min_counts` says how often a word, a bigram, and so on must be seen to be kept; its last value serves for all
    higher orders. Rarer words become `<unk>`, and rarer n-grams give their mass to the order below.
    """
    if order not in ORDERS:
        raise OptionError(f"a language model's order is {ORDERS[0]} to {ORDERS[-1]}, not {order}")
    texts = list(sentences) or [[]]
    seen = Counter(chain.from_iterable(texts))
    common = (word for word, count in seen.items() if count >= min_counts[0] and word.split() == [word])
    vocabulary = [*SPECIAL_WORDS, *sorted(set(common).difference(SPECIAL_WORDS))]
    numbers = {word: number for number, word in enumerate(vocabulary) if number > END}
    tokens = chain.from_iterable([BEGIN, *[numbers.get(word, UNKNOWN) for word in text], END] for text in texts)
    levels = _count(np.fromiter(tokens, np.int64), len(vocabulary), order)

    words, costs = [np.zeros(1, np.int64)], [np.zeros(1)]
    children, backoffs = [], []
    lower, kept_below = np.array([1 / (len(vocabulary) - 1)]), np.ones(1, bool)
    for n, (level, above) in enumerate(zip(levels, [*levels[1:], None], strict=True)):
        # A threshold never falls with the order, so a kept n-gram's prefix and suffix are kept too.
        kept = level.counts >= (max(min_counts[1 : n + 1], default=1) if n else 0)
        counts = _adjusted_counts(level, above)
        totals = np.bincount(level.prefixes, counts, len(lower))
        own = kept * (counts - _discounts(counts)[np.minimum(counts, 3)]) / totals[level.prefixes]
        left_over = 1 - np.bincount(level.prefixes, own, len(lower))
        probabilities = np.where(level.words == BEGIN, _NEVER, own + left_over[level.prefixes] * lower[level.suffixes])
        words.append(level.words[kept])
        costs.append(-np.log(probabilities[kept]))
        children.append(np.bincount(level.prefixes[kept], minlength=len(lower))[kept_below])
        backoffs.append(-np.log(left_over[kept_below]))
        lower, kept_below = probabilities, kept
    leaves = np.zeros(len(words[-1]), np.int32)
    return Ngrams(
        order,
        vocabulary,
        np.concatenate(words, dtype=np.int32),
        np.concatenate([*children, leaves], dtype=np.int32),
        np.concatenate(costs, dtype=np.float32),
        np.concatenate([*backoffs, leaves], dtype=np.float32),
    )
