"""Rebuild the bundled models of the default engine: `python -m recipes.hybrid CORPORA [NAME...]`."""

from __future__ import annotations

import argparse
import sys
from functools import cache, partial
from pathlib import Path

import torch

from plainspoken._store import save_model
from plainspoken.channel.training import train_channel
from plainspoken.engines import find_model
from plainspoken.engines.base import TrainingJob
from plainspoken.engines.hybrid import to_model
from plainspoken.neural.fitting import Schedule, fit
from plainspoken.neural.network import Network
from plainspoken.neural.vocabulary import build_vocabulary
from plainspoken.text.lexicon import RESOURCES, lexicon
from recipes import data
from recipes.networks import PLANS

_load = cache(data.load)


def _report(stage: str, done: int, total: int) -> None:
    if stage == "network" or done == total:
        print(f"{stage}: {done} of {total}", file=sys.stderr)


def build_network(corpora: Path, name: str, checkpoints: Path) -> Network:
    plan = PLANS[name]
    text = [each for corpus in plan.real if corpus != "swda-turns" for each in _load(corpora, corpus)]
    vocabulary = build_vocabulary(text, lexicon(plan.language).fillers)
    start = Network.from_files(find_model(plan.start, None, "hybrid")[0].files) if plan.start else None
    schedule = Schedule(plan.epochs, width=plan.width, checkpoint=checkpoints / f"{name}.pt")
    *_, network = fit(vocabulary, plan.shares(partial(_load, corpora)), schedule, _report, start)
    return network


def bundle(corpora: Path, name: str, network: Network) -> None:
    """Count the channel, tune its weights together with the network's, and save."""
    plan = PLANS[name]
    train, dev, fluent = (
        [each for corpus in names for each in _load(corpora, corpus, part)]
        for names, part in ((plan.counted, "train"), (plan.tuned, "dev"), (plan.fluent, "train"))
    )
    channel = train_channel(TrainingJob(plan.language, train, dev, fluent, plan.options, _report), network)
    model = to_model(plan.language, channel, network)
    model.training_data = data.sources([*plan.real, *(PLANS[plan.start].real if plan.start else ())])
    save_model(model, RESOURCES / name / "hybrid")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("names", nargs="*", default=list(PLANS), metavar="NAME", help=", ".join(PLANS))
    parser.add_argument("--checkpoints", type=Path, default=Path("build/checkpoints"), help="empty it to start afresh")
    arguments = parser.parse_args()
    arguments.checkpoints.mkdir(parents=True, exist_ok=True)
    torch.set_num_threads(1)  # Sums in another order would give another model.
    for name in arguments.names:
        bundle(arguments.corpora, name, build_network(arguments.corpora, name, arguments.checkpoints))


if __name__ == "__main__":
    main()
