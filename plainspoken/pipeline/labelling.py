"""Carry decisions on our tokens back to words that someone else split."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from plainspoken.core.results import Kind
from plainspoken.core.speech import Labelling, Utterance
from plainspoken.policy.policy import Cut, Policy
from plainspoken.policy.rules.table import Rules
from plainspoken.text.record import Record


class Labelled(NamedTuple):
    """One entry for each given word."""

    labels: list[str]
    kinds: list[Kind | None]
    confidence: list[float]


def _label_words(size: int, owners: Sequence[int], cuts: Sequence[Cut], labelling: Labelling) -> Labelled:
    """A given word goes if most of its tokens do, so `b-b-budget` and `我我们` stay whole."""
    result = Labelled(["O"] * size, [None] * size, [0.0] * size)
    for at, owner in enumerate(owners):
        result.confidence[owner] = float(labelling.confidence[at])
    removed = [(at, cut) for cut in cuts for at in range(cut.start, cut.end)]
    if removed:
        tokens, votes = Counter(owners), Counter(owners[at] for at, _ in removed)
        whole = {owners[at] for at, cut in removed if cut.kind != "fragment"}
        for at, cut in removed:
            owner = owners[at]
            if votes[owner] == tokens[owner] or (2 * votes[owner] > tokens[owner] and owner in whole):
                marker = "F" if labelling.labels[at] == "F" else "D"
                result.labels[owner] = {"filler": "F", "discourse": marker}.get(cut.kind, "E")
                result.kinds[owner] = cut.kind
    return result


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
