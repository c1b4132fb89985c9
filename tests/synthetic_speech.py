"""Annotated speech in a made-up language, whose disfluencies follow simple rules."""

import random

import numpy as np

from plainspoken.core.speech import Utterance

_SLOTS = ["mi tu la", "kano vidu hava prenu donu", "en sur kun", "domo birdo pomo akvo libro stono floro"]


def said(text, speaker=None):
    """`word/E` gives a label; a final comma or stop is the word's mark."""
    pieces = [piece.partition("/") for piece in text.split()]
    marks = "".join(word[-1] if word[-1] in ",.?" else " " for word, _, _ in pieces)
    labels = "".join(label or "O" for _, _, label in pieces)
    return Utterance([word.rstrip(",.?") for word, _, _ in pieces], marks, "x" * len(pieces), labels, speaker)


def sentence(chance, rate):
    fluent = [chance.choice(slot.split()) for slot in _SLOTS]
    words = []
    for at, word in enumerate(fluent):
        if chance.random() < rate:
            repeat = [f"{each}/E" for each in fluent[at : at + 2]]
            slip = f"{chance.choice(_SLOTS[at].split())}/E"
            words += chance.choice([["ehh/F"], ["do/D", "nu/D"], repeat[:1], repeat, [f"{word[0]}-/E"], [slip]])
        words.append(word)
    return " ".join(words) + "."


def corpus(size, seed=0, rates=(0.15,)):
    """The speakers take turns of ten sentences; speaker n is disfluent at the rate `rates[n]`."""
    chance = random.Random(seed)
    speakers = [number // 10 % len(rates) for number in range(size)]
    return [said(sentence(chance, rates[speaker]), f"speaker{speaker}") for speaker in speakers]


def noisy_scorer(utterances, seed=0, spread=3.0):
    """Costs that depend only on a word's place, for an outside scorer that knows nothing."""
    size = sum(len(each.words) for each in utterances)
    return np.random.default_rng(seed).uniform(0, spread, (size, 7)).astype(np.float32)
