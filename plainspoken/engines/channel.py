"""The noisy channel by itself (Honal and Schultz 2005)."""

from __future__ import annotations

from plainspoken._store import Model
from plainspoken.channel.decoder import ChannelEngine
from plainspoken.channel.model import Channel
from plainspoken.engines.base import EngineOptions, TrainingJob


def load(model: Model, options: EngineOptions) -> ChannelEngine:
    return ChannelEngine(Channel.from_model(model), options)


def train(job: TrainingJob) -> Model:
    from plainspoken.channel.training import train_channel

    return train_channel(job).to_model(job.language, ["channel"])
