"""Put the decoder together from a model's files."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from plainspoken.core.engine import EngineOptions
from plainspoken.core.store import RESOURCES, RETIRED, Model, open_model, unpack_arrays
from plainspoken.taggers.beam import evaluators, producers
from plainspoken.taggers.beam.decoder import BeamDecoder
from plainspoken.taggers.beam.evaluators import Evaluator, Expert, LanguageModelScore
from plainspoken.taggers.features.columns import open_language_model
from plainspoken.taggers.linear import from_levels
from plainspoken.taggers.m3n.model import M3N

ANCHOR = "m3n disfluent"
"""Its weight stays 1, which fixes the scale of the others."""
SETTINGS = "beam.json"
EXPERTS_FILE, DISFLUENT_LM, CHANNEL_PREFIX = "experts.npz", "disfluent-lm.npz", "channel-"
EXPERT_STEP = 1 / 64
"""An expert is kept as its difference from the general network, most of which rounds to 0."""


def _experts(network: M3N, data: bytes, classes: list[list[int]]) -> dict[str, Evaluator]:
    arrays, general = unpack_arrays(data), list(enumerate(network.second.weights))
    return {
        f"expert {number}": Expert(
            tags, [matrix + from_levels(arrays[f"{number}-{order}"], EXPERT_STEP) for order, matrix in general]
        )
        for number, tags in enumerate(classes, 1)
        if tags
    }


def _channel(files: Mapping[str, bytes], description: dict[str, Any]) -> Evaluator:
    from plainspoken.channel.decoder import GENERAL, ChannelEngine
    from plainspoken.channel.model import Channel

    if "bundled" in description:
        # Format 1 only named a bundled channel, so the ones of that time are kept.
        model = open_model(RESOURCES / RETIRED / description["bundled"])
    else:
        own = {name.removeprefix(CHANNEL_PREFIX): files[name] for name in files if name.startswith(CHANNEL_PREFIX)}
        model = Model(files=own, engines=["channel"], **description)
    return evaluators.NoisyChannel(ChannelEngine(Channel.from_model(model), EngineOptions(cluster=GENERAL)))


def build_decoder(
    network: M3N, files: Mapping[str, bytes], settings: dict[str, Any], options: EngineOptions
) -> BeamDecoder:
    """A user's language model replaces the fluent one as an evaluator; the network keeps the one it was trained on."""
    fluent = network.lm
    if options.lm is not None:
        from plainspoken.lm.external import open_lm

        fluent = open_lm(options.lm)
    chosen: dict[str, Evaluator] = {
        ANCHOR: evaluators.m3n_disfluent,
        "m3n fluent": evaluators.m3n_fluent,
        "fluent lm": LanguageModelScore(fluent),
        "disfluent lm": LanguageModelScore(open_language_model(files[DISFLUENT_LM])),
        "edit share": evaluators.edit_share,
        "filler share": evaluators.filler_share,
        **_experts(network, files[EXPERTS_FILE], settings["classes"]),
    }
    if "channel" in settings:
        chosen["channel"] = _channel(files, settings["channel"])
    confusable = producers.ConfusablePhrases(settings["confusable"])
    weights = np.array([settings["weights"].get(name, 0.0) for name in chosen], float)
    return BeamDecoder(
        [producers.filler_marker, producers.edit_marker, producers.repetition, confusable], chosen, weights
    )
