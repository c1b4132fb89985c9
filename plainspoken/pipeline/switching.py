"""The likeliest language of each sentence in a row of them, given that speakers seldom switch."""

from __future__ import annotations

from collections.abc import Sequence

Costs = Sequence[float]
"""One for each candidate language."""


def _arrivals(first: Costs, evidence: Sequence[Costs], switches: Sequence[float]) -> list[Costs]:
    """For each sentence, the least cost of all that is before it, by the language that it is in."""
    arrivals = [first]
    for costs, switch in zip(evidence, switches, strict=False):
        totals = [before + cost for before, cost in zip(arrivals[-1], costs, strict=True)]
        least = min(totals)
        arrivals.append([total - least if total - least < switch else switch for total in totals])
    return arrivals


def margins(prior: Costs, evidence: Sequence[Costs], switches: Sequence[float]) -> list[Costs]:
    """For each sentence and language, how much more the best account of all sentences costs if it is in that language.

    `prior` weighs on the first sentence, and `switches` are the costs of a change between each sentence and the next.
    """
    before = _arrivals(prior, evidence, switches)
    after = _arrivals([0.0] * len(prior), evidence[::-1], switches[::-1])[::-1]
    found: list[Costs] = []
    for sides in zip(before, evidence, after, strict=True):
        totals = list(map(sum, zip(*sides, strict=True)))
        least = min(totals)
        found.append([total - least for total in totals])
    return found
