"""The same speech as different transcribers and recognizers would write it, so that no cue is a crutch.

A network draws a fresh `view` of an utterance in every epoch. The noisy channel counts every word in both of
`written_and_bare`. The taggers hold all their features in memory, so they take one `fixed_views` of limited size.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, chain, cycle, groupby, islice
from random import Random

from plainspoken.core.speech import Utterance, count_words
from plainspoken.text import han


@dataclass(frozen=True)
class Views:
    """How often each view is taken. The rest of the time the utterance stays as written."""

    bare: float = 0.25
    """No punctuation and no fragments."""
    misheard: float = 0.05
    """Bare, with wrong and missing words, and with pauses."""
    tidied: float = 0.15
    """As Whisper and meeting apps write: few fillers, few fragments, and fewer commas."""
    halting: float = 0.0
    """As a recognizer punctuates by ear: full stops and ellipses where the speaker hesitates."""


_MISHEARD, _MISSED = 0.11, 0.03
_RUN_LENGTHS = (2, 5, 3, 9, 4, 2, 7)
"""How many utterances `written_and_bare` joins, in turn."""
_WRITTEN_WORDS, _RUN_ON_WORDS, _WORDS_WITH_FRAGMENTS = 350_000, 120_000, 130_000
"""What `fixed_views` allows a whole corpus of each view, and below, the largest share of it that each may take."""
_MOST_WRITTEN, _MOST_RUN_ON, _MOST_WITH_FRAGMENTS = 0.7, 1 / 3, 0.8
_LONGEST_TURN = 6


def resegmented(utterance: Utterance) -> Utterance:
    """With the word boundaries that jieba finds in the changed text."""
    utterance.shapes = han.with_word_places(utterance.words, utterance.marks, utterance.shapes)
    return utterance


def joined(utterances: Sequence[Utterance]) -> Utterance:
    return Utterance(
        list(chain.from_iterable(each.words for each in utterances)),
        "".join([each.marks for each in utterances]),
        "".join([each.shapes for each in utterances]),
        "".join([each.labels for each in utterances]),
        utterances[0].speaker,
        conversation=utterances[0].conversation,
    )


def sample(utterances: Sequence[Utterance], words: float, random: Random) -> list[Utterance]:
    """About this many words' worth, in order."""
    share = words / max(count_words(utterances), 1)
    return [each for each in utterances if random.random() < share]


def _without_fragments(utterance: Utterance) -> Utterance:
    places = [i for i, word in enumerate(utterance.words) if word[-1] != "-"]
    return replace(utterance) if len(places) == len(utterance.words) else utterance.take(places)


def _with_pauses(utterance: Utterance, random: Random) -> Utterance:
    """Synthetic times: speakers pause where a transcriber puts punctuation, and seldom elsewhere."""
    chance = {" ": 0.04, ",": 0.3}
    utterance.end = list(
        accumulate([float(random.random() < chance.get(mark, 0.55)) for mark in utterance.marks], initial=0.0)
    )[:-1]
    utterance.start = utterance.end
    return utterance


def _misheard(utterance: Utterance, random: Random, common_words: Sequence[str]) -> Utterance:
    heard = utterance.take([i for i in range(len(utterance.words)) if random.random() > _MISSED])
    # A recognizer that mishears a word once tends to mishear its repetition alike.
    errors = {word: random.choice(common_words) for word in heard.words if random.random() < _MISHEARD / 2}
    heard.words = [
        random.choice(common_words) if random.random() < _MISHEARD / 2 else errors.get(word, word)
        for word in heard.words
    ]
    return heard if heard.start else _with_pauses(heard, random)


def _tidied(utterance: Utterance, random: Random) -> Utterance:
    places: list[int] = []
    marks: list[str] = []
    comma_chance = random.random()
    for i, (word, label, mark) in enumerate(zip(utterance.words, utterance.labels, utterance.marks, strict=True)):
        if (label == "F" or word[-1] == "-") and random.random() < 0.75:
            if marks and (mark in ".?" or marks[-1] == ","):
                marks[-1] = mark if mark in ".?" else random.choice(" ,")
            continue
        places.append(i)
        if mark in ",-" and label != "O":
            mark = random.choice(",,,,-") if random.random() < comma_chance else " "
        marks.append(mark)
    return replace(utterance.take(places), marks="".join(marks))


