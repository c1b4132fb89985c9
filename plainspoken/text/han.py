"""Han characters: one script for the models, and word boundaries from jieba."""

from __future__ import annotations

import sys
import warnings
from functools import cache
from itertools import groupby
from typing import Any

RANGE = "\u3007\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003134f"
_LEAST_COMMON_COUNT = 30


def is_han(word: str) -> bool:
    return len(word) == 1 and ("\u3400" <= word <= "\u9fff" or word == "\u3007" or "\U00020000" <= word <= "\U0003134f")


@cache
def _converter() -> Any:
    from opencc import OpenCC

    return OpenCC("t2s")


@cache
def simplify(character: str) -> str:
    return _converter().convert(character)


@cache
def _dictionary() -> tuple[Any, dict[str, str]]:
    """Our own jieba tokenizer, and each word's part of speech.

    Filling the tokenizer by hand avoids jieba's logging and its cache in the shared temp folder.
    """
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        import jieba

    tokenizer = jieba.Tokenizer()
    with tokenizer.get_dict_file() as file:
        fields = file.read().decode().split()
    words, counts = fields[::3], list(map(int, fields[1::3]))
    tags = dict(zip(words, map(sys.intern, fields[2::3]), strict=True))
    del fields
    # jieba looks a word up letter by letter, so every beginning needs an entry.
    tokenizer.FREQ = {word[:size]: 0 for word in words for size in range(1, len(word))}
    tokenizer.FREQ.update(zip(words, counts, strict=True))
    tokenizer.total, tokenizer.initialized = sum(counts), True
    return tokenizer, tags


def segmenter() -> Any:
    return _dictionary()[0]


def is_common(word: str) -> bool:
    """jieba's dictionary also lists slips of the pen and of the tongue, with small counts."""
    return segmenter().FREQ.get(word, 0) >= _LEAST_COMMON_COUNT


def dictionary_tag(word: str) -> str:
    """A word's part of speech in jieba's dictionary, if it is there."""
    return _dictionary()[1].get(word, "")


def with_word_places(words: list[str], marks: str, shapes: str) -> str:
    """`shapes` with each Han character's place in its dictionary word.

    jieba's HMM stays off: it would glue a stutter into a word of its own making.
    """
    if not words or max(words) < "\u3007":
        return shapes
    places = list(shapes)
    for is_run, group in groupby(range(len(words)), lambda i: is_han(words[i])):
        if is_run:
            run = list(group)
            at = run[0]
            text = "".join([words[i] if marks[i] == " " else words[i] + " " for i in run])
            for word in segmenter().cut(text, HMM=False):
                if word != " ":
                    places[at : at + len(word)] = "s" if len(word) == 1 else "b" + "m" * (len(word) - 2) + "e"
                    at += len(word)
    return "".join(places)
