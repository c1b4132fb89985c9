"""Hypothesis evaluators (section 4.4). Each gives every hypothesis a log probability, divided by its sentence's length.

That is the spoken length throughout: by the cleaned length, as in the paper, dropping any rare word would be a gain.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from plainspoken.lm.automaton import LanguageModel
from plainspoken.taggers.beam.hypotheses import Hypotheses, Sentences
from plainspoken.taggers.chain import Chains, Floats, segment_sums
from plainspoken.taggers.features import ngram_scan
from plainspoken.taggers.features.table import Mask
from plainspoken.taggers.labels import EDIT, FILLER, FLUENT, to_labels
from plainspoken.taggers.linear import Weights

if TYPE_CHECKING:
    from plainspoken.channel.decoder import ChannelEngine

Evaluator = Callable[[Hypotheses], Floats]
_TINY = 1e-12


def m3n_disfluent(hypotheses: Hypotheses) -> Floats:
    """How much the network likes the labelling."""
    return hypotheses.log_probabilities() / hypotheses.lengths


def m3n_fluent(hypotheses: Hypotheses) -> Floats:
    """How sure the network is that the cleaned sentence has nothing more to remove (equation 6)."""
    starts = hypotheses.cleaned.starts
    fluent = hypotheses.second_pass().posteriors()[0][:, FLUENT]
    return segment_sums(np.log(fluent + _TINY), starts) / hypotheses.lengths


def edit_share(hypotheses: Hypotheses) -> Floats:
    """Ours, like `filler_share`: it lets tuning offset the other evaluators' taste for short sentences."""
    return hypotheses.mean(hypotheses.labels == EDIT)


def filler_share(hypotheses: Hypotheses) -> Floats:
    return hypotheses.mean(hypotheses.labels == FILLER)


@dataclass(eq=False)
class LanguageModelScore:
    lm: LanguageModel

    def __call__(self, hypotheses: Hypotheses) -> Floats:
        sentences, starts = hypotheses.sentences, hypotheses.cleaned.starts
        lm = sentences.once((self, "session"), self.lm.session)
        words = sentences.once(self, lambda: np.array(lm.encode(sentences.table.words), np.int64))
        costs = np.zeros(len(starts) - 1)
        ngram_scan.sentence_costs(lm, words[hypotheses.places[hypotheses.kept]], starts, costs)
        return -costs / hypotheses.lengths


@dataclass(eq=False)
class Expert:
    """A network that answers for the words with its tags, while the general one answers for the rest (equation 7)."""

    tags: Sequence[int]
    weights: Weights

    def covers(self, sentences: Sentences) -> Mask:
        return np.isin(sentences.table.columns["tag"], self.tags)

    def chains(self, sentences: Sentences) -> Chains:
        return sentences.network.chains(sentences.features, sentences.table.starts, self.weights)

    def _log_posteriors(self, sentences: Sentences) -> Floats:
        own = self.chains(sentences).posteriors()[0]
        return np.log(np.where(self.covers(sentences)[:, None], own, sentences.posteriors) + _TINY)

    def __call__(self, hypotheses: Hypotheses) -> Floats:
        logs = hypotheses.sentences.once(self, lambda: self._log_posteriors(hypotheses.sentences))
        return hypotheses.mean(logs[hypotheses.places, hypotheses.labels])


@dataclass(eq=False)
class NoisyChannel:
    engine: ChannelEngine

    def _measure(self, sentences: Sentences) -> Callable[[int, str], float]:
        table, parts = sentences.table, []
        for begin, end in pairwise(sentences.starts.tolist()):
            first = table.starts[table.owners[begin]]
            parts.append(sentences.utterances[table.owners[begin]].take(range(begin - first, end - first)))
        return self.engine.evaluator(parts)

    def __call__(self, hypotheses: Hypotheses) -> Floats:
        sentences = hypotheses.sentences
        measure, tell_apart = (
            sentences.once(self, lambda: self._measure(sentences)),
            sentences.network.fillers.tell_apart,
        )
        labels, spans = to_labels(hypotheses.labels), pairwise(hypotheses.starts.tolist())
        costs = [
            measure(number, tell_apart(sentences.words[number], labels[begin:end]))
            for number, (begin, end) in zip(hypotheses.numbers.tolist(), spans, strict=True)
        ]
        return -np.array(costs) / hypotheses.lengths
