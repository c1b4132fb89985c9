"""Train the two stages of the M3N, and its part-of-speech experts."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from plainspoken.core.engine import TrainingJob
from plainspoken.optimize.calibration import fit_sharpness
from plainspoken.taggers.chain import Chains, Ints, Path
from plainspoken.taggers.features import pos
from plainspoken.taggers.features.columns import FLUENT_LM, open_language_model
from plainspoken.taggers.features.table import WordTable, batches, offsets, with_fillers
from plainspoken.taggers.features.templates import Templates
from plainspoken.taggers.labels import FILLER, FLUENT, to_labels, to_path
from plainspoken.taggers.linear import LinearChain, Weights, score
from plainspoken.taggers.m3n.model import M3N, measures, second_stage_table
from plainspoken.training.evaluation.metrics import count
from plainspoken.training.taggers import max_margin, template_sets
from plainspoken.training.taggers.examples import Examples, jackknife
from plainspoken.training.taggers.fillers import learn_fillers
from plainspoken.training.taggers.inputs import tagger_files
from plainspoken.training.taggers.max_margin import Chunk, MarginSchedule
from plainspoken.training.taggers.selection import fit_bins, keep_frequent
from plainspoken.training.taggers.template_sets import ByOrder

LOSS = np.array([[0, 1, 1], [2, 0, 1], [2, 1, 0]], np.float32)
"""Table 5, by true and found label in the order O, F, E: a missed word costs double."""
EXPERT_BIAS = 2
_EDIT_BONUSES = (0.0, -0.1, 0.1, -0.2, 0.2, 0.35, 0.5, 0.7, 0.9)
_STEP, _LEAST = 1 / 256, 1 / 32


def schedule(words: int) -> MarginSchedule:
    """The paper's C for a large corpus; a small one is held back less, and seen more often."""
    smallness = max(1.0, 2e5 / max(words, 500)) ** 0.5
    return MarginSchedule(c=0.006 * smallness, epochs=min(round(6 * smallness), 21), rate=0.008 * smallness**0.5)


@dataclass
class HeldOut:
    """Utterances end to end, with the labels that the M3N found and the true ones."""

    words: list[str]
    tags: Ints
    starts: Ints
    found: Path
    truth: Path


class Stage:
    """One chain's training data, with its features extracted once."""

    def __init__(
        self, texts: ByOrder, tables: Iterable[WordTable], truths: Iterable[Path], loss: NDArray[np.float32]
    ) -> None:
        self.templates, self.loss = [Templates(each) for each in texts], loss
        self.chunks = [
            Chunk(
                [each.extract(table) for each in self.templates], table.starts, truth, np.ones(len(truth), np.float32)
            )
            for table, truth in zip(tables, truths, strict=True)
        ]
        self.schedule = schedule(sum(len(chunk.truth) for chunk in self.chunks))
        self.indexes = [keep_frequent([chunk.features[order] for chunk in self.chunks]) for order in range(len(texts))]

    def _fit(self, chunks: Sequence[Chunk], schedule: MarginSchedule, progress: Callable[[int, int], None]) -> Weights:
        zeros = [
            np.zeros((len(known), len(self.loss) ** order), np.float32) for order, known in enumerate(self.indexes, 1)
        ]
        return max_margin.fit(zeros, chunks, self.loss, schedule, progress)

    def fit(self, job: TrainingJob, name: str) -> Weights:
        return self._fit(self.chunks, self.schedule, partial(job.progress, name))

    def fit_halves(self, job: TrainingJob, name: str, folds: Sequence[int], schedule: MarginSchedule) -> list[Weights]:
        """Weights that have not seen the even folds, and weights that have not seen the odd ones."""
        others = (
            [chunk for chunk, fold in zip(self.chunks, folds, strict=True) if fold % 2 != half] for half in (0, 1)
        )
        return [self._fit(chunks, schedule, partial(job.progress, name)) for chunks in others]

    def compact(self, weights: Weights) -> LinearChain:
        """The model to keep. From here on the chunks hold only its features."""
        model = LinearChain.compact(self.templates, self.indexes, weights, _STEP, _LEAST)
        for order, (old, new) in enumerate(zip(self.indexes, model.indexes, strict=True)):
            for chunk in self.chunks:
                part = chunk.features[order]
                part.values[:] = old.keys[part.values]
                new.look_up(part)
        self.indexes = model.indexes
        return model


