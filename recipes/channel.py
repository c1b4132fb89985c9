"""Rebuild the bundled noisy-channel models: `python -m recipes.channel CORPORA [LANGUAGE...] [--output DIR]`."""

from __future__ import annotations

import argparse
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from plainspoken.core.engine import TrainingJob, TrainingOptions
from plainspoken.core.speech import Utterance
from plainspoken.core.store import RESOURCES, save_model
from plainspoken.training.engines import train_engine
from recipes import data


@dataclass(frozen=True)
class Recipe:
    """A language's corpora, by their names in `recipes.data`, each with a step: 1 takes every utterance, 10 a tenth.

    A new language needs only this entry: `recipes.hybrid` trains its network on the same corpora.
    """

    counted: dict[str, int]
    dev: dict[str, int]
    fluent: dict[str, int] = field(default_factory=dict)
    """For the language model alone."""
    options: TrainingOptions = field(default_factory=TrainingOptions)


RECIPES = {
    "en": Recipe(
        counted={"swda": 1, "ami": 1, "rev": 1, "disfl-qa": 2, "ud-en": 3},
        dev={"swda": 1, "ami": 1, "rev": 1},
        options=TrainingOptions(min_counts=(2, 2, 3), cluster_threshold="median"),
    ),
    "de": Recipe(
        counted={"duel-de": 1, "pentoref": 1, "marked-de": 1, "tatoeba-de": 40},
        dev={"duel-de": 1},
        fluent={"tatoeba-de": 3},
        options=TrainingOptions(min_counts=(2, 2)),
    ),
    "zh": Recipe(
        # With `marked-zh` it finds more in meetings, but wrongly deletes half again as many words of CS2W.
        counted={"duel-zh": 1, "cs2w": 1, "ud-zh": 1, "kdconv": 20},
        dev={"duel-zh": 1, "cs2w": 1},
        fluent={"kdconv": 1, "tatoeba-zh": 1},
        options=TrainingOptions(min_counts=(2, 2)),
    ),
}


def development_part(corpora: Path, name: str) -> list[Utterance]:
    """Switchboard's calls that were never marked up would teach the weights to delete too little."""
    speech = data.load(corpora, name, "dev")
    return data.with_markup(speech) if name == "swda" else speech


def training_job(corpora: Path, language: str) -> TrainingJob:
    def gather(steps: dict[str, int]) -> list[Utterance]:
        return [utterance for name, step in steps.items() for utterance in data.load(corpora, name)[::step]]

    recipe = RECIPES[language]
    dev = [utterance for name, step in recipe.dev.items() for utterance in development_part(corpora, name)[::step]]
    return TrainingJob(language, gather(recipe.counted), dev, gather(recipe.fluent), recipe.options)


def build(corpora: Path, language: str, output: Path) -> None:
    model = train_engine("channel", training_job(corpora, language))
    model.training_data = data.sources([*RECIPES[language].counted, *RECIPES[language].fluent])
    save_model(model, output / language / "channel")


def command_line(description: str | None, names: Collection[str]) -> argparse.ArgumentParser:
    """The arguments that this recipe shares with `recipes.hybrid`."""

    def known(name: str) -> str:
        if name not in names:
            raise argparse.ArgumentTypeError(f"no recipe for {name!r}; choose from {', '.join(names)}")
        return name

    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("corpora", type=Path, help="the folder of unpacked corpora")
    parser.add_argument("names", nargs="*", type=known, default=list(names), metavar="NAME", help=", ".join(names))
    parser.add_argument("--output", type=Path, default=RESOURCES, help="in place of the bundled models' folder")
    return parser


def main(argv: Sequence[str] | None = None) -> None:
    arguments = command_line(__doc__, RECIPES).parse_args(argv)
    for language in arguments.names:
        build(arguments.corpora, language, arguments.output)


if __name__ == "__main__":
    main()
