"""Georgila's integer program: the valid labelling with the largest sum of any tagger's probabilities."""

from __future__ import annotations

import numpy as np

from plainspoken.taggers.chain import Floats, Ints, Path
from plainspoken.taggers.labels import TAGS

OPENS = np.array([0, 1, 1, 0, 0])
"""The tags after which the reparandum goes on. None ends an utterance."""
CONTINUES = np.array([0, 0, 1, 1, 0])
"""The tags that need a reparandum under way. None starts an utterance."""


def _solve(gains: Floats, allowed: np.ndarray, linked: Ints) -> Path:
    """Each word has one tag, and for each `i` in `linked`, word `i` opens just when word `i + 1` continues."""
    from scipy import sparse
    from scipy.optimize import Bounds, LinearConstraint, milp

    words = sparse.eye_array(len(gains), format="csr")
    one_tag = sparse.kron(words, np.ones((1, len(TAGS))))
    transitions = sparse.kron(words[linked], OPENS[None]) - sparse.kron(words[linked + 1], CONTINUES[None])
    result = milp(
        -gains.ravel(),
        constraints=[LinearConstraint(one_tag, 1, 1), LinearConstraint(transitions, 0, 0)],
        integrality=np.ones(gains.size),
        bounds=Bounds(0, allowed.ravel()),
        options={"mip_rel_gap": 0},
    )
    return result.x.reshape(gains.shape).argmax(axis=1)


def best_labelling(gains: Floats, starts: Ints) -> Path:
    """Gains have a row a word and a column for each of `TAGS`.

    Each word first takes its best tag. The solver gets only the words around a broken transition, with the
    transitions between them. That is a relaxation, so once nothing is broken its answer is the whole program's.
    """
    is_bound = np.zeros(len(gains) + 1, bool)
    is_bound[starts] = True
    allowed = ~(np.outer(is_bound[:-1], CONTINUES) | np.outer(is_bound[1:], OPENS)).astype(bool)
    path = np.where(allowed, gains, -np.inf).argmax(axis=1).astype(np.uint8)
    is_open = np.zeros(len(gains), bool)
    reach = 2
    while len(broken := np.flatnonzero(OPENS[path[:-1]] != CONTINUES[path[1:]])):
        near = np.clip(broken[:, None] + np.arange(1 - reach, reach + 1), 0, len(gains) - 1)
        is_open[near] = True
        # Of the stretches of opened words, only those with a broken transition can change.
        stretch = np.cumsum(~is_open)
        places = np.flatnonzero(is_open & np.isin(stretch, stretch[broken]))
        path[places] = _solve(gains[places], allowed[places], np.flatnonzero(np.diff(places) == 1))
        reach *= 2
    return path
