"""Utterances made ready for searching."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from plainspoken.channel.clues import observe
from plainspoken.channel.model import Variant
from plainspoken.channel.regions import region_costs
from plainspoken.channel.search import Search
from plainspoken.channel.tables import Reader
from plainspoken.channel.tags import TAGS, to_labels
from plainspoken.channel.vocabulary import ChannelVocabulary
from plainspoken.channel.weights import Weights
from plainspoken.core.speech import Utterance
from plainspoken.lm.automaton import LanguageModel

Scorer = Callable[[Sequence[Utterance]], NDArray[np.float32]]
"""Gives a negative log probability for each of `TAGS`, a row for each word of the utterances, one after another."""

BEAM, WIDTH = 4.0, 8
_DEAREST = 100


class SearchBatch:
    """The words of many utterances in one row. It serves one thread."""

    def __init__(
        self,
        utterances: Sequence[Utterance],
        vocabulary: ChannelVocabulary,
        lm: LanguageModel,
        scorer: Scorer | None = None,
    ) -> None:
        evidence = observe(utterances, vocabulary)
        self.clues, self.bounds = evidence.clues, evidence.bounds
        self.lm = lm.session()
        self.words = np.fromiter(self.lm.encode(evidence.words), np.int32, len(evidence.words))
        self.is_bound = np.zeros(len(self.words) + 1, np.uint8)
        self.is_bound[self.bounds] = 1
        self.outside: NDArray[np.float32] | None = None
        if scorer and evidence.words:
            costs = np.ascontiguousarray(scorer(utterances), np.float32).reshape(len(self.words), len(TAGS))
            self.outside = np.fmax(np.fmin(costs, _DEAREST), -_DEAREST)
        self._tags = np.zeros(len(self.words), np.uint8)
        self.confidence = np.zeros(len(self.words), np.float32)

    def search(
        self, variant: Variant, weights: Weights | None = None, beam: float = BEAM, width: int = WIDTH
    ) -> Search:
        regions = region_costs(variant.mean_regions, np.diff(self.bounds))
        return Search(self, Reader(variant.tables, self.clues), regions, weights or variant.weights, beam, width)

    def decode(self, search: Search, spans: Sequence[tuple[int, int]] | None = None) -> None:
        """Decide these spans, or every utterance, for `labels` and `confidence`."""
        if spans is None:
            starts, stops = self.bounds[:-1], self.bounds[1:]
        else:
            starts, stops = np.fromiter(chain.from_iterable(spans), np.int32).reshape(-1, 2).T.copy()
        search.decode(starts.data, stops.data, self._tags.data, self.confidence.data)

    def labels(self) -> str:
        return to_labels(self._tags.tobytes())
