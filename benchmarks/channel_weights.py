"""Gradient descent beside a grid search (Honal and Schultz's Table 4), ways to mix, and what each part gives.

python -m benchmarks.channel_weights CORPORA
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from itertools import chain, product
from pathlib import Path

from benchmarks.plain_counts import count_plainly
from benchmarks.tables import print_table
from plainspoken.channel.batch import SearchBatch
from plainspoken.channel.model import Variant
from plainspoken.channel.submodels import FRAGMENT, HISTORY, LENGTH, POSITION, SUBMODELS, Submodel
from plainspoken.channel.weights import MEAN, PRODUCT, Weights
from plainspoken.core.engine import TrainingJob
from plainspoken.core.speech import Utterance
from plainspoken.lm.automaton import Trie
from plainspoken.training.channel.counting import estimate_corrections
from plainspoken.training.channel.training import EQUAL, count_channel
from plainspoken.training.channel.tuner import Tuner
from plainspoken.training.evaluation.metrics import Counts, count
from plainspoken.training.views import written_and_bare
from recipes import data
from recipes.channel import development_part

_CORPORA = {"English": ("swda",), "Mandarin": ("duel-zh", "cs2w")}
_MOST_UTTERANCES = 30_000
"""Of a training corpus. That much of Switchboard is still over twice the paper's corpus."""
_ADDED_WEIGHTS = ("regions", "rarity", "bias", "opening")
_GAMMAS = (0.02, 0.05, 0.1, 0.15, 0.2, 0.3)
_LAMBDAS = (0.0, 0.5, 0.75, 1.0, 1.5, 2.0)
_OPENINGS = (-3.0, -2.0, -1.0, 0.0)
_Rows = dict[str, list[str]]


def _title(model: Submodel) -> str:
    return f"M{SUBMODELS.index(model) + 1} {model.name}"


def _grid_search(start: Weights, f1: Callable[[Weights], float], openings: Sequence[float]) -> Weights:
    """γ with the cost of a region, then each λ in turn: a whole grid would have over a million points."""
    best = max([replace(start, gamma=gamma, opening=cost) for gamma, cost in product(_GAMMAS, openings)], key=f1)
    for k in range(len(SUBMODELS)):
        tried = [replace(best, lambdas=(*best.lambdas[:k], value, *best.lambdas[k + 1 :])) for value in _LAMBDAS]
        best = max(tried, key=f1)
    return best


