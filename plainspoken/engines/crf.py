"""A conditional random field with semantic features (Cho, Ha and Waibel 2013)."""

from __future__ import annotations

from collections.abc import Sequence

from plainspoken.core.engine import EngineOptions
from plainspoken.core.speech import Utterance
from plainspoken.core.store import Model
from plainspoken.taggers.chain import Floats
from plainspoken.taggers.crf.model import CRF
from plainspoken.taggers.features.table import WordTable
from plainspoken.taggers.windows import WindowedEngine, refuse_lm


class CRFEngine(WindowedEngine):
    def __init__(self, model: Model) -> None:
        self.crf = CRF.load(model.files)

    def decide(self, table: WordTable, posteriors: Floats) -> str:
        return self.crf.decide(posteriors)

    def label_batch(self, utterances: Sequence[Utterance]) -> tuple[str, Floats]:
        table, tags = self.crf.table(utterances)
        posteriors = self.crf.posteriors(table, tags)
        labels = self.crf.describer.fillers.tell_apart(table.words, self.decide(table, posteriors))
        return labels, 1 - self.crf.weighed(posteriors)[:, 0]


def load(model: Model, options: EngineOptions) -> CRFEngine:
    refuse_lm(options, "crf")
    return CRFEngine(model)
