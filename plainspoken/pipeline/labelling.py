"""Carry decisions on our tokens back to words that someone else split."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Container, Sequence
from typing import NamedTuple

from plainspoken.core.results import Kind
from plainspoken.core.speech import Labelling, Utterance
from plainspoken.policy.cuts import Cut
from plainspoken.policy.policy import Policy
from plainspoken.policy.rules.table import Rules
from plainspoken.text.record import Record


class Labelled(NamedTuple):
    """One entry for each given word."""

    labels: list[str]
    kinds: list[Kind | None]
    confidence: list[float]


def _spared(owners: Sequence[int], cuts: Sequence[Cut]) -> set[int]:
    """A given word goes only if most of its tokens do, so `b-b-budget` and `我我们` stay whole."""
    tokens, votes = Counter(owners), Counter(owner for cut in cuts for owner in owners[cut.start : cut.end])
    whole = {owner for cut in cuts if cut.kind != "fragment" for owner in owners[cut.start : cut.end]}
    return {
        owner
        for owner, count in votes.items()
        if not (count == tokens[owner] or (2 * count > tokens[owner] and owner in whole))
    }


def _label_words(size: int, owners: Sequence[int], cuts: Sequence[Cut], labelling: Labelling) -> Labelled:
    labels, confidence = ["O"] * size, list(map(float, labelling.confidence))
    kinds: list[Kind | None] = [None] * size
    spared: Container[int] = ()
    if not size == len(owners) == len(set(owners)):  # Mostly each word is one token.
        of_last_token = dict(zip(owners, confidence, strict=True))
        confidence, spared = [of_last_token.get(at, 0.0) for at in range(size)], _spared(owners, cuts) if cuts else ()
    for start, end, kind, _ in cuts:
        for at in range(start, end):
            if (owner := owners[at]) not in spared:
                is_filler = kind == "filler" or (kind == "discourse" and labelling.labels[at] == "F")
                labels[owner], kinds[owner] = "F" if is_filler else "D" if kind == "discourse" else "E", kind
    return Labelled(labels, kinds, confidence)


def label_records(
    records: Sequence[Record], language: str, label: Callable[[list[Utterance]], list[Labelling]], rules: Rules
) -> list[Labelled]:
    policy = Policy(language, rules)
    split = [record.tokens(language) for record in records]
    labellings = label([tokens.utterance for tokens, _ in split])
    return [
        _label_words(len(record.words), owners, policy.cuts(" ".join(record.words), tokens, labelling), labelling)
        for record, (tokens, owners), labelling in zip(records, split, labellings, strict=True)
    ]
