"""Train the `crf` engine."""

from __future__ import annotations

import json

from plainspoken.core.engine import TrainingJob
from plainspoken.core.store import Model


def train(job: TrainingJob) -> Model:
    from plainspoken.taggers.field_ilp import BOOSTS_FILE, tune_boosts
    from plainspoken.taggers.field_training import train_field

    field, files, examples = train_field(job)
    files[BOOSTS_FILE] = json.dumps(tune_boosts(field, examples.dev), indent=1).encode()
    return Model(job.language, ["crf", "crf-ilp"], files)
