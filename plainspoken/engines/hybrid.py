"""The default engine: the noisy channel's search, with a neural tagger's scores in the same log-linear model."""

from __future__ import annotations

from dataclasses import replace

from plainspoken._errors import OptionError
from plainspoken._store import Model
from plainspoken.channel.decoder import ChannelEngine
from plainspoken.channel.model import Channel
from plainspoken.engines.base import EngineOptions, TrainingJob
from plainspoken.neural.network import Network


def load(model: Model, options: EngineOptions) -> ChannelEngine:
    return ChannelEngine(Channel.from_model(model), options, Network.from_files(model.files))


def to_model(language: str, channel: Channel, network: Network) -> Model:
    model = channel.to_model(language, ["hybrid"])
    return replace(model, files={**model.files, **network.files()})


def train(job: TrainingJob) -> Model:
    """Beside the channel's options: `epochs`, and `start`, a hybrid model to adapt.

    A `start` of the same language keeps its channel and its words. One of another language lends its layers only.
    """
    from plainspoken.channel.training import train_channel

    try:
        from plainspoken.neural.training import adapt_network, train_network
    except ModuleNotFoundError as error:
        cure = "install Plainspoken with its `train` extra, or give --engine channel"
        raise OptionError(f"training the hybrid engine needs PyTorch; {cure}") from error

    start: Model | None = job.options.get("start")
    base = Network.from_files(start.files) if start else None
    job = job.with_dev()
    if start and base and start.language == job.language:
        return to_model(job.language, Channel.from_model(start), adapt_network(job, base))
    network = train_network(job, base)
    return to_model(job.language, train_channel(job, network), network)
