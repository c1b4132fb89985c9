"""The default engine: the noisy channel's search, with a neural tagger's scores in the same log-linear model."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from plainspoken._engine import EngineOptions, TrainingJob
from plainspoken._errors import OptionError
from plainspoken._speech import Utterance
from plainspoken._store import Model
from plainspoken.channel.batch import Batch
from plainspoken.channel.decoder import ChannelEngine
from plainspoken.channel.model import Channel
from plainspoken.neural.network import Network
from plainspoken.optimize.calibration import calibrate, log_odds, probabilities

_UNCALIBRATED = (0.6, 0.2, 0.0)


class HybridEngine(ChannelEngine):
    """The search prunes by the network's scores, so its own posterior is too sure. Confidence draws on both."""

    def __init__(
        self, channel: Channel, network: Network, calibration: Sequence[float], options: EngineOptions
    ) -> None:
        super().__init__(channel, options, network)
        by_network, by_search, intercept = map(float, calibration)
        self._calibration = by_network, by_search, intercept

    def _confidence(self, batch: Batch) -> NDArray[np.float32]:
        return batch.confidence if batch.outside is None else probabilities(_evidence(batch), self._calibration)

    def fit_calibration(self, dev: Sequence[Utterance]) -> list[float]:
        speech = [*dev, *(each.bare() for each in dev)]
        batch = self._batch(speech)
        if batch.outside is None:
            return list(self._calibration)
        batch.decode(batch.search(self.channel.general))
        goes = np.array([label != "O" for each in speech for label in each.labels])
        return calibrate(_evidence(batch), goes, self._calibration)


def _evidence(batch: Batch) -> NDArray[np.float32]:
    assert batch.outside is not None
    return np.stack([-log_odds(np.exp(-batch.outside[:, 0]), 1e-5), log_odds(batch.confidence, 0.02)])


def load(model: Model, options: EngineOptions) -> HybridEngine:
    return HybridEngine(
        Channel.from_model(model), Network.from_files(model.files), model.settings["calibration"], options
    )


def to_model(job: TrainingJob, channel: Channel, network: Network) -> Model:
    """Join the parts, and calibrate their confidence on `job.dev`."""
    model = channel.to_model(job.language, ["hybrid"])
    calibration = HybridEngine(channel, network, _UNCALIBRATED, EngineOptions()).fit_calibration(job.dev)
    return replace(
        model, files={**model.files, **network.files()}, settings={**model.settings, "calibration": calibration}
    )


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
        return to_model(job, Channel.from_model(start), adapt_network(job, base))
    network = train_network(job, base)
    return to_model(job, train_channel(job, network), network)