class _Trial:
    """One language's speech for counting, tuning and testing."""

    def __init__(self, train: list[Utterance], test: list[Utterance]) -> None:
        job = TrainingJob("", train).with_dev()
        channel = count_channel(job)
        self._speech, self._vocabulary = list(chain(*written_and_bare(job.train))), channel.vocabulary
        self._tuner = Tuner(channel, job.dev)
        self._batch = SearchBatch(test, channel.vocabulary, Trie(channel.ngrams))
        self._gold = "".join([utterance.labels for utterance in test])
        self._together, self._apart = channel.general, self._fitted(channel.general, [[each] for each in SUBMODELS])
        self._descended = self._descent(self._together, EQUAL)
        self._product = self._tuner.discounted(self._descended)
        self._mean = self._trained(self._apart, replace(EQUAL, mixing=MEAN))

    def _fitted(self, like: Variant, teams: Sequence[Sequence[Submodel]]) -> Variant:
        return replace(like, corrections=estimate_corrections(self._speech, self._vocabulary, teams=teams)[0])

    def _descent(self, variant: Variant, start: Weights, frozen: Collection[str] = ()) -> Variant:
        return self._tuner.tuned(replace(variant, weights=start), frozen)

    def _trained(self, variant: Variant, start: Weights, frozen: Collection[str] = ()) -> Variant:
        return self._tuner.discounted(self._descent(variant, start, frozen))

    def _score(self, variant: Variant, weights: Weights | None = None) -> Counts:
        self._batch.decode(self._batch.search(variant, weights))
        return count(self._gold, self._batch.labels())

    def _cells(self, variant: Variant) -> list[str]:
        counts = self._score(variant)
        return [f"{counts.recall:.1f} / {counts.precision:.1f}", f"{counts.f1:.1f}"]

    def _f1(self, variant: Variant, weights: Weights | None = None) -> str:
        return f"{self._score(variant, weights).f1:.1f}"

    def models(self) -> _Rows:
        counted = replace(self._together, corrections=count_plainly(self._speech, self._vocabulary))
        variants = {
            "The paper's: plain counts, mean, only γ and λ": self._descent(counted, Weights(), _ADDED_WEIGHTS),
            "Plain counts, mean, all weights": self._trained(counted, replace(EQUAL, mixing=MEAN)),
            "Fitted apart, mean": self._mean,
            "Fitted apart, product": self._trained(self._apart, EQUAL),
            "Fitted together, product (`channel`)": self._product,
        }
        return {name: self._cells(variant) for name, variant in variants.items()}

    def tunings(self) -> _Rows:
        def grid(start: Weights, openings: Sequence[float]) -> Variant:
            found = _grid_search(start, lambda weights: self._score(self._together, weights).f1, openings)
            return replace(self._together, weights=found)

        papers = Weights(mixing=PRODUCT)
        variants = {
            "Equal weights": replace(self._together, weights=EQUAL),
            "γ and λ: grid search on the test set": grid(papers, (0.0,)),
            "γ and λ: descent": self._descent(self._together, papers, _ADDED_WEIGHTS),
            "With the added weights: grid search on the test set": grid(EQUAL, _OPENINGS),
            "With the added weights: descent": self._descended,
            "The same with the discount, as `train` does": self._product,
        }
        return {name: self._cells(variant) for name, variant in variants.items()}

    def submodels(self) -> _Rows:
        """For the mean and then the product: each λ's share of their sum, and the F1 lost when it is set to 0."""
        rows: _Rows = {_title(model): [] for model in SUBMODELS}
        for variant in (self._mean, self._product):
            weights, whole = variant.weights, self._score(variant).f1
            for k, model in enumerate(SUBMODELS):
                muted = replace(weights, lambdas=(*weights.lambdas[:k], 0.0, *weights.lambdas[k + 1 :]))
                change = self._score(variant, muted).f1 - whole
                rows[_title(model)].append(f"{weights.lambdas[k] / sum(weights.lambdas):.2f}, {change:+.1f}")
        return rows

    def overlaps(self) -> _Rows:
        """The submodels fitted again without some patterns. The weights stay, so that their noise hides nothing."""

        def without(*clues: str) -> list[Submodel]:
            return [
                replace(model, patterns=tuple(each for each in model.patterns if set(clues).isdisjoint(each.split())))
                for model in SUBMODELS
            ]

        teams = {f"Without {_title(out)}": [model for model in SUBMODELS if model is not out] for out in SUBMODELS}
        teams["Without M1, M2, M3 and M5"] = [m for m in SUBMODELS if m not in (LENGTH, POSITION, FRAGMENT, HISTORY)]
        teams["Without any pattern that knows the position"] = without("from_start", "to_end")
        teams["Without any pattern that knows of a fragment ahead"] = without("to_fragment")
        rows = {"Whole": [self._f1(self._product)]}
        rows |= {name: [self._f1(self._fitted(self._product, [team]))] for name, team in teams.items()}
        for name, start, frozen in (
            ("P(m)", replace(EQUAL, regions=0.0), "regions"),
            ("the language model", replace(EQUAL, gamma=1e-9), "gamma"),
        ):
            rows[f"Without {name}, tuned again"] = [self._f1(self._trained(self._together, start, [frozen]))]
        return rows


def main(corpora: Path) -> None:
    trials = {
        language: _Trial(
            [each for name in names for each in data.load(corpora, name)[:_MOST_UTTERANCES]],
            [each for name in names for each in development_part(corpora, name)],
        )
        for language, names in _CORPORA.items()
    }
    for title, table, columns in (
        ("Submodels", _Trial.models, ("R / P", "F1")),
        ("Weights", _Trial.tunings, ("R / P", "F1")),
        ("Submodel", _Trial.submodels, ("mean", "product")),
        ("Model", _Trial.overlaps, ("F1",)),
    ):
        results = [table(trial) for trial in trials.values()]
        rows = [[name, *[cell for result in results for cell in result[name]]] for name in results[0]]
        print_table(title, [title, *[f"{language} {column}" for language in trials for column in columns]], rows)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
