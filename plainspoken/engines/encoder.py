"""The default engine: the noisy channel's search, with a pretrained encoder's scores in its log-linear model."""

from __future__ import annotations

from collections.abc import Sequence

from plainspoken.channel.model import Channel
from plainspoken.core.engine import EngineOptions
from plainspoken.core.punctuation import Guess
from plainspoken.core.speech import Utterance
from plainspoken.core.store import Model
from plainspoken.engines.hybrid import HybridEngine
from plainspoken.neural.encoder.runtime import Encoder


class EncoderEngine(HybridEngine):
    """Also a `Punctuator`."""

    def __init__(
        self, channel: Channel, encoder: Encoder, calibration: Sequence[float], options: EngineOptions
    ) -> None:
        super().__init__(channel, encoder, calibration, options)
        self._encoder = encoder

    def guess(self, utterance: Utterance, gaps: Sequence[int]) -> list[Guess]:
        return self._encoder.guess(utterance, gaps)


def load(model: Model, options: EngineOptions) -> EncoderEngine:
    encoder = Encoder(model.files, model.settings["fillers"])
    return EncoderEngine(Channel.from_model(model), encoder, model.settings["calibration"], options)
