"""The part-of-speech taggers of the bundled models. Run alone, this prints the accuracy of the English one."""

from __future__ import annotations

import csv
import sys
from pathlib import Path

from plainspoken.core.speech import Utterance
from plainspoken.core.textfiles import read_lines
from plainspoken.taggers.features import pos
from plainspoken.training.corpora.conllu import TaggedSentence, as_spoken, tagged_speech
from plainspoken.training.taggers.pos import train_perceptron
from recipes.tagger_plans import PLANS


def switchboard(folder: Path, apart: int = 1) -> list[TaggedSentence]:
    sentences = []
    for call in sorted(folder.rglob("*.utt.csv"))[::apart]:
        for row in csv.DictReader(read_lines(call)):
            tokens = [token.rpartition("/") for token in row["pos"].split() if "/" in token]
            # Tags such as "^VB" and "NN|JJ" mark typing errors and doubts.
            tagged = [(word, tag.strip("^").split("^")[0].split("|")[0]) for word, _, tag in tokens]
            sentences.append(as_spoken([(word, tag) for word, tag in tagged if tag.isupper() and tag != "SYM"], "en"))
    return [sentence for sentence in sentences if sentence]


def tagger(corpora: Path, language: str) -> bytes:
    plan = PLANS[language].pos
    assert plan
    treebanks = sorted((corpora / "ud").glob(f"{language}_*.conllu"))
    sentences = [each for path in treebanks for each in tagged_speech(path, language)][:: plan.sentences_apart]
    if plan.calls_apart:
        sentences += switchboard(corpora / "swda" / "train", plan.calls_apart)
    return train_perceptron(sentences, plan.epochs, plan.least_weight)


def accuracy(data: bytes, sentences: list[TaggedSentence]) -> float:
    utterances = [Utterance([word for word, _ in each], " " * len(each), "x" * len(each)) for each in sentences]
    found, gold = pos.Perceptron(data).tag(utterances), [tag for each in sentences for _, tag in each]
    return 100 * sum(map(str.__eq__, found, gold)) / len(gold)


def main(corpora: Path) -> None:
    print(f"en, Switchboard dev: {accuracy(tagger(corpora, 'en'), switchboard(corpora / 'swda' / 'dev')):.1f}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
