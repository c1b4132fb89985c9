"""Rebuild the bundled `crf` and `beam` models: python -m recipes.taggers CORPORA

`beam` is tuned together with the bundled `channel` model, so rebuild that first.
"""

from __future__ import annotations

import argparse
import random
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from plainspoken.core.engine import TrainingJob, TrainingOptions
from plainspoken.core.speech import Utterance
from plainspoken.core.store import RESOURCES, save_model
from plainspoken.taggers.crf import clusters, phrase_table
from plainspoken.taggers.features import pos
from plainspoken.training.corpora.fluent import read_parallel
from plainspoken.training.engines import train_engine
from plainspoken.training.taggers.clusters import cluster
from plainspoken.training.taggers.phrase_table import from_parallel
from plainspoken.training.views import sample
from recipes import data, pos_tags


class Diet(NamedTuple):
    train: tuple[str, ...]
    dev: tuple[str, ...]
    fluent: dict[str, int]
    """At most this many words of each."""
    as_is: dict[str, int] = {}  # noqa: RUF012
    """Corpora with other conventions, which are seen only as written."""


DIETS = {
    "en": Diet(("swda",), ("swda",), {"ud-en": 100_000}, {"ami": 125_000, "rev": 100_000, "disfl-qa": 50_000}),
    "de": Diet(("duel-de", "pentoref"), ("duel-de",), {"ud-de": 25_000, "tatoeba-de": 200_000}),
    "zh": Diet(("duel-zh", "cs2w"), ("duel-zh", "cs2w"), {"ud-zh": 35_000, "tatoeba-zh": 60_000, "kdconv": 100_000}),
}


def _clusters(corpora: Path, language: str) -> bytes:
    from recipes.word_vectors import word_vectors

    return cluster(*word_vectors(corpora, language))


def _phrase_table(corpora: Path, language: str) -> bytes:
    pairs = read_parallel(corpora / "tatoeba" / ("cmn.txt" if language == "zh" else "deu.txt"))
    return from_parallel(pairs if language == "en" else [(own, english) for english, own in pairs], language)


def parts(corpora: Path, language: str, cache: Path, semantic: bool = True) -> dict[str, bytes]:
    """The tagger, the clusters and the phrase table. Each is made once and kept in `cache`."""
    makers: dict[str, Callable[[Path, str], bytes]] = {} if language == "zh" else {pos.FILE: pos_tags.tagger}
    if semantic:
        makers |= {clusters.FILE: _clusters, phrase_table.FILE: _phrase_table}
    cache.mkdir(parents=True, exist_ok=True)
    for name, make in makers.items():
        if not (path := cache / f"{language}-{name}").exists():
            path.write_bytes(make(corpora, language))
    return {name: (cache / f"{language}-{name}").read_bytes() for name in makers}


def training_job(corpora: Path, language: str, made: dict[str, bytes]) -> TrainingJob:
    diet, rng = DIETS[language], random.Random(0)

    def sampled(allowances: dict[str, int]) -> list[Utterance]:
        return [each for name, words in allowances.items() for each in sample(data.load(corpora, name), words, rng)]

    return TrainingJob(
        language,
        [each for name in diet.train for each in data.load(corpora, name)],
        [each for name in diet.dev for each in data.load(corpora, name, "dev")],
        sampled(diet.fluent),
        TrainingOptions(parts=made, channel_model=language, as_written=sampled(diet.as_is)),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("--lang", choices=DIETS, action="append")
    parser.add_argument("--engine", choices=("crf", "beam"), action="append")
    parser.add_argument("--cache", type=Path, help="keep the taggers, clusters and phrase tables here between runs")
    parser.add_argument("--output", type=Path, default=RESOURCES, help="by default the bundled models are replaced")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for language in args.lang or DIETS:
            for engine in args.engine or ("crf", "beam"):
                made = parts(args.corpora, language, args.cache or Path(scratch), semantic=engine == "crf")
                model = train_engine(engine, training_job(args.corpora, language, made))
                diet = DIETS[language]
                model.training_data = data.sources(
                    [*diet.train, *diet.as_is, *diet.fluent, *["tatoeba"] * (engine == "crf")]
                )
                save_model(model, args.output / language / engine)
                print(language, engine, f"{sum(map(len, model.files.values())) / 1e6:.1f} MB", flush=True)


if __name__ == "__main__":
    main()
