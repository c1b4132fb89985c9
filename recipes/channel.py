"""Rebuild the bundled noisy-channel models: python -m recipes.channel CORPORA [LANGUAGE...]"""

from __future__ import annotations

import argparse
from dataclasses import dataclass
from pathlib import Path

from plainspoken.core.engine import TrainingJob, TrainingOptions
from plainspoken.core.speech import Utterance
from plainspoken.core.store import RESOURCES, save_model
from plainspoken.training.engines import train_engine
from recipes import data


@dataclass(frozen=True)
class Recipe:
    """Each corpus comes with a step: 1 takes every utterance, 10 every tenth."""

    counted: dict[str, int]
    dev: dict[str, int]
    fluent: dict[str, int]
    """For the language model alone."""
    options: TrainingOptions


RECIPES = {
    "en": Recipe(
        counted={"swda": 1, "ami": 1, "rev": 1, "disfl-qa": 2, "ud-en": 3},
        dev={"swda": 1, "ami": 1, "rev": 1},
        fluent={},
        options=TrainingOptions(min_counts=(2, 2, 3), cluster_threshold="median"),
    ),
    "de": Recipe(
        counted={"duel-de": 1, "pentoref": 1, "tatoeba-de": 40},
        dev={"duel-de": 1},
        fluent={"tatoeba-de": 3},
        options=TrainingOptions(min_counts=(2, 2)),
    ),
    "zh": Recipe(
        counted={"duel-zh": 1, "cs2w": 1, "ud-zh": 1, "kdconv": 20},
        dev={"duel-zh": 1, "cs2w": 1},
        fluent={"kdconv": 1, "tatoeba-zh": 1},
        options=TrainingOptions(min_counts=(2, 2)),
    ),
}


def training_job(corpora: Path, language: str) -> TrainingJob:
    def gather(steps: dict[str, int], part: str = "train") -> list[Utterance]:
        return [utterance for name, step in steps.items() for utterance in data.load(corpora, name, part)[::step]]

    recipe = RECIPES[language]
    # The calls that were never marked up would teach the weights to delete too little.
    dev = data.with_markup(gather(recipe.dev, "dev"))
    return TrainingJob(language, gather(recipe.counted), dev, gather(recipe.fluent), recipe.options)


def build(corpora: Path, language: str) -> None:
    model = train_engine("channel", training_job(corpora, language))
    model.training_data = data.sources([*RECIPES[language].counted, *RECIPES[language].fluent])
    save_model(model, RESOURCES / language / "channel")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("languages", nargs="*", metavar="LANGUAGE")
    arguments = parser.parse_args()
    for name in arguments.languages or RECIPES:
        build(arguments.corpora, name)
