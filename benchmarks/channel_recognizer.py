"""Setups S1 to S4 on recognizer output (Honal and Schultz's Table 5): python -m benchmarks.channel_recognizer CORPORA

Of five folds of conversations, one is the test, the next tunes the weights, and three are counted.
"""

from __future__ import annotations

import sys
from collections import defaultdict
from collections.abc import Collection
from pathlib import Path

from benchmarks.recognized import FOLDS, sides
from benchmarks.tables import as_rows, f1, interval, print_table, recall_precision, tally
from plainspoken.channel.decoder import ChannelEngine
from plainspoken.core.engine import TrainingJob
from plainspoken.core.speech import Utterance
from plainspoken.training.channel.training import count_channel, tune_channel
from plainspoken.training.corpora import to_utterances
from plainspoken.training.corpora.align import carry_labels
from plainspoken.training.evaluation.metrics import Counts
from recipes import data

_SETUPS = {
    "S1": ("manual", "recognized"),
    "S2": ("recognized", "recognized"),
    "S3": ("manual", "manual"),
    "S4": ("half of each", "half of each"),
    "S1, large": ("all of Switchboard", "recognized"),
    "S3, large": ("all of Switchboard", "manual"),
}


def main(corpora: Path) -> None:
    texts = []
    for number, side in enumerate(sides(corpora)):
        manual = [utterance.bare() for utterance in to_utterances(side.manual, "en")]
        heard = to_utterances(carry_labels(side.manual, side.recognized, "en")[0], "en")
        texts.append((side.fold, {"manual": manual, "recognized": heard, "half of each": (manual, heard)[number % 2]}))

    def text(kind: str, folds: Collection[int]) -> list[Utterance]:
        return [utterance for fold, kinds in texts if fold in folds for utterance in kinds[kind]]

    large = count_channel(TrainingJob("en", data.load(corpora, "swda", "train")))
    results: defaultdict[str, dict[str, Counts]] = defaultdict(dict)
    for test in range(FOLDS):
        dev = (test + 1) % FOLDS
        counted = {
            kind: count_channel(TrainingJob("en", text(kind, {*range(FOLDS)} - {test, dev}))) for kind in texts[0][1]
        }
        for name, (counts, tuning) in _SETUPS.items():
            channel = tune_channel(counted.get(counts, large), TrainingJob("en", [], text(tuning, [dev])))
            results[name] |= tally(ChannelEngine(channel), text("recognized", [test]))
    rows = []
    for name, setup in _SETUPS.items():
        own, first = as_rows(results[name]), as_rows(results["S1" + name[2:]])
        rows.append(
            [name, *setup, recall_precision(own), interval(f1, own), "" if "S1" in name else interval(f1, own, first)]
        )
    print_table("Table 5", ["Setup", "Counted", "Tuned on", "R / P", "F1", "Against S1"], rows)
    sizes = {kind: sum(len(utterance.words) for utterance in text(kind, range(FOLDS))) for kind in texts[0][1]}
    print("Words in all five folds:", ", ".join(f"{kind} {size:,}" for kind, size in sizes.items()))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
