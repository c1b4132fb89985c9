"""Prediction contexts that may look past a disfluency (Duchateau, Laureys, Demuynck and Wambacq 2003).

A disfluency is itself predicted like any word. Only the context for the words after it changes.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from plainspoken.core.errors import OptionError

if TYPE_CHECKING:
    from plainspoken.lm.automaton import LanguageModel

VERBATIM_FILE = "verbatim-lm.npz"
CONTEXTS = ("unchanged", "cleaned", "choice")
RESTARTS = ("none", "anywhere", "after-hesitation")
# What a mixture believes before it sees the next word. The paper found 18% of hesitations followed by a restart.
_CLEANED_SHARE = {"unchanged": 0.0, "cleaned": 1.0, "choice": 0.5}
_RESTART_SHARE_AFTER_HESITATION, _RESTART_SHARE_ELSEWHERE = 0.18, 0.02


@dataclass(frozen=True)
class Contexts:
    repetitions: str = "unchanged"
    hesitations: str = "unchanged"
    restarts: str = "none"
    mixture: bool = False
    """Where there is a choice, take a weighted mean of the contexts and not the likelier one."""

    def __post_init__(self) -> None:
        for name, allowed in (("repetitions", CONTEXTS), ("hesitations", CONTEXTS), ("restarts", RESTARTS)):
            if getattr(self, name) not in allowed:
                raise OptionError(f"{name} cannot be {getattr(self, name)!r}; choose from {', '.join(allowed)}")

    @property
    def is_normalized(self) -> bool:
        """Taking the likelier context lets the probabilities add up to more than one."""
        return self.mixture or (self.restarts == "none" and "choice" not in (self.repetitions, self.hesitations))

    def _shares(self, is_hesitation: bool, is_repeated: bool) -> tuple[float, float, float]:
        """The weights of the unchanged, the cleaned and the restarted context after a word."""
        cleaned = _CLEANED_SHARE[self.hesitations] if is_hesitation else 0.0
        if is_repeated:
            cleaned = max(cleaned, _CLEANED_SHARE[self.repetitions])
        if is_hesitation and self.restarts != "none":
            restart = _RESTART_SHARE_AFTER_HESITATION
        else:
            restart = _RESTART_SHARE_ELSEWHERE if self.restarts == "anywhere" else 0.0
        return (1 - restart) * (1 - cleaned), (1 - restart) * cleaned, restart

    def cost(self, lm: LanguageModel, words: Sequence[str], hesitations: Collection[str], end: bool = True) -> float:
        """The sentence's cost along the best path through the contexts, or over all paths for a mixture."""
        total, paths = 0.0, {lm.begin: 1.0}
        for at, (word, number) in enumerate(zip(words, lm.encode(words), strict=True)):
            shares = self._shares(word in hesitations, at > 0 and word == words[at - 1])
            grown: dict[int, float] = {}
            for state, weight in paths.items():
                cost, after = lm.step(state, number)
                for context, share in zip((after, state, lm.begin), shares, strict=True):
                    if share:
                        old, new = grown.get(context, 0.0), weight * math.exp(-cost)
                        grown[context] = old + share * new if self.mixture else max(old, new)
            # Rescaling keeps a long sentence from underflowing.
            most = max(grown.values())
            total, paths = total - math.log(most), {state: weight / most for state, weight in grown.items()}
        ends = [weight * math.exp(-lm.step(state, lm.end)[0] * end) for state, weight in paths.items()]
        return total - math.log(sum(ends) if self.mixture else max(ends))
