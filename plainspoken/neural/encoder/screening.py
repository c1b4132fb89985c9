"""The small network reads everything first, and the encoder only the stretches in which that has some doubt."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from plainspoken.channel.batch import Scorer
from plainspoken.channel.tags import TAGS
from plainspoken.core.speech import Utterance

_REACH, _MARGIN = 8, 4
"""The encoder scores so many words on each side of a doubtful one, and reads so many more as context."""
_DEAREST = 6.0
"""The network can be sure and wrong, so its costs are capped."""
_STAYS, _FILLER = map(TAGS.index, "OF")


class Screening(NamedTuple):
    doubt: float
    """The least probability of going that makes a word doubtful."""
    share: float
    """The network's share of the costs, where both have read."""


def neighbourhoods(places: Sequence[int], size: int) -> Iterator[tuple[int, int]]:
    """The spans to score around rising places. Those whose margins would overlap are one."""
    first = 0
    for at, place in enumerate(places):
        if at + 1 == len(places) or places[at + 1] - place > 2 * (_REACH + _MARGIN):
            start, end = places[first] - _REACH, place + 1 + _REACH
            yield (start if start > _MARGIN else 0), (end if end < size - _MARGIN else size)
            first = at + 1


class ScreenedScorer:
    def __init__(self, network: Scorer, encoder: Scorer, screening: Screening) -> None:
        self._network, self._encoder = network, encoder
        self._doubt, self._share = map(float, screening)

    def _doubtful(self, utterances: Sequence[Utterance], costs: NDArray[np.float32]) -> NDArray[np.bool_]:
        """A filler between two marks is beyond doubt too. Any other may be a word: "to the er this morning"."""
        after = "".join([each.marks for each in utterances])
        before = "".join([("." + each.marks)[:-1] for each in utterances])
        is_set_off = np.array([" " not in marks for marks in zip(before, after, strict=True)], bool)
        return np.exp(-costs[:, _STAYS]) + is_set_off * np.exp(-costs[:, _FILLER]) < 1 - self._doubt

    def _blended(self, small: NDArray[np.float32], large: NDArray[np.float32]) -> NDArray[np.float32]:
        """The network takes every look-alike for a filler, so on those it has no say."""
        share = self._share * (small.argmin(axis=1, keepdims=True) != _FILLER)
        costs = share * np.minimum(small, _DEAREST) + (1 - share) * large
        return costs + np.log(np.exp(-costs).sum(axis=1, keepdims=True))

    def __call__(self, utterances: Sequence[Utterance]) -> NDArray[np.float32]:
        costs = self._network(utterances)
        doubtful, offset = self._doubtful(utterances, costs), 0
        for utterance in utterances:
            size = len(utterance.words)
            for start, end in neighbourhoods(np.flatnonzero(doubtful[offset : offset + size]).tolist(), size):
                first = max(start - _MARGIN, 0)
                read = self._encoder([utterance.take(range(first, min(end + _MARGIN, size)))])
                span = slice(offset + start, offset + end)
                costs[span] = self._blended(costs[span], read[start - first : end - first])
            offset += size
        return costs
