"""Train the `m3n` engine."""

from __future__ import annotations

from plainspoken.core.engine import TrainingJob
from plainspoken.core.store import Model


def train(job: TrainingJob) -> Model:
    from plainspoken.training.taggers.m3n import M3NTraining

    training = M3NTraining(job)
    return Model(job.language, ["m3n"], training.files | training.network().files())
