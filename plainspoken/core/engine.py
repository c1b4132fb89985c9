"""What every engine offers. It has `load(model, options)` in `engines/`, and `train(job)` in `training/engines/`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Protocol

from plainspoken.core.speech import Labelling, Utterance


class Engine(Protocol):
    def label(self, utterances: Sequence[Utterance]) -> list[Labelling]:
        """Label each utterance, in time linear in its length. Safe to call from several threads."""


@dataclass(frozen=True)
class EngineOptions:
    lm: Path | None = None
    """An ARPA or KenLM binary file to use in place of the model's own language model."""
    cluster: str | None = None
    """A speaker cluster to use for everyone, in place of the inferred ones."""


def _silent(stage: str, done: int, total: int) -> None:
    pass


@dataclass
class TrainingJob:
    language: str
    train: list[Utterance]
    dev: list[Utterance] = field(default_factory=list)
    """For weights, thresholds and stopping. When empty, the engine holds out a part of `train`."""
    fluent: list[Utterance] = field(default_factory=list)
    """Extra text with nothing to remove."""
    options: dict[str, Any] = field(default_factory=dict)
    """Settings that only some engines know."""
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
