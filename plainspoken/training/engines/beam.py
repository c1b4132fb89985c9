"""Train the `beam` engine."""

from __future__ import annotations

from plainspoken.core.engine import TrainingJob
from plainspoken.core.store import Model
from plainspoken.training.taggers.beam import train_decoder


def train(job: TrainingJob) -> Model:
    files, sources = train_decoder(job)
    return Model(job.language, ["beam", "m3n"], files, training_data=sources)
