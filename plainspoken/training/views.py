"""The same speech as different transcribers and recognizers would write it, so that no cue is a crutch."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from operator import attrgetter
from random import Random

from plainspoken.core.speech import Utterance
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
    """As a recognizer punctuates by ear: full stops where the speaker hesitates."""


_MISHEARD, _MISSED = 0.11, 0.03


def resegmented(utterance: Utterance) -> Utterance:
    """With the word boundaries that jieba finds in the changed text."""
    utterance.shapes = han.with_word_places(utterance.words, utterance.marks, utterance.shapes)
    return utterance


def joined(utterances: Sequence[Utterance]) -> Utterance:
    marks, shapes, labels = ("".join(map(attrgetter(field), utterances)) for field in ("marks", "shapes", "labels"))
    return Utterance([word for utterance in utterances for word in utterance.words], marks, shapes, labels)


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
            marks[at] = "."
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
