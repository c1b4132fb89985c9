"""Gradient descent beside a grid search (Honal and Schultz's Table 4), and the channel without each of its parts.

python -m benchmarks.channel_weights CORPORA
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from dataclasses import replace
from itertools import product
from pathlib import Path

from benchmarks.tables import print_table
from plainspoken.channel.batch import SearchBatch
from plainspoken.channel.submodels import SUBMODELS
from plainspoken.channel.weights import Weights
from plainspoken.core.engine import TrainingJob
from plainspoken.core.speech import Utterance
from plainspoken.lm.automaton import Trie
from plainspoken.training.channel.training import START, count_channel
from plainspoken.training.channel.tuner import Tuner
from plainspoken.training.evaluation.metrics import Counts, count
from recipes import data

_CORPORA = {"English": ("swda",), "Mandarin": ("duel-zh", "cs2w")}
_ADDED_WEIGHTS = ("regions", "rarity", "bias", "opening")
_GAMMAS = (0.02, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3)
_LAMBDAS = (0.0, 0.01, 0.1, 0.3, 1.0, 3.0)
_OPENINGS = (-2.0, -1.5, -1.0, -0.5, 0.0)


def _grid_search(start: Weights, f1: Callable[[Weights], float], openings: tuple[float, ...]) -> Weights:
    """γ with the cost of a region, then each λ in turn, twice over: a whole grid would have over a million points."""
    best = start
    for _ in range(2):
        best = max([replace(best, gamma=gamma, opening=cost) for gamma, cost in product(_GAMMAS, openings)], key=f1)
        for k in range(len(SUBMODELS)):
            tried = [replace(best, lambdas=(*best.lambdas[:k], value, *best.lambdas[k + 1 :])) for value in _LAMBDAS]
            best = max(tried, key=f1)
    return best


def _measure(train: list[Utterance], test: list[Utterance]) -> tuple[dict[str, list[str]], dict[str, str]]:
    job = TrainingJob("", train).with_dev()
    channel = count_channel(job)
    tuner, batch = Tuner(channel, job.dev), SearchBatch(test, channel.vocabulary, Trie(channel.ngrams))
    gold = "".join([utterance.labels for utterance in test])

    def score(weights: Weights) -> Counts:
        batch.decode(batch.search(channel.general, weights))
        return count(gold, batch.labels())

    def descent(start: Weights, frozen: tuple[str, ...] = (), discount: bool = True) -> Weights:
        variant = tuner.tuned(replace(channel.general, weights=start), frozen)
        return tuner.discounted(variant).weights if discount else variant.weights

    def grid(start: Weights, openings: tuple[float, ...]) -> Weights:
        return _grid_search(start, lambda weights: score(weights).f1, openings)

    descended = descent(START, discount=False)
    whole = tuner.discounted(replace(channel.general, weights=descended)).weights
    setups = {
        "Untuned: γ = 0.5, equal λ": Weights(),
        "γ and λ: grid search on the test set": grid(Weights(), (0.0,)),
        "γ and λ: descent": descent(Weights(), _ADDED_WEIGHTS, discount=False),
        "All weights: grid search on the test set": grid(START, _OPENINGS),
        "All weights: grid search on the tuning set": _grid_search(
            START, lambda weights: tuner.f1(replace(channel.general, weights=weights)), _OPENINGS
        ),
        "All weights: descent": descended,
        "All weights: descent and discount, as `train` does": whole,
    }
    table = {}
    for name, weights in setups.items():
        counts = score(weights)
        table[name] = [f"{counts.recall:.1f} / {counts.precision:.1f}", f"{counts.f1:.1f}", f"{weights.gamma:.2f}"]

    without = {"Nothing": whole}
    names = [model.name for model in SUBMODELS]
    for left_out in [*[(name,) for name in names], ("context", "repetition")]:
        lambdas = tuple(0.0 if name in left_out else value for name, value in zip(names, START.lambdas, strict=True))
        title = " and ".join(f"M{names.index(name) + 1} {name}" for name in left_out)
        without[title] = descent(replace(START, lambdas=lambdas), left_out)
    without["P(m)"] = descent(START, ("regions",))
    without["The language model"] = descent(replace(START, gamma=1e-9), ("gamma",))
    return table, {name: f"{score(weights).f1:.1f}" for name, weights in without.items()}


def main(corpora: Path) -> None:
    results = {}
    for language, names in _CORPORA.items():
        train, test = ([each for name in names for each in data.load(corpora, name, part)] for part in ("train", "dev"))
        results[language] = _measure(train, test)
    tables, ablations = zip(*results.values(), strict=True)
    header = [f"{language} {column}" for language in results for column in ("R / P", "F1", "γ")]
    rows = [[name, *[cell for table in tables for cell in table[name]]] for name in tables[0]]
    print_table("Table 4", ["Weights", *header], rows)
    rows = [[name, *[ablation[name] for ablation in ablations]] for name in ablations[0]]
    print_table("F1 without each part, the other weights tuned again", ["Left out", *results], rows)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
