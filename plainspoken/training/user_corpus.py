"""What both networks need to learn from a user's corpus."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import chain

import numpy as np

from plainspoken.channel.batch import Scorer
from plainspoken.channel.tags import TAGS, to_tags
from plainspoken.core.engine import TrainingJob
from plainspoken.core.speech import Utterance, count_words
from plainspoken.text.lexicon import lexicon
from plainspoken.training.mixture import Share
from plainspoken.training.synthesis import Synthesizer
from plainspoken.training.views import Views


def surprise(scorer: Scorer, dev: Sequence[Utterance]) -> float:
    """The cost of the development labels. Words on which editors differ count for nothing."""
    gold = np.frombuffer(b"".join(to_tags(utterance.labels) for utterance in dev), np.uint8)
    places = np.flatnonzero(gold < len(TAGS))
    return float(scorer(dev)[places, gold[places]].sum())


def fillers_of(job: TrainingJob) -> frozenset[str]:
    pairs = Counter(pair for each in job.train for pair in zip(each.words, each.labels, strict=True))
    annotated = frozenset(
        word for (word, label), count in pairs.items() if label == "F" and count > 2 * pairs[word, "O"]
    )
    return lexicon(job.language).fillers or annotated


def shares_of(job: TrainingJob, words: int, views: Views) -> list[Share]:
    """The corpus, the fluent text, and synthetic disfluencies in both."""
    shares = [
        Share(job.train, words, views, run_on=0.1),
        Share(job.fluent, min(words // 2, 4 * count_words(job.fluent)), Views(tidied=0)),
    ]
    if sentences := [each for each in chain(job.train, job.fluent) if each.labels.count("O") > 2]:
        synthesizer = Synthesizer(sentences, job.train, lexicon(job.language))
        shares.append(Share(sentences, words // 2, synthesizer=synthesizer))
    return shares
