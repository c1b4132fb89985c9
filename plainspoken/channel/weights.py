"""How much each source of evidence counts."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

from plainspoken.channel.submodels import SUBMODELS

MEAN, PRODUCT = "mean", "product"
"""The ways to mix the submodels. The paper takes the weighted mean of their probabilities, which suits submodels that
were counted apart. Submodels that were fitted together each give a factor of the odds, raised to the power λ."""


class Costs(NamedTuple):
    """What a labelling costs before weighting."""

    lm: float
    """S(C): the language model's cost for the words that stay."""
    words: float
    """The mixed submodels' cost for every decision."""
    regions: float
    """S(m), less the part that is the same for every labelling."""
    rarity: float
    """The language model's cost for the deleted words, each without context."""
    deletions: float
    openings: float
    """How many words, and how many regions, are deleted."""
    outside: float
    """An outside scorer's cost."""


@dataclass(frozen=True)
class Weights:
    """The defaults are the paper's model with nothing tuned."""

    gamma: float = 0.5
    lambdas: tuple[float, ...] = (1.0,) * len(SUBMODELS)
    scale: float = 1.0
    """Turns the cost into a negative log probability, for confidences."""
    regions: float = 1.0
    rarity: float = 0.0
    """Without this, deleting a rare word would always relieve the language model."""
    bias: float = 0.0
    opening: float = 0.0
    """What each deleted word, and each deleted region, costs besides. These two are offsets, of either sign."""
    outside: float = 0.0
    mixing: str = MEAN
    """A stored model that does not name it takes the mean."""

    def factors(self) -> Costs:
        """What each of the costs is multiplied by."""
        lm, channel = self.scale * self.gamma, self.scale * (1 - self.gamma)
        return Costs(lm, channel, channel * self.regions, lm * self.rarity, self.bias, self.opening, self.outside)

    def total(self, costs: Costs) -> float:
        return sum([factor * cost for factor, cost in zip(self.factors(), costs, strict=True)])

    @classmethod
    def parse(cls, stored: dict[str, Any]) -> Weights:
        weights = cls(**{**stored, "lambdas": tuple(stored["lambdas"])})
        if len(weights.lambdas) != len(SUBMODELS) or min(weights.lambdas) < 0:
            raise ValueError("six lambdas are needed, none negative")
        if weights.mixing not in (MEAN, PRODUCT):
            raise ValueError(f"no such mixing as {weights.mixing!r}")
        if not all(abs(number) < 1e6 for number in (*weights.factors(), math.fsum(weights.lambdas))):
            raise ValueError("a weight is out of range")
        return weights