def _halting(utterance: Utterance, random: Random) -> Utterance:
    labels, marks = utterance.labels, list(utterance.marks)
    for at in range(len(marks) - 1):
        hesitates = labels[at] != labels[at + 1] and (labels[at] in "FE" or labels[at + 1] == "F")
        if marks[at] in " ," and utterance.shapes[at] not in "bm" and random.random() < (0.5 if hesitates else 0.02):
            marks[at] = random.choice("..-")
    return replace(utterance, marks="".join(marks))


def view(utterance: Utterance, views: Views, random: Random, common_words: Sequence[str]) -> Utterance:
    draw = random.random()
    if draw < views.bare + views.misheard:
        seen = _without_fragments(utterance)
        if draw < views.misheard:
            seen = _misheard(seen, random, common_words)
        elif random.random() < 0.7:
            seen.start = seen.end = None
        seen.marks = " " * len(seen.words)
    elif draw < views.bare + views.misheard + views.tidied:
        seen = _tidied(utterance, random)
    elif draw < views.bare + views.misheard + views.tidied + views.halting:
        seen = _halting(utterance, random)
    else:
        return utterance
    return seen if seen.words == utterance.words and seen.marks == utterance.marks else resegmented(seen)


def _runs(utterances: Sequence[Utterance]) -> Iterator[list[Utterance]]:
    lengths = cycle(_RUN_LENGTHS)
    for _, group in groupby(utterances, lambda each: (each.speaker, each.conversation)):
        remaining = iter(list(group))
        while run := list(islice(remaining, next(lengths))):
            yield run


def written_and_bare(utterances: Sequence[Utterance]) -> tuple[list[Utterance], list[Utterance]]:
    """All the words as written, and all of them bare. Where one view joins a few utterances, the other does not."""
    written: list[Utterance] = []
    bare: list[Utterance] = []
    for number, run in enumerate(_runs(utterances)):
        first, second = (run, [joined(run)]) if number % 2 else ([joined(run)], run)
        written += first
        bare += [each.bare() if each.marks.strip() else each for each in second]
    return written, bare


def _punctuated(utterance: Utterance, random: Random) -> Utterance:
    """Synthetic punctuation, or else a model would meet marks in fluent text alone, and trust them."""
    marks = [" "] * len(utterance.words)
    for run in re.finditer("[FD]+|E+", utterance.labels):
        if random.random() < (0.3 if run[0][0] == "E" else 0.6):
            marks[run.end() - 1] = ","
            if run.start() and run[0][0] != "E":
                marks[run.start() - 1] = ","
    marks[-1] = random.choice("...,,?")
    return replace(utterance, marks="".join(marks), shapes=re.sub("^x", "X", utterance.shapes))


def _turns(utterances: Sequence[Utterance], random: Random) -> Iterator[Utterance]:
    for _, group in groupby(utterances, lambda each: (each.conversation, each.speaker)):
        left = list(group)[::-1]
        lacks_marks = sum(each.marks.isspace() for each in left) > 0.9 * len(left)
        while left:
            parts = [left.pop() for _ in range(min(random.randint(1, _LONGEST_TURN), len(left)))]
            if lacks_marks:
                parts = [_punctuated(part, random) for part in parts]
            yield joined(parts)


def _lower(utterance: Utterance) -> Utterance:
    return replace(utterance, marks=" " * len(utterance.words), shapes=re.sub("[XA]", "x", utterance.shapes))


def fixed_views(utterances: Sequence[Utterance], share: float, random: Random) -> list[Utterance]:
    """Every utterance without case and marks, and a `share` of our allowance of written and of run-on turns."""
    turns = list(_turns(utterances, random))
    words = max(count_words(turns), 1)
    run_on = sample(turns, min(share * _RUN_ON_WORDS, _MOST_RUN_ON * words), random)
    with_fragments = min(share * _WORDS_WITH_FRAGMENTS / words, _MOST_WITH_FRAGMENTS)
    found = [_lower(each) if random.random() < with_fragments else each.bare() for each in (*utterances, *run_on)]
    return [
        each for each in found + sample(turns, min(share * _WRITTEN_WORDS, _MOST_WRITTEN * words), random) if each.words
    ]
