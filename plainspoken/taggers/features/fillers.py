"""The words that a corpus treats as fillers."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence

import numpy as np

from plainspoken.taggers.chain import Ints
from plainspoken.taggers.features.table import WordTable
from plainspoken.text.lexicon import Phrases


class Fillers:
    FILE = "fillers.json"

    def __init__(self, data: bytes) -> None:
        self.data = data
        lists = json.loads(data)
        self._pauses, self._phrases = frozenset(lists["pauses"]), Phrases(lists["phrases"])

    def mark(self, table: WordTable) -> Ints:
        """1 for each word of a phrase that is usually a filler."""
        marks = np.zeros(len(table), np.int64)
        limits, firsts = table.starts[table.owners + 1], self._phrases.first_words
        for at in [at for at, word in enumerate(table.words) if word in firsts]:
            marks[at : at + self._phrases.starting_at(table.words, at, limits[at])] = 1
        return marks

    def tell_apart(self, words: Sequence[str], labels: str) -> str:
        """The papers have one class of fillers; we keep F for filled pauses and give the others D."""
        return re.sub("F", lambda found: "F" if words[found.start()] in self._pauses else "D", labels)
