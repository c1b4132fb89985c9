"""The names of languages, and what one sentence shows of the language that it is in.

The bundled models' vocabularies tell our languages apart, also in a word or two of speech. They know nothing of other
languages, so a sentence with many unknown words is shown to fastText as well.
"""

from __future__ import annotations

import math
import re
import tomllib
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

from plainspoken.core.catalog import bundled_models, bundled_vocabulary
from plainspoken.core.store import RESOURCES
from plainspoken.text import han
from plainspoken.text.identifier import probabilities
from plainspoken.text.lexicon import lexicon

OTHER = "other"
"""Stands for every language that has no model."""
_HAN_LANGUAGE = "zh"


class _Band(NamedTuple):
    """What a word shows, by its best rank in our languages. The rarer it is, the more likely a name or a loan."""

    below_rank: float
    most: float
    """The most that it costs in a language that lacks it."""
    against_other: float
    strangeness: float


# Costs are in the manner of negative log probabilities: a language that costs 1 more is about e times less likely.
_UNKNOWN_RANK = 300_000
_UNKNOWN = _Band(math.inf, 0, -1, 1)
_BANDS = (_Band(400, 5, 1.2, 0), _Band(4000, 3.5, 0.6, 0), _Band(_UNKNOWN_RANK, 2.5, 0, 0.5), _UNKNOWN)
_LOAN_WORD = 2.0
"""For a Latin word in Mandarin, whose speakers use English terms freely."""
_SET_OFF_LOOKALIKE = 2.5
_FILLER_AGAINST_OTHER = 2.0
_TERM_LENGTH = 9
_TERM_WEIGHT = 0.2
"""A long unknown word, such as the name of a drug, is the same in many languages."""
_SCRIPT = 20.0
_STRANGE_SHARE = 0.25
"""With fewer strange words than this, fastText is not asked."""
_SUREST = 0.01
_LEAST_TRUST = 0.1
"""In fastText, when it has one word to go by. It grows with the root of their number."""
_HAN_FOR_A_LATIN_WORD = 0.6
_LONGEST_SAMPLE = 2000
_AGAINST_OTHER, _STRANGENESS, _WEIGHT = -3, -2, -1
"""Places in what `_word_costs` returns."""

_WORD = re.compile(rf"[^\W\d_{han.RANGE}]++(?:['-][^\W\d_{han.RANGE}]+)*+-?")
_HAN = re.compile(f"[{han.RANGE}]")
_OTHER_SCRIPT = re.compile(rf"[^\W\d_\x00-\u036f\u1e00-\u1eff{han.RANGE}]")
_MAY_NOT_BE_SPEECH = re.compile(r"[@`\[<%]|://")
_NOT_SPEECH = re.compile(r"(?<!\S)\S{0,200}(?:://|@)[!-~]*|`[^`]*`|\[[^\[\]]*\]|<[^<>]*>|%[A-Z]+")


@cache
def _table() -> dict[str, Any]:
    return tomllib.loads((RESOURCES / "languages.toml").read_text("utf-8"))


@cache
def _codes() -> dict[str, str]:
    return {name.lower(): code for code, names in _table()["names"].items() for name in (code, *names)}


def language_code(name: str) -> str:
    """`en` for `en-US`, `EN_gb` or `English`."""
    name = re.split("[-_]", name.strip().lower())[0]
    return _codes().get(name, name)


@lru_cache(maxsize=256)
def declared_code(name: str | None) -> str | None:
    """None for what names no language that we know of: `NA`, `auto`, `multi`, `und`."""
    return _codes().get(language_code(name or ""))


def language_name(code: str) -> str:
    return _table()["names"].get(code, ["an unknown language"])[0]


@cache
def latin_languages() -> tuple[str, ...]:
    """Those with a model that are written in Latin letters."""
    return tuple(code for code in _table()["names"] if code in bundled_models() and code != _HAN_LANGUAGE)


@cache
def candidates() -> tuple[str, ...]:
    """The order of all costs."""
    return (*latin_languages(), _HAN_LANGUAGE, OTHER)


def lookalikes(language: str) -> list[str]:
    """The language's fillers that are words in other languages."""
    return _table()["lookalikes"].get(language, [])


@cache
def _set_off_lookalikes() -> list[tuple[int, re.Pattern[str]]]:
    """As a word, "um" is seldom alone between two marks."""
    return [
        (index, re.compile(rf"(?i)(?:^|[,.…—] ?)(?:{'|'.join(words)})(?=[,.…—]|$)"))
        for index, code in enumerate(candidates())
        if (words := lookalikes(code))
    ]


