"""A beam search over several passes of the max-margin network (Wang, Ng and Sim 2014, section 4)."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass

from plainspoken.core.engine import EngineOptions
from plainspoken.core.speech import Utterance
from plainspoken.core.store import Model
from plainspoken.taggers.beam.decoder import BeamDecoder
from plainspoken.taggers.beam.hypotheses import Sentences
from plainspoken.taggers.beam.model import SETTINGS, build_decoder
from plainspoken.taggers.chain import Floats
from plainspoken.taggers.labels import to_labels
from plainspoken.taggers.m3n.model import M3N
from plainspoken.taggers.windows import WindowedEngine


@dataclass
class BeamEngine(WindowedEngine):
    network: M3N
    decoder: BeamDecoder
    sharpness: float

    def label_batch(self, utterances: Sequence[Utterance]) -> tuple[str, Floats]:
        sentences = Sentences(self.network, utterances)
        pool, weights = self.decoder.search(sentences), self.decoder.weights
        labels = self.network.fillers.tell_apart(sentences.table.words, to_labels(pool.best(weights)))
        return labels, pool.confidence(weights, self.sharpness)


def load(model: Model, options: EngineOptions) -> BeamEngine:
    network, settings = M3N.load(model.files), json.loads(model.files[SETTINGS])
    return BeamEngine(network, build_decoder(network, model.files, settings, options), float(settings["sharpness"]))
