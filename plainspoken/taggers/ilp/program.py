"""The CRF's probabilities as an integer linear program."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from plainspoken.taggers.chain import Chains, Floats, Path
from plainspoken.taggers.crf.model import CRF, PLACES
from plainspoken.taggers.features.table import NonFillers, WordTable
from plainspoken.taggers.ilp import solver
from plainspoken.taggers.ilp.rules import boost, matches
from plainspoken.taggers.labels import EDIT, FILLER, OUTSIDE, TAGS, to_labels, to_path

BOOSTS_FILE = "boosts.json"
_FORBIDDEN = 1e6
_TRANSITIONS = np.where(solver.OPENS[:, None] == solver.CONTINUES, 0, -_FORBIDDEN).astype(np.float32)


class ILP:
    """The words that the CRF takes for fillers are settled first, and left out."""

    def __init__(self, crf: CRF, table: WordTable, posteriors: Floats) -> None:
        self.non_fillers = NonFillers(table, to_path(crf.decide(posteriors)) == FILLER)
        kept = posteriors[self.non_fillers.places]
        edits = kept[:, 2:].reshape(-1, 2, len(PLACES)).sum(axis=1)
        self.probabilities = np.column_stack([kept[:, 0], edits * crf.odds[EDIT]])
        self.matches = matches(table, self.non_fillers)

    def _labels(self, tags: Path) -> Path:
        return self.non_fillers.spread(np.where(tags == OUTSIDE, 0, EDIT), FILLER).astype(np.uint8)

    def solve(self, boosts: Mapping[str, float]) -> str:
        gains = boost(self.probabilities, self.matches, boosts)
        return to_labels(self._labels(solver.best_labelling(gains, self.non_fillers.starts)))

    def solve_as_chain(self, boosts: Mapping[str, float]) -> Path:
        """The same optimum by Viterbi, which is quick enough for the hundreds of trials of tuning."""
        gains = boost(self.probabilities, self.matches, boosts).astype(np.float32)
        gains[self.non_fillers.left == 1] -= _FORBIDDEN * solver.OPENS
        cliques = np.tile(gains, len(TAGS)) + _TRANSITIONS.ravel()
        return self._labels(Chains(cliques, self.non_fillers.starts, len(TAGS)).viterbi())
