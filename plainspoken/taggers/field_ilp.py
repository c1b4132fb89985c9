"""The field's probabilities as an integer program, and the tuning of its rules' boosts."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from plainspoken.taggers import ilp, rules
from plainspoken.taggers.chain import Chains, Floats, Path
from plainspoken.taggers.examples import Batch
from plainspoken.taggers.field import PLACES, Field
from plainspoken.taggers.network import EDIT, FILLER, to_labels, to_path
from plainspoken.taggers.table import Stream, Table
from plainspoken.training.evaluation.metrics import Counts

BOOSTS_FILE = "boosts.json"
_BOOSTS = (0.0, 0.1, 0.2, 0.35, 0.5, 0.75, 1.0)
_LEAST_GAIN = 0.02
"""In points of F1. A boost that gains less has only fitted noise."""
_TRANSITIONS = np.where(ilp.OPENS[:, None] == ilp.CONTINUES, 0, -1e6).astype(np.float32)


class Program:
    """The words that the field takes for fillers are settled first, and left out."""

    def __init__(self, field: Field, table: Table, posteriors: Floats) -> None:
        self.stream = Stream(table, to_path(field.decide(posteriors)) == FILLER)
        kept = posteriors[self.stream.places]
        edits = kept[:, 2:].reshape(-1, 2, len(PLACES)).sum(axis=1)
        self.probabilities = np.column_stack([kept[:, 0], edits * field.odds[EDIT]])
        self.matches = rules.matches(table, self.stream)

    def _labels(self, tags: Path) -> Path:
        return self.stream.spread(np.where(tags == ilp.OUTSIDE, 0, EDIT), FILLER).astype(np.uint8)

    def solve(self, boosts: Mapping[str, float]) -> str:
        gains = rules.boost(self.probabilities, self.matches, boosts)
        return to_labels(self._labels(ilp.best_labelling(gains, self.stream.starts)))

    def solve_as_chain(self, boosts: Mapping[str, float]) -> Path:
        """The same optimum by Viterbi, which is quick enough for the hundreds of trials of tuning."""
        gains = rules.boost(self.probabilities, self.matches, boosts).astype(np.float32)
        gains[self.stream.left == 1] -= 1e6 * ilp.OPENS
        cliques = np.tile(gains, len(ilp.TAGS)) + _TRANSITIONS.ravel()
        return self._labels(Chains(cliques, self.stream.starts, len(ilp.TAGS)).viterbi())


def tune_boosts(field: Field, dev: Sequence[Batch]) -> dict[str, float]:
    """One rule at a time, for the F1 of edit words."""
    programs = [Program(field, batch.table, field.posteriors(batch.table, batch.tags)) for batch in dev]
    truths = [to_path(batch.labels) == EDIT for batch in dev]

    def merit(boosts: Mapping[str, float]) -> float:
        total = Counts()
        for program, truth in zip(programs, truths, strict=True):
            found = program.solve_as_chain(boosts) == EDIT
            total += Counts(int((found & truth).sum()), int(found.sum()), int(truth.sum()))
        return total.f1

    boosts = dict.fromkeys(rules.RULES, 0.0)
    best = merit(boosts)
    for name in [*rules.RULES] * 2:
        for value in _BOOSTS:
            if value != boosts[name] and (reached := merit({**boosts, name: value})) > best + _LEAST_GAIN:
                boosts[name], best = value, reached
    return boosts
