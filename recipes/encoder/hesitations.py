"""Fluent text with nothing but fillers put in. It teaches that the words before a filler mostly stay."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

from plainspoken.core.speech import Utterance
from plainspoken.training.views import resegmented

_WORDS_A_FILLER = 12
_MARKS_AROUND = (",,",) * 6 + ("  ", "  ", " ,", "..", ".,", "-,")
"""Before and after a filler inside a clause, as transcribers and recognizers write them."""


class Hesitations:
    def __init__(self, fillers: Sequence[str]) -> None:
        self._fillers = fillers

    def disfluent(self, utterance: Utterance, random: Random) -> Utterance:
        kept = utterance.take([at for at, label in enumerate(utterance.labels) if label == "O"])
        gaps = [at + 1 for at, shape in enumerate(kept.shapes[:-1]) if shape not in "bm"]
        words, marks, labels = kept.words, list(kept.marks), list(kept.labels)
        for at in sorted(random.sample(gaps, min(len(gaps), 1 + len(words) // _WORDS_A_FILLER)), reverse=True):
            around = random.choice(_MARKS_AROUND)
            marks[at - 1 : at] = around[0] if marks[at - 1] == " " else marks[at - 1], around[1]
            words.insert(at, random.choice(self._fillers))
            labels.insert(at, "F")
        return resegmented(Utterance(words, "".join(marks), "x" * len(words), "".join(labels)))
