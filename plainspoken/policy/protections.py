# cython: annotation_typing=False
"""Do no harm: the places where words that look disfluent are meant, whatever an engine says."""

from __future__ import annotations

import re

from plainspoken.text import han
from plainspoken.text.lexicon import Lexicon, Phrases
from plainspoken.text.tokens import Tokens

_QUOTES = frozenset("\"'“”‘’„‚«»‹›「」『』")
_SEPARATES = re.compile(r"[:;：；\"“”„«»()（）「」《》|/→=+]").search
_CODE = re.compile(r"[`/@\\=_#]").search
_LITERAL_REACH = 4
_SURE_OF_VERB, _SURE_OF_WORD = 0.88, 0.6
"""The confidence at which an engine overrules the dictionary: on a verb that can double, and on a doubled word."""


def clause_start(marks: str, at: int) -> int:
    """The first word after the last punctuation before `at`, looking back no more than 30 words."""
    before = marks[max(0, at - 30) : at]
    return at - (len(before) - len(before.rstrip(" ")))


class Reading:
    """A passage's words with the text around them. Places are word indices, and spans are half-open."""

    def __init__(self, text: str, tokens: Tokens, known: Lexicon, annotating: bool = False) -> None:
        self.annotating = annotating
        self.text, self.starts, self.ends, self.known = text, tokens.starts, tokens.ends, known
        self.words, self.marks, self.shapes = tokens.utterance.words, tokens.utterance.marks, tokens.utterance.shapes
        self.size = len(self.words)
        self.punctuated = not self.marks.isspace()
        self.has_case = not text.isupper()
        self.spontaneous = False
        """Whether a filler, or a second disfluency, shows that this is speech as spoken, not edited prose."""
        self.has_code = _CODE(text) is not None

    def word(self, at: int) -> str:
        return self.words[at] if 0 <= at < self.size else ""

    def written(self, at: int) -> str:
        return self.text[self.starts[at] : self.ends[at]]

    def gap_after(self, at: int) -> str:
        return self.text[self.ends[at] : self.starts[at + 1] if at + 1 < self.size else None]

    def mark_before(self, at: int) -> str:
        return self.marks[at - 1] if at else "."

    def is_set_off(self, start: int, end: int) -> bool:
        return self.mark_before(start) != " " and self.marks[end - 1] in ",-"

    def is_code(self, at: int) -> bool:
        return self.has_code and _CODE(self.written(at)) is not None

    def is_mentioned(self, start: int, end: int) -> bool:
        """In quotes of its own: the word "um"."""
        first, last = self.starts[start], self.ends[end - 1]
        return self.text[first - 1 : first] in _QUOTES and self.text[last : last + 2].lstrip(",.")[:1] in _QUOTES

    def is_separated(self, at: int) -> bool:
        """Whether a sentence, quotation or label ends after this word, so that what follows cannot repair it."""
        return self.marks[at] in ".?" or _SEPARATES(self.gap_after(at)) is not None

    def is_number(self, at: int) -> bool:
        word = self.word(at)
        if word not in self.known.numbers_in_company:
            return self.known.is_numeral(word)
        for step in (-1, 1):
            near = at + step
            while self.word(near) in self.known.numbers_in_company and abs(near - at) < 8:
                near += step
            # "a hundred" and "I" are no digits, unless letters are being spelled.
            neighbour = self.word(near)
            if self.known.is_numeral(neighbour) and (len(neighbour) == 1 or word > "z" or len(word) > 1 or word == "o"):
                return True
        return False

    def is_answer(self, at: int) -> bool:
        """Whether this word, perhaps repeated, is a sentence of its own that can mean yes or no."""
        word, start, end = self.words[at], at, at + 1
        if word not in self.known.answers or self.annotating:
            return False
        while self.mark_before(start) in " ," and self.words[start - 1] == word and at - start < 8:
            start -= 1
        while self.marks[end - 1] in " ," and self.word(end) == word and end - at < 8:
            end += 1
        alone = start == 0 and end == self.size
        return alone or (self.mark_before(start) == "?" and (end == self.size or self.marks[end - 1] in ".?"))

    def only_looks_like_filler(self, at: int) -> bool:
        """A unit, an abbreviation, a name, part of a longer word, a mention or an answer."""
        known, shape = self.known, self.shapes[at]
        if shape in "bme":
            neighbour = self.word(at + 1 if shape == "b" else at - 1)
            return neighbour not in known.fillers or self.is_answer(at)
        if self.is_mentioned(at, at + 1) or self.is_answer(at) or self.is_code(at):
            return True
        written = self.written(at).casefold()
        if written not in known.lookalikes and written not in known.doubtful_fillers:
            return False
        in_phrase = self.mark_before(at) == " "
        if self.has_case and (shape == "A" or (shape == "X" and in_phrase and self.marks[at] != ",")):
            return True
        follower = self.word(at + 1) if self.marks[at] == " " else ""
        if in_phrase and (written in known.units or follower in known.measures) and self._is_quantity(at - 1):
            return True
        return written in known.nouns_after and self._is_noun(at, follower, known.nouns_after[written])

    def _is_quantity(self, at: int) -> bool:
        return self.known.is_numeral(self.words[at]) or self.words[at] in self.known.numbers_in_company

    def _is_noun(self, at: int, follower: str, compounds: frozenset[str]) -> bool:
        """Without case to tell by: "er nurse", or "to the er" with no noun to come."""
        after_article = self.mark_before(at) == " " and self.words[at - 1] in self.known.articles
        ends_phrase = at + 1 == self.size or self.marks[at] in ".?" or follower in self.known.after_nouns
        return follower in compounds or (after_article and ends_phrase)

    def is_particle(self, at: int) -> bool:
        """A particle ends a clause and leans on the word before; the same character as an interjection does not."""
        known = self.known
        if self.words[at] not in known.particles or self.annotating:
            return False
        leans = self.mark_before(at) == " " and self.words[at - 1] not in known.fillers
        return leans and (self.marks[at] != " " or at + 1 == self.size or self.gap_after(at) != "")

    def is_suspended(self, at: int) -> bool:
        """`pre- and post-war`, `Ein-, Um- und Ausbau`."""
        stem, following = self.words[at][:-1], at + 1
        while self.word(following).endswith("-") and following - at < 8 and self.marks[following - 1] == ",":
            following += 1
        link = self.word(following)
        if self.gap_after(at).strip()[:1] in ("/", "&"):
            return True
        if link not in self.known.conjunctions or link.startswith(stem) or self.word(following + 1).startswith(stem):
            return self.marks[at] == "," and stem[-1:].isdigit()
        whole = len(stem) > 2 or stem.isdigit() or stem in self.known.function_words
        return whole or self.shapes[at] != "x" or "-" in self.word(following + 1)[:-1]

    def is_inside(self, phrases: Phrases, start: int, end: int) -> bool:
        """Whether one of the phrases, unbroken by punctuation, holds this span and more."""
        for first in range(max(0, end - 1 - _LITERAL_REACH), start + 1):
            last = first + phrases.starting_at(self.words, first, self.size)
            if last >= end and last - first > end - start and not self.marks[first : last - 1].strip():
                return True
        return False

    def is_literal(self, start: int, end: int) -> bool:
        """Whether a marker such as "you know" or "like" has its plain meaning here."""
        known, words = self.known, self.words[start:end]
        if self.is_mentioned(start, end) or self.is_particle(start) or self.cuts_word(start) or self.cuts_word(end):
            return True
        if words in known.needs_commas and not (self.is_set_off(start, end) and start and self.marks[start - 1] == ","):
            return True
        for word in words:
            if word in known.answers or word in known.negations or self.known.is_numeral(word):
                return words not in known.crutches
        quotes = self.marks[end - 1] != " " and self.is_inside(known.quotatives, start, end)
        return quotes or self.is_inside(known.literal, start, end)

    def cuts_word(self, at: int) -> bool:
        """Whether the place before this Han character lies inside a dictionary word."""
        return at < self.size and self.shapes[at] in "me"

    def is_meant_twice(self, start: int, end: int, confidence: float) -> bool:
        """Whether the span, said again directly after it, is emphasis, grammar, a name or reduplication."""
        known, words = self.known, self.words[start:end]
        period = 1
        while len(words) % period or words[period:] != words[:-period]:
            period += 1
        unit, mark = words[:period], self.marks[end - 1]
        if mark == "-" or unit != self.words[end : end + period]:
            return False
        if han.is_han(unit[0]):
            return self._is_reduplication(start, end, unit, confidence)
        if unit in known.doubles or (period == 2 and unit[::-1] in known.doubles):
            return True
        if period == 2 and unit[1] in known.list_ends and unit[0] == self.word(end + 2):
            return True  # This or this or this.
        if self.has_case and "x" not in self.shapes[start : end + period] and not known.capitalizes_nouns:
            return unit[0] not in known.function_words and (mark == " " or period > 1)
        closing = self.marks[end + period - 1]
        if mark != " " and closing != " " and self.mark_before(start) != " " and unit[-1] not in known.function_words:
            # A whole clause, said again: "I know, I know."
            return closing in ".?" or (self.word(end + period) not in known.fillers and confidence < _SURE_OF_WORD)
        if period > 1 or not start:
            return False
        before = known.grammatical.get(unit[0], frozenset())
        if "," in before and self.words[start : start + 3] == unit * 3 and self.marks[start : start + 2] == ", ":
            return True  # "Das sind die, die die Arbeit machen."
        if mark != " ":
            # "If you want it, it is yours."
            opening = clause_start(self.marks, start)
            ends_clause = not known.clause_enders.isdisjoint((unit[0], "*")) and start - opening > 1
            return ends_clause and self.words[opening] in known.subordinators and unit[0] not in known.articles
        if self.marks[start - 1] != " ":
            return self.marks[start - 1] in before and self.words[start - 1] not in known.fillers
        capital = self.shapes[start - 1] == "X" and self.mark_before(start - 1) == " "
        return "*" in before or self.words[start - 1] in before or (capital and "<capital>" in before)

    def _tag_at(self, at: int) -> str:
        end = at + 1
        while self.cuts_word(end):
            end += 1
        return han.dictionary_tag("".join(self.words[at:end]))

    def _is_reduplication(self, start: int, end: int, unit: list[str], confidence: float) -> bool:
        known, period = self.known, len(unit)
        if self.marks[end - 1] != " ":
            return unit in known.doubles and self.mark_before(start) != " " and self.marks[end + period - 1] != " "
        # A doubled verb takes no aspect mark and no complement, so beside one it is a stutter.
        stutter = self.word(end + period) in known.complements and self.marks[end + period - 1] == " "
        stutter = stutter or (self.word(start - 1) in known.progressive and self.shapes[start - 1] == "s")
        if period > 1:
            after = end + period
            closes = end - start == period and (self.marks[after - 1] != " " or self.word(after) in known.after_doubles)
            tag = han.dictionary_tag("".join(unit))
            if unit in known.doubles or self.shapes[end] == "m":
                return True
            if tag in known.always_doubling_tags:
                return True
            if closes and period == 2 and tag not in known.doubled_word_tags:
                return True
            if period == 2 and unit[0] in known.numbers_in_company:
                return self._tag_at(after).startswith("v")  # 一个一个说, one by one.
            if end - start != 2 or unit in known.never_doubled or stutter or confidence >= _SURE_OF_VERB:
                return False
            return tag in known.doubling_tags and not self.cuts_word(end + 2)
        if self.cuts_word(start):
            return True  # 高高兴兴 is one word, and 上海海关 is two.
        if unit[0] in known.doubling_verbs:
            return not stutter and (self.shapes[end] != "b" or unit[0] in known.split_verbs)
        if self.shapes[end] == "b":
            return False
        word = unit[0] * 2
        if unit in known.doubles or self.shapes[end] == "m":
            return True
        is_name = han.dictionary_tag(word) in known.doubled_word_tags
        return end - start == 1 and han.is_common(word) and (is_name or confidence < _SURE_OF_WORD)
