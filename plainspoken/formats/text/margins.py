"""Find what stands beside the speech from what a file's lines have in common: ids, numbers, times and labels.

Field by field from the left, a shape that most lines share is taken for a part of the margin.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from plainspoken.formats.text.lines import Lead, lead_of
from plainspoken.formats.text.vocabulary import is_filler, is_function_word, words_of
from plainspoken.text import han

_SAMPLE = 1 << 15
_FEW_LINES, _MOST_LINES = 8, 200
_MOST = 0.6
_SOME = 0.02
_MOST_FIELDS = 8
_SHORT, _LONGEST_NAME = 3, 6
"""In words."""
_REACH = 200
"""The characters at either end of a line that may be margin."""
_SPACE = r"[ \t\u3000\xa0]"
_SIGN = rf"[^\s{han.RANGE}，。！？]"
_CODE = rf"(?={_SIGN}*\d){_SIGN}{{1,120}}"
_PHRASE = r"[^\s:：,，。!?！？][^:：，。!?！？\t]{0,60}?"
_NAME = r"[^\s:：,，。!?！？]{1,24}?(?: [^\sa-z:：,，。!?！？][^\s:：,!?]{0,24}){0,4}?(?: \([^()]{1,40}\))?"
"""One word, or several that are not in lower case, perhaps with a note in brackets."""
_COLON = rf"{_SPACE}?(?::(?!//|\d\d)|：)[*_]{{0,2}}"


def _words(values: Sequence[str]) -> float:
    """A field's mean length. Two Han characters count as a word."""
    return sum(len(value.split()) if value.isascii() else len(words_of(value)) / 2 for value in values) / len(values)


def _recur(values: Sequence[str]) -> bool:
    return len(set(values)) * 2 <= len(values)


def _are_short(values: Sequence[str]) -> bool:
    return _words(values) <= _SHORT


def _are_names(values: Sequence[str]) -> bool:
    """Not like "Well, I said"."""
    return _words(values) <= _LONGEST_NAME and not any(re.match(r"\w+,", value) for value in values)


def _are_initials(values: Sequence[str]) -> bool:
    is_word = all(is_function_word(value) or value == "OK" for value in values)
    return _recur(values) and not is_word


class _Shape(NamedTuple):
    pattern: str
    """Its first group is the field's value."""
    fits: Callable[[Sequence[str]], bool] = bool
    is_label: bool = False


_SEPARATOR = _Shape(r"(-+>|[-–—:|])(?!\S)")
_SHAPES = [
    # Cells before a tab, a bar, or a comma with no space after it.
    _Shape(r"([^\t]{0,120}?) *\t", _are_short),
    _Shape(r"([^|]{1,120}?) *\|", _are_short),
    _Shape(rf"""((?=[^\s,;]*\d)[^\s,;{han.RANGE}]{{1,120}}(?:[,;][\w". -]{{0,30}}(?=[,;]\S))*)[,;](?=[^\d\s])"""),
    _Shape(r'([\w". -]{1,30})[,;](?=")', _are_names),
    # [Anna], <Anna>, **Anna**
    _Shape(r"(\[[^\[\]]{1,80}\]|\([^()]{1,80}\)|<[^<>]{1,80}>|\{[^{}]{1,80}\}|（[^（）]{1,40}）)"),
    _Shape(r"(?:\*\*|__)([^*_]{1,60}?):?(?:\*\*|__)", lambda values: _are_short(values) and _are_names(values)),
    # A number, time or id, what stands between two of them, and "Speaker 1".
    _Shape(rf"({_CODE})(?: [AP]M)?(?!\S)"),
    _SEPARATOR,
    _Shape(r"([^\W\d_]+ \d{1,3})(?= )", lambda values: len({value.split()[0] for value in values}) == 1),
    # "Anna:", "Anna -", "Q." and a bare "ANNA".
    _Shape(rf"({_NAME}){_COLON}", is_label=True),
    _Shape(rf"({_NAME})(?: [-–—]+(?= )|>+(?= ))", _recur, is_label=True),
    _Shape(r"([A-Z]{1,2}|[QAF]\d*)[.)](?=\s)", is_label=True),
    _Shape(r"([A-ZÄÖÜ][A-ZÄÖÜ_.'-]*+(?: [A-ZÄÖÜ][A-ZÄÖÜ.'-]++)?)(?= .*[a-z\u3400-\u9fff]|  )", _are_initials, True),
]
_LAST_FIELD = rf"{_SPACE}+(?:\({_CODE}\)|{_CODE}(?<![.?!,]))\s*$|[,;]\d[\d.,;]*$"
_SPEAKER = r"[^\W\d_][^\[\]()<>{}（）]*"


class Margins(NamedTuple):
    left: re.Pattern[str] | None = None
    right: re.Pattern[str] | None = None
    divider: str = ""
    """What parts the rest of a line into cells."""
    headings: frozenset[str] = frozenset()
    """Names that stand on a line of their own."""
    speaker_fields: Sequence[int] = ()
    """The groups of `left` that may name the speaker."""

    def without_right(self, line: str, lead: Lead) -> str:
        found = self.right and self.right.search(line, max(1, lead.size, len(line) - _REACH))
        return line[: found.start()] if found else line

    def lead(self, line: str) -> Lead:
        """What comes before the speech: the margin, or what any line may have, whichever is longer."""
        usual = lead_of(line)
        if self.headings and line.strip() in self.headings:
            return Lead(len(line), line.strip(" *_#"))
        margin = self.left and self.left.match(line)
        if not margin or margin.end() <= usual.size:
            return usual
        named = re.search(_SPEAKER, next(filter(None, map(margin.group, self.speaker_fields)), ""))
        inner = Lead() if named and margin[0].rstrip()[-1] in ":：" else lead_of(line[margin.end() :])
        speaker = inner.speaker or (named[0].strip() if named else usual.speaker)
        is_number = margin[0].strip().isdecimal()
        is_item = inner.is_item or not (is_number or speaker or usual.time)
        return Lead(margin.end() + inner.size, speaker, is_item, usual.time or inner.time, margin.end() * is_number)


