"""Train the `hybrid` engine."""

from __future__ import annotations

from dataclasses import replace

from plainspoken.channel.model import Channel
from plainspoken.core.engine import TrainingJob
from plainspoken.core.store import Model
from plainspoken.neural.lstm.network import Network
from plainspoken.training.calibration import fit_calibration
from plainspoken.training.extras import needing_torch


def to_model(job: TrainingJob, channel: Channel, network: Network) -> Model:
    """Join the parts, and calibrate their confidence on `job.dev`."""
    model = channel.to_model(job.language, ["hybrid"])
    calibration = fit_calibration(channel, network, [*job.dev, *(each.bare() for each in job.dev)])
    return replace(
        model, files={**model.files, **network.files()}, settings={**model.settings, "calibration": calibration}
    )


def train(job: TrainingJob) -> Model:
    """Beside the channel's options: `epochs`, and `start`, a hybrid model to adapt.

    A `start` of the same language keeps its channel and its words. One of another language lends its layers only.
    """
    from plainspoken.training.channel.training import train_channel

    with needing_torch("hybrid"):
        from plainspoken.training.lstm.training import adapt_network, train_network

    start = job.options.start
    base = Network.from_files(start.files) if start else None
    job = job.with_dev()
    if start and base and start.language == job.language:
        return to_model(job, Channel.from_model(start), adapt_network(job, base))
    network = train_network(job, base)
    return to_model(job, train_channel(job, network), network)
