"""Learn which words and phrases a corpus treats as fillers."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Sequence

from plainspoken.core.speech import Utterance
from plainspoken.taggers.features.fillers import Fillers
from plainspoken.text.lexicon import lexicon

_LONGEST, _LEAST_SEEN, _LEAST_SHARE = 3, 3, 0.6


def learn_fillers(utterances: Sequence[Utterance], language: str) -> Fillers:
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
    return Fillers(json.dumps(lists).encode())
