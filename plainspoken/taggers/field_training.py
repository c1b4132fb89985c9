"""Train the field with CRFsuite, and take its weights over into our own model file."""

from __future__ import annotations

import ctypes
import tempfile
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import partial
from itertools import pairwise, product
from pathlib import Path as FilePath

import numpy as np
import pycrfsuite

from plainspoken.core.engine import TrainingJob
from plainspoken.core.speech import Utterance
from plainspoken.taggers import clusters, columns, pos, template_sets, translations
from plainspoken.taggers.chain import Ints, Path
from plainspoken.taggers.examples import Batch, Examples, jackknife, open_language_model
from plainspoken.taggers.field import CLASSES, TAG_LM, Describer, Field, to_classes
from plainspoken.taggers.fillers import Fillers
from plainspoken.taggers.inputs import semantic_files, tagger_files
from plainspoken.taggers.linear import LinearChain, Weights
from plainspoken.taggers.network import FLUENT_LM
from plainspoken.taggers.table import Table
from plainspoken.taggers.templates import Features, Keys, Templates, Vocabulary, keep_frequent
from plainspoken.training.evaluation.metrics import count

_STEP, _LEAST = 1 / 32, 1 / 25
_ODDS = (1.0, 1.25, 1.5, 1.8, 2.2, 2.7, 3.3, 4.0, 0.8)
_TRANSITIONS = Templates(["has_previous@0"])
"""CRFsuite has no transition into an utterance's first word."""


class _Trainer(pycrfsuite.Trainer):
    report: Callable[[int], None]

    def message(self, message: str) -> None:
        if message.startswith(("***** Iteration #", "***** Epoch #")):
            self.report(int(message.split("#")[1].split()[0]))


def run_crfsuite(
    parts: Iterable[tuple[Features, Ints, Path]],
    rows: int,
    labels: int,
    algorithm: str,
    settings: dict[str, float],
    progress: Callable[[int, int], None],
) -> Weights:
    """The state and transition weights, from rows of features with their utterances' starts and true labels."""
    trainer = _Trainer(algorithm, {**settings, "feature.possible_transitions": True}, verbose=False)
    iterations = int(settings["max_iterations"])
    trainer.report = lambda done: progress(min(done, iterations - 1), iterations)
    names = np.array([b"%x" % row for row in range(rows)], object)
    for features, starts, truth in parts:
        named, truths = names[features.values].tolist(), list(map(str, truth.tolist()))
        items = [named[begin:end] for begin, end in pairwise(features.ends.tolist())]
        for begin, end in pairwise(starts.tolist()):
            trainer.append(items[begin:end], truths[begin:end])
    with tempfile.TemporaryDirectory() as folder:
        path = str(FilePath(folder, "model"))
        with suppress(OSError, TypeError, AttributeError):
            ctypes.CDLL(None).srand(1)  # CRFsuite shuffles with C's generator, and has no seed of its own.
        trainer.train(path)
        tagger = pycrfsuite.Tagger()
        with tagger.open(path):
            learnt = tagger.info()
    progress(iterations, iterations)
    states, transitions = np.zeros((rows, labels), np.float32), np.zeros((labels, labels), np.float32)
    for (name, label), weight in learnt.state_features.items():
        states[int(name, 16), int(label)] = weight
    for (before, label), weight in learnt.transitions.items():
        transitions[int(before), int(label)] = weight
    return [states, transitions.reshape(1, -1)]


def _settings(words: int) -> tuple[str, dict[str, float]]:
    """L-BFGS, as in the paper, for a corpus of its size. On a larger one it takes many times as long as SGD."""
    if words < 100_000:
        return "lbfgs", {"c2": words / 5000, "max_iterations": 40}
    calibration = {"calibration.samples": 500, "calibration.candidates": 3}
    return "l2sgd", {"c2": 30 if words < 1_000_000 else 10, "max_iterations": 7, **calibration}


def _truth(batch: Batch) -> Path:
    spans = pairwise(batch.table.starts.tolist())
    return np.concatenate([to_classes(batch.table.words[begin:end], batch.labels[begin:end]) for begin, end in spans])


def _transition_key() -> Keys:
    table = Table.of([Utterance(["word"], " ", "x")], ["tag"])
    table.columns["has_previous"] = np.array([2])
    return _TRANSITIONS.extract(table).values


def _templates(files: dict[str, bytes]) -> list[str]:
    return [
        *template_sets.CRF,
        *(template_sets.CHO_CLUSTERS if clusters.FILE in files else ()),
        *(template_sets.CHO_PHRASE_TABLE if translations.FILE in files else ()),
    ]


def _tuned(field: Field, dev: Sequence[Batch]) -> Field:
    gold = "".join([batch.labels for batch in dev])
    posteriors = np.concatenate([field.posteriors(batch.table, batch.tags) for batch in dev])

    def merit(candidate: Field) -> float:
        found = candidate.decide(posteriors)
        return count(gold, found).f1 + count(gold, found, "E").f1

    return max((field.with_odds(*odds) for odds in product(_ODDS[:4], _ODDS)), key=merit)


def train_field(job: TrainingJob) -> tuple[Field, dict[str, bytes], Examples]:
    """`options["templates"]` replaces our templates."""
    files = tagger_files(job) | semantic_files(job)
    tagger = pos.load_tagger(files)
    examples = Examples(job, tagger)
    files[Fillers.FILE] = Fillers.learn(examples.utterances, job.language).data
    describer = Describer(files)
    texts = [examples.fluent_text(fold) for fold in examples.folds]
    word_lms = jackknife([[each.words for each in text] for text in texts])
    tag_lms = jackknife([list(examples.tags_of(text)) for text in texts])
    files |= {FLUENT_LM: word_lms[-1], TAG_LM: tag_lms[-1]}
    lms = [list(map(open_language_model, pair)) for pair in zip(word_lms, tag_lms, strict=True)]

    def measures(batch: Batch) -> columns.Measures:
        return describer.measures(batch.table, batch.tags, lms[batch.fold])

    bins = columns.fit_bins(map(measures, examples.some()))
    templates = Templates(job.options.get("templates") or _templates(files))
    features = [templates.extract(describer.describe(batch.table, measures(batch), bins)) for batch in examples.train]
    known = keep_frequent(features)
    # CRFsuite keeps its own copy of the features, so ours go as it takes them.
    parts = ((features.pop(0), batch.table.starts, _truth(batch)) for batch in examples.train)
    settings = _settings(sum(len(batch.table) for batch in examples.train))
    weights = run_crfsuite(parts, len(known), len(CLASSES), *settings, partial(job.progress, "field"))
    vocabularies = [known, Vocabulary(_transition_key())]
    chain = LinearChain.compact([templates, _TRANSITIONS], vocabularies, weights, _STEP, _LEAST)
    field = _tuned(Field(tagger, describer, list(lms[-1]), chain, bins), examples.dev)
    return field, files | field.files(), examples
