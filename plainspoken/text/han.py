"""Han characters: one script for the models, and word boundaries from jieba."""

from __future__ import annotations

import warnings
from functools import cache, lru_cache
from itertools import groupby
from typing import Any

RANGE = "\u3007\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003134f"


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
def segmenter() -> Any:
    """Our own jieba tokenizer. Filling it by hand avoids jieba's logging and its cache in the shared temp folder."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        import jieba

    tokenizer = jieba.Tokenizer()
    tokenizer.FREQ, tokenizer.total = tokenizer.gen_pfdict(tokenizer.get_dict_file())
    tokenizer.initialized = True
    return tokenizer


@cache
def _dictionary() -> bytes:
    with segmenter().get_dict_file() as file:
        return file.read()


@lru_cache(maxsize=10_000)
def dictionary_tag(word: str) -> str:
    """A word's part of speech in jieba's dictionary, or "". Asked so seldom that a search beats an index."""
    at = _dictionary().find(f"\n{word} ".encode()) if segmenter().FREQ.get(word) else -1
    return "" if at < 0 else _dictionary()[at : at + 100].split()[2].decode()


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
