"""Text with nothing to remove: plain lines, sentences with their translations, and KdConv dialogues."""

from __future__ import annotations

import json
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path

from plainspoken.core.errors import InputError
from plainspoken.core.speech import Utterance
from plainspoken.core.textfiles import filled_lines, read_lines, read_text
from plainspoken.text.tokens import tokenize


@lru_cache(maxsize=50_000)
def words_of(text: str, language: str) -> tuple[str, ...]:
    return tuple(tokenize(text, language).utterance.words)


def read_parallel(path: Path) -> list[tuple[str, str]]:
    """Sentences with their translations. Further columns, such as Tatoeba's credits, are passed over."""
    cure = "give a sentence, a tab and its translation on each line"
    pairs = []
    for place, line in filled_lines(read_lines(path), path):
        sentence, *others = line.split("\t")
        if not others:
            raise InputError(f"{place}: no tab; {cure}")
        pairs.append((sentence, others[0]))
    if not pairs:
        raise InputError(f"{path}: is empty; {cure}")
    return pairs


def tatoeba_sentences(path: Path, column: int) -> list[str]:
    return list(dict.fromkeys(pair[column] for pair in read_parallel(path)))


def kdconv_turns(path: Path) -> list[str]:
    return [turn["message"] for dialogue in json.loads(read_text(path)) for turn in dialogue["messages"]]


def fluent_utterances(lines: Iterable[str], language: str) -> list[Utterance]:
    utterances = [tokenize(line, language).utterance for line in lines]
    for utterance in utterances:
        utterance.labels = "O" * len(utterance.words)
    return [utterance for utterance in utterances if utterance.words]
