"""Train the `crf-ilp` engine."""

from __future__ import annotations

from dataclasses import replace

from plainspoken.core.engine import TrainingJob
from plainspoken.core.store import Model
from plainspoken.training.engines import crf


def train(job: TrainingJob) -> Model:
    return replace(crf.train(job), engines=["crf-ilp", "crf"])
