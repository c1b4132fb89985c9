"""Find the speech in a line: what is left after bullets, timestamps and a speaker's label."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from plainspoken.formats.text.vocabulary import is_filler

STAMP = r"\d{1,3}:\d\d(?::\d\d)?(?:[.,]\d{1,3})?"
COLOUR = r"\x1b\[[\d;]{0,20}m"
_RANGE = rf"{STAMP}(?: ?[AP]M)?(?: *(?:-->|->|[-–—~]) *{STAMP})?"
_FRAMED_TIME = rf"[\[(（【#] ?(?:{_RANGE}(?:-\d)?|\d+\.\d+s? *-+> *\d+\.\d+s?) ?[\])）】#]"
_TIME = rf"[*_]{{0,2}}(?:{_FRAMED_TIME}|{_RANGE}(?![^\s*_:]))[*_]{{0,2}}"
_NAME = r"[^\W\d_][\w\u0300-\u036f.'’#-]{0,24}+(?:,? (?:[\w\u0300-\u036f.'’#-]{1,25}+)){0,4}?(?: \([^()\d]{1,30}\))?"
_PREFIX = (
    rf"(?:[ \t\u3000\ufeff]|{COLOUR}|> )*+"
    r"(?:\d{1,5}[ \t]+(?=[A-Z][A-Z. ]{1,40}: ))?+"
    r"(?P<bullet>(?:[-*+•–—] +(?:\[[ xX]\] )?|-(?=[^\W\d])|>>+ *|\d{1,3}[.)] +|\d{1,3}、))?+"
    rf"(?:(?P<time>{_TIME})[ \t]*(?:[-–|:] +)?)?+"
)
_LABEL = (
    rf"(?:[*_]{{0,2}}[\[【]?(?P<name>{_NAME})[\]】]?[*_]{{0,2}}(?:[ \t]*{_TIME})?"
    r" ?(?::[*_]{0,2}(?![^\s\u3400-\u9fff])|：(?![“「])[*_]{0,2})"
    rf"|(?:\*\*|__)(?P<bold>{_NAME})(?:[ \t,–-]*{_TIME}|(?:\*\*|__)[ \t]*{_FRAMED_TIME}):?"
    rf"|(?P<bare>[A-Z][\w.]{{0,24}}+(?: [A-Z\d]\w{{0,24}}+)?)(?: *\t| +{_FRAMED_TIME})(?=\s*\S)"
    rf"|[\[【](?P<framed>(?i:speaker|spk|sprecher|说话人|說話人)[ _]?\w{{1,3}})[\]】]|【(?P<chinese>\w{{1,8}})】)"
    rf"[ \t\u3000]*(?:{_TIME}[ \t]*)?"
)
_HEADER = rf"[*_]{{0,2}}(?P<name>{_NAME})[*_]{{0,2}}(?:[ \t]*{_FRAMED_TIME}|[ \t]+(?:[-–|] )?{_TIME})\s*$"
_OVERLAP = re.compile(r"(?<!\S)//(\w{1,20}): *+((?:[^/]|/(?!/))*+)//(?!\S) ?")
_NEXT_LABEL = r"(?<=[.?!…] )([A-Z][A-Z_.]*+(?: [A-Z][A-Z.]*+){0,2}(?: ?\d+)?|Speaker \w{1,2}): +"
_NAME_PARTICLES = frozenset({"von", "van", "de", "der", "den", "zu", "da", "di", "la", "le", "bin", "al", "speaker"})
_LONGEST_LABEL = 80
_LONGEST_HAN_NAME = 6
_compiled = cache(re.compile)  # On first use: they would take a tenth of the start-up time.


class Lead(NamedTuple):
    """What comes before the speech in a line."""

    size: int = 0
    speaker: str | None = None
    is_item: bool = False
    """A bullet, a number or a dash marks a new item or voice."""
    time: str | None = None
    number_size: int = 0
    """How much of it is a line number."""


NO_LEAD = Lead()


def _is_name(name: str) -> bool:
    first, *others = name.partition(" (")[0].split()
    if first[0] >= "\u3400":
        return len(name.rstrip("0123456789 ")) <= _LONGEST_HAN_NAME and not any(sign in name for sign in "呃嗯")
    if first[0].islower():
        return name[-1].isdigit() or first == "speaker"
    return all(not word[0].islower() or word in _NAME_PARTICLES for word in others)


def lead_of(line: str) -> Lead:
    """What a line shows by itself. `Margins` adds what only the file's other lines can tell."""
    head = line[:_LONGEST_LABEL]
    if head[:1].isalpha() and ":" not in head and "：" not in head and "\t" not in head:
        return NO_LEAD
    prefix = _compiled(_PREFIX).match(line)
    assert prefix
    label = _compiled(_LABEL).match(line, prefix.end()) or _compiled(_HEADER).match(line, prefix.end())
    name = label[label.lastgroup or 0] if label else None
    if not name and not prefix.end():
        return NO_LEAD
    if label and name and _is_name(name) and not (label.lastgroup == "bare" and is_filler(name)):
        return Lead(label.end(), name, bool(prefix["bullet"]), prefix["time"])
    return Lead(prefix.end(), None, bool(prefix["bullet"]), prefix["time"])


def voices(line: str, start: int) -> Iterator[tuple[int, int, str | None]]:
    """The spans of speech from `start` on, each with a name if it is an aside (`//S02: Genau. //`) or a later turn."""
    spans: list[tuple[int, int, str | None]] = []
    for aside in _OVERLAP.finditer(line, start) if "//" in line else ():
        spans += [(start, aside.start(), None), (*aside.span(2), aside[1])]
        start = aside.end()
    speaker = None
    for label in _compiled(_NEXT_LABEL).finditer(line, start) if start and line.find(": ", start) > 0 else ():
        spans.append((start, label.start(), speaker))
        start, speaker = label.end(), label[1]
    for low, high, name in [*spans, (start, len(line), speaker)]:
        if size := len(line[low:high].rstrip()):
            yield low, low + size, name
