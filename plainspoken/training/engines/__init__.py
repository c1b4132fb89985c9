"""Private: a module for each engine, with `train(job)`."""

from __future__ import annotations

import importlib

from plainspoken.core.catalog import check_engine
from plainspoken.core.engine import TrainingJob
from plainspoken.core.store import Model


def train_engine(engine: str, job: TrainingJob) -> Model:
    check_engine(engine)
    return importlib.import_module(f"{__name__}.{engine.replace('-', '_')}").train(job)
