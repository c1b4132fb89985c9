"""Split text into normalized words that keep their offsets."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from plainspoken.core.results import TimedSpan
from plainspoken.core.speech import Utterance
from plainspoken.text import han
from plainspoken.text.lexicon import lexicon
from plainspoken.text.scan import scan

_ASIDE = re.compile(
    r"(?P<filler>(?i:\[u[hm]\]|<u[hm]>))|(?P<code>`[^`\n]{1,500}`)"
    r"|\[[^\[\]\n]{1,200}\]|【[^【】\n]{1,100}】|</?[A-Za-z][^<>\n]{0,60}>|\{[^{}\n]{1,100}\}|\(\.+\)"
    r"|\((?i:laugh|cough|sigh|pause|applause|inaudible|crosstalk|lach|unv|hust)[^()\n]{0,30}\)"
)
_MAY_HOLD_ASIDE = re.compile(r"[\[<`{(【]").search
_MOST_WORDS_A_SPAN, _MOST_HAN_A_SPAN = 1.3, 2.5
"""With more tokens than this to a timed span, the spans are cues and not words."""
_SCRIPT_SAMPLE = 50
_caches: defaultdict[str, dict] = defaultdict(dict)


@dataclass(slots=True)
class Tokens:
    utterance: Utterance
    starts: list[int]
    ends: list[int]

    def places(self, start: int, end: int) -> range:
        """The words that the characters `start:end` touch."""
        return range(bisect_right(self.ends, start), bisect_left(self.starts, end))

    def written(self, text: str) -> list[str]:
        """Each word as written, with the punctuation after it."""
        limits = [*self.starts[1:], len(text)]
        return [
            text[start:end] + text[end:limit].strip()
            for start, end, limit in zip(self.starts, self.ends, limits, strict=False)
        ]


def _mask(aside: re.Match[str]) -> str:
    """A stand-in of the same length: a drawn-out filler, one opaque word for code, and spaces for a tag."""
    if aside.lastgroup == "filler":
        return aside[0][1:3] + aside[0][2] * 2
    return ("x" if aside.lastgroup == "code" else " ") * len(aside[0])


def tokenize(text: str, language: str) -> Tokens:
    """The words of running text. Tags such as `[laughter]` are not words."""
    if _MAY_HOLD_ASIDE(text):
        text = _ASIDE.sub(_mask, text)
    words, marks, shapes, starts, ends = scan(text, _caches[language], lexicon(language))
    if not text.isascii():
        shapes = han.with_word_places(words, marks, shapes)
    return Tokens(Utterance(words, marks, shapes), starts, ends)


def tokenize_given(words: Sequence[str], language: str) -> tuple[Tokens, list[int]]:
    """The tokens of words that someone else split, joined by spaces, and for each the index of the given word.

    A given word may hold several of ours (Mandarin) or none (punctuation).
    """
    tokens = tokenize(" ".join(words), language)
    if tokens.utterance.words == words:  # As most recognizers write them.
        return tokens, list(range(len(words)))
    limits = list(accumulate([len(word) + 1 for word in words]))
    return tokens, [bisect_right(limits, start) for start in tokens.starts]


def from_words(words: Sequence[str], language: str) -> tuple[Utterance, list[int]]:
    tokens, owners = tokenize_given(words, language)
    return tokens.utterance, owners


def time_words(tokens: Tokens, times: Sequence[TimedSpan]) -> None:
    """Give the words their times, if the spans time single words and not whole cues.

    The tokens of one timed word share its time evenly. A word without a time gets the gap between its neighbours.
    """
    words = tokens.utterance.words
    has_han = any(map(han.is_han, words[:_SCRIPT_SAMPLE]))
    if len(words) > len(times) * (_MOST_HAN_A_SPAN if has_han else _MOST_WORDS_A_SPAN):
        return
    began: list[float] = []
    ended: list[float] = []
    for span in times:
        while len(began) < len(words) and tokens.ends[len(began)] <= span.start:
            began.append(min(ended[-1], span.start_time) if ended else span.start_time)
            ended.append(span.start_time)
        count = bisect_left(tokens.starts, span.end) - len(began)
        if count > 0:
            step = (span.end_time - span.start_time) / count
            cuts = [span.start_time, *[round(span.start_time + i * step, 3) for i in range(1, count)], span.end_time]
            began += cuts[:-1]
            ended += cuts[1:]
    rest = [times[-1].end_time] * (len(words) - len(began))
    tokens.utterance.start, tokens.utterance.end = began + rest, ended + rest
