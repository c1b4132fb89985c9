"""Train the beam-search decoder: its experts, its confusable phrases and its weights."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

from plainspoken.channel.model import CHANNEL_FILE, LM_FILE
from plainspoken.core.catalog import find_model
from plainspoken.core.engine import EngineOptions, TrainingJob
from plainspoken.core.store import Source, pack_arrays
from plainspoken.taggers.beam.hypotheses import Sentences
from plainspoken.taggers.beam.model import (
    CHANNEL_PREFIX,
    DISFLUENT_LM,
    EXPERT_STEP,
    EXPERTS_FILE,
    SETTINGS,
    build_decoder,
)
from plainspoken.taggers.features.table import batches
from plainspoken.taggers.linear import to_levels
from plainspoken.taggers.m3n.model import M3N
from plainspoken.training.taggers.beam_tuning import tuned_settings
from plainspoken.training.taggers.confusions import confusable_phrases, tag_classes
from plainspoken.training.taggers.examples import dev_views, language_model
from plainspoken.training.taggers.m3n import M3NTraining


def include_channel(name: str, language: str) -> tuple[dict[str, Any], dict[str, bytes], list[Source]]:
    """The channel is copied, so that the model decides the same when that channel is rebuilt."""
    model, _ = find_model(name, language, "channel")
    files = {CHANNEL_PREFIX + name: model.files[name] for name in (LM_FILE, CHANNEL_FILE)}
    return {"language": model.language, "settings": model.settings}, files, model.training_data


def train_plug_ins(training: M3NTraining, network: M3N) -> tuple[dict[str, bytes], dict[str, Any]]:
    """The files and settings of the producers and evaluators, still unweighted."""
    held_out = list(training.held_out(network))
    classes, differences = tag_classes(held_out), {}
    for number, tags in enumerate(classes, 1):
        for order, matrix in enumerate(training.expert(network, tags, f"expert {number}") if tags else ()):
            differences[f"{number}-{order}"] = to_levels(matrix - network.second.weights[order], EXPERT_STEP)
    files = {
        EXPERTS_FILE: pack_arrays(differences, compress=True),
        DISFLUENT_LM: language_model(training.examples.disfluent_text()),
    }
    return files, {"weights": {}, "classes": classes, "confusable": confusable_phrases(held_out)}


def _tuned(files: Mapping[str, bytes], settings: dict[str, Any], job: TrainingJob) -> dict[str, bytes]:
    job.progress("tuning", 0, 1)
    network = M3N.load(files)
    dev = [(Sentences(network, part), "".join([each.labels for each in part])) for part in batches(dev_views(job))]
    settings = settings | tuned_settings(build_decoder(network, files, settings, EngineOptions()), dev)
    job.progress("tuning", 1, 1)
    return {**files, SETTINGS: json.dumps(settings).encode()}


def train_decoder(job: TrainingJob) -> tuple[dict[str, bytes], list[Source]]:
    """The files of the M3N and the decoder, and the sources of an included channel."""
    name = job.options.channel_model
    channel, channel_files, sources = include_channel(str(name), job.language) if name else (None, {}, [])
    training = M3NTraining(job)
    network = training.network()
    files, settings = train_plug_ins(training, network)
    files |= training.files | network.files() | channel_files
    del training  # Its features fill gigabytes.
    if channel:
        settings["channel"] = channel
    return _tuned(files, settings, job), sources


def retune_decoder(files: Mapping[str, bytes], job: TrainingJob) -> dict[str, bytes]:
    """The same decoder with the job's channel in place of its own, and its weights tuned afresh."""
    channel, channel_files, _ = include_channel(str(job.options.channel_model), job.language)
    return _tuned({**files, **channel_files}, json.loads(files[SETTINGS]) | {"channel": channel}, job)
