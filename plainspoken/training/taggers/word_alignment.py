"""IBM Model 1 on arrays, for corpora on which NLTK's would take many minutes."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from plainspoken.taggers.features.table import offsets

SentencePair = tuple[Sequence[str], Sequence[str]]


def align(pairs: Sequence[SentencePair], iterations: int = 5) -> list[list[str | None]]:
    """For each source word, the target word that most likely gave it, or None for the empty word."""
    if not pairs:
        return []
    source_numbers: dict[str, int] = {}
    target_numbers: dict[str | None, int] = {}
    sources = np.array([source_numbers.setdefault(word, len(source_numbers)) for each, _ in pairs for word in each])
    targets = np.array(
        [target_numbers.setdefault(word, len(target_numbers)) for _, each in pairs for word in (None, *each)]
    )
    source_starts, target_starts = offsets(len(each) for each, _ in pairs), offsets(len(each) + 1 for _, each in pairs)
    # A link is a source word with one of the target words of its sentence.
    choices = np.repeat(np.diff(target_starts), np.diff(source_starts))
    firsts = np.cumsum(choices) - choices
    linked = targets[
        np.arange(choices.sum()) + np.repeat(np.repeat(target_starts[:-1], np.diff(source_starts)) - firsts, choices)
    ]
    entries, entry_of = np.unique(linked * len(source_numbers) + np.repeat(sources, choices), return_inverse=True)
    entry_targets = entries // len(source_numbers)
    probabilities = np.ones(len(entries))
    for _ in range(iterations):
        shares = probabilities[entry_of]
        shares /= np.repeat(np.add.reduceat(shares, firsts), choices)
        expected = np.bincount(entry_of, shares)
        probabilities = expected / np.bincount(entry_targets, expected)[entry_targets]
    scores = probabilities[entry_of]
    best = np.flatnonzero(scores == np.repeat(np.maximum.reduceat(scores, firsts), choices))
    names = list(target_numbers)
    chosen = iter(linked[best[np.searchsorted(best, firsts)]].tolist())
    return [[names[next(chosen)] for _ in source] for source, _ in pairs]
