"""Development speech, ready to judge any variant of one channel."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from itertools import chain, pairwise

from plainspoken.channel.batch import Scorer, SearchBatch
from plainspoken.channel.model import Channel, Variant
from plainspoken.channel.tags import to_tags
from plainspoken.core.speech import Utterance, count_words
from plainspoken.lm.automaton import Trie
from plainspoken.optimize.descent import DescentSchedule
from plainspoken.training.channel.objective import fit_weights
from plainspoken.training.evaluation.metrics import count
from plainspoken.training.views import written_and_bare

_MOST_WORDS = 80_000
_FEWEST_WORDS = 1000
_DISCOUNTS = (0.0, 0.25, 0.5, 0.75, 1.0, 1.25, 1.5)
_F1_SLACK = 0.05


class Tuner:
    """Takes an even sample of both views of the speech. So little that it would mislead changes nothing."""

    def __init__(self, channel: Channel, dev: Sequence[Utterance], scorer: Scorer | None = None) -> None:
        both = list(chain(*written_and_bare(dev)))
        # An even step would fall in with how the views alternate.
        sample = both[:: math.ceil(count_words(both) / _MOST_WORDS) | 1]
        self._labels = "".join([each.labels for each in sample])
        self._batch = SearchBatch(sample, channel.vocabulary, Trie(channel.ngrams), scorer)
        self.has_enough = len(self._labels) >= _FEWEST_WORDS

    def tuned(
        self,
        variant: Variant,
        frozen: Collection[str] = (),
        schedule: DescentSchedule | None = None,
        progress: Callable[[int, int], None] | None = None,
    ) -> Variant:
        if not self.has_enough:
            return variant
        return replace(variant, weights=fit_weights(self._batch, self._labels, variant, frozen, schedule, progress))

    def f1(self, variant: Variant) -> float:
        self._batch.decode(self._batch.search(variant))
        return count(self._labels, self._batch.labels()).f1

    def discounted(self, variant: Variant) -> Variant:
        """The likeliest labelling misses much that is in doubt, so take the least discount that F1 asks for.

        It is on each region and not on each word, which would pay for deleting whole sentences.
        """
        if not self.has_enough:
            return variant
        weights = [replace(variant.weights, opening=round(variant.weights.opening - each, 5)) for each in _DISCOUNTS]
        tried = [replace(variant, weights=each) for each in weights]
        scores = [self.f1(each) for each in tried]
        return next(each for each, f1 in zip(tried, scores, strict=True) if f1 >= max(scores) - _F1_SLACK)

    def channel_cost(self, variant: Variant) -> float:
        """What the mixed submodels ask for the true decisions."""
        search, spans = self._batch.search(variant), pairwise(self._batch.bounds.tolist())
        return sum(search.measure(start, to_tags(self._labels[start:stop])).words for start, stop in spans)
