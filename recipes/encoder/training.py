"""Run the stages. Each leaves its weights in the checkpoint folder, and is not run again while they are there."""

from __future__ import annotations

import math
import sys
from collections import Counter, defaultdict
from dataclasses import replace
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from plainspoken.core.atomic import write_atomically
from plainspoken.core.speech import Utterance
from plainspoken.core.store import pack_arrays, unpack_arrays
from plainspoken.neural.encoder.inputs import WindowReader
from plainspoken.neural.encoder.pieces import PIECES_FILE, TABLE_FILE, PieceTable
from plainspoken.neural.encoder.runtime import GRAPH_FILE, WEIGHTS_FILE, Encoder
from plainspoken.text.lexicon import lexicon
from plainspoken.training.encoder.fitting import fit_encoder
from plainspoken.training.encoder.storage import quantized
from recipes.encoder.corpora import language_of, loader
from recipes.encoder.graph import graph_for
from recipes.encoder.pretrained import Pretrained
from recipes.encoder.self_training import guessed
from recipes.encoder.stages import HABITS, STAGES, Part, Stage

VOCABULARY = (
    *("ami", "rev", "disfl-qa", "speech-en", "tatoeba-en", "ud-en"),
    *("duel-de", "speech-de", "tatoeba-de", "ud-de", "bundestag-de"),
)
"""The corpora whose words choose the pieces. Switchboard is not among them, since the open encoder shares the table."""


def report(stage: str, done: int, total: int) -> None:
    if stage == "encoder" or done == total:
        print(f"{stage}: {done} of {total}", file=sys.stderr, flush=True)


class Workshop:
    def __init__(self, corpora: Path, pretrained: Path, checkpoints: Path, scale: float = 1.0) -> None:
        """`scale` is the share of each stage's words to train on."""
        self.corpora, self._scale = corpora, scale
        self.load, self._pretrained, self._folder = loader(corpora), pretrained, checkpoints
        checkpoints.mkdir(parents=True, exist_ok=True)

    @cached_property
    def table(self) -> PieceTable:
        if not (self._folder / TABLE_FILE).exists():
            words = Counter(word for name in VOCABULARY for each in self.load(name) for word in each.words)
            for name, content in Pretrained(self._pretrained).table(list(words)).files().items():
                write_atomically(self._folder / name, [content])
        return PieceTable.from_files({name: (self._folder / name).read_bytes() for name in (PIECES_FILE, TABLE_FILE)})

    def _train(self, stage: Stage, checkpoint: Path) -> dict[str, NDArray[np.float32]]:
        def load(part: Part) -> list[Utterance]:
            if not part.corpus.startswith("speech"):
                return self.load(part.corpus)
            assert stage.start, "self-training needs a teacher"
            teacher = Encoder(self.files(stage.start), lexicon(language_of(part.corpus)).fillers)
            return guessed(self.load(part.corpus), teacher, round(1000 * part.words * self._scale))

        weights = Pretrained(self._pretrained).weights(stage.depth) | (self.weights(stage.start) if stage.start else {})
        shares = defaultdict(list)
        for part in stage.parts:
            language = language_of(part.corpus)
            words = math.ceil(1000 * part.words * self._scale / stage.schedule.rounds)
            shares[language].append(part.share(load(part), self.load(HABITS[language]), words))
        mixtures = {WindowReader(self.table, lexicon(language).fillers): shares[language] for language in shares}
        *_, last = fit_encoder(weights, mixtures, replace(stage.schedule, checkpoint=checkpoint), report)
        return last

    def weights(self, name: str) -> dict[str, NDArray[np.float32]]:
        finished = self._folder / f"{name}.npz"
        if not finished.exists():
            write_atomically(finished, [pack_arrays(self._train(STAGES[name], finished.with_suffix(".pt")))])
        return unpack_arrays(finished.read_bytes())

    def files(self, name: str) -> dict[str, bytes]:
        """A stage's encoder, as a model holds it."""
        stored = quantized(self.weights(name))
        return {**self.table.files(), GRAPH_FILE: graph_for(stored), WEIGHTS_FILE: pack_arrays(stored)}
