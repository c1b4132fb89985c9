"""The noisy channel by itself (Honal and Schultz 2005)."""

from __future__ import annotations

from plainspoken._engine import EngineOptions, TrainingJob
from plainspoken._store import Model
from plainspoken.channel.decoder import ChannelEngine
from plainspoken.channel.model import Channel
from plainspoken.lm.disfluent import VERBATIM_FILE


def load(model: Model, options: EngineOptions) -> ChannelEngine:
    return ChannelEngine(Channel.from_model(model), options)


def train(job: TrainingJob) -> Model:
    """The model also holds the language model of verbatim speech that `perplexity` and `rescore` use."""
    from plainspoken.channel.training import estimate_lm, train_channel

    model = train_channel(job).to_model(job.language, ["channel"])
    model.files = {**model.files, VERBATIM_FILE: estimate_lm(job, verbatim=True).pack()}
    return model
