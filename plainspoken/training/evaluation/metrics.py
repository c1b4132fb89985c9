"""Word-level precision, recall, F1 and NIST error rate, in percent."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Counts:
    right: int = 0
    found: int = 0
    wanted: int = 0

    def __add__(self, other: Counts) -> Counts:
        return Counts(self.right + other.right, self.found + other.found, self.wanted + other.wanted)

    @property
    def precision(self) -> float:
        return 100 * self.right / max(self.found, 1)

    @property
    def recall(self) -> float:
        return 100 * self.right / max(self.wanted, 1)

    @property
    def f1(self) -> float:
        return 200 * self.right / max(self.found + self.wanted, 1)

    @property
    def nist_error(self) -> float:
        """Misses and false alarms for each word that should go. It can exceed 100."""
        return 100 * (self.found + self.wanted - 2 * self.right) / max(self.wanted, 1)


def count(gold: str, found: str, wanted: str = "FDE") -> Counts:
    """Compare two label strings on the words whose label is in `wanted`."""
    right = sum(truth in wanted and guess in wanted for truth, guess in zip(gold, found, strict=True))
    return Counts(right, sum(map(found.count, wanted)), sum(map(gold.count, wanted)))
