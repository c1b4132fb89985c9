"""Label any amount of speech in bounded memory."""

from __future__ import annotations

from collections.abc import Sequence

from plainspoken.core.engine import EngineOptions
from plainspoken.core.errors import OptionError
from plainspoken.core.speech import Labelling, Utterance
from plainspoken.taggers.chain import Floats
from plainspoken.taggers.features.table import batches

WINDOW, OVERLAP = 4000, 60


def refuse_lm(options: EngineOptions, engine: str) -> None:
    if options.lm is not None:
        raise OptionError(f"engine {engine} is trained on the scores of its own language model; leave out --lm")


class WindowedEngine:
    """Cuts a very long utterance into windows that overlap by more than any feature looks."""

    def label_batch(self, utterances: Sequence[Utterance]) -> tuple[str, Floats]:
        """The labels and confidences of all the words, end to end. No utterance is empty."""
        raise NotImplementedError

    def label(self, utterances: Sequence[Utterance]) -> list[Labelling]:
        windows, wanted = [], []
        for number, utterance in enumerate(utterances):
            size = len(utterance.words)
            for begin in range(0, size, WINDOW):
                first, end = max(begin - OVERLAP, 0), min(begin + WINDOW, size)
                windows.append(utterance if size <= WINDOW else utterance.take(range(first, min(end + OVERLAP, size))))
                wanted.append((number, begin - first, end - first))
        labels: list[list[str]] = [[] for _ in utterances]
        confidences: list[list[float]] = [[] for _ in utterances]
        spans = iter(wanted)
        for batch in batches(windows):
            found, chances = self.label_batch(batch)
            listed, at = chances.clip(0, 1).tolist(), 0
            for window, (number, begin, end) in zip(batch, spans, strict=False):
                labels[number].append(found[at + begin : at + end])
                confidences[number] += listed[at + begin : at + end]
                at += len(window.words)
        return [Labelling("".join(parts), confidence) for parts, confidence in zip(labels, confidences, strict=True)]
