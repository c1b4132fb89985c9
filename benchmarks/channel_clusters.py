"""Speaker clusters on Switchboard (Honal and Schultz's Table 6): python -m benchmarks.channel_clusters CORPORA"""

from __future__ import annotations

import random
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from benchmarks.tables import as_rows, f1, interval, print_table, recall_precision, tally
from plainspoken.channel.clusters import annotated_habits, group_speakers
from plainspoken.channel.decoder import GENERAL, ChannelEngine
from plainspoken.channel.model import Channel
from plainspoken.core.engine import EngineOptions, TrainingJob
from plainspoken.core.speech import Utterance
from plainspoken.training.channel.training import (
    count_channel,
    count_clusters,
    split_speakers,
    train_channel,
    tune_channel,
)
from plainspoken.training.evaluation.metrics import Counts
from recipes import data

_UTTERANCES = 40_000
"""So many of Switchboard's are still over four times the paper's corpus."""


def _share(utterances: Sequence[Utterance], words: int) -> list[Utterance]:
    """Whole conversations, drawn at random, up to this many words."""
    conversations: dict[str | None, list[Utterance]] = {}
    for utterance in utterances:
        conversations.setdefault(utterance.conversation, []).append(utterance)
    drawn = []
    for conversation in random.Random(0).sample(list(conversations.values()), len(conversations)):
        for utterance in conversation:
            words -= len(utterance.words)
            if words >= 0:
                drawn.append(utterance)
    return drawn


def main(corpora: Path) -> None:
    job = TrainingJob("en", data.load(corpora, "swda", "train")[:_UTTERANCES]).with_dev()
    test = [utterance.bare() for utterance in data.load(corpora, "swda", "dev")]
    habits = list(annotated_habits(job.train).values())
    clustering = group_speakers(habits, threshold="median")
    trains, devs, tests = (split_speakers(part, clustering) for part in (job.train, job.dev, test))
    size = min(sum(len(utterance.words) for utterance in own) for own in trains.values())

    counted = count_channel(job)
    smoothed = tune_channel(count_clusters(counted, clustering, job), job)
    plain = tune_channel(count_clusters(counted, clustering, job, ()), job)
    alone = {name: train_channel(replace(job, train=_share(trains[name], size), dev=devs[name])) for name in "ML"}
    systems: dict[str, tuple[Channel, dict[str, str | None]]] = {
        "M": (alone["M"], {}),
        "L": (alone["L"], {}),
        "An equal random share": (train_channel(replace(job, train=_share(job.train, size))), {}),
        "All": (smoothed, dict.fromkeys("ML", GENERAL)),
        "Plain split, cluster known": (plain, {"M": "M", "L": "L"}),
        "Smoothed, cluster known": (smoothed, {"M": "M", "L": "L"}),
        "Smoothed, cluster inferred": (smoothed, {}),
    }
    results = {}
    for name, (channel, given) in systems.items():
        parts = [tally(ChannelEngine(channel, EngineOptions(cluster=given.get(c))), tests[c]) for c in "ML"]
        both = {call: sum((part.get(call, Counts()) for part in parts), Counts()) for call in {*parts[0], *parts[1]}}
        results[name] = [as_rows(each) for each in (*parts, both)]
    rows = []
    for name, (more, less, everyone) in results.items():
        apart = [f"{recall_precision(part)}, {interval(f1, part)}" for part in (more, less)]
        gain = "" if name == "All" else interval(f1, everyone, results["All"][2])
        rows.append([name, *apart, interval(f1, everyone), gain])
    print_table("Table 6", ["Trained on", "On M: R / P, F1", "On L: R / P, F1", "On both: F1", "Against all"], rows)

    true = {utterance.speaker: name for name, own in tests.items() for utterance in own}
    inferred = {u.speaker: found.cluster for u, found in zip(test, ChannelEngine(smoothed).label(test), strict=True)}
    right, undecided = sum(inferred[name] == true[name] for name in true), list(inferred.values()).count(None)
    assert smoothed.clustering
    print(f"Median: {clustering.thresholds[0]:.2f} disfluencies an utterance. Words in each share: {size:,}.")
    print(f"Training speakers above 1: {sum(each.rate > 1 for each in habits)} of {len(habits)}.")
    print(f"Smoothing chosen: {smoothed.clustering.smoothing:g}.")
    print(f"Inferred cluster right for {right} of {len(true)} test speakers; {undecided} said too little.")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
