"""Clean parts of passages, each in its own language, and put the passages together again."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Sequence
from typing import NamedTuple

from plainspoken.core.results import Analysis, Edit, Passage, apply_edits

Analyze = Callable[[Sequence[Passage], str], list[Analysis]]
"""Cleans passages in one language."""


class Stretch(NamedTuple):
    """Characters of a passage that one model cleans."""

    passage: int
    start: int
    end: int
    language: str


def excerpt(passage: Passage, start: int, end: int) -> Passage:
    if end - start == len(passage.text):
        return passage
    first = bisect_left(passage.times, start + 1, key=lambda span: span.end)
    inside = passage.times[first : bisect_left(passage.times, end, key=lambda span: span.start)]
    times = [span._replace(start=max(span.start, start) - start, end=min(span.end, end) - start) for span in inside]
    return Passage(passage.text[start:end], passage.speaker, times)


def joined(text: str, parts: list[tuple[Stretch, Analysis]], main: str) -> Analysis:
    """One analysis of a passage from those of its stretches."""
    if len(parts) == 1 and len(parts[0][1].original) == len(text):
        return parts[0][1]
    removals, edits = [], []
    for (_, at, end, _), part in parts:
        removals += [each._replace(start=each.start + at, end=each.end + at) for each in part.removals]
        if part.edits and not part.text.strip() and text[end:].strip():  # Nor is the space after it needed.
            edits.append(Edit(at + len(part.original) - len(part.original.lstrip()), end))
        else:
            edits += [Edit(low + at, high + at, new) for low, high, new in part.edits]
    longest = max((part for _, part in parts), key=lambda part: part.word_count, default=None)
    language, cluster = (longest.language, longest.cluster) if longest else (main, None)
    words = sum(part.word_count for _, part in parts)
    stretches = [stretch[1:] for stretch, _ in parts]
    return Analysis(text, apply_edits(text, edits), removals, edits, language, words, cluster, stretches)


def analyze_stretches(
    passages: Sequence[Passage], stretches: Sequence[Stretch], main: str, analyze: Analyze
) -> list[Analysis]:
    """What no stretch covers stays as it is. A passage without any is said to be in the language `main`."""
    found: dict[Stretch, Analysis] = {}
    for language in dict.fromkeys(stretch.language for stretch in stretches):
        own = [stretch for stretch in stretches if stretch.language == language]
        excerpts = [excerpt(passages[index], start, end) for index, start, end, _ in own]
        found.update(zip(own, analyze(excerpts, language), strict=True))
    parts: list[list[tuple[Stretch, Analysis]]] = [[] for _ in passages]
    for stretch in stretches:
        parts[stretch.passage].append((stretch, found[stretch]))
    return [joined(passage.text, own, main) for passage, own in zip(passages, parts, strict=True)]
