"""Train the CRF with CRFsuite, and take its weights over into our own model file."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial
from itertools import pairwise, product

import numpy as np

from plainspoken.core.engine import TrainingJob
from plainspoken.core.speech import Utterance
from plainspoken.taggers.chain import Path
from plainspoken.taggers.crf import clusters, phrase_table
from plainspoken.taggers.crf.model import CLASSES, CRF, PLACES, TAG_LM, Describer
from plainspoken.taggers.features import columns, pos
from plainspoken.taggers.features.columns import FLUENT_LM, open_language_model
from plainspoken.taggers.features.fillers import Fillers
from plainspoken.taggers.features.table import WordTable
from plainspoken.taggers.features.templates import FeatureIndex, Keys, Templates
from plainspoken.taggers.linear import LinearChain
from plainspoken.training.evaluation.metrics import count
from plainspoken.training.taggers import template_sets
from plainspoken.training.taggers.crfsuite import run_crfsuite
from plainspoken.training.taggers.examples import ExampleBatch, Examples, jackknife
from plainspoken.training.taggers.fillers import learn_fillers
from plainspoken.training.taggers.inputs import semantic_files, tagger_files
from plainspoken.training.taggers.selection import fit_bins, keep_frequent

_LOOK_PAST = 2
_STEP, _LEAST = 1 / 32, 1 / 25
"""Weights are rounded to this step, and a feature goes if it tells the classes apart by less than the least."""
_FILLER_ODDS = (1.0, 1.25, 1.5, 1.8)
_EDIT_ODDS = (*_FILLER_ODDS, 2.2, 2.7, 3.3, 4.0, 0.8)
_TRANSITIONS = Templates(["has_previous@0"])
"""CRFsuite has no transition into an utterance's first word."""


def _settings(words: int) -> tuple[str, dict[str, float]]:
    """L-BFGS, as in the paper, for a corpus of its size. On a larger one it takes many times as long as SGD."""
    if words < 100_000:
        return "lbfgs", {"c2": words / 5000, "max_iterations": 40}
    calibration = {"calibration.samples": 500, "calibration.candidates": 3}
    return "l2sgd", {"c2": 30 if words < 1_000_000 else 10, "max_iterations": 7, **calibration}


def to_classes(words: Sequence[str], labels: str) -> Path:
    """A reparandum is a rough copy if one of its words, or the word that a fragment began, comes again."""
    path = np.array([label != "O" for label in labels], np.uint8)
    for run in re.finditer("E+", labels):
        begin, end = run.span()
        near = range(end, min(2 * end - begin + 3 * _LOOK_PAST, len(words)))
        repair = [words[at] for at in near if labels[at] not in "FD"][: end - begin + _LOOK_PAST]
        is_copy = any(
            word == later or (word[-1:] == "-" and later.startswith(word[:-1]))
            for word in words[begin:end]
            for later in repair
        )
        places = [3] if end - begin == 1 else [0, *[1] * (end - begin - 2), 2]
        path[begin:end] = np.array(places) + (2 if is_copy else 2 + len(PLACES))
    return path


def _truth(batch: ExampleBatch) -> Path:
    spans = pairwise(batch.table.starts.tolist())
    return np.concatenate([to_classes(batch.table.words[begin:end], batch.labels[begin:end]) for begin, end in spans])


def _transition_key() -> Keys:
    table = WordTable.of([Utterance(["word"], " ", "x")], ["tag"])
    table.columns["has_previous"] = np.array([2])
    return _TRANSITIONS.extract(table).values


def _templates(files: dict[str, bytes]) -> list[str]:
    return [
        *template_sets.OUR_CRF,
        *(template_sets.CHO_CLUSTERS if clusters.FILE in files else ()),
        *(template_sets.CHO_PHRASE_TABLE if phrase_table.FILE in files else ()),
    ]


def _tuned(crf: CRF, dev: Sequence[ExampleBatch]) -> CRF:
    gold = "".join([batch.labels for batch in dev])
    posteriors = np.concatenate([crf.posteriors(batch.table, batch.tags) for batch in dev])

    def merit(candidate: CRF) -> float:
        found = candidate.decide(posteriors)
        return count(gold, found).f1 + count(gold, found, "E").f1

    return max((crf.with_odds(*odds) for odds in product(_FILLER_ODDS, _EDIT_ODDS)), key=merit)


def train_crf(job: TrainingJob) -> tuple[CRF, dict[str, bytes], Examples]:
    files = tagger_files(job) | semantic_files(job)
    tagger = pos.load_tagger(files)
    examples = Examples(job, tagger)
    files[Fillers.FILE] = learn_fillers(examples.utterances, job.language).data
    describer = Describer(files)
    texts = [examples.fluent_text(fold) for fold in examples.folds]
    word_lms = jackknife([[each.words for each in text] for text in texts])
    tag_lms = jackknife([list(examples.tags_of(text)) for text in texts])
    files |= {FLUENT_LM: word_lms[-1], TAG_LM: tag_lms[-1]}
    lms = [list(map(open_language_model, pair)) for pair in zip(word_lms, tag_lms, strict=True)]

    def measures(batch: ExampleBatch) -> columns.Measures:
        return describer.measures(batch.table, batch.tags, lms[batch.fold])

    bins = fit_bins(map(measures, examples.some()))
    templates = Templates(job.options.templates or _templates(files))
    features = [templates.extract(describer.describe(batch.table, measures(batch), bins)) for batch in examples.train]
    known = keep_frequent(features)
    # CRFsuite keeps its own copy of the features, so ours go as it takes them.
    parts = ((features.pop(0), batch.table.starts, _truth(batch)) for batch in examples.train)
    algorithm, settings = _settings(sum(len(batch.table) for batch in examples.train))
    if job.options.crf_penalty is not None:
        settings["c2"] = job.options.crf_penalty
    weights = run_crfsuite(parts, len(known), len(CLASSES), algorithm, settings, partial(job.progress, "CRF"))
    indexes = [known, FeatureIndex(_transition_key())]
    chain = LinearChain.compact([templates, _TRANSITIONS], indexes, weights, _STEP, _LEAST)
    crf = CRF(tagger, describer, list(lms[-1]), chain, bins)
    crf = crf.with_odds(*job.options.crf_odds) if job.options.crf_odds else _tuned(crf, examples.dev)
    return crf, files | crf.files(), examples
