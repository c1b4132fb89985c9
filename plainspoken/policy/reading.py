"""A passage's words with the text around them: the plain facts that rules ask about."""

from __future__ import annotations

import re

from plainspoken.policy import limits
from plainspoken.text.lexicon import Lexicon, Phrases
from plainspoken.text.tokens import Tokens

_QUOTES = frozenset("\"'“”‘’„‚«»‹›「」『』")
_SEPARATES = re.compile(r"[:;：；\"“”„«»()（）「」《》|/→=+]").search
_CODE = re.compile(r"[`/@\\=_#]").search


def clause_start(marks: str, at: int) -> int:
    """The first word after the last punctuation before `at`."""
    before = marks[max(0, at - limits.LONGEST_CLAUSE) : at]
    return at - (len(before) - len(before.rstrip(" ")))


class Reading:
    """Places are word indices, and spans are half-open."""

    def __init__(self, text: str, tokens: Tokens, known: Lexicon) -> None:
        self.text, self.starts, self.ends, self.known = text, tokens.starts, tokens.ends, known
        self.words, self.marks, self.shapes = tokens.utterance.words, tokens.utterance.marks, tokens.utterance.shapes
        self.size = len(self.words)
        self.punctuated = not self.marks.isspace()
        self.has_case = not text.isupper()
        self.has_code = _CODE(text) is not None
        self.spontaneous = False
        """Whether a filler, or a second disfluency, shows that this is speech as spoken, not edited prose."""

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
            while self.word(near) in self.known.numbers_in_company and abs(near - at) < limits.LONGEST_ROW:
                near += step
            # "a hundred" and "I" are no digits, unless letters are being spelled.
            neighbour = self.word(near)
            if self.known.is_numeral(neighbour) and (len(neighbour) == 1 or word > "z" or len(word) > 1 or word == "o"):
                return True
        return False

    def is_inside(self, phrases: Phrases, start: int, end: int) -> bool:
        """Whether one of the phrases, unbroken by punctuation, holds this span and more."""
        for first in range(max(0, end - limits.LONGEST_LITERAL), start + 1):
            last = first + phrases.starting_at(self.words, first, self.size)
            if last >= end and last - first > end - start and not self.marks[first : last - 1].strip():
                return True
        return False

    def cuts_word(self, at: int) -> bool:
        """Whether the place before this Han character lies inside a dictionary word."""
        return at < self.size and self.shapes[at] in "me"

    def would_fuse(self, start: int, end: int) -> bool:
        """Whether the words around this span would run into one without it, as `cs` and `go` do in `cs啊go`."""
        if start == 0 or end == self.size or self.words[start - 1] >= "\u3000" or self.words[end] >= "\u3000":
            return False
        return self.ends[start - 1] == self.starts[start] and not self.gap_after(end - 1)[-1:].isspace()
