"""Train the `encoder` engine."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from plainspoken.channel.model import Channel, Variant
from plainspoken.core.catalog import find_model
from plainspoken.core.engine import TrainingJob
from plainspoken.core.speech import UNSURE, Utterance
from plainspoken.core.store import Model
from plainspoken.neural.encoder.runtime import Encoder
from plainspoken.training.calibration import fit_calibration
from plainspoken.training.extras import needing_torch

OPEN_MODEL = "en-open"
"""Where training starts without `--from`: the multilingual encoder that owes nothing to Switchboard."""
_FULL_SAY = 1.0
"""The encoder's least weight in the search."""


def to_model(
    language: str, channel: Channel, files: Mapping[str, bytes], fillers: Collection[str], calibration: Sequence[float]
) -> Model:
    model = channel.to_model(language, ["encoder"])
    settings = {**model.settings, "fillers": sorted(fillers), "calibration": list(calibration)}
    return replace(model, files={**model.files, **files}, settings=settings)


def _settled(speech: Sequence[Utterance]) -> list[Utterance]:
    """The channel counts every word, so for it those stay on which editors differ."""
    return [replace(each, labels=each.labels.replace(UNSURE, "O")) for each in speech]


def deferring(channel: Channel) -> Channel:
    """Weights tuned on one corpus let the channel outvote the encoder on all speech of another kind."""

    def deferred(variant: Variant) -> Variant:
        return replace(variant, weights=replace(variant.weights, outside=max(variant.weights.outside, _FULL_SAY)))

    clusters = {name: deferred(variant) for name, variant in channel.clusters.items()}
    return replace(channel, general=deferred(channel.general), clusters=clusters)


def train(job: TrainingJob) -> Model:
    """A `start` of the same language keeps its channel. For another language one is counted from the corpus."""
    from plainspoken.training.channel.training import train_channel
    from plainspoken.training.user_corpus import fillers_of

    with needing_torch("encoder"):
        from plainspoken.training.encoder.adaptation import adapt_encoder

    start = job.options.start or find_model(OPEN_MODEL, None, "encoder")[0]
    job, fillers = job.with_dev(), fillers_of(job)
    files = adapt_encoder(job, start.files, fillers)
    encoder = Encoder(files, fillers)
    if job.options.start and start.language == job.language:
        channel = deferring(Channel.from_model(start))
    else:
        channel = train_channel(replace(job, train=_settled(job.train), dev=_settled(job.dev)), encoder)
    calibration = fit_calibration(channel, encoder, job.dev, start.settings["calibration"])
    model = to_model(job.language, channel, files, fillers, calibration)
    model.training_data = list(start.training_data)
    return model
