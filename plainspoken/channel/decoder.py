"""The engine that a trained channel makes, alone or with an outside scorer."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from plainspoken.channel.batch import Scorer, SearchBatch
from plainspoken.channel.clusters import Habits, by_speaker
from plainspoken.channel.explanation import Explanation, explain
from plainspoken.channel.model import Channel, Variant
from plainspoken.channel.tags import to_tags
from plainspoken.core.engine import EngineOptions
from plainspoken.core.errors import OptionError
from plainspoken.core.speech import Labelling, Utterance
from plainspoken.lm.automaton import LanguageModel, Trie

GENERAL = "general"
"""As a cluster's name: the model of all speakers."""
_FIRST_PASS_WORDS = 2000
_FIRST_PASS_BEAM, _FIRST_PASS_WIDTH = 1.0, 2
_EXPLAINING_BEAM, _EXPLAINING_WIDTH = 100.0, 100


class ChannelEngine:
    def __init__(self, channel: Channel, options: EngineOptions | None = None, scorer: Scorer | None = None) -> None:
        options = options or EngineOptions()
        if options.cluster not in (None, GENERAL, *channel.clusters):
            raise OptionError(
                f"no cluster {options.cluster!r}; this model has {', '.join([*channel.clusters, GENERAL])}"
            )
        self.channel, self._scorer = channel, scorer
        self._infers = options.cluster is None
        self._cluster = options.cluster if options.cluster in channel.clusters else None
        self.lm: LanguageModel
        if options.lm is None:
            self.lm = Trie(channel.ngrams)
        else:
            from plainspoken.lm.external import open_lm

            self.lm = open_lm(options.lm)

    def _variant(self, cluster: str | None) -> Variant:
        return self.channel.general if cluster is None else self.channel.clusters[cluster]

    def _batch(self, utterances: Sequence[Utterance]) -> SearchBatch:
        return SearchBatch(utterances, self.channel.vocabulary, self.lm, self._scorer)

    def _clusters(self, utterances: Sequence[Utterance], batch: SearchBatch) -> list[str | None]:
        """Each utterance's cluster, inferred from a first pass over the opening of its speaker's speech."""
        clusters, clustering = [self._cluster] * len(utterances), self.channel.clustering
        speakers = by_speaker(utterances) if self._infers and clustering else {}
        if not clustering or not speakers:
            return clusters
        bounds = batch.bounds.tolist()
        samples: dict[str, list[tuple[int, int]]] = {}
        for speaker, places in speakers.items():
            samples[speaker], room = [], _FIRST_PASS_WORDS
            for place in places:
                if room > 0:
                    samples[speaker].append((bounds[place], min(bounds[place + 1], bounds[place] + room)))
                    room -= bounds[place + 1] - bounds[place]
        search = batch.search(self.channel.general, beam=_FIRST_PASS_BEAM, width=_FIRST_PASS_WIDTH)
        batch.decode(search, [span for each in samples.values() for span in each])
        labels = batch.labels()
        for speaker, places in speakers.items():
            cluster = clustering.infer(Habits.of([labels[start:stop] for start, stop in samples[speaker]]))
            for place in places:
                clusters[place] = cluster
        return clusters

    def _confidence(self, batch: SearchBatch) -> NDArray[np.float32]:
        return batch.confidence

    def label(self, utterances: Sequence[Utterance]) -> list[Labelling]:
        batch = self._batch(utterances)
        clusters = self._clusters(utterances, batch)
        spans = list(pairwise(batch.bounds.tolist()))
        used = dict.fromkeys(clusters)
        for cluster in used:
            own = (
                [span for span, each in zip(spans, clusters, strict=True) if each == cluster] if len(used) > 1 else None
            )
            batch.decode(batch.search(self._variant(cluster)), own)
        labels, confidence = batch.labels(), array("f", self._confidence(batch).tobytes())
        return [
            Labelling(labels[start:stop], confidence[start:stop], cluster)
            for (start, stop), cluster in zip(spans, clusters, strict=True)
        ]

    def evaluator(self, utterances: Sequence[Utterance]) -> Callable[[int, str], float]:
        """A function from an utterance's place and a labelling of it to that labelling's cost. It serves one thread."""
        batch, variant = self._batch(utterances), self._variant(self._cluster)
        search, starts = batch.search(variant), batch.bounds.tolist()
        return lambda place, labels: variant.weights.total(search.measure(starts[place], to_tags(labels)))

    def explain(self, utterance: Utterance, count: int = 5) -> Explanation:
        """The `count` best labellings, with what each source of evidence gave."""
        batch = self._batch([utterance])
        [cluster] = self._clusters([utterance], batch)
        variant = self._variant(cluster)
        batch.decode(batch.search(variant))
        search = batch.search(variant, beam=_EXPLAINING_BEAM, width=_EXPLAINING_WIDTH)
        return explain(batch, search, variant.weights, cluster, count)
