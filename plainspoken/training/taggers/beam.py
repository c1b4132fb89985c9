"""Train the beam-search decoder: its experts, its confusable phrases and its weights."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np

from plainspoken.core.catalog import bundled_models, find_model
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
from plainspoken.taggers.beam.producers import ConfusablePhrases
from plainspoken.taggers.labels import to_labels, to_path
from plainspoken.taggers.linear import to_levels
from plainspoken.taggers.m3n.model import M3N
from plainspoken.training.taggers import beam_tuning
from plainspoken.training.taggers.examples import language_model
from plainspoken.training.taggers.m3n import M3NTraining

_LONGEST_PHRASE, _LEAST_CONFUSED, _MOST_PHRASES = 5, 2, 500


def learn_confusable(dev: Iterable[tuple[Sentences, str]]) -> ConfusablePhrases:
    errors: Counter[tuple[tuple[str, ...], str]] = Counter()
    for sentences, gold in dev:
        truth = to_path(gold)
        # A sentence's first word is spelled apart, so that no run of errors reaches into the next sentence.
        wrong = (sentences.chains.viterbi() != truth).astype(np.uint8)
        wrong[sentences.starts[:-1]] *= 2
        for run in re.finditer(b"[\1\2]\1*", wrong.tobytes()):
            if len(run[0]) <= _LONGEST_PHRASE:
                span = slice(*run.span())
                errors[tuple(sentences.table.words[span]), to_labels(truth[span])] += 1
    return ConfusablePhrases([entry for entry, count in errors.most_common(_MOST_PHRASES) if count >= _LEAST_CONFUSED])


def _include_channel(name: str, language: str) -> tuple[dict[str, Any], dict[str, bytes], list[Source]]:
    """A bundled channel is named, since every installation has it. Any other is copied."""
    model, _ = find_model(name, language, "channel")
    if name in bundled_models():
        return {"bundled": name}, {}, []
    files = {CHANNEL_PREFIX + name: data for name, data in model.files.items()}
    return {"language": model.language, "settings": model.settings}, files, model.training_data


def train_plug_ins(training: M3NTraining, network: M3N) -> tuple[dict[str, bytes], dict[str, Any], beam_tuning.Dev]:
    """The files and settings of the producers and evaluators, still unweighted, and the development sentences."""
    dev = [(Sentences(network, batch.utterances), batch.labels) for batch in training.examples.dev]
    classes, differences = beam_tuning.tag_classes(dev), {}
    for number, tags in enumerate(classes, 1):
        for order, matrix in enumerate(training.expert(network, tags, f"expert {number}") if tags else ()):
            differences[f"{number}-{order}"] = to_levels(matrix - network.second.weights[order], EXPERT_STEP)
    files = {
        EXPERTS_FILE: pack_arrays(differences, compress=True),
        DISFLUENT_LM: language_model(training.examples.disfluent_text()),
    }
    return files, {"weights": {}, "classes": classes, "confusable": learn_confusable(dev).entries}, dev


def train_decoder(job: TrainingJob) -> tuple[dict[str, bytes], list[Source]]:
    """The files of the network and the decoder, and the sources of an included channel."""
    name = job.options.channel_model
    channel, channel_files, sources = _include_channel(str(name), job.language) if name else (None, {}, [])
    training = M3NTraining(job)
    network = training.network()
    files, settings, dev = train_plug_ins(training, network)
    files |= training.files | network.files() | channel_files
    del training
    if channel:
        settings["channel"] = channel
    job.progress("tuning", 0, 1)
    decoder, pools = beam_tuning.tune_weights(build_decoder(network, files, settings, EngineOptions()), dev)
    job.progress("tuning", 1, 1)
    settings["weights"] = dict(zip(decoder.evaluators, decoder.weights.tolist(), strict=True))
    settings["sharpness"] = beam_tuning.tune_sharpness(decoder, pools, dev)
    return files | {SETTINGS: json.dumps(settings).encode()}, sources
