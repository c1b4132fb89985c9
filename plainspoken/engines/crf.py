"""A conditional random field with semantic features (Cho, Ha and Waibel 2013)."""

from __future__ import annotations

import json
from collections.abc import Sequence

from plainspoken._engine import EngineOptions, TrainingJob
from plainspoken._speech import Utterance
from plainspoken._store import Model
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


def train(job: TrainingJob) -> Model:
    from plainspoken.taggers.field_ilp import BOOSTS_FILE, tune_boosts
    from plainspoken.taggers.field_training import train_field

    field, files, examples = train_field(job)
    files[BOOSTS_FILE] = json.dumps(tune_boosts(field, examples.dev), indent=1).encode()
    return Model(job.language, ["crf", "crf-ilp"], files)