@lru_cache(maxsize=50_000)
def _word_costs(written: str) -> tuple[float, ...]:
    """Its cost in each Latin language, what it adds to that of `OTHER`, its strangeness, and its weight."""
    word, latin = written.casefold(), latin_languages()
    # By Zipf's law, a word is as rare as its rank is high.
    ranks = [bundled_vocabulary(code).get(lexicon(code).canonical(word), _UNKNOWN_RANK) + 10 for code in latin]
    best = min(ranks)
    is_broken_or_compound = "-" in word and best >= _UNKNOWN_RANK
    if is_broken_or_compound or any(word in lookalikes(code) for code in latin):
        return (0.0,) * (len(latin) + 3)
    band = next(band for band in _BANDS if best < band.below_rank)
    costs = [min(band.most, math.log(rank / best)) for rank in ranks]
    if any(lexicon(code).canonical(word) in lexicon(code).fillers for code in latin):
        return (*costs, _FILLER_AGAINST_OTHER, 0, 0)
    weight = _TERM_WEIGHT if band is _UNKNOWN and len(word) >= _TERM_LENGTH and word.isascii() else 1
    return (*costs, band.against_other * weight, band.strangeness, weight)


def has_strange_word(sentence: str, language: str) -> bool:
    """One that is unknown or rare in `language`, which is written in Latin letters."""
    index = candidates().index(language)
    return any(
        costs[_STRANGENESS] or costs[index] >= _BANDS[1].most for costs in map(_word_costs, _WORD.findall(sentence))
    )


def _sample(text: str) -> str:
    text = text[:_LONGEST_SAMPLE]
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("’", "'")
    return _NOT_SPEECH.sub(" ", text) if _MAY_NOT_BE_SPEECH.search(text) else text


def _by_script(sample: str, words: list[str]) -> list[float] | None:
    characters, letters = len(_HAN.findall(sample)), len(_OTHER_SCRIPT.findall(sample))
    latin = sum(word[0] < "\u0370" for word in words)
    if letters > max(characters / 5, 2 * latin):
        return [min(_SCRIPT, 2.0 * letters)] * (len(candidates()) - 1) + [0.0]
    if characters > latin * _HAN_FOR_A_LATIN_WORD:  # English speakers quote only a name or two.
        # A few characters may as well be Japanese.
        return [_SCRIPT] * len(latin_languages()) + [0.0, min(_SCRIPT, characters)]
    return None


def _ask_fasttext(words: list[str]) -> dict[str, float]:
    """The probability of each language that has a name. Fillers would mislead it: it learnt from written text."""
    telling = [word.lower() for word in words if _word_costs(word)[_WEIGHT]]
    found: dict[str, float] = defaultdict(float)
    for label, probability in probabilities(telling).items():
        if code := _codes().get(label):
            found[code] += probability
    return found


def _log_odds(one: float, other: float) -> float:
    return math.log((one + _SUREST) / (other + _SUREST))


def costs_of(sentence: str) -> list[float] | None:
    """How badly each of the `candidates` explains the sentence, or None if it has no word."""
    sample = _sample(sentence)
    words = _WORD.findall(sample)
    if not sample.isascii() and (by_script := _by_script(sample, words)):
        return by_script
    if not words:
        return None
    totals: Iterator[float] = map(sum, zip(*map(_word_costs, words), strict=True))
    *costs, other, strange, telling = totals
    if strange:  # A capital in mid-sentence explains why a word is unknown.
        titled = (_word_costs(word) for word in words[1:] if word.istitle())
        names = [name[_AGAINST_OTHER] for name in titled if name[_STRANGENESS] == _UNKNOWN.strangeness]
        other, strange = other - sum(names), strange - len(names)
    if strange and strange >= telling * _STRANGE_SHARE:
        found = _ask_fasttext(words)
        ours = [found[code] for code in latin_languages()]
        trust = math.sqrt(max(_LEAST_TRUST, sum(_word_costs(word)[_WEIGHT] for word in set(words)) - 1))
        costs = [cost + _log_odds(max(ours), own) * trust / 2 for cost, own in zip(costs, ours, strict=True)]
        other += _log_odds(sum(ours), sum(found.values()) - sum(ours)) * trust
    costs += [min(costs) + _LOAN_WORD * len(words), min(costs) + other]
    for index, pattern in _set_off_lookalikes():
        if telling < len(words):
            costs[index] -= _SET_OFF_LOOKALIKE * len(pattern.findall(sample))
    return costs


def other_language(texts: Sequence[str]) -> tuple[str, float]:
    """The code of the likeliest language without a model, and its probability."""
    found = _ask_fasttext(_WORD.findall(_sample(" ".join(texts))))
    others = ((code, share) for code, share in found.items() if code not in candidates())
    return max(others, key=lambda pair: pair[1], default=(OTHER, 0))
