"""Runs of words to remove."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from plainspoken.core.results import Kind


class Cut(NamedTuple):
    """Words to remove, by their places."""

    start: int
    end: int
    kind: Kind
    confidence: float


def runs(cuts: Iterable[Cut]) -> list[list[Cut]]:
    """The cuts, with those that touch each other together."""
    found: list[list[Cut]] = []
    for cut in cuts:
        if found and found[-1][-1].end == cut.start:
            found[-1].append(cut)
        else:
            found.append([cut])
    return found


def kept_places(cuts: Sequence[Cut], size: int) -> list[int]:
    starts, ends = [0, *(cut.end for cut in cuts)], [*(cut.start for cut in cuts), size]
    return [at for start, end in zip(starts, ends, strict=True) for at in range(start, end)]


def placed(cuts: Iterable[Cut], places: Sequence[int]) -> list[Cut]:
    """Cuts in a text whose words stand at `places` in a longer one, as cuts in that one."""
    found = []
    for cut in cuts:
        for _, run in groupby(range(cut.start, cut.end), lambda at: places[at] - at):
            own = [places[at] for at in run]
            found.append(cut._replace(start=own[0], end=own[-1] + 1))
    return found
