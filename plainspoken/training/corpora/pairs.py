"""Labels from a verbatim text and its cleaned copy."""

from __future__ import annotations

from collections.abc import Sequence
from operator import itemgetter

from plainspoken.text.deletions import name_deletions
from plainspoken.text.record import Record
from plainspoken.text.tokens import tokenize


def kept_places(said: Sequence[str], clean: Sequence[str]) -> list[bool] | None:
    """Which words of `said` make up `clean`, or None if deletion alone cannot give it.

    Takes the fewest deleted regions, and among those the latest copy of each word, as a repair follows its reparandum.
    """
    surplus = len(said) - len(clean)
    if surplus < 0:
        return None
    # From the end backwards. A path is (regions, words deleted, whether the last was, its choices as a linked list),
    # and paths stay in order of preference, so that the first of equals wins.
    paths: list[tuple[int, int, bool, tuple | None]] = [(0, 0, False, None)]
    for at, word in enumerate(reversed(said)):
        grown: list[tuple[int, int, bool, tuple | None]] = []
        for regions, deleted, inside, choices in paths:
            if at - deleted < len(clean) and clean[deleted - at - 1] == word:
                grown.append((regions, deleted, False, (True, choices)))
            if deleted < surplus:
                grown.append((regions + (not inside), deleted + 1, True, (False, choices)))
        best = {path[1:3]: path for path in sorted(grown, key=itemgetter(0))[::-1]}
        paths = [path for path in grown if best[path[1:3]] is path]
    if not paths:
        return None
    choices, kept = min(paths, key=itemgetter(0))[3], []
    while choices:
        stays, choices = choices
        kept.append(stays)
    return kept


def label_pair(text: str, clean: str, language: str) -> Record | None:
    tokens = tokenize(text, language)
    words = tokens.utterance.words
    kept = kept_places(words, tokenize(clean, language).utterance.words)
    if kept is None:
        return None
    return Record(tokens.written(text), name_deletions(words, kept, language))
