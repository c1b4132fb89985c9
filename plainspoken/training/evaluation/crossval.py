"""k-fold cross-validation that keeps each speaker in one fold."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from plainspoken.core.engine import TrainingJob, unsure_label
from plainspoken.core.errors import OptionError
from plainspoken.core.speech import UNSURE, Labelling, Utterance
from plainspoken.engines import load_engine
from plainspoken.training.engines import train_engine


def speaker_folds(utterances: Sequence[Utterance], folds: int) -> list[int]:
    """Each utterance's fold. The folds get about equally many words; all unnamed speech counts as one speaker's."""
    words: Counter[str | None] = Counter()
    for utterance in utterances:
        words[utterance.speaker] += len(utterance.words)
    if folds < 2:
        raise OptionError(f"cross-validation needs at least 2 folds, not {folds}")
    if len(+words) < folds:
        raise OptionError(
            f"{folds} folds need as many speakers, and the corpus has {len(+words)}; name more, or use fewer folds"
        )
    sizes, fold_of = [0] * folds, {}
    for speaker, count in words.most_common():
        fold_of[speaker] = sizes.index(min(sizes))
        sizes[fold_of[speaker]] += count
    return [fold_of[utterance.speaker] for utterance in utterances]


def cross_validate(engine: str, job: TrainingJob, folds: int) -> list[Labelling]:
    """A labelling for each utterance of `job.train`, from a model that has not heard its speaker."""
    assigned, unsure = speaker_folds(job.train, folds), unsure_label(engine)
    taught = [
        [replace(each, labels=each.labels.replace(UNSURE, unsure)) for each in part] for part in (job.train, job.dev)
    ]
    found = []
    for fold in range(folds):
        held_out = [replace(each, labels="") for each, own in zip(job.train, assigned, strict=True) if own == fold]
        speakers = {each.speaker for each in held_out}
        train, dev = ([each for each in part if each.speaker not in speakers] for part in taught)
        model = train_engine(engine, replace(job, train=train, dev=dev))
        found.append(iter(load_engine(model, engine).label(held_out)))
    return [next(found[fold]) for fold in assigned]
