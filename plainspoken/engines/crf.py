"""A conditional random field with semantic features (Cho, Ha and Waibel 2013)."""

from __future__ import annotations

from collections.abc import Sequence

from plainspoken.core.engine import EngineOptions
from plainspoken.core.speech import Utterance
from plainspoken.core.store import Model
from plainspoken.taggers.chain import Floats
from plainspoken.taggers.field import Field
from plainspoken.taggers.table import Table
from plainspoken.taggers.windows import WindowedEngine, refuse_lm


class FieldEngine(WindowedEngine):
    def __init__(self, model: Model) -> None:
        self.field = Field.load(model.files)

    def decide(self, table: Table, posteriors: Floats) -> str:
        return self.field.decide(posteriors)

    def label_batch(self, utterances: Sequence[Utterance]) -> tuple[str, Floats]:
        table, tags = self.field.table(utterances)
        posteriors = self.field.posteriors(table, tags)
        labels = self.field.describer.fillers.tell_apart(table.words, self.decide(table, posteriors))
        return labels, 1 - self.field.weighed(posteriors)[:, 0]


def load(model: Model, options: EngineOptions) -> FieldEngine:
    refuse_lm(options, "crf")
    return FieldEngine(model)
