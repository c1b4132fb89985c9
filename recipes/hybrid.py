"""Rebuild the bundled models of the default engine: `python -m recipes.hybrid CORPORA [NAME...]`."""

from __future__ import annotations

import argparse
import sys
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from random import Random

from plainspoken.channel.model import Channel
from plainspoken.core.catalog import find_model
from plainspoken.core.engine import TrainingJob
from plainspoken.core.speech import Utterance
from plainspoken.core.store import RESOURCES, save_model
from plainspoken.neural.lstm.network import Network
from plainspoken.neural.vocabulary import build_vocabulary
from plainspoken.text.lexicon import lexicon
from plainspoken.training.channel.training import train_channel, tune_channel
from plainspoken.training.engines.hybrid import to_model
from plainspoken.training.lstm.fitting import fit
from plainspoken.training.synthesis import Synthesizer
from recipes import data
from recipes.networks import PLANS, Plan

_load = cache(data.load)


def _report(stage: str, done: int, total: int) -> None:
    if stage == "network" or done == total:
        print(f"{stage}: {done} of {total}", file=sys.stderr)


def build_network(corpora: Path, plan: Plan, checkpoint: Path | None = None) -> Network:
    text = [each for corpus in plan.real if corpus != "swda-turns" for each in _load(corpora, corpus)]
    vocabulary = build_vocabulary(text, lexicon(plan.language).fillers)
    start = Network.from_files(find_model(plan.start, None, "hybrid")[0].files) if plan.start else None
    schedule = replace(plan.schedule, checkpoint=checkpoint)
    *_, network = fit(vocabulary, plan.shares(partial(_load, corpora)), schedule, _report, start)
    return network


def _dev(corpora: Path, plan: Plan) -> list[Utterance]:
    parts = {corpus: _load(corpora, corpus, "dev") for corpus in plan.tuned}
    dev = [each for corpus, part in parts.items() for each in (data.with_markup(part) if corpus == "swda" else part)]
    if "disfl-qa" in parts:
        return dev
    # Conversation has hardly any editing terms, so weights tuned on it alone would overrule the network in dictation.
    sentences = [each for each in dev if each.labels.count("O") > 4]
    synthesizer, random = Synthesizer(sentences, dev, lexicon(plan.language)), Random(0)
    return [*dev, *(synthesizer.disfluent(each, random) for each in sentences[::2])]


def _retuned(bundled: Channel, job: TrainingJob, network: Network, lean: float) -> Channel:
    """Clusters keep their own counts but share the weights: beside the network, weights of their own overfit."""
    tuned = tune_channel(replace(bundled, clustering=None, clusters={}), job, network).general
    weights = replace(tuned.weights, bias=round(tuned.weights.bias - lean, 5))
    clusters = {name: replace(variant, weights=weights) for name, variant in bundled.clusters.items()}
    return replace(bundled, general=replace(tuned, weights=weights), clusters=clusters)


def bundle(corpora: Path, name: str, network: Network) -> None:
    """Tune the channel's weights together with the network's, and save. Without `counted` it is the bundled channel."""
    plan = PLANS[name]
    counted = [each for corpus in plan.counted for each in _load(corpora, corpus)]
    job = TrainingJob(plan.language, counted, _dev(corpora, plan), progress=_report)
    sources = data.sources([*plan.real, *(PLANS[plan.start].real if plan.start else ())])
    if counted:
        channel = train_channel(job, network)
    else:
        bundled = find_model(name, None, "channel")[0]
        channel = _retuned(Channel.from_model(bundled), job, network, plan.lean)
        sources += bundled.training_data
    model = to_model(job, channel, network)
    model.training_data = list(dict.fromkeys(sources))
    save_model(model, RESOURCES / name / "hybrid")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("names", nargs="*", default=list(PLANS), metavar="NAME", help=", ".join(PLANS))
    parser.add_argument("--checkpoints", type=Path, default=Path("build/checkpoints"), help="empty it to start afresh")
    arguments = parser.parse_args()
    arguments.checkpoints.mkdir(parents=True, exist_ok=True)
    for name in arguments.names:
        network = build_network(arguments.corpora, PLANS[name], arguments.checkpoints / f"{name}.pt")
        bundle(arguments.corpora, name, network)


if __name__ == "__main__":
    main()
