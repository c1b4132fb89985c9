"""Train the `channel` engine."""

from __future__ import annotations

from plainspoken.core.engine import TrainingJob
from plainspoken.core.store import Model
from plainspoken.lm.disfluent import VERBATIM_FILE


def train(job: TrainingJob) -> Model:
    """The model also holds the language model of verbatim speech that `perplexity` and `rescore` use."""
    from plainspoken.training.channel.training import estimate_lm, train_channel

    model = train_channel(job).to_model(job.language, ["channel"])
    model.files = {**model.files, VERBATIM_FILE: estimate_lm(job, verbatim=True).pack()}
    return model
