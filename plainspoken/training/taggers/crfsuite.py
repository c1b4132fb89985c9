"""Fit a linear chain's weights with CRFsuite."""

from __future__ import annotations

import ctypes
import tempfile
from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import pairwise
from pathlib import Path as FilePath

import numpy as np
import pycrfsuite

from plainspoken.taggers.chain import Ints, Path
from plainspoken.taggers.features.templates import Features
from plainspoken.taggers.linear import Weights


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
