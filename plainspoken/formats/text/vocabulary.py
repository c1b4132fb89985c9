"""Whether words look like speech, before their language is known."""

from __future__ import annotations

import re
from functools import cache

from plainspoken.core.catalog import bundled_models
from plainspoken.text import han
from plainspoken.text.lexicon import Lexicon, lexicon

_WORD = re.compile(rf"[{han.RANGE}]|(?:[^\W_{han.RANGE}]|')+")


@cache
def _lexicons() -> list[Lexicon]:
    return [lexicon(language) for language in bundled_models() if language.isalpha()]


def words_of(text: str) -> list[str]:
    return _WORD.findall(text.casefold())


def is_filler(word: str) -> bool:
    word = word.casefold()
    return word == "%hesitation" or any(known.canonical(word) in known.fillers for known in _lexicons())


def is_function_word(word: str) -> bool:
    return any(word.casefold() in known.function_words for known in _lexicons())
