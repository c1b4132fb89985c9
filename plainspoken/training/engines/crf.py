"""Train the `crf` engine."""

from __future__ import annotations

import json

from plainspoken.core.engine import TrainingJob
from plainspoken.core.store import Model


def train(job: TrainingJob) -> Model:
    from plainspoken.taggers.ilp.program import BOOSTS_FILE
    from plainspoken.training.taggers.crf import train_crf
    from plainspoken.training.taggers.ilp import tune_boosts

    crf, files, examples = train_crf(job)
    files[BOOSTS_FILE] = json.dumps(tune_boosts(crf, examples.dev), indent=1).encode()
    return Model(job.language, ["crf", "crf-ilp"], files)
