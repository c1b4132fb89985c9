"""What every engine offers. It has `load(model, options)` in `engines/`, and `train(job)` in `training/engines/`."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Protocol

from plainspoken.core.speech import UNSURE, Labelling, Utterance
from plainspoken.core.store import Model


class Engine(Protocol):
    def label(self, utterances: Sequence[Utterance]) -> list[Labelling]:
        """Label each utterance, in time linear in its length. Safe to call from several threads."""


@dataclass(frozen=True)
class EngineOptions:
    lm: Path | None = None
    """An ARPA or KenLM binary file to use in place of the model's own language model."""
    cluster: str | None = None
    """A speaker cluster to use for everyone, in place of the inferred ones."""


def unsure_label(engine: str) -> str:
    """What an engine is taught of a word on which editors differ. Only the encoder can pass over one."""
    return UNSURE if engine == "encoder" else "O"


def _silent(stage: str, done: int, total: int) -> None:
    pass


@dataclass(frozen=True)
class TrainingOptions:
    """Settings that only some engines know. `training.api.ENGINES_OF_OPTION` lists those that users may give."""

    # The networks.
    start: Model | None = None
    """A model to adapt."""
    epochs: int | None = None

    # The noisy channel.
    order: int = 3
    """Of the language model."""
    min_counts: tuple[int, ...] = (2, 1, 2)
    """How often an n-gram of each order must be seen; the last count also holds for higher orders."""
    write_arpa: Path | None = None
    clusters: int | None = None
    """How many groups of speakers get counts of their own."""
    cluster_threshold: float | str | None = None
    """The disfluencies an utterance that part two clusters, or "median"."""
    plain_split: bool = False
    """Whether clusters go without smoothing toward all speakers."""

    # The taggers.
    tagged_text: Path | None = None
    word_vectors: Path | None = None
    phrase_table: Path | None = None
    parallel_text: Path | None = None
    channel_model: str | Path | None = None
    """A bundled model's name or a model's folder, for one more evaluator in `beam`."""
    parts: Mapping[str, bytes] | None = None
    """The files of a part-of-speech tagger, word clusters and a phrase table, in place of the bundled model's."""
    as_written: Sequence[Utterance] = ()
    """More labelled speech, with other conventions: it is seen in no other view, and by no language model."""
    vary_views: bool = True
    """False trains on the corpus only as it is given, as the papers do."""
    templates: Sequence[str] | None = None
    """The CRF's feature templates, in place of ours."""
    crf_penalty: float | None = None
    """The L2 penalty on the CRF's weights. By default it follows the size of the corpus."""
    crf_odds: tuple[float, float] | None = None
    """What the CRF's probabilities of a filler and of an edit are multiplied by. By default they are tuned on `dev`."""


@dataclass
class TrainingJob:
    language: str
    train: list[Utterance]
    dev: list[Utterance] = field(default_factory=list)
    """For weights, thresholds and stopping. When empty, the engine holds out a part of `train`."""
    fluent: list[Utterance] = field(default_factory=list)
    """Extra text with nothing to remove."""
    options: TrainingOptions = TrainingOptions()
    progress: Callable[[str, int, int], None] = _silent
    """Called with a stage's name, the steps done, and the steps in all."""

    def with_dev(self) -> TrainingJob:
        """This job, with a tenth of `train` held out if it has no `dev`.

        The tenth comes in stretches, since neighbouring sentences share their words.
        """
        if self.dev:
            return self
        stretch = max(1, len(self.train) // 100)
        parts: tuple[list[Utterance], list[Utterance]] = ([], [])
        for place, utterance in enumerate(self.train):
            parts[place // stretch % 10 == 9].append(utterance)
        return replace(self, train=parts[0], dev=parts[1])
