"""The words that a corpus treats as fillers."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from plainspoken.core.speech import Utterance
from plainspoken.taggers.chain import Ints
from plainspoken.taggers.table import Table
from plainspoken.text.lexicon import Phrases, lexicon

_LONGEST, _LEAST_SEEN, _LEAST_SHARE = 3, 3, 0.6


class Fillers:
    FILE = "fillers.json"

    def __init__(self, data: bytes) -> None:
        self.data = data
        lists = json.loads(data)
        self._pauses, self._phrases = frozenset(lists["pauses"]), Phrases(lists["phrases"])

    @classmethod
    def learn(cls, utterances: Sequence[Utterance], language: str) -> Fillers:
        kinds: Counter[tuple[str, str]] = Counter()
        runs: Counter[tuple[str, ...]] = Counter()
        for each in utterances:
            for run in re.finditer("F+|D+", each.labels):
                words = tuple(each.words[run.start() : run.end()])
                kinds.update((word, run[0][0]) for word in words)
                runs[words] += 1
        candidates = {words for words, count in runs.items() if count >= _LEAST_SEEN and len(words) <= _LONGEST}
        firsts = {words[0] for words in candidates}
        seen: Counter[tuple[str, ...]] = Counter()
        removed: Counter[tuple[str, ...]] = Counter()
        for each in utterances:
            for at in [at for at, word in enumerate(each.words) if word in firsts]:
                for end in range(at + 1, min(at + _LONGEST, len(each.words)) + 1):
                    if (words := tuple(each.words[at:end])) in candidates:
                        seen[words] += 1
                        removed[words] += not each.labels[at:end].strip("FD")
        listed = lexicon(language).fillers
        pauses = {word for word, _ in kinds if kinds[word, "F"] > kinds[word, "D"]} | listed
        phrases = {words for words in candidates if removed[words] >= _LEAST_SHARE * seen[words]}
        lists = {"pauses": sorted(pauses), "phrases": sorted(phrases | {(word,) for word in listed})}
        return cls(json.dumps(lists).encode())

    def mark(self, table: Table) -> Ints:
        """1 for each word of a phrase that is usually a filler."""
        marks = np.zeros(len(table), np.int64)
        limits, firsts = table.starts[table.owners + 1], self._phrases.first_words
        for at in [at for at, word in enumerate(table.words) if word in firsts]:
            marks[at : at + self._phrases.starting_at(table.words, at, limits[at])] = 1
        return marks

    def tell_apart(self, words: Sequence[str], labels: str) -> str:
        """The papers have one class of fillers; we keep F for filled pauses and give the others D."""
        return re.sub("F", lambda found: "F" if words[found.start()] in self._pauses else "D", labels)
