"""The default engine's confidence, and what its search adds: `python -m benchmarks.networks CORPORA SETS`.

With `--retrain LANGUAGE` it instead retrains `hybrid`'s network once for each part left out, some minutes each.
"""

from __future__ import annotations

import argparse
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from benchmarks.tables import print_table
from plainspoken.channel.batch import Scorer
from plainspoken.channel.model import Channel
from plainspoken.core.catalog import find_model
from plainspoken.core.engine import EngineOptions
from plainspoken.core.speech import UNSURE, Labelling, Utterance
from plainspoken.engines.encoder import scorer_of
from plainspoken.engines.hybrid import HybridEngine
from plainspoken.neural.encoder.runtime import Encoder
from plainspoken.optimize.calibration import calibration_error
from plainspoken.training.corpora import read_corpus
from plainspoken.training.evaluation.metrics import count

_SETS = ("*-wild.marked.txt", "en-swbd.jsonl", "*-duel.jsonl")
_STEADY = 20
"""A curve starts after this many words."""
_Labeller = Callable[[Sequence[Utterance]], list[Labelling]]


def _network_alone(network: Scorer) -> _Labeller:
    def label(speech: Sequence[Utterance]) -> list[Labelling]:
        return [Labelling("".join(np.where(np.exp(-network(speech)[:, 0]) < 0.5, "E", "O")), [])]

    return label


def _figure(label: _Labeller, speech: Sequence[Utterance]) -> str:
    gold = "".join(each.labels for each in speech)
    counts = count(gold, "".join(each.labels for each in label(speech)))
    return f"{counts.f1:.1f}" if counts.wanted else f"{1000 * counts.found / len(gold):.1f} lost"


def _draw(curves: dict[str, tuple[NDArray[np.float64], NDArray[np.float64]]], chart: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6, 4), layout="tight")
    limits = {"xlim": (0, 100), "ylim": (30, 101)}
    axes = figure.subplots(subplot_kw={"xlabel": "Recall (%)", "ylabel": "Precision (%)", **limits})
    for name, (recall, precision) in curves.items():
        axes.plot(recall[_STEADY:], precision[_STEADY:], label=name)
    axes.legend(loc="lower left")
    axes.grid(alpha=0.3)
    figure.savefig(chart)


def _decided(speech: list[Utterance], language: str) -> tuple[list[Labelling], NDArray[np.bool_]]:
    """The engine's labellings, and the words that its networks alone take for likelier to go than to stay."""
    model = find_model(language, None, "encoder")[0]
    costs = scorer_of(model, Encoder(model.files, model.settings["fillers"]))(speech)
    engine = HybridEngine(Channel.from_model(model), lambda _: costs, model.settings["calibration"], EngineOptions())
    return engine.label(speech), np.exp(-costs[:, 0]) < 0.5


def _confidence(folder: Path, chart: Path | None) -> None:
    rows, curves = [], {}
    for path in (path for pattern in _SETS for path in sorted(folder.glob(pattern))):
        name = path.name.partition(".")[0]
        speech = read_corpus(path, name[:2], UNSURE)
        labellings, alone = _decided(speech, name[:2])
        gold = np.array(list("".join(each.labels for each in speech)))
        counts = gold != UNSURE
        goes, confidence = gold[counts] != "O", np.concatenate([each.confidence for each in labellings])[counts]
        removed = np.array([label != "O" for each in labellings for label in each.labels])[counts]
        errors = (f"{calibration_error(confidence[part], goes[part]):.3f}" for part in (slice(None), removed))
        scores = (
            f"{200 * (goes & found).sum() / (goes.sum() + found.sum()):.1f}" for found in (removed, alone[counts])
        )
        sure = removed & (confidence >= 0.9)
        rows.append(
            [name, *errors, f"{100 * goes[sure].mean():.0f} / {100 * goes[sure].sum() / goes.sum():.0f}", *scores]
        )
        right = np.cumsum(goes[np.argsort(-confidence, kind="stable")])
        curves[name] = 100 * right / goes.sum(), 100 * right / np.arange(1, len(right) + 1)
    header = [
        "Set",
        "Error, all words",
        "Error, removed words",
        "Precision / recall at 0.9",
        "F1",
        "Without the search",
    ]
    print_table("The engine alone, without the policy", header, rows)
    if chart:
        _draw(curves, chart)


def _retrained(corpora: Path, folder: Path, language: str) -> None:
    from recipes.hybrid import build_network
    from recipes.networks import PLANS

    plan = PLANS[language]
    plan = replace(plan, schedule=replace(plan.schedule, epochs=3))
    variants = {
        "Whole": plan,
        "No synthetic disfluencies": replace(plan, synthetic={}, casual={}),
        "No start from `en-open`": replace(plan, start=None),
        "No second task": replace(plan, schedule=replace(plan.schedule, grammar=0)),
    }
    sets = {path.stem: read_corpus(path, language) for path in sorted(folder.glob(f"{language}-*.jsonl"))}
    rows = []
    for name, variant in variants.items():
        label = _network_alone(build_network(corpora, variant))
        rows.append([name, *(_figure(label, speech) for speech in sets.values())])
    print_table("Parts left out of training: the network alone, after three epochs", ["Training", *sets], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("sets", type=Path)
    parser.add_argument("--chart", type=Path, help="draw precision against recall in this file")
    parser.add_argument("--retrain", metavar="LANGUAGE")
    arguments = parser.parse_args()
    if arguments.retrain:
        _retrained(arguments.corpora, arguments.sets, arguments.retrain)
        return
    _confidence(arguments.sets, arguments.chart)


if __name__ == "__main__":
    main()
