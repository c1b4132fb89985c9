"""Markdown tables, and bootstrap intervals for what goes in them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import astuple

import numpy as np
from numpy.typing import NDArray

from plainspoken.core.engine import Engine
from plainspoken.core.speech import Utterance
from plainspoken.training.evaluation.metrics import Counts, count

Tallies = NDArray[np.int64]
"""A row of counts for each unit that is resampled."""
_RESAMPLES = 2000


def print_table(title: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    print(f"{title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print(f"| {' | '.join(row)} |")
    print(flush=True)


def tally(engine: Engine, utterances: Sequence[Utterance]) -> dict[str, Counts]:
    """The counts of each conversation, or of each utterance that belongs to none."""
    found: defaultdict[str, Counts] = defaultdict(Counts)
    for place, (utterance, labelling) in enumerate(zip(utterances, engine.label(utterances), strict=True)):
        found[utterance.conversation or f"#{place}"] += count(utterance.labels, labelling.labels)
    return found


def as_rows(counts: dict[str, Counts]) -> Tallies:
    return np.array([astuple(counts[name]) for name in sorted(counts)])


def f1(sums: Tallies) -> NDArray[np.float64]:
    return 200 * sums[..., 0] / np.maximum(sums[..., 1] + sums[..., 2], 1)


def interval(measure: Callable[[Tallies], NDArray[np.float64]], rows: Tallies, against: Tallies | None = None) -> str:
    """The measure with its 95% interval; or its difference from `against`, resampled in pairs."""
    draws = np.random.default_rng(0).multinomial(len(rows), np.full(len(rows), 1 / len(rows)), _RESAMPLES)
    draws = np.vstack([np.ones(len(rows), int), draws])
    values = measure(draws @ rows) - (0 if against is None else measure(draws @ against))
    low, high = np.percentile(values[1:], [2.5, 97.5])
    form = ".1f" if against is None else "+.2f"
    return f"{values[0]:{form}} ({low:{form}} to {high:{form}})"


def recall_precision(rows: Tallies) -> str:
    total = Counts(*rows.sum(axis=0).tolist())
    return f"{total.recall:.1f} / {total.precision:.1f}"
