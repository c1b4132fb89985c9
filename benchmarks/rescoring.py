"""Word error rates after rescoring n-best lists (Duchateau et al.'s Table 1): python -m benchmarks.rescoring CORPORA

The two weights of each system are chosen on the other four of five folds of conversations.
"""

from __future__ import annotations

import sys
from collections import Counter
from itertools import pairwise, product
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from benchmarks.recognized import FOLDS, Side, sides
from benchmarks.tables import Tallies, interval, print_table
from plainspoken.pipeline.speech_model import SpeechModel, ranking, score_with
from plainspoken.text.lexicon import lexicon
from plainspoken.text.tokens import tokenize
from plainspoken.training.corpora import to_utterances
from plainspoken.training.corpora.align import align_words

_WEIGHTS = list(product((0.0, 0.1, 0.2, 0.3, 0.5, 1.0), (0.0, 1.0, 2.0, 3.0, 4.0, 5.0)))
_SYSTEMS: dict[str, dict[str, Any]] = {
    "Context unchanged": {},
    "Repetitions: cleaned": {"repetitions": "cleaned"},
    "Repetitions: choice": {"repetitions": "choice"},
    "Hesitations: cleaned": {"hesitations": "cleaned"},
    "Hesitations: choice": {"hesitations": "choice"},
    "Restarts: choice anywhere": {"restarts": "anywhere"},
    "Restarts: choice after a hesitation": {"restarts": "after-hesitation"},
    "All three as a mixture": {
        "repetitions": "choice",
        "hesitations": "choice",
        "restarts": "anywhere",
        "mixture": True,
    },
}


def _scored(words: list[str]) -> list[str]:
    """The recognizer has one filled pause and no fragments."""
    return ["uh" if word in lexicon("en").fillers else word for word in words if not word.endswith("-")]


class _Lists:
    """One side's n-best lists against its reference."""

    def __init__(self, side: Side) -> None:
        self.side = side
        self._said = _scored([word for each in to_utterances(side.manual, "en") for word in each.words])
        self._heard = [[_scored(tokenize(text, "en").utterance.words) for text in own] for own in side.hypotheses]
        # Cut the reference where the first-best's alignment crosses from one list to the next.
        sources = iter(align_words(self._said, [word for own in self._heard for word in own[0]]).sources)
        cuts = [0]
        for own in self._heard:
            cuts.append(max([cuts[-1], *[place + 1 for _ in own[0] if (place := next(sources)) is not None]]))
        pieces = [self._said[start:stop] for start, stop in pairwise([*cuts[:-1], len(self._said)])]
        self.errors = [
            [align_words(piece, words).errors for words in own] for piece, own in zip(pieces, self._heard, strict=True)
        ]

    def tally(self, choices: list[int]) -> tuple[int, int]:
        """The errors over the whole side, and its words."""
        heard = [word for own, choice in zip(self._heard, choices, strict=True) for word in own[choice]]
        return align_words(self._said, heard).errors, len(self._said)


def _by_call(lists: list[_Lists], choices: list[list[int]]) -> Tallies:
    calls: dict[str, Any] = {}
    for own, chosen in zip(lists, choices, strict=True):
        calls[own.side.call] = calls.get(own.side.call, 0) + np.array(own.tally(chosen))
    return np.array(list(calls.values()))


def _word_error_rate(sums: Tallies) -> NDArray[np.float64]:
    return 100 * sums[..., 0] / sums[..., 1]


def _rescored(lists: list[_Lists], model: SpeechModel) -> tuple[list[list[int]], tuple[float, float]]:
    """Each side's choices under the weights best on the other folds, and the weights chosen most often."""
    choices, errors = {}, np.zeros((len(_WEIGHTS), FOLDS))
    for place, own in enumerate(lists):
        measured = [[score_with(model, text) for text in hypotheses] for hypotheses in own.side.hypotheses]
        for number, (weight, bonus) in enumerate(_WEIGHTS):
            chosen = choices[place, number] = [ranking(each, None, weight, bonus)[0] for each in measured]
            errors[number, own.side.fold] += sum(map(list.__getitem__, own.errors, chosen))
    best = (errors.sum(axis=1, keepdims=True) - errors).argmin(axis=0).tolist()
    chosen_weights = _WEIGHTS[Counter(best).most_common(1)[0][0]]
    return [choices[place, best[own.side.fold]] for place, own in enumerate(lists)], chosen_weights


def main(corpora: Path) -> None:
    lists = [_Lists(side) for side in sides(corpora)]
    references = [" ".join(record.words) for own in lists for record in own.side.manual]
    first = _by_call(lists, [[0] * len(own.errors) for own in lists])
    oracle = _by_call(lists, [[each.index(min(each)) for each in own.errors] for own in lists])
    rows = [["First-best", interval(_word_error_rate, first), "", "", "", ""]]
    unchanged = None
    for name, settings in _SYSTEMS.items():
        model = SpeechModel("en", **settings)
        choices, weights = _rescored(lists, model)
        found, perplexity = _by_call(lists, choices), model.perplexity(references)
        gains = ["" if base is None else interval(_word_error_rate, found, base) for base in (first, unchanged)]
        fit = f"{perplexity.value:.1f}" + ("" if perplexity.is_normalized else " (score)")
        rows.append([name, interval(_word_error_rate, found), *gains, fit, "{:g}, {:g}".format(*weights)])
        unchanged = found if unchanged is None else unchanged
    rows.append(["Oracle", interval(_word_error_rate, oracle), interval(_word_error_rate, oracle, first), "", "", ""])
    print_table("Table 1", ["System", "WER", "Against first-best", "Against unchanged", "Perplexity", "Weights"], rows)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
