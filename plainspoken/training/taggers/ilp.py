"""Tune how much each of Georgila's rules boosts the CRF's probabilities."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from plainspoken.taggers.crf.model import CRF
from plainspoken.taggers.features.patterns import RULES
from plainspoken.taggers.ilp.program import ILP
from plainspoken.taggers.labels import EDIT, to_path
from plainspoken.training.evaluation.metrics import Counts
from plainspoken.training.taggers.examples import ExampleBatch

_BOOSTS = (0.0, 0.1, 0.2, 0.35, 0.5, 0.75, 1.0)
_LEAST_GAIN = 0.02
"""In points of F1. A boost that gains less has only fitted noise."""


def tune_boosts(crf: CRF, dev: Sequence[ExampleBatch]) -> dict[str, float]:
    """One rule at a time, for the F1 of edit words."""
    programs = [ILP(crf, batch.table, crf.posteriors(batch.table, batch.tags)) for batch in dev]
    truths = [to_path(batch.labels) == EDIT for batch in dev]

    def merit(boosts: Mapping[str, float]) -> float:
        total = Counts()
        for program, truth in zip(programs, truths, strict=True):
            found = program.solve_as_chain(boosts) == EDIT
            total += Counts(int((found & truth).sum()), int(found.sum()), int(truth.sum()))
        return total.f1

    boosts = dict.fromkeys(RULES, 0.0)
    best = merit(boosts)
    for name in [*RULES] * 2:
        for value in _BOOSTS:
            if value != boosts[name] and (reached := merit({**boosts, name: value})) > best + _LEAST_GAIN:
                boosts[name], best = value, reached
    return boosts
