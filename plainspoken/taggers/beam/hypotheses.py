"""The sentences under search, and batches of hypotheses about them."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np

from plainspoken.core.speech import Utterance
from plainspoken.taggers.chain import Chains, Floats, Ints, clique_indices, segment_sums
from plainspoken.taggers.features.table import WordTable, offsets
from plainspoken.taggers.labels import FLUENT
from plainspoken.taggers.m3n.model import M3N

LONGEST_SENTENCE = 48
_CUT_REACH = 3
"""The words on either side of a cut that should be fluent."""
_SENTENCE_END_BONUS = 0.05
_SHORTEST_REST = 5
_T = TypeVar("_T")


def _sentence_starts(table: WordTable, fluent: Floats) -> Ints:
    """Cut long utterances where the first pass is surest that nothing goes, so that search stays linear."""
    padded = np.pad(fluent, _CUT_REACH, mode="edge")
    safety = np.lib.stride_tricks.sliding_window_view(padded, 2 * _CUT_REACH).min(axis=1)
    safety[1:] += _SENTENCE_END_BONUS * np.isin(table.columns["mark"], (ord("."), ord("?")))
    starts = [0]
    for end in table.starts[1:].tolist():
        while end - starts[-1] > LONGEST_SENTENCE:
            first = starts[-1] + LONGEST_SENTENCE // 4
            limit = min(starts[-1] + LONGEST_SENTENCE, end - _SHORTEST_REST)
            starts.append(first + int(safety[first:limit].argmax()))
        starts.append(end)
    return np.array(starts, np.int64)


class Sentences:
    """A batch of utterances after the network's first pass, which sees each one whole."""

    def __init__(self, network: M3N, utterances: Sequence[Utterance]) -> None:
        self.network, self.utterances = network, utterances
        self.table = network.mark_fillers(network.table(utterances))
        self.features = network.features(self.table)
        whole = network.chains(self.features, self.table.starts)
        self.posteriors = whole.posteriors()[0]
        self.starts = _sentence_starts(self.table, self.posteriors[:, FLUENT])
        self.chains = Chains(whole.cliques, self.starts, whole.labels)
        self.words = [self.table.words[begin:end] for begin, end in pairwise(self.starts.tolist())]
        self._kept: dict[Hashable, Any] = {}

    def __len__(self) -> int:
        return len(self.words)

    def once(self, key: Hashable, make: Callable[[], _T]) -> _T:
        """For what a plug-in works out once for these sentences. The plug-in itself is shared between threads."""
        if key not in self._kept:
            self._kept[key] = make()
        return self._kept[key]

    @cached_property
    def log_partitions(self) -> Floats:
        return self.chains.posteriors()[1]


class Hypotheses:
    """Each has a sentence's number and a path: a byte for each word's label."""

    def __init__(self, sentences: Sentences, numbers: Sequence[int], paths: Sequence[bytes]) -> None:
        self.sentences, self.numbers, self.paths = sentences, np.array(numbers, np.int64), paths
        self.labels = np.frombuffer(b"".join(paths), np.uint8)
        self.starts = offsets(map(len, paths))
        self.lengths = np.diff(self.starts)
        self.places = np.arange(len(self.labels)) + np.repeat(
            sentences.starts[self.numbers] - self.starts[:-1], self.lengths
        )
        """Each label's word in the sentences' table."""
        self.kept = np.flatnonzero(self.labels == FLUENT)

    def mean(self, values: Floats) -> Floats:
        """For each hypothesis, the mean of one value for each of its labels."""
        return segment_sums(values, self.starts) / self.lengths

    def log_probabilities(self) -> Floats:
        chains = self.sentences.chains
        taken = clique_indices(self.labels, self.starts, chains.labels, chains.cliques.shape[1])
        return (
            segment_sums(chains.cliques[self.places, taken], self.starts) - self.sentences.log_partitions[self.numbers]
        )

    @cached_property
    def cleaned(self) -> WordTable:
        """The words that each hypothesis keeps, less the commas that led into its removals."""
        table = self.sentences.table.take(self.places[self.kept], np.searchsorted(self.kept, self.starts))
        marks = table.columns["mark"]
        marks[:-1][(np.diff(self.kept) > 1) & (np.diff(table.owners) == 0) & (marks[:-1] == ord(","))] = ord(" ")
        return table

    def second_pass(self) -> Chains:
        network = self.sentences.network
        return network.chains(network.features(self.cleaned), self.cleaned.starts)
