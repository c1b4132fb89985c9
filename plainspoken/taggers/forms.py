"""The same speech in the forms that input takes: bare or punctuated, a sentence or a whole turn at a time."""

from __future__ import annotations

import random
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from plainspoken.core.speech import Utterance, count_words

_WRITTEN_WORDS, _RUN_ON_WORDS, _WORDS_WITH_FRAGMENTS = 350_000, 120_000, 130_000
_LONGEST_TURN = 6


def sample(utterances: Sequence[Utterance], words: float, rng: random.Random) -> list[Utterance]:
    """About this many words' worth, in order."""
    share = words / max(count_words(utterances), 1)
    return [each for each in utterances if rng.random() < share]


def _punctuated(utterance: Utterance, rng: random.Random) -> Utterance:
    """Synthetic punctuation, or else a model would meet marks in fluent text alone, and trust them."""
    marks = [" "] * len(utterance.words)
    for run in re.finditer("[FD]+|E+", utterance.labels):
        if rng.random() < (0.3 if run[0][0] == "E" else 0.6):
            marks[run.end() - 1] = ","
            if run.start() and run[0][0] != "E":
                marks[run.start() - 1] = ","
    marks[-1] = rng.choice("...,,?")
    return replace(utterance, marks="".join(marks), shapes=re.sub("^x", "X", utterance.shapes))


def _turns(utterances: Sequence[Utterance], rng: random.Random) -> Iterator[Utterance]:
    for _, group in groupby(utterances, lambda each: (each.conversation, each.speaker)):
        left = list(group)[::-1]
        lacks_marks = sum(each.marks.isspace() for each in left) > 0.9 * len(left)
        while left:
            parts = [left.pop() for _ in range(min(rng.randint(1, _LONGEST_TURN), len(left)))]
            if lacks_marks:
                parts = [_punctuated(part, rng) for part in parts]
            yield Utterance(
                [word for part in parts for word in part.words],
                "".join([part.marks for part in parts]),
                "".join([part.shapes for part in parts]),
                "".join([part.labels for part in parts]),
            )


def _lower(utterance: Utterance) -> Utterance:
    return replace(utterance, marks=" " * len(utterance.words), shapes=re.sub("[XA]", "x", utterance.shapes))


def forms(utterances: Sequence[Utterance], share: float, rng: random.Random) -> list[Utterance]:
    """Every utterance without case and marks, and a `share` of our allowance of written and of run-on turns."""
    turns = list(_turns(utterances, rng))
    words = max(count_words(turns), 1)
    run_on = sample(turns, min(share * _RUN_ON_WORDS, words / 3), rng)
    with_fragments = min(share * _WORDS_WITH_FRAGMENTS / words, 0.8)
    found = [_lower(each) if rng.random() < with_fragments else each.bare() for each in (*utterances, *run_on)]
    return [each for each in found + sample(turns, min(share * _WRITTEN_WORDS, 0.7 * words), rng) if each.words]
