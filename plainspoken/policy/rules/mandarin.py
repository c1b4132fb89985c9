"""Mandarin's grammar: words of several characters, particles, and reduplication."""

from __future__ import annotations

from plainspoken.policy import limits
from plainspoken.policy.candidates import Double, Draft, Marker, Repair
from plainspoken.policy.reading import Reading
from plainspoken.policy.rules.repairs import is_uncued
from plainspoken.text import han


def filler_in_marker(reading: Reading, draft: Draft, at: int) -> int:
    """哎呀 is one marker, which goes or stays whole."""
    begins_marker = reading.shapes[at] == "b" and reading.known.markers.starting_at(reading.words, at, reading.size) > 1
    return begins_marker and draft.labels[at] != "O" and draft.labels[at + 1] == "D"


def filler_in_word(reading: Reading, draft: Draft, at: int) -> int:
    """额度; 呃逆."""
    shape = reading.shapes[at]
    return shape in "bme" and reading.word(at + 1 if shape == "b" else at - 1) not in reading.known.fillers


def _is_particle(reading: Reading, at: int) -> bool:
    """A particle ends a clause and leans on the word before; the same character as an interjection does not."""
    if reading.words[at] not in reading.known.particles:
        return False
    leans = reading.mark_before(at) == " " and reading.words[at - 1] not in reading.known.fillers
    return leans and (reading.marks[at] != " " or at + 1 == reading.size or reading.gap_after(at) != "")


def filler_is_particle(reading: Reading, draft: Draft, at: int) -> int:
    """好啊，我们走吧。"""
    return _is_particle(reading, at)


def marker_is_particle(reading: Reading, marker: Marker) -> bool:
    return _is_particle(reading, marker.start)


def marker_in_word(reading: Reading, marker: Marker) -> bool:
    return reading.cuts_word(marker.start) or reading.cuts_word(marker.end)


def repair_in_word(reading: Reading, repair: Repair) -> bool:
    return reading.cuts_word(repair.first) and is_uncued(reading, repair)


def _is_joined(reading: Reading, double: Double) -> bool:
    return reading.marks[double.end - 1] == " "


def _is_stutter(reading: Reading, double: Double) -> bool:
    """A doubled verb takes no aspect mark and no complement, so beside one it is a stutter."""
    known, start = reading.known, double.start
    complemented = reading.word(double.after) in known.complements and reading.marks[double.after - 1] == " "
    return complemented or (reading.word(start - 1) in known.progressive and reading.shapes[start - 1] == "s")


def _tag_at(reading: Reading, at: int) -> str:
    end = at + 1
    while reading.cuts_word(end):
        end += 1
    return han.dictionary_tag("".join(reading.words[at:end]))


def listed_double(reading: Reading, double: Double) -> bool:
    """非常非常; 对，对。"""
    if double.unit not in reading.known.doubles:
        return False
    if _is_joined(reading, double):
        return len(double.unit) > 1 or reading.shapes[double.end] != "b"
    return reading.mark_before(double.start) != " " and reading.marks[double.after - 1] != " "


def double_in_word(reading: Reading, double: Double) -> bool:
    """高高兴兴 is one word, and 上海海关 is two."""
    is_inside = reading.shapes[double.end] == "m" or (len(double.unit) == 1 and reading.cuts_word(double.start))
    return is_inside and _is_joined(reading, double)


def doubled_verb(reading: Reading, double: Double) -> bool:
    """试试; 散散步."""
    known, verb = reading.known, double.unit[0]
    if len(double.unit) > 1 or verb not in known.doubling_verbs or not _is_joined(reading, double):
        return False
    return not _is_stutter(reading, double) and (reading.shapes[double.end] != "b" or verb in known.split_verbs)


def doubled_character(reading: Reading, double: Double) -> bool:
    """妈妈; 红红."""
    word = double.unit[0] * 2
    if double.after - double.start != 2 or reading.shapes[double.end] == "b" or not _is_joined(reading, double):
        return False
    if double.unit[0] in reading.known.doubling_verbs:
        return False
    is_noun = han.dictionary_tag(word) in reading.known.doubled_word_tags
    return han.is_common(word) and (is_noun or double.confidence < limits.SURE_OF_DOUBLE)


def doubled_word(reading: Reading, double: Double) -> bool:
    """雪白雪白; 一个一个说; 我们再琢磨琢磨吧."""
    known, unit, after = reading.known, double.unit, double.after
    if len(unit) == 1 or not _is_joined(reading, double):
        return False
    tag = han.dictionary_tag("".join(unit))
    is_pair = len(unit) == 2 == double.end - double.start
    closes = reading.marks[after - 1] != " " or reading.word(after) in known.after_doubles
    if tag in known.always_doubling_tags or (is_pair and closes and tag not in known.doubled_word_tags):
        return True
    if len(unit) == 2 and unit[0] in known.numbers_in_company:
        return _tag_at(reading, after).startswith("v")
    may_double = is_pair and tag in known.doubling_tags and unit not in known.never_doubled
    is_stutter = _is_stutter(reading, double) or reading.cuts_word(after)
    return may_double and not is_stutter and double.confidence < limits.SURE_OF_VERB
