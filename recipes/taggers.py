"""Rebuild the bundled `crf` and `beam` models: python -m recipes.taggers CORPORA

`beam` is tuned together with the bundled `channel` model, so rebuild that first, or give --retune afterwards.
"""

from __future__ import annotations

import argparse
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from plainspoken.core.store import RESOURCES, Model, open_model, save_model
from plainspoken.taggers.crf import clusters, phrase_table
from plainspoken.taggers.features import pos
from plainspoken.training.corpora.fluent import read_parallel
from plainspoken.training.engines import train_engine
from plainspoken.training.taggers.beam import retune_decoder
from plainspoken.training.taggers.clusters import cluster
from plainspoken.training.taggers.phrase_table import from_parallel
from recipes import data, pos_tags
from recipes.tagger_plans import PLANS

_ENGINES = ("crf", "beam")


def _clusters(corpora: Path, language: str) -> bytes:
    from recipes.word_vectors import word_vectors  # It needs PyTorch.

    return cluster(*word_vectors(corpora, language))


def _phrase_table(corpora: Path, language: str) -> bytes:
    pairs = read_parallel(corpora / PLANS[language].parallel)
    return from_parallel(pairs if language == "en" else [(own, english) for english, own in pairs], language)


def _parts(corpora: Path, language: str, engine: str, cache: Path) -> dict[str, bytes]:
    """The part-of-speech tagger, and for `crf` the clusters and the phrase table. Each is kept in `cache`."""
    makers: dict[str, Callable[[Path, str], bytes]] = {pos.FILE: pos_tags.tagger} if PLANS[language].pos else {}
    if engine == "crf":
        makers |= {clusters.FILE: _clusters, phrase_table.FILE: _phrase_table}
    cache.mkdir(parents=True, exist_ok=True)
    for name, make in makers.items():
        if not (path := cache / f"{language}-{name}").exists():
            path.write_bytes(make(corpora, language))
    return {name: (cache / f"{language}-{name}").read_bytes() for name in makers}


def _trained(corpora: Path, language: str, engine: str, cache: Path) -> Model:
    plan = PLANS[language]
    model = train_engine(engine, plan.job(corpora, language, _parts(corpora, language, engine, cache)))
    parallel = [Path(plan.parallel).parent.name] if engine == "crf" else []
    return replace(model, training_data=data.sources([*plan.train, *plan.as_written, *plan.fluent, *parallel]))


def _retuned(corpora: Path, language: str, folder: Path) -> Model:
    model, dev_only = open_model(folder), replace(PLANS[language], train={}, fluent={}, as_written={})
    return replace(model, files=retune_decoder(model.files, dev_only.job(corpora, language)))


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("--lang", choices=PLANS, action="append")
    parser.add_argument("--output", type=Path, default=RESOURCES, help="by default the bundled models are replaced")
    parser.add_argument("--cache", type=Path, help="keep the taggers, clusters and phrase tables here between runs")
    work = parser.add_mutually_exclusive_group()
    work.add_argument("--engine", choices=_ENGINES, action="append")
    work.add_argument("--retune", action="store_true", help="only tune the `beam` models in --output afresh")
    given = parser.parse_args(arguments)
    with tempfile.TemporaryDirectory() as scratch:
        for language in given.lang or PLANS:
            for engine in ["beam"] if given.retune else given.engine or _ENGINES:
                began, folder = time.process_time(), given.output / language / engine
                if given.retune:
                    model = _retuned(given.corpora, language, folder)
                else:
                    model = _trained(given.corpora, language, engine, given.cache or Path(scratch))
                save_model(model, folder)
                megabytes = sum(map(len, model.files.values())) / 1e6
                print(f"{folder}: {megabytes:.1f} MB in {time.process_time() - began:.0f} s", flush=True)


if __name__ == "__main__":
    main()
