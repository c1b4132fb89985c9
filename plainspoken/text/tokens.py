"""Split text into normalized words that keep their offsets."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from plainspoken._speech import Utterance
from plainspoken.text import han

_LETTER = rf"(?:[^\W_{han.RANGE}]|[\u0300-\u036f])"
_TOKEN = re.compile(
    rf"(?P<filler>(?i:%hesitation|\[u[hm]\]))|(?P<tag>\[[^\[\]\n]{{1,40}}\]|<[^<>\s]{{1,30}}>)|[{han.RANGE}]"
    rf"|{_LETTER}+(?:(?:['’-]|(?<=\d)[.,:](?=\d)){_LETTER}+)*(?:-(?!-))?"
)
_RECOGNIZER_FILLERS = {"%hesitation": "uh", "[uh]": "uh", "[um]": "um"}


@dataclass(slots=True)
class Tokens:
    utterance: Utterance
    starts: list[int]
    ends: list[int]


@lru_cache(maxsize=100_000)
def normalize(word: str) -> str:
    word = unicodedata.normalize("NFKC", word).lower().replace("’", "'")
    return han.simplify(word) if han.is_han(word) else _RECOGNIZER_FILLERS.get(word, word)


def _mark(gap: str) -> str:
    gap = unicodedata.normalize("NFKC", gap)
    for mark, signs in (("-", ("..", "-", "–", "—")), ("?", "?"), (".", ".!。"), (",", ",;:、")):
        if any(sign in gap for sign in signs):
            return mark
    return " "


def _shape(word: str) -> str:
    return "A" if len(word) > 1 and word.isupper() else "X" if word[:1].isupper() else "x"


def _utterance(written: list[str], gaps: list[str]) -> Utterance:
    words = [normalize(word) for word in written]
    marks = "".join([" " if gap in ("", " ") else _mark(gap) for gap in gaps])
    return Utterance(words, marks, han.with_word_places(words, marks, "".join(map(_shape, written))))


def tokenize(text: str, language: str) -> Tokens:
    """The words of running text. Tags such as `[laughter]` are not words."""
    found = [match for match in _TOKEN.finditer(text) if match.lastgroup != "tag"]
    starts, ends = [match.start() for match in found], [match.end() for match in found]
    gaps = [text[end:start] for end, start in zip(ends, [*starts[1:], len(text)], strict=False)]
    return Tokens(_utterance([match[0] for match in found], gaps), starts, ends)


def from_words(words: Sequence[str], language: str) -> tuple[Utterance, list[int]]:
    """The utterance for words that someone else split, and for each of its words the index of the given one.

    A given word may hold several of ours (Mandarin) or none (punctuation).
    """
    written: list[str] = []
    gaps: list[str] = []
    owners: list[int] = []
    for index, word in enumerate(words):
        at = 0
        for match in _TOKEN.finditer(word):
            if match.lastgroup != "tag":
                if gaps:
                    gaps[-1] += word[at : match.start()]
                written.append(match[0])
                gaps.append("")
                owners.append(index)
                at = match.end()
        if gaps:
            gaps[-1] += word[at:]
    return _utterance(written, gaps), owners
