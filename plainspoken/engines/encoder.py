"""The default engine: the noisy channel's search, with a pretrained encoder's scores in its log-linear model."""

from __future__ import annotations

from collections.abc import Sequence

from plainspoken.channel.batch import Scorer
from plainspoken.channel.model import Channel
from plainspoken.core.engine import EngineOptions
from plainspoken.core.punctuation import Guess
from plainspoken.core.speech import Utterance
from plainspoken.core.store import Model
from plainspoken.engines.hybrid import HybridEngine
from plainspoken.neural.encoder.runtime import Encoder
from plainspoken.neural.encoder.screening import ScreenedScorer, Screening
from plainspoken.neural.lstm.network import Network


class EncoderEngine(HybridEngine):
    """Also a `Punctuator`."""

    def __init__(
        self, channel: Channel, scorer: Scorer, encoder: Encoder, calibration: Sequence[float], options: EngineOptions
    ) -> None:
        super().__init__(channel, scorer, calibration, options)
        self._encoder = encoder

    def guess(self, utterance: Utterance, gaps: Sequence[int]) -> list[Guess]:
        return self._encoder.guess(utterance, gaps)


def scorer_of(model: Model, encoder: Encoder) -> Scorer:
    """Only bundled models are screened: the small network would not know what a user's encoder has learned."""
    if "screening" not in model.settings:
        return encoder
    return ScreenedScorer(Network.from_files(model.files), encoder, Screening(**model.settings["screening"]))


def load(model: Model, options: EngineOptions) -> EncoderEngine:
    encoder = Encoder(model.files, model.settings["fillers"])
    scorer = scorer_of(model, encoder)
    return EncoderEngine(Channel.from_model(model), scorer, encoder, model.settings["calibration"], options)
