"""The default engine's calibration and ablations: `python -m benchmarks.hybrid CORPORA SETS [--chart FILE]`.

With `--retrain LANGUAGE` it instead retrains that network once for each part left out, which takes some minutes each.
"""

from __future__ import annotations

import argparse
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.sets import EvaluationSet, read_sets
from benchmarks.tables import print_table
from plainspoken import Cleaner
from plainspoken.channel.decoder import ChannelEngine
from plainspoken.channel.model import Channel
from plainspoken.core.catalog import find_model
from plainspoken.core.engine import EngineOptions
from plainspoken.core.speech import Labelling, Utterance
from plainspoken.engines import load_engine
from plainspoken.neural.lstm.network import Network
from plainspoken.optimize.calibration import calibration_error
from plainspoken.pipeline.cleaner import pipeline_of
from plainspoken.training.corpora import read_corpus
from plainspoken.training.evaluation.metrics import count

_Labeller = Callable[[Sequence[Utterance]], list[Labelling]]


def _calibration(sets: list[EvaluationSet], chart: Path | None) -> None:
    rows, curves = [], {}
    for each in sets:
        decided = pipeline_of(Cleaner(each.language)).label(each.records(), each.language)
        confidence = np.array([chance for labelled in decided for chance in labelled.confidence])
        goes = np.array([label != "O" for row in each.rows for label in row["labels"]])
        removed = np.array([label != "O" for labelled in decided for label in labelled.labels])
        errors = (calibration_error(confidence[part], goes[part]) for part in (slice(None), removed))
        right = np.cumsum(goes[np.argsort(-confidence, kind="stable")])
        curves[each.name] = 100 * right / goes.sum(), 100 * right / np.arange(1, len(right) + 1)
        sure = removed & (confidence >= 0.9)
        at_nine = f"{100 * goes[sure].mean():.0f} / {100 * goes[sure].sum() / goes.sum():.0f}"
        rows.append([each.name, *(f"{error:.3f}" for error in errors), at_nine])
    print_table("Calibration", ["Set", "Error, all words", "Error, removed words", "Precision / recall at 0.9"], rows)
    if chart:
        from matplotlib.figure import Figure

        figure = Figure(figsize=(6, 4), layout="tight")
        axes = figure.subplots(
            subplot_kw={"xlabel": "Recall (%)", "ylabel": "Precision (%)", "xlim": (0, 100), "ylim": (30, 101)}
        )
        for name, (recall, precision) in curves.items():
            axes.plot(recall[50:], precision[50:], label=name)
        axes.legend(loc="lower left")
        axes.grid(alpha=0.3)
        figure.savefig(chart)


def _network_alone(network: Network) -> _Labeller:
    def label(speech: Sequence[Utterance]) -> list[Labelling]:
        return [Labelling("".join(np.where(np.exp(-network(speech)[:, 0]) < 0.5, "E", "O")), [])]

    return label


def _figure(label: _Labeller, speech: Sequence[Utterance]) -> str:
    gold = "".join(each.labels for each in speech)
    counts = count(gold, "".join(each.labels for each in label(speech)))
    return f"{counts.f1:.1f}" if counts.wanted else f"{1000 * counts.found / len(gold):.1f} lost"


def _parts(folder: Path, sets: list[EvaluationSet]) -> None:
    rows = []
    for each in sets:
        speech = read_corpus(folder / f"{each.name}.jsonl", each.language)
        model = find_model(each.language, None, "hybrid")[0]
        network, whole = Network.from_files(model.files), load_engine(model, "hybrid").label
        general = ChannelEngine(Channel.from_model(model), EngineOptions(cluster="general"), network).label
        untimed = [replace(utterance, start=None, end=None) for utterance in speech]
        figures = [_figure(label, speech) for label in (whole, _network_alone(network), general)]
        rows.append([each.name, *figures, _figure(whole, untimed) if speech[0].start else ""])
    print_table("Parts left out at run time", ["Set", "Whole", "Network alone", "No clusters", "No pauses"], rows)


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
    sets = read_sets(arguments.sets)
    _calibration([each for each in sets if each.has_words], arguments.chart)
    _parts(arguments.sets, [each for each in sets if each.has_words or "fluent" in each.name])


if __name__ == "__main__":
    main()
