"""The decoder's files: how it is put together from them, and how they are trained."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

import numpy as np

from plainspoken.core.catalog import bundled_models, find_model
from plainspoken.core.engine import EngineOptions, TrainingJob
from plainspoken.core.store import Model, Source, pack_arrays, unpack_arrays
from plainspoken.taggers.beam import evaluators, producers, tuning
from plainspoken.taggers.beam.evaluators import Evaluator, Expert, LanguageModelScore
from plainspoken.taggers.beam.hypotheses import Sentences
from plainspoken.taggers.beam.search import Decoder
from plainspoken.taggers.examples import language_model, open_language_model
from plainspoken.taggers.linear import from_levels, to_levels
from plainspoken.taggers.network import Network
from plainspoken.taggers.network_training import NetworkTraining

SETTINGS = "beam.json"
_EXPERTS, _DISFLUENT_LM, _CHANNEL = "experts.npz", "disfluent-lm.npz", "channel-"
_EXPERT_STEP = 1 / 64
"""An expert is kept as its difference from the general network, most of which rounds to 0."""


def _experts(network: Network, data: bytes, classes: list[list[int]]) -> dict[str, Evaluator]:
    arrays, general = unpack_arrays(data), list(enumerate(network.second.weights))
    return {
        f"expert {number}": Expert(
            tags, [matrix + from_levels(arrays[f"{number}-{order}"], _EXPERT_STEP) for order, matrix in general]
        )
        for number, tags in enumerate(classes, 1)
        if tags
    }


def _channel(files: Mapping[str, bytes], description: dict[str, Any]) -> Evaluator:
    from plainspoken.channel.decoder import GENERAL, ChannelEngine
    from plainspoken.channel.model import Channel

    if "bundled" in description:
        model, _ = find_model(description["bundled"], None, "channel")
    else:
        own = {name.removeprefix(_CHANNEL): files[name] for name in files if name.startswith(_CHANNEL)}
        model = Model(files=own, engines=["channel"], **description)
    return evaluators.NoisyChannel(ChannelEngine(Channel.from_model(model), EngineOptions(cluster=GENERAL)))


def _include_channel(name: str, language: str) -> tuple[dict[str, Any], dict[str, bytes], list[Source]]:
    """A bundled channel is named, since every installation has it. Any other is copied."""
    model, _ = find_model(name, language, "channel")
    if name in bundled_models():
        return {"bundled": name}, {}, []
    files = {_CHANNEL + name: data for name, data in model.files.items()}
    return {"language": model.language, "settings": model.settings}, files, model.training_data


def build_decoder(
    network: Network, files: Mapping[str, bytes], settings: dict[str, Any], options: EngineOptions
) -> Decoder:
    """A user's language model replaces the fluent one as an evaluator; the network keeps the one it was trained on."""
    fluent = network.lm
    if options.lm is not None:
        from plainspoken.lm.external import open_lm

        fluent = open_lm(options.lm)
    chosen: dict[str, Evaluator] = {
        tuning.ANCHOR: evaluators.m3n_disfluent,
        "m3n fluent": evaluators.m3n_fluent,
        "fluent lm": LanguageModelScore(fluent),
        "disfluent lm": LanguageModelScore(open_language_model(files[_DISFLUENT_LM])),
        "edit share": evaluators.edit_share,
        "filler share": evaluators.filler_share,
        **_experts(network, files[_EXPERTS], settings["classes"]),
    }
    if "channel" in settings:
        chosen["channel"] = _channel(files, settings["channel"])
    confusable = producers.ConfusablePhrases(settings["confusable"])
    weights = np.array([settings["weights"].get(name, 0.0) for name in chosen], float)
    return Decoder([producers.filler_marker, producers.edit_marker, producers.repetition, confusable], chosen, weights)


def train_plug_ins(training: NetworkTraining, network: Network) -> tuple[dict[str, bytes], dict[str, Any], tuning.Dev]:
    """The files and settings of the producers and evaluators, still unweighted, and the development sentences."""
    dev = [(Sentences(network, batch.utterances), batch.labels) for batch in training.examples.dev]
    classes, differences = tuning.tag_classes(dev), {}
    for number, tags in enumerate(classes, 1):
        for order, matrix in enumerate(training.expert(network, tags, f"expert {number}") if tags else ()):
            differences[f"{number}-{order}"] = to_levels(matrix - network.second.weights[order], _EXPERT_STEP)
    files = {
        _EXPERTS: pack_arrays(differences, compress=True),
        _DISFLUENT_LM: language_model(training.examples.disfluent_text()),
    }
    return files, {"weights": {}, "classes": classes, "confusable": producers.ConfusablePhrases.learn(dev).entries}, dev


def train_decoder(job: TrainingJob) -> tuple[dict[str, bytes], list[Source]]:
    """The files of the network and the decoder, and the sources of an included channel."""
    name = job.options.get("channel_model")
    channel, channel_files, sources = _include_channel(str(name), job.language) if name else (None, {}, [])
    training = NetworkTraining(job)
    network = training.network()
    files, settings, dev = train_plug_ins(training, network)
    files |= training.files | network.files() | channel_files
    del training
    if channel:
        settings["channel"] = channel
    job.progress("tuning", 0, 1)
    decoder, pools = tuning.tune_weights(build_decoder(network, files, settings, EngineOptions()), dev)
    job.progress("tuning", 1, 1)
    settings["weights"] = dict(zip(decoder.evaluators, decoder.weights.tolist(), strict=True))
    settings["sharpness"] = tuning.tune_sharpness(decoder, pools, dev)
    return files | {SETTINGS: json.dumps(settings).encode()}, sources
