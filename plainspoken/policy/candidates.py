"""What a rule is asked about: a word, a marker or a repair."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from plainspoken.core.results import Kind
from plainspoken.policy import limits
from plainspoken.policy.reading import Reading


class Draft(NamedTuple):
    """A passage's labels, while word rules are still changing them."""

    labels: list[str]
    confidence: Sequence[float]


class Marker(NamedTuple):
    """A discourse marker that belongs to no repair."""

    start: int
    end: int
    words: list[str]
    confidence: float
    doubt_before: float
    """The confidence that the word before it should go, fillers apart, though that word stays."""


def _is_retraced(words: list[str], repair: list[str]) -> bool:
    """Whether the words are one or more run-ups to the repair: `we | we don't | we don't have`."""
    if words == repair[: len(words)]:
        return True
    reached = {0}
    for word in words:
        reached = {at + 1 for at in reached | {0} if at < len(repair) and repair[at] == word.rstrip("-")}
        if not reached:
            if word[-1] != "-":
                return False
            reached = {0}
    return True


def _is_announced(reading: Reading, terms: list[int]) -> bool:
    """Whether an editing term follows. One that is also an ordinary word, such as "or", must be set off."""
    if not terms:
        return False
    known, words = reading.known, reading.words
    if [words[at] for at in terms] in known.weak_editing_terms:
        return reading.mark_before(terms[0]) != " " and reading.marks[terms[-1]] != " "
    return not known.markers or any(known.editing_terms.starting_at(words, at, terms[-1] + 1) for at in terms)


def name_repair(reading: Reading, said: list[int], terms: list[int], after: list[int]) -> Kind:
    words, following = [reading.words[at] for at in said], [reading.words[at] for at in after]
    if {word[-1] for word in words} == {"-"}:
        return "fragment"
    if _is_retraced(words, following):
        return "repetition"
    if _is_announced(reading, terms) or not set(words).isdisjoint(following[: len(words) + limits.CORRECTION_REACH]):
        return "correction"
    return "false_start" if len(words) > 1 or reading.mark_before(said[0]) in ".?" else "correction"


def _split_off_terms(reading: Reading, said: list[int]) -> tuple[list[int], list[int]]:
    """Engines often count an editing term and what follows it into the reparandum: `the north no, tell me`."""
    known = reading.known
    for count in range(max(1, len(said) - limits.LONGEST_TERM), len(said)):
        at = said[count]
        size = known.editing_terms.starting_at(reading.words, at, said[-1] + 1)
        if size and reading.words[at : at + size] not in known.weak_editing_terms:
            return said[:count], said[count:]
    return said, []


class Repair:
    """By their places: the words of a reparandum (`said`), its editing `terms`, and the words that come `after`."""

    __slots__ = ("after", "announced", "confidence", "first", "hesitates", "kind", "last", "said", "terms")

    def __init__(
        self, reading: Reading, said: list[int], terms: list[int], after: list[int], kind: Kind, confidence: float
    ) -> None:
        if after and not terms and kind == "correction":
            said, terms = _split_off_terms(reading, said)
        self.said, self.terms, self.after, self.kind, self.confidence = said, terms, after, kind, confidence
        self.first, self.last = first, last = said[0], said[-1]
        self.announced = _is_announced(reading, terms)
        # Prose has dashes too, but with a space before them.
        breaks_off = reading.marks[last] == "-" and (reading.spontaneous or not reading.gap_after(last)[:1].isspace())
        self.hesitates = breaks_off or last - first >= len(said) or (bool(after) and after[0] > last + 1)
        """Whether a dash, a filler or a marker shows the break."""


class Double(NamedTuple):
    """Words that are said again at once, with no hesitation between. `start:end` holds all copies but the last."""

    start: int
    end: int
    unit: list[str]
    confidence: float

    @property
    def after(self) -> int:
        """The place after the last copy."""
        return self.end + len(self.unit)


def double_of(reading: Reading, repair: Repair) -> Double | None:
    start, end = repair.first, repair.last + 1
    if repair.kind != "repetition" or repair.announced or repair.hesitates or reading.marks[end - 1] == "-":
        return None
    words, period = reading.words[start:end], 1
    while len(words) % period or words[period:] != words[:-period]:
        period += 1
    unit = words[:period]
    return Double(start, end, unit, repair.confidence) if unit == reading.words[end : end + period] else None
