"""Carry edits from one copy of a text to another that may differ in spacing, case, punctuation or a few words."""

from __future__ import annotations

import re
import sys
from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

from plainspoken.core.results import Edit
from plainspoken.formats.speech import joint, merged
from plainspoken.text import han

_TOKEN = re.compile(rf"(?:[^\W_{han.RANGE}]|[\u0300-\u036f])+|\S")
_ANCHOR = 3
_LARGEST_GAP = 60
_TRAILERS = ",，、-"
"""Where only the copy has one of these, it goes with the word before it."""
_CLOSERS = ",.;:!?…，。！？；：、)）”’」』"


class Tokenized:
    def __init__(self, text: str) -> None:
        self.text = text
        self.starts = array("q", map(re.Match.start, _TOKEN.finditer(text)))
        self.tokens = list(map(sys.intern, _TOKEN.findall(text)))

    def lowered(self, indices: Sequence[int]) -> list[str]:
        return [sys.intern(self.tokens[index].lower()) for index in indices]

    def end(self, index: int) -> int:
        return self.starts[index] + len(self.tokens[index])


def _next_anchor(ours: list[str], theirs: list[str], i: int, j: int) -> tuple[int, int]:
    """The nearest places from which the two agree again, found in time linear in the distance."""
    our_places: dict[tuple[str, ...], int] = {}
    their_places: dict[tuple[str, ...], int] = {}
    for step in range(max(len(ours) - i, len(theirs) - j)):
        our_key, their_key = tuple(ours[i + step : i + step + _ANCHOR]), tuple(theirs[j + step : j + step + _ANCHOR])
        our_places.setdefault(our_key, i + step)
        their_places.setdefault(their_key, j + step)
        for key in (our_key, their_key):
            if key and key in our_places and key in their_places:
                return our_places[key], their_places[key]
    return len(ours), len(theirs)


def _common(ours: list[str], theirs: list[str]) -> Iterator[tuple[int, int]]:
    i = j = 0
    while i < len(ours) and j < len(theirs):
        if ours[i] == theirs[j]:
            yield i, j
            i, j = i + 1, j + 1
            continue
        next_i, next_j = _next_anchor(ours, theirs, i, j)
        if max(next_i - i, next_j - j) <= _LARGEST_GAP:
            for low_i, low_j, size in SequenceMatcher(None, ours[i:next_i], theirs[j:next_j]).get_matching_blocks():
                yield from ((i + low_i + step, j + low_j + step) for step in range(size))
        i, j = next_i, next_j


def partners(ours: Tokenized, theirs: Tokenized) -> Sequence[int]:
    """For each of our tokens the index of theirs, or -1. Words decide, and punctuation follows its word."""
    if ours.tokens == theirs.tokens:
        return range(len(ours.tokens))
    our_words, their_words = (
        array("q", [i for i, token in enumerate(side.tokens) if token[0].isalnum()]) for side in (ours, theirs)
    )
    found = array("q", [-1]) * len(ours.tokens)
    for i, j in _common(ours.lowered(our_words), theirs.lowered(their_words)):
        i, j = our_words[i], their_words[j]
        found[i] = j
        for step in range(1, min(len(ours.tokens) - i, len(theirs.tokens) - j)):
            if ours.tokens[i + step][0].isalnum() or ours.tokens[i + step] != theirs.tokens[j + step]:
                break
            found[i + step] = j + step
    return found


class Reference:
    """A text with its edits, for copies to follow."""

    def __init__(self, text: str, edits: Sequence[Edit]) -> None:
        self.text, self._tokenized, self._edits = text, Tokenized(text), edits
        self._followed: dict[tuple[str, bool], list[Edit]] = {}

    def follow(self, copy: str, is_cased: bool) -> list[Edit]:
        """The edits that do the same to `copy`. Most of a file's copies are equal, and are worked out once."""
        if (copy, is_cased) not in self._followed:
            theirs = self._tokenized if copy == self.text else Tokenized(copy)
            self._followed[copy, is_cased] = _follow(self._tokenized, self._edits, theirs, is_cased)
        return self._followed[copy, is_cased]


def _follow(ours: Tokenized, edits: Sequence[Edit], theirs: Tokenized, is_cased: bool) -> list[Edit]:
    partner = partners(ours, theirs)
    known = bytearray(len(theirs.tokens) + 1)  # The spare place takes the -1.
    for j in partner:
        known[j] = True
    gone: list[int] = []
    result = []
    for start, end, replacement in edits:
        for i in range(max(0, bisect_right(ours.starts, start) - 1), bisect_left(ours.starts, end)):
            j, low, high = partner[i], max(start, ours.starts[i]), min(end, ours.end(i))
            if j < 0 or low >= high:
                continue
            shift = theirs.starts[j] - ours.starts[i]
            if replacement:
                if is_cased and ours.tokens[i] == theirs.tokens[j]:
                    result.append(Edit(low + shift, high + shift, replacement[low - start : high - start]))
            elif high - low == len(ours.tokens[i]):
                gone.append(j)
                while j + 1 < len(theirs.tokens) and not known[j + 1] and theirs.tokens[j + 1] in _TRAILERS:
                    gone.append(j := j + 1)
            elif len(ours.tokens[i]) == len(theirs.tokens[j]):
                result.append(Edit(low + shift, high + shift))
    for run in merged(Edit(j, j + 1) for j in gone):
        result += _with_space(theirs.text, theirs.starts[run.start], theirs.end(run.end - 1))
    return merged(result)


def _with_space(text: str, start: int, end: int) -> list[Edit]:
    """The deletion of whole tokens, adjusted so that one space is left where there was one."""
    before, after = text[start - 1 : start], text[end : end + 1]
    follows_word = bool(before) and (before.isalnum() or before in _CLOSERS)
    if before == " " and (after.isspace() or after in _CLOSERS):
        return [Edit(start - 1, end)]
    if after == " " and not follows_word:
        return [Edit(start, end + 1)]
    if follows_word and after.isalnum() and joint(before, after) and (space := text.find(" ", start, end)) > 0:
        return [Edit(start, space), Edit(space + 1, end)]
    return [Edit(start, end)]
