"""The parts of the beam-search decoder (Table 8 of Wang, Ng and Sim): python -m benchmarks.beam_components CORPORA"""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from benchmarks.labellings import tally_labels
from benchmarks.tables import as_rows, f1, interval, print_table
from plainspoken.core.engine import EngineOptions, TrainingJob, TrainingOptions
from plainspoken.core.speech import Utterance
from plainspoken.engines import beam, m3n
from plainspoken.taggers import chain
from plainspoken.taggers.beam import model
from plainspoken.taggers.beam.decoder import BeamDecoder, Pool
from plainspoken.taggers.beam.evaluators import Expert
from plainspoken.taggers.beam.hypotheses import Sentences
from plainspoken.taggers.beam.model import ANCHOR
from plainspoken.taggers.features.table import batches, offsets
from plainspoken.taggers.labels import EDIT, FILLER, FLUENT, to_labels
from plainspoken.taggers.linear import LinearChain
from plainspoken.taggers.m3n.model import second_stage_table
from plainspoken.training.engines import train_engine
from plainspoken.training.taggers import beam_tuning, template_sets
from plainspoken.training.taggers.beam import include_channel, train_plug_ins
from plainspoken.training.taggers.m3n import LOSS, M3NTraining, Stage
from recipes import data

_BIES = np.array([FLUENT, *[FILLER] * 4, *[EDIT] * 4], np.uint8)
_CALLS_HELD_OUT = 30
_ALWAYS = (ANCHOR, "edit share", "filler share")
DECODERS = {
    "M3N fluent": "m3n fluent",
    "fluent LM": "fluent lm",
    "disfluent LM": "disfluent lm",
    "experts": "expert .",
    "M3N fluent, both LMs": "m3n fluent|.* lm",
    "M3N fluent, both LMs, experts": "m3n fluent|.* lm|expert .",
    "M3N fluent, both LMs, experts, noisy channel": ".*",
}


def _to_bies(path: chain.Path, starts: chain.Ints) -> chain.Path:
    begins = np.append(True, path[1:] != path[:-1])
    begins[starts[:-1]] = True
    return np.where(path == FLUENT, 0, 4 * path - 3 + 2 * begins + np.append(begins[1:], True)).astype(np.uint8)


def _other_labels(training: M3NTraining) -> Iterator[tuple[str, LinearChain, chain.Path]]:
    """Second stages with other labels, each with the O, F or E that its labels stand for."""
    first, second, third = template_sets.M3N_EDIT
    truths = [
        _to_bies(path, each.table.starts) for path, each in zip(training.truths, training.examples.train, strict=True)
    ]
    loss = np.maximum(LOSS[np.ix_(_BIES, _BIES)], 1 - np.eye(len(_BIES), dtype=np.float32))
    stage = Stage([first + second, third], training.tables(), truths, loss)
    yield "M3N, BIES labels", stage.compact(stage.fit(training.job, "")), _BIES
    del stage
    two = np.array([FLUENT, EDIT], np.uint8)
    truths = [(path == EDIT).astype(np.uint8) for path in training.truths]
    stage = Stage(template_sets.M3N_EDIT, training.tables(), truths, LOSS[np.ix_(two, two)])
    yield "M3N, labels E and O", stage.compact(stage.fit(training.job, "")), two


def _by_experts(decoder: BeamDecoder, sentences: Sentences) -> chain.Path:
    path = sentences.chains.viterbi()
    for expert in decoder.evaluators.values():
        if isinstance(expert, Expert):
            path = np.where(expert.covers(sentences), expert.chains(sentences).viterbi(), path)
    return path


def _cross_tuned(full: BeamDecoder, names: list[str], pools: Sequence[Pool], test: beam_tuning.Dev) -> list[chain.Path]:
    """Each half of the batches is decoded with weights tuned on the other half's hypotheses."""
    chosen = [list(full.evaluators).index(name) for name in names]
    decoders = []
    for half in (1, 0):
        own = [replace(pool, features=pool.features[:, chosen]) for pool in pools[half::2]]
        weights = beam_tuning.fit_weights(names, enumerate(own), test[half::2])
        decoders.append(BeamDecoder(full.producers, {name: full.evaluators[name] for name in names}, weights))
    return [decoders[at % 2].search(sentences).best(decoders[at % 2].weights) for at, (sentences, _) in enumerate(test)]


def switchboard(train: list[Utterance], speech: list[Utterance]) -> dict[str, list[str]]:
    held_out = set(list(dict.fromkeys(each.conversation for each in train))[-_CALLS_HELD_OUT:])
    parts = ([each for each in train if (each.conversation in held_out) == wanted] for wanted in (False, True))
    training = M3NTraining(TrainingJob("en", next(parts), next(parts), options=TrainingOptions(vary_views=False)))
    others = list(_other_labels(training))
    network = training.network()
    files, settings = train_plug_ins(training, network)
    channel, channel_files, _ = include_channel("en", "en")
    decoder = model.build_decoder(network, files | channel_files, {**settings, "channel": channel}, EngineOptions())
    test = [(Sentences(network, part), "".join([each.labels for each in part])) for part in batches(speech)]

    def each_batch(label: Callable[[Sentences], chain.Path]) -> list[chain.Path]:
        return [label(sentences) for sentences, _ in test]

    tables = [second_stage_table(sentences.table, network.lm, network.bins) for sentences, _ in test]
    found = {name: [meant[other.chains(table).viterbi()] for table in tables] for name, other, meant in others}
    found["M3N, labels E, F and O"] = [network.second.chains(table).viterbi() for table in tables]
    found["the same with the tuned edit bonus (`m3n`)"] = each_batch(lambda sentences: sentences.chains.viterbi())
    found["direct combination of the experts"] = each_batch(lambda sentences: _by_experts(decoder, sentences))
    pools = [decoder.search(sentences) for sentences, _ in test]
    for title, pattern in DECODERS.items():
        names = [name for name in decoder.evaluators if name in _ALWAYS or re.fullmatch(pattern, name)]
        found[f"decoder: {title}"] = _cross_tuned(decoder, names, pools, test)
    spans = list(pairwise(offsets(len(each.words) for each in speech).tolist()))
    joined = {name: to_labels(np.concatenate(paths)) for name, paths in found.items()}
    return {name: [labels[begin:end] for begin, end in spans] for name, labels in joined.items()}


def meetings(train: list[Utterance], speech: list[Utterance]) -> dict[str, list[str]]:
    found = {}
    for name, shown in (("", [replace(each, start=None, end=None) for each in train]), (", pauses", train)):
        trained = train_engine("beam", TrainingJob("en", shown, options=TrainingOptions(vary_views=False)))
        for title, engine in (("M3N", m3n), ("decoder", beam)):
            found[title + name] = [each.labels for each in engine.load(trained, EngineOptions()).label(speech)]
    return found


def main(corpora: Path) -> None:
    for corpus, run, base in (
        ("ami", meetings, "M3N"),
        ("swda", switchboard, "the same with the tuned edit bonus (`m3n`)"),
    ):
        train, speech = (
            [bare for each in data.load(corpora, corpus, part) if (bare := each.bare()).words]
            for part in ("train", "dev")
        )
        tallies = {name: as_rows(tally_labels(speech, labels, "E")) for name, labels in run(train, speech).items()}
        rows = [
            [name, f"{f1(own.sum(axis=0)):.1f}", "" if name == base else interval(f1, own, tallies[base])]
            for name, own in tallies.items()
        ]
        print_table(f"{corpus}, dev", ["System", "Edit F1", "Difference from `m3n`"], rows)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
