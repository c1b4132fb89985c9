"""The words inside one run of text without spaces."""

from __future__ import annotations

import re
import sys
import unicodedata
from collections.abc import Iterator
from itertools import pairwise

from plainspoken.text import han
from plainspoken.text.lexicon import Lexicon

_LETTER = rf"(?:[^\W_{han.RANGE}]|[\u0300-\u036f\u0900-\u0963\u0981-\u0dff\u00ad])"
_OPAQUE = rf"[^\s{han.RANGE}，。！？；：、（）“”]"
_WORD = re.compile(
    rf"[{han.RANGE}]"
    # Addresses, paths, tags and names from code are one word each, so that nothing is cut out of them.
    rf"|(?:(?i:[a-z]{{2,12}}://|www\.)|[\w.+-]{{0,64}}@(?=\w)|#(?=\w)|(?<![\w/])[~.]{{0,2}}/(?=\w{{1,64}}/))"
    rf"{_OPAQUE}*[^\W{han.RANGE}]/?"
    rf"|(?i:%hesitation)"
    rf"|{_LETTER}+(?:(?:['’ʼ´\u2010\u2011/\\=&*-]|_+|(?<=\d)[.,:](?=\d)|\.(?=[a-z]{{2}}|[^\W\d]\.)){_LETTER}+)*"
    r"(?:[\u2010\u2011-](?![-\w])|-(?=[" + han.RANGE + "]))?"
)
_PLAIN = str.maketrans({"’": "'", "ʼ": "'", "´": "'", "\u2010": "-", "\u00ad": None, "_": None})
_VOWELS = frozenset("aeiouyäöü")
_LONGEST_ONSET = 3
"""The consonants that a stutter may repeat, as in `str-street`."""
_LONGEST_DOTTED = 5
"""Of an abbreviation that no list has, such as `u.s.a`."""
_SIGNS = (("-", ("..", "-", "–", "—")), ("?", "?"), (".", ".!。"), (",", ",;:、"))

Piece = tuple[str, int, int, str, str]
"""A word, its start and end in the chunk, its shape and its mark. A plain tuple, for the compiled scanner."""


def mark_of(gap: str) -> str:
    if gap:
        gap = unicodedata.normalize("NFKC", gap)
        for mark, signs in _SIGNS:
            if any(sign in gap for sign in signs):
                return mark
    return " "


def normalize(word: str, known: Lexicon) -> str:
    if han.is_han(word):
        return han.simplify(word)
    word = unicodedata.normalize("NFKC", word.translate(_PLAIN)).translate(_PLAIN).casefold()
    return known.canonical("uh" if word == "%hesitation" else word) or "_"


def _is_stutter(written: list[str], known: Lexicon) -> bool:
    """Whether hyphens join false starts (`b-b-budget`, `I-I`, `um-um`) and not a compound (`re-read`, `so-so`)."""
    parts = [normalize(part, known) for part in written]
    whole = "-".join(written).casefold()
    if whole in known.backchannels or whole in known.hyphenated or not all(part[0].isalpha() for part in parts):
        return False
    if all(part in known.fillers for part in parts):
        return True
    if not all(later.startswith(earlier) for earlier, later in pairwise(parts)):
        return False
    if parts[0] == parts[-1]:
        return parts[0] in known.function_words and parts[0] != "a"
    if len(parts) > 2 or (parts[1] in known.function_words and parts[0] != "a"):
        return True
    return not _VOWELS & set(parts[0]) and len(parts[0]) <= _LONGEST_ONSET and written[1].islower()


def _spans(text: str, known: Lexicon) -> Iterator[tuple[int, int, str]]:
    for match in _WORD.finditer(text):
        start, end = match.span()
        parts = match[0].rstrip("-").split("-")
        if len(parts) > 1 and all(parts) and _is_stutter(parts, known):
            for part in parts[:-1]:
                word = normalize(part, known)
                yield start, start + len(part) + 1, word if word in known.fillers else word + "-"
                start += len(part) + 1
        word = normalize(text[start:end], known)
        if word.endswith("-") and known.canonical(word[:-1]) in known.fillers and len(word) > 2:
            word = known.canonical(word[:-1])
        yield start, end, word


def split_chunk(text: str, known: Lexicon) -> tuple[str, tuple[Piece, ...]]:
    """The mark before the first word, which belongs to the word before the chunk, and the words."""
    spans = list(_spans(text, known))
    pieces = []
    for (start, end, word), following in zip(spans, [*[span[0] for span in spans[1:]], len(text)], strict=False):
        written, gap = text[start:end], text[end:following]
        if gap.startswith(".") and (word in known.abbreviations or ("." in word and len(word) <= _LONGEST_DOTTED)):
            gap = gap[1:]
        shape = "A" if len(written) > 1 and written.isupper() else "X" if written[0].isupper() else "x"
        pieces.append((sys.intern(word), start, end, shape, mark_of(gap)))
    return mark_of(text[: spans[0][0]] if spans else text), tuple(pieces)
