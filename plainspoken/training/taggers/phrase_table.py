"""Make the CRF's phrase table, from a Moses table or from parallel text."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import reduce
from pathlib import Path

import numpy as np

from plainspoken.core.errors import InputError
from plainspoken.core.store import pack_arrays
from plainspoken.core.textfiles import filled_lines, read_lines
from plainspoken.taggers.crf.phrase_table import LONGEST, TOP, extend_key
from plainspoken.taggers.features.table import code
from plainspoken.training.corpora.fluent import words_of
from plainspoken.training.taggers.word_alignment import align

_LEAST_SEEN = 3
_LONGEST_SENTENCE, _MOST_LINKS = 50, 30_000_000

LinkCounts = defaultdict[tuple[str, ...], Counter[str]]
"""How often each source phrase is aligned, all of it, to each target word."""


def _count_links(counts: LinkCounts, source: Sequence[str], links: Sequence[str | None], weight: int) -> None:
    for begin, target in enumerate(links):
        end = begin
        while target is not None and end < min(begin + LONGEST, len(source)) and links[end] == target:
            end += 1
            counts[tuple(source[begin:end])][target] += weight


def _pack(counts: Mapping[tuple[str, ...], Counter[str]], least: int) -> bytes:
    numbers: dict[str, int] = {}
    rows = {}
    for phrase, targets in counts.items():
        if top := [
            numbers.setdefault(word, len(numbers) + 1) for word, seen in targets.most_common(TOP) if seen >= least
        ]:
            rows[reduce(extend_key, map(code, phrase), 0)] = top + [0] * (TOP - len(top))
    keys = sorted(rows)
    matrix = np.array([rows[key] for key in keys], np.uint32).reshape(-1, TOP)
    return pack_arrays({"keys": np.array(keys, np.uint32), "targets": matrix}, compress=True)


def from_moses(path: Path, language: str) -> bytes:
    """Lines are `source ||| target ||| scores [||| alignment [||| counts]]`."""
    counts: LinkCounts = defaultdict(Counter)
    for place, line in filled_lines(read_lines(path), path):
        fields = [field.split() for field in line.split("|||")]
        try:
            source, target, scores, alignment, seen = [*fields, [], []][:5]
            # Without a joint count, the direct translation probability ranks the targets.
            weight = round(1000 * float(seen[2] if len(seen) > 2 else scores[2 if len(scores) > 2 else 0]))
            aligned = {int(at): target[int(to)] for at, to in (link.split("-") for link in alignment)}
        except (ValueError, IndexError, OverflowError):
            raise InputError(f"{place}: expected `source ||| target ||| scores`; give a Moses phrase table") from None
        if not alignment and len(target) == 1:
            aligned = dict.fromkeys(range(len(source)), target[0])
        linked = [(word, aligned.get(at)) for at, token in enumerate(source) for word in words_of(token, language)]
        _count_links(counts, [word for word, _ in linked], [link and link.casefold() for _, link in linked], weight)
    if not counts:
        raise InputError(f"{path}: holds no aligned word; give a Moses phrase table")
    return _pack(counts, 0)


def from_parallel(texts: Sequence[tuple[str, str]], language: str) -> bytes:
    pairs, links = [], 0
    for source_text, target_text in texts:
        source, target = words_of(source_text, language), words_of(target_text, "")
        if 0 < len(source) <= _LONGEST_SENTENCE and 0 < len(target) <= _LONGEST_SENTENCE:
            pairs.append((source, target))
            links += len(source) * len(target)
        if links > _MOST_LINKS:
            break
    counts: LinkCounts = defaultdict(Counter)
    for (source, _), aligned in zip(pairs, align(pairs), strict=True):
        _count_links(counts, source, aligned, 1)
    return _pack(counts, _LEAST_SEEN)