def _is_speech(values: Sequence[str]) -> bool:
    """A field that is often a filler is the first word of the speech. `ER` and `um_01` are none."""
    firsts = [value.split()[0] for value in values if value.strip() and not value.isupper()]
    spoken = sum(not re.search(r"\d", first) and any(map(is_filler, words_of(first)[:1])) for first in firsts)
    return spoken * 4 > len(values) or (spoken > 0 and not _recur(values))


def _shared_field(rests: Sequence[str], has_label: bool) -> tuple[_Shape, list[re.Match[str] | None]] | None:
    for shape in _SHAPES:
        if shape.is_label and has_label:
            continue
        pattern = re.compile(shape.pattern + f"{_SPACE}*")
        matches = [pattern.match(rest) for rest in rests]
        found = [match for match in matches if match]
        if len(found) < max(2, len(rests) * _MOST):
            continue
        values = [match[1] for match in found]
        with_speech = [match for match in found if re.search(r"[^\W\d_]", match.string[match.end() :])]
        if len(with_speech) * 2 >= len(found) and shape.fits(values) and not _is_speech(values):
            return shape, matches
    return None


def _recurring_labels(rests: Sequence[str]) -> list[str]:
    """Labels that look like any words before a colon, or stand on too few lines to be a column."""
    pattern = re.compile(f"({_PHRASE}){_COLON}")
    counts = Counter(found[1] for rest in rests if (found := pattern.match(rest)))
    least = 2 if counts.total() >= len(rests) * _MOST else 3
    names = [name for name, count in counts.items() if count >= least and _are_names([name]) and not _is_speech([name])]
    return names if sum(counts[name] for name in names) >= len(rests) * _SOME else []


def _left(lines: Sequence[str]) -> tuple[list[str], list[int]]:
    """The patterns of the fields, and the numbers of those that name the speaker."""
    patterns: list[str] = []
    speaker_fields: list[int] = []
    rests, has_label = [line.lstrip()[:_REACH] for line in lines], False
    while len(patterns) < _MOST_FIELDS and (shared := _shared_field(rests, has_label)):
        shape, matches = shared
        values = [match[1] for match in matches if match]
        if not patterns and shape is _SEPARATOR:
            break
        patterns.append(shape.pattern)
        if not has_label and (shape.is_label or (_recur(values) and re.search(_SPEAKER, values[0]))):
            speaker_fields = [len(patterns)]
        has_label = has_label or shape.is_label
        rests = [rest[match.end() :] if match else rest for rest, match in zip(rests, matches, strict=True)]
    if names := _recurring_labels(rests):
        patterns.append(f"({'|'.join(map(re.escape, names))}){_COLON}")
        speaker_fields.append(len(patterns))
    return patterns, speaker_fields


def _headings(paragraphs: Sequence[Sequence[str]]) -> frozenset[str]:
    firsts = [lines[0].strip() for lines in paragraphs if len(lines) > 1]
    names = [
        first
        for first in firsts
        if re.fullmatch(r"[*_]*\w[\w.'’ -]{0,40}(?<![.])[*_]*", first)
        and not first.split()[-1].islower()
        and _are_short([first])
    ]
    is_usual = len(names) >= max(2, len(paragraphs) * _MOST) and (_recur(names) or all(map(str.isascii, names)))
    return frozenset(names if is_usual and not _is_speech(names) else ())


def _is_shared(pattern: re.Pattern[str], texts: Sequence[str]) -> bool:
    return sum(bool(pattern.search(text[-_REACH:])) for text in texts) >= max(2, len(texts) * _MOST)


def margins_of(text: str) -> Margins | None:
    """None if the text has too few lines to tell."""
    rows = re.split(r"\r{0,2}\n|\r", text[:_SAMPLE] if text.count("\n", 0, _SAMPLE) > _FEW_LINES else text)
    # A line that is repeated is no new evidence.
    lines = list(dict.fromkeys(row for row in rows if row.strip()))[:_MOST_LINES]
    if len(lines) < 2:
        return None
    paragraphs: list[list[str]] = []
    for before, row in pairwise(["", *rows[: _MOST_LINES * 2]]):
        if row.strip():
            if not before.strip():
                paragraphs.append([])
            paragraphs[-1].append(row)
    patterns, speaker_fields = _left(lines)
    # Where turns are wrapped, only the first line of each has a margin.
    for openers in ([each[0] for each in paragraphs], [line for line in lines if not line[0].isspace()]):
        if not patterns and 1 < len(openers) < len(lines):
            patterns, speaker_fields = _left(list(dict.fromkeys(openers)))
    left = re.compile(f"{_SPACE}*" + "".join(f"(?:{each}{_SPACE}*)?+" for each in patterns)) if patterns else None
    rests = [line[found.end() :] if left and (found := left.match(line)) else line.lstrip() for line in lines]
    divider = next((sign for sign in "\t|" if sum(sign in rest.strip() for rest in rests) >= len(rests) * _MOST), "")
    right = re.compile(_LAST_FIELD)
    return Margins(left, right if _is_shared(right, rests) else None, divider, _headings(paragraphs), speaker_fields)
