"""Hypothesis producers (section 4.3). Each yields new paths, with the number of their sentence."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from plainspoken.taggers.beam.hypotheses import Hypotheses, Sentences
from plainspoken.taggers.features.columns import FARTHEST_REPEAT
from plainspoken.taggers.features.table import NonFillers
from plainspoken.taggers.labels import EDIT, FILLER, to_path

Proposal = tuple[int, bytes]
Producer = Callable[[Hypotheses], Iterable[Proposal]]

N_BEST = 5
_N_BEST_MARGIN = 7.0


def filler_marker(parents: Hypotheses) -> Iterable[Proposal]:
    """Marks the fillers of the cleaned sentences anew for the producers after it, and removes none."""
    if len(parents.kept) < len(parents.labels):
        parents.cleaned = parents.sentences.network.mark_fillers(parents.cleaned)
    return ()


def edit_marker(parents: Hypotheses) -> Iterator[Proposal]:
    """The network's best labellings of each cleaned sentence."""
    sentences = parents.sentences
    is_first_pass = np.array_equal(parents.places[parents.kept], np.arange(len(sentences.table)))
    paths, scores = (sentences.chains if is_first_pass else parents.second_pass()).best_paths(N_BEST)
    bounds, numbers = parents.starts.tolist(), parents.numbers.tolist()
    for rank, path in enumerate(paths):
        labels = parents.labels.copy()
        labels[parents.kept] = path
        merged = labels.tobytes()
        for row in np.flatnonzero(scores[:, rank] >= scores[:, 0] - _N_BEST_MARGIN).tolist():
            yield numbers[row], merged[bounds[row] : bounds[row + 1]]


def repetition(parents: Hypotheses) -> Iterator[Proposal]:
    """Removes everything from a word up to its next appearance. Fillers in between stay fillers."""
    cleaned = parents.cleaned
    non_fillers = NonFillers(cleaned, np.zeros(len(cleaned), bool))
    marked = np.where(parents.sentences.table.columns["filler"][parents.places], FILLER, EDIT).astype(np.uint8)
    removed = np.where(parents.labels, parents.labels, marked).tobytes()
    bounds, numbers = parents.starts.tolist(), parents.numbers.tolist()
    for distance in range(1, FARTHEST_REPEAT + 1):
        found = np.flatnonzero(non_fillers.repeats(cleaned.columns["word"], distance))
        spans = (parents.kept[found].tolist(), parents.kept[found + distance].tolist())
        for row, begin, end in zip(cleaned.owners[found].tolist(), *spans, strict=True):
            path = parents.paths[row]
            yield numbers[row], path[: begin - bounds[row]] + removed[begin:end] + path[end - bounds[row] :]


class ConfusablePhrases:
    """Gives phrases that the network often got wrong the labels that they should have had."""

    def __init__(self, entries: Sequence[tuple[Sequence[str], str]]) -> None:
        self.entries = entries
        self._by_first_word = defaultdict(list)
        for words, labels in entries:
            if len(words) != len(labels) or labels.strip("OFE"):
                raise ValueError("a confusable phrase whose labels do not fit it")
            self._by_first_word[words[0]].append((list(words), to_path(labels).tobytes()))

    def _occurrences(self, sentences: Sentences) -> list[list[tuple[int, bytes]]]:
        return [
            [
                (at, labels)
                for at, word in enumerate(words)
                for phrase, labels in self._by_first_word.get(word, ())
                if words[at : at + len(phrase)] == phrase
            ]
            for words in sentences.words
        ]

    def __call__(self, parents: Hypotheses) -> Iterator[Proposal]:
        occurrences = parents.sentences.once(self, lambda: self._occurrences(parents.sentences))
        for number, path in zip(parents.numbers.tolist(), parents.paths, strict=True):
            for at, labels in occurrences[number]:
                yield number, path[:at] + labels + path[at + len(labels) :]
