"""What belongs to a language, read from `resources/LANGUAGE/lexicon.toml`."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterable, Sequence
from functools import cache, cached_property, lru_cache
from typing import Any

from plainspoken.core.store import RESOURCES
from plainspoken.text import han

_WORD = re.compile(rf"[{han.RANGE}]|[^\s{han.RANGE}]+")


class Phrases:
    """A set of word sequences, matched longest first."""

    def __init__(self, phrases: Iterable[Sequence[str]]) -> None:
        self._phrases = frozenset(tuple(phrase) for phrase in phrases if phrase)
        self._sizes = sorted({len(phrase) for phrase in self._phrases}, reverse=True)
        self.first_words = frozenset(phrase[0] for phrase in self._phrases)
        self.last_words = frozenset(phrase[-1] for phrase in self._phrases)

    def __contains__(self, words: Sequence[str]) -> bool:
        return tuple(words) in self._phrases

    def __or__(self, other: Phrases) -> Phrases:
        return Phrases(self._phrases | other._phrases)

    def __bool__(self) -> bool:
        return bool(self._phrases)

    def sorted(self) -> list[tuple[str, ...]]:
        return sorted(self._phrases)

    def starting_at(self, words: Sequence[str], start: int, limit: int) -> int:
        """The length of the longest phrase that starts at `start` and ends by `limit`, or 0."""
        if start < limit and words[start] in self.first_words:
            for size in self._sizes:
                if start + size <= limit and tuple(words[start : start + size]) in self._phrases:
                    return size
        return 0

    def ending_at(self, words: Sequence[str], end: int, limit: int = 0) -> int:
        """The length of the longest phrase that ends at `end` and starts no earlier than `limit`, or 0."""
        if end > limit and words[end - 1] in self.last_words:
            for size in self._sizes:
                if end - size >= limit and tuple(words[end - size : end]) in self._phrases:
                    return size
        return 0


class Lexicon:
    """A language without a file has empty lists, and relies on its model alone."""

    def __init__(self, table: dict[str, Any]) -> None:
        self.table = table
        self._spellings = [(name, re.compile(pattern)) for name, pattern in table.get("fillers", {}).items()]
        self.fillers = frozenset(table.get("fillers", ()))
        self.backchannels = self.words("backchannels")
        self.function_words = self.words("function_words")
        self.hyphenated = self.words("hyphenated")
        self.abbreviations = self.words("abbreviations")
        self.doubtful_fillers = self.words("doubtful_fillers")
        self.lookalikes = self.words("lookalikes")
        self.units = self.words("units")
        self.measures = self.words("measures")
        self.nouns_after = self._word_table("nouns_after")
        self.particles = self.words("particles")
        self.answers = self.words("answers")
        self.literal = self.phrases("literal")
        self.likely_literal = self.phrases("likely_literal")
        self.needs_commas = self.phrases("needs_commas")
        self.set_off_crutches = self.phrases("set_off_crutches")
        self.doubles = self.phrases("doubles")
        self.never_doubled = self.phrases("never_doubled")
        self.doubling_tags = self.words("doubling_tags")
        self.always_doubling_tags = self.words("always_doubling_tags")
        self.doubled_word_tags = self.words("doubled_word_tags")
        self.grammatical = self._word_table("grammatical")
        self.capitalizes_nouns: bool = table.get("capitalizes_nouns", False)
        self.negations = self.words("negations")
        self.numbers = self.words("numbers")
        self.number_pattern = re.compile(table.get("number_pattern", "(?!)"))
        self.numbers_in_company = self.words("numbers_in_company")
        self.is_numeral = lru_cache(maxsize=20_000)(self._is_numeral)
        self.conjunctions = self.words("conjunctions")
        self.list_ends = self.words("list_ends")
        self.articles = self.words("articles")
        self.after_nouns = self.words("after_nouns")
        self.split_verbs = self.words("split_verbs")
        self.doubling_verbs = self.words("doubling_verbs") | self.split_verbs
        self.after_doubles = self.words("after_doubles")
        self.clause_enders = self.words("clause_enders")
        self.progressive = self.words("progressive")
        self.complements = self.words("complements")
        self.drops_commas: bool = table.get("drops_commas", False)
        self.introductory = self.words("introductory")
        self.binding = self.words("binding") | self.function_words
        self.clause_starters = self.words("clause_starters")
        self.subordinators = self.words("subordinators")
        self.weak_editing_terms = self.phrases("weak_editing_terms")
        self.crutches = self.phrases("crutches")
        self.openers = self.phrases("openers")
        self.editing_terms = (
            self.phrases("editing_terms") | self.phrases("common_editing_terms") | self.phrases("retractions")
        )

    def words(self, key: str) -> frozenset[str]:
        return frozenset(self.table.get(key, "").casefold().split())

    def _word_table(self, key: str) -> dict[str, frozenset[str]]:
        return {word: frozenset(words.casefold().split()) for word, words in self.table.get(key, {}).items()}

    def phrases(self, key: str) -> Phrases:
        return Phrases(_WORD.findall(phrase) for phrase in self.table.get(key, "").casefold().split(","))

    @cached_property
    def markers(self) -> Phrases:
        return self.crutches | self.openers | self.editing_terms

    def _is_numeral(self, word: str) -> bool:
        """A number, or a letter that is spelled out."""
        head = word.partition("-")[0]
        if head in self.numbers or head[:1].isdigit() or self.number_pattern.fullmatch(head):
            return True
        return len(word) == 1 and "b" <= word <= "z" and word not in self.numbers_in_company

    def canonical(self, word: str) -> str:
        """One spelling for each filled pause, however it is drawn out."""
        return next((name for name, pattern in self._spellings if pattern.fullmatch(word)), word)


@cache
def lexicon(language: str) -> Lexicon:
    path = RESOURCES / language / "lexicon.toml"
    return Lexicon(tomllib.loads(path.read_text("utf-8")) if language.isalpha() and path.exists() else {})
