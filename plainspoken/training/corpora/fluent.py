"""Text with nothing to remove: plain lines, Tatoeba pairs, KdConv dialogues and CoNLL-U treebanks."""

from __future__ import annotations

import json
from collections.abc import Iterable
from pathlib import Path

from plainspoken.core.speech import Utterance
from plainspoken.core.textfiles import read_text
from plainspoken.text.tokens import tokenize


def tatoeba_sentences(path: Path, column: int) -> list[str]:
    return list(dict.fromkeys(line.split("\t")[column] for line in read_text(path).split("\n") if "\t" in line))


def kdconv_turns(path: Path) -> list[str]:
    return [turn["message"] for dialogue in json.loads(read_text(path)) for turn in dialogue["messages"]]


def treebank_sentences(path: Path) -> list[str]:
    return [line.removeprefix("# text = ") for line in read_text(path).split("\n") if line.startswith("# text = ")]


def fluent_utterances(lines: Iterable[str], language: str) -> list[Utterance]:
    utterances = [tokenize(line, language).utterance for line in lines]
    for utterance in utterances:
        utterance.labels = "O" * len(utterance.words)
    return [utterance for utterance in utterances if utterance.words]
