"""What an engine offers besides labels, if it can tell which mark belongs between two words."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, Protocol, runtime_checkable

from plainspoken.core.speech import Utterance


class Guess(NamedTuple):
    """Probabilities for a gap between two words. The first three add up to 1."""

    nothing: float
    comma: float
    stop: float
    capital: float
    """That the next word has a capital even in the middle of a sentence."""


@runtime_checkable
class Punctuator(Protocol):
    def guess(self, utterance: Utterance, gaps: Sequence[int]) -> list[Guess]:
        """For the gap after each of these words, in rising order, without looking at the mark that stands there."""
