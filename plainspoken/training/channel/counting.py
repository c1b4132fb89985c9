"""Estimate the submodels' corrections from annotated speech."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from plainspoken.channel.clues import CLUES, Evidence, observe
from plainspoken.channel.submodels import (
    ALL_MODELS,
    HISTORIES,
    IS_EDIT,
    IS_PAUSE,
    STEPS,
    SUBMODELS,
    Corrections,
    Submodel,
)
from plainspoken.channel.tables import Reader, Tables
from plainspoken.channel.vocabulary import ChannelVocabulary
from plainspoken.core.speech import Utterance

SMOOTHING = 4.0
_PASSES = 5
_LARGEST_STEP = 2.0
# Every word is counted in two views, so a third sighting proves a second occurrence.
_MIN_SIGHTINGS = 3
_MIN_GAIN = 0.5
_ROW_BITS = 28


def histories(deleted: NDArray[np.bool_], bounds: NDArray[np.int32]) -> NDArray[np.int32]:
    """Each word's history, as `HISTORIES` describes it."""
    at = np.arange(len(deleted))
    behind = at - np.repeat(bounds[:-1], np.diff(bounds))
    run = np.minimum(np.roll(at - np.maximum.accumulate(np.where(deleted, -1, at)), 1), behind)
    return np.where(run > 0, np.minimum(run + 1, HISTORIES - 1), np.roll(deleted, 2) & (behind > 1)).astype(np.int32)


def speaks(model: Submodel, evidence: Evidence) -> NDArray[np.bool_]:
    """The words on which a submodel is not silent."""
    if model.needs is None:
        return np.ones(len(evidence.words), bool)
    return evidence.clues[list(CLUES).index(model.needs)] > 0


@dataclass(frozen=True)
class _Combinations:
    """The combinations that one pattern took often enough."""

    keys: NDArray[np.int64]
    rows: NDArray[np.int32]
    """The words that had one of them, grouped by key."""
    sizes: NDArray[np.intp]


def _tally(keys: NDArray[np.int64], places: NDArray[np.int32]) -> _Combinations:
    ordered = np.sort(keys << _ROW_BITS | places)
    sorted_keys = ordered >> _ROW_BITS
    firsts = np.flatnonzero(np.diff(sorted_keys, prepend=-1))
    sizes = np.diff(firsts, append=len(keys))
    often = sizes >= _MIN_SIGHTINGS
    rows = ordered[np.repeat(often, sizes)] & (2**_ROW_BITS - 1)
    return _Combinations(sorted_keys[firsts[often]], rows.astype(np.int32), sizes[often])


def _fit(
    tallies: list[_Combinations], truth: NDArray[np.bool_], odds: NDArray[np.float32], smoothing: float
) -> list[NDArray[np.float32]]:
    """For each combination, compare the deletions seen with those expected from the log-odds so far, and correct.

    That is a Newton step on the likelihood, under a Gaussian prior of precision `smoothing`.
    """
    found = [np.zeros(len(tally.keys), np.float32) for tally in tallies]
    starts = [np.cumsum(tally.sizes) - tally.sizes for tally in tallies]
    seen = [np.add.reduceat(truth[t.rows], first, dtype=np.float32) for t, first in zip(tallies, starts, strict=True)]
    for round_ in range(_PASSES):
        for tally, first, deletions, values in zip(tallies, starts, seen, found, strict=True):
            before = odds[tally.rows]
            chance = 0.5 + 0.5 * np.tanh(0.5 * before)
            certainty = np.add.reduceat(chance * (1 - chance), first) + smoothing
            surprise = deletions - np.add.reduceat(chance, first) - smoothing * values
            moved = values + np.clip(surprise / certainty, -_LARGEST_STEP, _LARGEST_STEP)
            if round_ == _PASSES - 1:
                moved = np.rint(moved * STEPS) / STEPS * (certainty * moved**2 >= _MIN_GAIN)
            odds[tally.rows] = before + np.repeat(moved - values, tally.sizes)
            values[:] = moved
    return found


def estimate_corrections(
    utterances: Sequence[Utterance],
    vocabulary: ChannelVocabulary,
    smoothings: Sequence[float] = (SMOOTHING,),
    toward: Corrections | None = None,
    progress: Callable[[int, int], None] | None = None,
    teams: Sequence[Sequence[Submodel]] = (SUBMODELS,),
) -> list[Corrections]:
    """The corrections for each amount of smoothing. They shrink toward `toward`, or else toward none at all.

    The submodels of a team are fitted together: each learns what the others leave unexplained, and their log-odds add
    up. One that is a team by itself gives a probability by itself.
    """
    evidence = observe(utterances, vocabulary)
    labels = np.frombuffer("".join([utterance.labels for utterance in utterances]).encode(), "S1")
    deleted = labels != b"O"
    history = histories(deleted, evidence.bounds)
    base = toward or Corrections.summed([])
    reader = Reader(Tables(base), evidence.clues)

    tasks = [([(model, speaks(model, evidence)) for model in team], deleted) for team in teams]
    tasks += [([(IS_EDIT, deleted)], labels == b"E"), ([(IS_PAUSE, deleted & (labels != b"E"))], labels == b"F")]
    parts = [[base] for _ in smoothings]
    for done, (team, truth) in enumerate(tasks, 1):
        odds, tallies = np.zeros(len(labels), np.float32), []
        for model, examples in team:
            places = np.flatnonzero(examples).astype(np.int32)
            known = history[places]
            if toward:
                odds[places] += reader.log_odds(ALL_MODELS.index(model), places.data, known.data)
            tallies += [_tally(reader.keys(model.name, each, places.data, known), places) for each in model.patterns]
        for part, smoothing in zip(parts, smoothings, strict=True):
            for tally, values in zip(tallies, _fit(tallies, truth, odds.copy(), smoothing), strict=True):
                part.append(Corrections(tally.keys, np.rint(values * STEPS).astype(np.int16)))
        if progress:
            progress(done, len(tasks))
    return [Corrections.summed(part) for part in parts]