class M3NTraining:
    """Made in steps, so that the benchmarks can try other second stages on the same first one."""

    def __init__(self, job: TrainingJob) -> None:
        self.job = job
        self.files = tagger_files(job)
        self._tagger = pos.load_tagger(self.files)
        self.examples = examples = Examples(job, self._tagger)
        self.truths = [to_path(batch.labels) for batch in examples.train]
        self._first, self._marked = self._first_stage()
        lms = jackknife([[each.words for each in examples.fluent_text(fold)] for fold in examples.folds])
        self.files[FLUENT_LM] = lms[-1]
        self._lms = [open_language_model(data) for data in lms]
        self._bins = fit_bins(measures(batch.table, self._lms[batch.fold]) for batch in examples.some())

    def _first_stage(self) -> tuple[LinearChain, list[WordTable]]:
        examples = self.examples.train
        truths = [(truth == FILLER).astype(np.uint8) for truth in self.truths]
        stage = Stage(template_sets.M3N_FILLER, (batch.table for batch in examples), truths, LOSS[:2, :2])
        stage.schedule = stage.schedule.shortened(2)
        # The second stage must learn from marks as fallible as those it will get, so each half marks the other.
        halves = stage.fit_halves(self.job, "filler stage", [batch.fold for batch in examples], stage.schedule)
        marked = [
            with_fillers(batch.table, score(halves[batch.fold % 2], chunk.features, chunk.starts).viterbi())
            for batch, chunk in zip(examples, stage.chunks, strict=True)
        ]
        return stage.compact(stage.fit(self.job, "filler stage")), marked

    def tables(self) -> Iterable[WordTable]:
        for batch, table in zip(self.examples.train, self._marked, strict=True):
            yield second_stage_table(table, self._lms[batch.fold], self._bins)

    def network(self, texts: ByOrder = template_sets.M3N_EDIT) -> M3N:
        self.stage = Stage(texts, self.tables(), self.truths, LOSS)
        second = self.stage.compact(self.stage.fit(self.job, "edit stage"))
        fillers = learn_fillers(self.examples.utterances, self.job.language)
        return self._calibrated(M3N(self._tagger, fillers, self._lms[-1], self._first, second, self._bins))

    def _calibrated(self, network: M3N) -> M3N:
        dev = self.examples.dev
        gold = "".join([batch.labels for batch in dev])
        features = [network.features(network.mark_fillers(batch.table)) for batch in dev]

        def chains(candidate: M3N) -> Chains:
            parts = [candidate.chains(each, batch.table.starts) for each, batch in zip(features, dev, strict=True)]
            lengths = np.concatenate([np.diff(part.starts) for part in parts])
            return Chains(np.concatenate([part.cliques for part in parts]), offsets(lengths), parts[0].labels)

        network = max(
            (replace(network, edit_bonus=bonus) for bonus in _EDIT_BONUSES),
            key=lambda candidate: count(gold, to_labels(chains(candidate).viterbi()), "E").f1,
        )
        confidence = 1 - chains(network).posteriors()[0][:, FLUENT]
        return replace(network, sharpness=fit_sharpness(confidence, to_path(gold) != FLUENT))

    def held_out(self, network: M3N) -> Iterator[HeldOut]:
        """The training speech, each utterance once, as labelled by a second stage that has not seen it."""
        folds = [batch.fold for batch in self.examples.train]
        halves = self.stage.fit_halves(self.job, "held-out labels", folds, self.stage.schedule.shortened(3))
        for fold in self.examples.folds:
            second = replace(network.second, weights=halves[fold % 2])
            unseen = replace(network, lm=self._lms[fold], second=second, sharpness=1.0, edit_bonus=0.0)
            for part in batches(self.examples.each_once(fold)):
                table = unseen.mark_fillers(unseen.table(part))
                found = unseen.chains(unseen.features(table), table.starts).viterbi()
                truth = to_path("".join([each.labels for each in part]))
                yield HeldOut(table.words, table.columns["tag"], table.starts, found, truth)

    def expert(self, network: M3N, tags: Sequence[int], name: str) -> Weights:
        """Go on from the general model, with the loss doubled on words that have one of these tags."""
        chunks = [
            replace(
                chunk, node_weights=np.where(np.isin(table.columns["tag"], tags), EXPERT_BIAS, 1).astype(np.float32)
            )
            for chunk, table in zip(self.stage.chunks, self._marked, strict=True)
        ]
        plan = self.stage.schedule.shortened(3)
        return max_margin.fit(network.second.weights, chunks, LOSS, plan, partial(self.job.progress, name))
