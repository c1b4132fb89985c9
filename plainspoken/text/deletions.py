"""Labels for words that a person deleted."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

from plainspoken.text.lexicon import lexicon


def name_deletions(words: Sequence[str], kept: Sequence[bool], language: str) -> list[str]:
    """An editor shows only what went, so the word lists tell fillers and markers from reparanda."""
    known = lexicon(language)
    labels = ["O" if stays else "F" if word in known.fillers else "E" for word, stays in zip(words, kept, strict=True)]
    for is_edit, group in groupby(range(len(words)), list(map("E".__eq__, labels)).__getitem__):
        if is_edit:
            run = list(group)
            start, end = run[0], run[-1] + 1
            if words[start:end] == words[end : 2 * end - start]:
                continue
            # Markers stand at the edges of a reparandum; inside it the same words are literal.
            while size := known.markers.ending_at(words, end, start):
                labels[end - size : end] = "D" * size
                end -= size
            while size := known.crutches.starting_at(words, start, end):
                labels[start : start + size] = "D" * size
                start += size
    return labels
