"""The fast engine: the noisy channel's search, with a small network's scores in the same log-linear model."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from plainspoken.channel.batch import Scorer, SearchBatch
from plainspoken.channel.decoder import ChannelEngine
from plainspoken.channel.model import Channel
from plainspoken.core.engine import EngineOptions
from plainspoken.core.store import Model
from plainspoken.neural.lstm.network import Network
from plainspoken.optimize.calibration import log_odds, probabilities


class HybridEngine(ChannelEngine):
    """The search prunes by the network's scores, so its own posterior is too sure. Confidence draws on both."""

    def __init__(self, channel: Channel, network: Scorer, calibration: Sequence[float], options: EngineOptions) -> None:
        super().__init__(channel, options, network)
        by_network, by_search, intercept = map(float, calibration)
        self._calibration = by_network, by_search, intercept

    def _confidence(self, batch: SearchBatch) -> NDArray[np.float32]:
        return batch.confidence if batch.outside is None else probabilities(evidence(batch), self._calibration)


def evidence(batch: SearchBatch) -> NDArray[np.float32]:
    """Each word's log-odds of going, by the network and by the search."""
    assert batch.outside is not None
    return np.stack([-log_odds(np.exp(-batch.outside[:, 0]), 1e-5), log_odds(batch.confidence, 0.02)])


def load(model: Model, options: EngineOptions) -> HybridEngine:
    return HybridEngine(
        Channel.from_model(model), Network.from_files(model.files), model.settings["calibration"], options
    )
