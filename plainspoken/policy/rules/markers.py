"""Rules that keep a discourse marker, such as "you know" or "like", where it has its plain meaning."""

from __future__ import annotations

from plainspoken.policy import limits
from plainspoken.policy.candidates import Marker
from plainspoken.policy.reading import Reading


def mentioned(reading: Reading, marker: Marker) -> bool:
    """She says "like" a lot."""
    return reading.is_mentioned(marker.start, marker.end)


def needs_commas(reading: Reading, marker: Marker) -> bool:
    """Das ist halt so."""
    between_commas = reading.is_set_off(marker.start, marker.end) and reading.mark_before(marker.start) == ","
    return not between_commas and marker.words in reading.known.needs_commas


def literal(reading: Reading, marker: Marker) -> bool:
    """It looks like rain."""
    return reading.is_inside(reading.known.literal, marker.start, marker.end)


def missed_repair(reading: Reading, marker: Marker) -> bool:
    """To Leeds, I mean, to York. The reparandum stays, so without its term it would read as a list."""
    start, following = marker.start, reading.word(marker.end)
    retraces = following in reading.words[max(0, start - limits.RETRACE_REACH) : start] and following != marker.words[0]
    return retraces and reading.mark_before(start) not in ".?" and marker.words in reading.known.editing_terms


def doubted_repair(reading: Reading, marker: Marker) -> bool:
    """Apples, I mean pears. The same, where the engine half takes the word before for a reparandum."""
    return marker.doubt_before >= limits.DOUBT and marker.words in reading.known.editing_terms


def likely_literal(reading: Reading, marker: Marker) -> bool:
    """If you know the address."""
    needed = limits.SURE if reading.punctuated else limits.SURE_UNPUNCTUATED
    return marker.confidence < needed and reading.is_inside(reading.known.likely_literal, marker.start, marker.end)


def crutch_in_prose(reading: Reading, marker: Marker) -> bool:
    """Cities like Paris are expensive."""
    in_prose = reading.punctuated and reading.known.drops_commas and not reading.spontaneous
    set_off = reading.mark_before(marker.start) != " " and reading.marks[marker.end - 1] != " "
    return marker.confidence < limits.UNCUED and in_prose and not set_off and marker.words in reading.known.crutches


def unlikely(reading: Reading, marker: Marker) -> bool:
    return marker.confidence < limits.LIKELY


def unsure(reading: Reading, marker: Marker) -> bool:
    return marker.confidence < limits.TRUSTED
