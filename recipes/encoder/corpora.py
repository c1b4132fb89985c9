"""The corpora as the encoder learns from them: cut to sentences, mined for look-alikes, and freed of house style."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

from plainspoken.core.speech import UNSURE, Utterance
from plainspoken.text.lexicon import Lexicon, lexicon
from recipes import data
from recipes.encoder.mining import surprises
from recipes.networks import sounds_spoken

_PROSE = ("tatoeba", "ud", "bundestag", "audreyt", "crosstalk", "kdconv")
_LANGUAGES = {"kdconv": "zh", "cs2w": "zh", "pentoref": "de"}
_SENTENCE = re.compile(r"[^.?]*[.?]|[^.?]+")
_LONGEST_SENTENCE = 60
_PARALLEL_REACH = 5
_SHORT_UNITS, _PLAIN_UNITS = 5, 4
"""One in so many is kept."""
_SURPRISING_SPEECH, _SURPRISING_PROSE = 0.05, 0.2


def language_of(name: str) -> str:
    corpus = name.partition(":")[0]
    return _LANGUAGES.get(corpus) or (corpus[-2:] if corpus[-3:] in ("-de", "-zh") else "en")


def sentences(utterances: Iterable[Utterance]) -> Iterator[Utterance]:
    for utterance in utterances:
        for match in _SENTENCE.finditer(utterance.marks):
            yield utterance if match[0] == utterance.marks else utterance.take(range(*match.span()))


def _looks_disfluent(sentence: Utterance, known: Lexicon) -> bool:
    """Whether a word comes twice in a row, a phrase starts again after a comma, or an editing term is set off."""
    words, marks, shapes = sentence.words, sentence.marks, sentence.shapes
    for at in range(1, len(words)):
        if words[at] == words[at - 1] and (shapes[at] not in "me" or shapes[at - 1] != "b"):
            return True
        if marks[at - 1] in ",-":
            size = known.editing_terms.starting_at(words, at, len(words))
            earlier = range(max(0, at - _PARALLEL_REACH), at)
            if (size and marks[at + size - 1] == ",") or any(words[i] == words[at] for i in earlier):
                return True
    return False


def _has_list(sentence: Utterance, known: Lexicon) -> bool:
    """Whether it has `a, b and c`, where the last item but one is short."""
    commas = (at for at, mark in enumerate(sentence.marks) if mark == ",")
    return any(not known.list_ends.isdisjoint(sentence.words[at + 2 : at + 4]) for at in commas)


def _without_house_style(utterance: Utterance, known: Lexicon) -> Utterance:
    """Rev's editors drop "and" and "yeah" at will, and leave half of the crutches in."""
    words, labels = utterance.words, list(utterance.labels)
    for run in re.finditer("E+", utterance.labels):
        start, end = run.span()
        optional = known.list_ends | known.answers | known.openers.first_words | known.backchannels | {"but"}
        if optional.issuperset(words[start:end]) and words[start] not in words[end : end + 3]:
            labels[start:end] = UNSURE * (end - start)
    for at in range(len(words)):
        size = known.crutches.starting_at(words, at, len(words))
        if size and labels[at] == "O" and utterance.marks[at + size - 1] == ",":
            labels[at : at + size] = UNSURE * size
    return replace(utterance, labels="".join(labels))


def _without_overlooked_stutters(utterance: Utterance, known: Lexicon) -> Utterance:
    """These corpora leave many plain stutters unmarked, so a double that they kept teaches nothing."""
    words, shapes, labels = utterance.words, utterance.shapes, list(utterance.labels)
    for at in range(len(words) - 1):
        is_kept_double = words[at] == words[at + 1] and utterance.labels[at : at + 2] == "OO"
        if is_kept_double and shapes[at] not in "bm" and words[at : at + 1] not in known.doubles:
            labels[at] = UNSURE
    return replace(utterance, labels="".join(labels))


def _telling(utterances: list[Utterance], corpus: str) -> list[Utterance]:
    """Only Switchboard is judged by a network that learned from it."""
    if corpus == "swda":
        rows = enumerate(zip(utterances, surprises([each.bare() for each in utterances], "en"), strict=True))
        return [each for at, (each, surprise) in rows if surprise > _SURPRISING_SPEECH or at % _PLAIN_UNITS == 0]
    judged = surprises(utterances, language_of(corpus).replace("en", "en-open"))
    return [each for each, surprise in zip(utterances, judged, strict=True) if surprise > _SURPRISING_PROSE]


def _load(corpora: Path, load: Callable[[str], list[Utterance]], name: str) -> list[Utterance]:
    corpus, _, variant = name.partition(":")
    known = lexicon(language_of(name))
    if variant == "hard":
        return [each for each in load(corpus) if _looks_disfluent(each, known)]
    if variant == "telling":
        return _telling(load(corpus), corpus)
    if variant == "lists":
        return [each for each in load(corpus) if _has_list(each, known)]
    if variant == "clean":
        kept = [[at for at, label in enumerate(each.labels) if label in ("O", UNSURE)] for each in load(corpus)]
        return [each.take(places) for each, places in zip(load(corpus), kept, strict=True) if places]
    utterances = data.load(corpora, corpus, unsure=UNSURE)
    if corpus.split("-")[0] in _PROSE:
        short = (each for each in sentences(utterances) if 2 < len(each.words) <= _LONGEST_SENTENCE)
        return [each for each in short if not sounds_spoken(each, known)]
    if corpus == "rev":
        utterances = [_without_house_style(each, known) for each in utterances]
    if corpus in ("rev", "ami", "cs2w", "duel-zh"):
        utterances = [_without_overlooked_stutters(each, known) for each in utterances]
    if corpus == "swda":
        # A third of its units are "yeah" and "uh-huh".
        return [each for at, each in enumerate(utterances) if len(each.words) > 2 or at % _SHORT_UNITS == 0]
    return utterances


def loader(corpora: Path) -> Callable[[str], list[Utterance]]:
    """Loads a corpus once.

    `NAME:hard` is its sentences that look disfluent, `NAME:telling` those that the small network finds hard,
    `NAME:lists` those with a list, and `NAME:clean` its fluent side.
    """
    load: Callable[[str], list[Utterance]] = cache(partial(_load, corpora, lambda name: load(name)))
    return load
