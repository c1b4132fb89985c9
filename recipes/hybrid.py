"""Rebuild the bundled `hybrid` models: `python -m recipes.hybrid CORPORA [NAME...] [--output DIR]`.

Run `recipes.channel` first. After a change to the channel alone, `--keep-networks` saves training the networks again.
"""

from __future__ import annotations

import sys
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from random import Random

from plainspoken.channel.batch import Scorer
from plainspoken.channel.model import Channel
from plainspoken.core.catalog import find_model
from plainspoken.core.engine import TrainingJob
from plainspoken.core.speech import Utterance
from plainspoken.core.store import RESOURCES, Model, save_model
from plainspoken.neural.lstm.network import Network
from plainspoken.neural.vocabulary import build_vocabulary
from plainspoken.text.lexicon import lexicon
from plainspoken.training.channel.training import train_channel, tune_channel
from plainspoken.training.engines.hybrid import to_model
from plainspoken.training.lstm.fitting import fit
from plainspoken.training.synthesis import Synthesizer
from recipes import data
from recipes.channel import command_line, development_part
from recipes.networks import Plan, plans


def _report(stage: str, done: int, total: int) -> None:
    if stage == "network" or done == total:
        print(f"{stage}: {done} of {total}", file=sys.stderr)


def latest(output: Path, name: str, engine: str) -> Model:
    """The model that a recipe wrote to `output`, or else the bundled one."""
    folder = output / name / engine
    return find_model(folder if folder.exists() else name, None, engine)[0]


def build_network(corpora: Path, plan: Plan, checkpoint: Path | None = None, output: Path = RESOURCES) -> Network:
    load = cache(partial(data.load, corpora))
    text = [each for corpus in plan.real if corpus != "swda-turns" for each in load(corpus)]
    vocabulary = build_vocabulary(text, lexicon(plan.language).fillers)
    start = Network.from_files(latest(output, plan.start, "hybrid").files) if plan.start else None
    schedule = replace(plan.schedule, checkpoint=checkpoint)
    *_, network = fit(vocabulary, plan.shares(load), schedule, _report, start)
    return network


def tuning_speech(corpora: Path, plan: Plan) -> list[Utterance]:
    dev = [each for corpus in plan.tuned for each in development_part(corpora, corpus)]
    if "disfl-qa" in plan.tuned:
        return dev
    # Conversation has hardly any editing terms, so weights tuned on it alone would overrule the network in dictation.
    sentences = [each for each in dev if each.labels.count("O") > 4]
    synthesizer, random = Synthesizer(sentences, dev, lexicon(plan.language)), Random(0)
    return [*dev, *(synthesizer.disfluent(each, random) for each in sentences[::2])]


def retuned(bundled: Channel, job: TrainingJob, scorer: Scorer, lean: float = 0.0) -> Channel:
    """The same counts, with weights tuned beside `scorer` on `job.dev`, and `lean` off each deleted word's cost.

    Clusters keep their own counts but share the weights: beside a network, weights of their own overfit.
    """
    tuned = tune_channel(replace(bundled, clustering=None, clusters={}), job, scorer).general
    weights = replace(tuned.weights, bias=round(tuned.weights.bias - lean, 5))
    clusters = {name: replace(variant, weights=weights) for name, variant in bundled.clusters.items()}
    return replace(bundled, general=replace(tuned, weights=weights), clusters=clusters)


def bundle(corpora: Path, name: str, network: Network, output: Path) -> None:
    """Tune the channel's weights beside the network's, and save. Without `counted` it is the language's channel."""
    plan = plans()[name]
    counted = [each for corpus in plan.counted for each in data.load(corpora, corpus)]
    job = TrainingJob(plan.language, counted, tuning_speech(corpora, plan), progress=_report)
    sources = data.sources([*plan.real, *(plans()[plan.start].real if plan.start else ())])
    if counted:
        channel = train_channel(job, network)
    else:
        shared = latest(output, name, "channel")
        channel = retuned(Channel.from_model(shared), job, network, plan.lean)
        sources += shared.training_data
    model = to_model(job, channel, network)
    model.training_data = list(dict.fromkeys(sources))
    save_model(model, output / name / "hybrid")


def main(argv: Sequence[str] | None = None) -> None:
    parser = command_line(__doc__, plans())
    parser.add_argument("--checkpoints", type=Path, default=Path("build/checkpoints"), help="empty it to start afresh")
    parser.add_argument("--keep-networks", action="store_true", help="take each network from the present model")
    arguments = parser.parse_args(argv)
    corpora, output = arguments.corpora, arguments.output
    for name in arguments.names:
        if arguments.keep_networks:
            network = Network.from_files(latest(output, name, "hybrid").files)
        else:
            arguments.checkpoints.mkdir(parents=True, exist_ok=True)
            network = build_network(corpora, plans()[name], arguments.checkpoints / f"{name}.pt", output)
        bundle(corpora, name, network, output)


if __name__ == "__main__":
    main()
