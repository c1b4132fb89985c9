"""What a network trains on: each epoch a fresh draw from several corpora, in fresh views."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import cycle
from random import Random
from typing import Protocol

from plainspoken.core.speech import Utterance, count_words
from plainspoken.training.views import Views, joined, view

_LONGEST = 100


class MakesDisfluent(Protocol):
    def disfluent(self, utterance: Utterance, random: Random) -> Utterance: ...


@dataclass
class Share:
    utterances: Sequence[Utterance]
    words: int
    """How many words the last epoch takes from them."""
    views: Views = field(default_factory=Views)
    synthesizer: MakesDisfluent | None = None
    """Puts synthetic disfluencies in place of the real ones."""
    run_on: float = 0.0
    """The chance that an utterance runs on into the next, as in text without sentence breaks."""
    clauses: bool = False
    """Whether sentences that run on become the clauses of a long one."""
    growth: float = 1.0
    """How many times more words the last epoch takes than the first. A small corpus is best saved for last."""
    seams: bool = False
    """Whether its punctuation and case are good enough to learn from."""

    def at(self, progress: float) -> Share:
        """The share for an epoch, when training is this far from 0 to 1."""
        return replace(self, words=round(self.words * self.growth ** (progress - 1)))


def common_words(shares: Sequence[Share]) -> list[str]:
    """A sample of running words, since frequent words are the likelier mishearings."""
    return [word for share in shares for each in share.utterances[:300] for word in each.fluent_words()] or ["_"]


def _pieces(utterance: Utterance) -> Iterator[Utterance]:
    """Cut a long utterance, between two words that stay."""
    start, size = 0, len(utterance.words)
    while size - start > _LONGEST:
        cut = utterance.labels.rfind("OOOO", start + _LONGEST // 2, start + _LONGEST) + 4
        cut = cut if cut > start + 4 else start + _LONGEST
        yield utterance.take(range(start, cut))
        start = cut
    yield utterance.take(range(start, size)) if start else utterance


def draw(share: Share, random: Random, common_words: Sequence[str]) -> Iterator[Utterance]:
    pool = share.utterances
    drawn = 0
    for at in cycle(random.sample(range(len(pool)), len(pool))):
        if drawn >= share.words:
            return
        end = at + 1
        while end < len(pool) and random.random() < share.run_on:
            end += 1
        parts = pool[at:end]
        drawn += count_words(parts)
        if share.synthesizer:
            parts = [share.synthesizer.disfluent(part, random) for part in parts]
        if share.clauses:
            parts = [*[replace(part, marks=part.marks[:-1] + random.choice(",,.")) for part in parts[:-1]], parts[-1]]
        seen = view(parts[0] if len(parts) == 1 else joined(parts), share.views, random, common_words)
        if seen.words:
            yield from _pieces(seen)
