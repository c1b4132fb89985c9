"""Training speech in each form that input comes in: with and without punctuation, cut into sentences and not."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, cycle, groupby, islice

from plainspoken.core.speech import Utterance

_RUN_LENGTHS = (2, 5, 3, 9, 4, 2, 7)


def join(utterances: Sequence[Utterance]) -> Utterance:
    return Utterance(
        list(chain.from_iterable(each.words for each in utterances)),
        "".join([each.marks for each in utterances]),
        "".join([each.shapes for each in utterances]),
        "".join([each.labels for each in utterances]),
        utterances[0].speaker,
        conversation=utterances[0].conversation,
    )


def _runs(utterances: Sequence[Utterance]) -> Iterator[list[Utterance]]:
    lengths = cycle(_RUN_LENGTHS)
    for _, group in groupby(utterances, lambda each: (each.speaker, each.conversation)):
        remaining = iter(list(group))
        while run := list(islice(remaining, next(lengths))):
            yield run


def views(utterances: Sequence[Utterance]) -> tuple[list[Utterance], list[Utterance]]:
    """All the words as written, and all of them bare. Where one view joins a few utterances, the other does not."""
    written: list[Utterance] = []
    bare: list[Utterance] = []
    for number, run in enumerate(_runs(utterances)):
        first, second = (run, [join(run)]) if number % 2 else ([join(run)], run)
        written += first
        bare += [each.bare() if each.marks.strip() else each for each in second]
    return written, bare
