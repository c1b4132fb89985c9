"""The part-of-speech taggers of the bundled models. Run alone, this prints the accuracy of the English one."""

from __future__ import annotations

import csv
import sys
from pathlib import Path

from plainspoken.core.speech import Utterance
from plainspoken.taggers.features import pos
from plainspoken.training.corpora.conllu import TaggedSentence, as_spoken, tagged_speech
from plainspoken.training.taggers.pos import train_perceptron

_CALLS_APART, _WEB_SENTENCES_APART = 4, 3
"""Part of each English corpus is enough, and leaves the tagger as fallible on most training calls as on new speech."""
_LEAST_WEIGHT = {"en": 0.9, "de": 0.3}


def switchboard(folder: Path, apart: int = 1) -> list[TaggedSentence]:
    sentences = []
    for call in sorted(folder.rglob("*.utt.csv"))[::apart]:
        with call.open(encoding="utf-8", newline="") as file:
            for row in csv.DictReader(file):
                tokens = [token.rpartition("/") for token in row["pos"].split() if "/" in token]
                # Tags such as "^VB" and "NN|JJ" mark typing errors and doubts.
                tagged = [(word, tag.strip("^").split("^")[0].split("|")[0]) for word, _, tag in tokens]
                sentences.append(
                    as_spoken([(word, tag) for word, tag in tagged if tag.isupper() and tag != "SYM"], "en")
                )
    return [sentence for sentence in sentences if sentence]


def treebank(corpora: Path, language: str) -> list[TaggedSentence]:
    return [
        sentence
        for path in sorted((corpora / "ud").glob(f"{language}_*.conllu"))
        for sentence in tagged_speech(path, language)
    ]


def tagger(corpora: Path, language: str) -> bytes:
    sentences = treebank(corpora, language)
    if language == "en":
        sentences = sentences[::_WEB_SENTENCES_APART] + switchboard(corpora / "swda" / "train", _CALLS_APART)
    return train_perceptron(sentences, 4 if language == "en" else 6, _LEAST_WEIGHT[language])


def accuracy(data: bytes, sentences: list[TaggedSentence]) -> float:
    utterances = [Utterance([word for word, _ in each], " " * len(each), "x" * len(each)) for each in sentences]
    found, gold = pos.Perceptron(data).tag(utterances), [tag for each in sentences for _, tag in each]
    return 100 * sum(map(str.__eq__, found, gold)) / len(gold)


if __name__ == "__main__":
    corpora = Path(sys.argv[1])
    print(f"en, Switchboard dev: {accuracy(tagger(corpora, 'en'), switchboard(corpora / 'swda' / 'dev')):.1f}")
