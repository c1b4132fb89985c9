"""Rules on single words: fillers and what only looks like them, fragments, and repeats that the engine missed.

Each gives the number of words that it applies to, which is mostly true or false.
"""

from __future__ import annotations

from plainspoken.policy import limits
from plainspoken.policy.candidates import Draft
from plainspoken.policy.reading import Reading
from plainspoken.text import han


def mentioned(reading: Reading, draft: Draft, at: int) -> int:
    """He says "um" too often."""
    return reading.is_mentioned(at, at + 1)


def answer(reading: Reading, draft: Draft, at: int) -> int:
    """Are you coming? Hmm."""
    word, start, end = reading.words[at], at, at + 1
    if word not in reading.known.answers:
        return False
    while reading.mark_before(start) in " ," and reading.words[start - 1] == word and at - start < limits.LONGEST_ROW:
        start -= 1
    while reading.marks[end - 1] in " ," and reading.word(end) == word and end - at < limits.LONGEST_ROW:
        end += 1
    ends_passage = end == reading.size
    replies = reading.mark_before(start) == "?" and (ends_passage or reading.marks[end - 1] in ".?")
    return replies or (start == 0 and ends_passage)


def _spelling(reading: Reading, at: int) -> str:
    """The word as written, if a real word is spelled so."""
    written = reading.written(at).casefold()
    return written if written in reading.known.lookalikes or written in reading.known.doubtful_fillers else ""


def _follower(reading: Reading, at: int) -> str:
    return reading.word(at + 1) if reading.marks[at] == " " else ""


def capitals(reading: Reading, draft: Draft, at: int) -> int:
    """The ER; Dr. Um."""
    shape = reading.shapes[at]
    is_name = shape == "X" and reading.mark_before(at) == " " and reading.marks[at] != ","
    return (shape == "A" or is_name) and reading.has_case and bool(_spelling(reading, at))


def unit(reading: Reading, draft: Draft, at: int) -> int:
    """6 mm; 5 um thick."""
    known, before = reading.known, reading.word(at - 1)
    if reading.mark_before(at) != " " or not (known.is_numeral(before) or before in known.numbers_in_company):
        return False
    written = _spelling(reading, at)
    return written in known.units or (bool(written) and _follower(reading, at) in known.measures)


def noun(reading: Reading, draft: Draft, at: int) -> int:
    """Without case to tell by: er nurse; to the er last night."""
    known = reading.known
    if not known.nouns_after or (compounds := known.nouns_after.get(reading.written(at).casefold())) is None:
        return False
    follower = _follower(reading, at)
    after_article = reading.mark_before(at) == " " and reading.words[at - 1] in known.articles
    ends_phrase = at + 1 == reading.size or reading.marks[at] in ".?" or follower in known.after_nouns
    return follower in compounds or (after_article and ends_phrase)


def backchannel(reading: Reading, draft: Draft, at: int) -> int:
    """A filler that can mean yes, where the engine is sure that it does."""
    return reading.words[at] in reading.known.answers and draft.confidence[at] < limits.DOUBT


def meant_filler(reading: Reading, draft: Draft, at: int) -> int:
    """Any filler that the engine takes for a meant word: 他嗯了一声."""
    return draft.confidence[at] < limits.LIKELY


def listed_filler(reading: Reading, draft: Draft, at: int) -> int:
    return reading.words[at] in reading.known.fillers


def set_off_filler(reading: Reading, draft: Draft, at: int) -> int:
    """It is, err, late."""
    return reading.is_set_off(at, at + 1) and reading.words[at] not in reading.known.openers.first_words


def interjection(reading: Reading, draft: Draft, at: int) -> int:
    """A doubtful filler that the engine takes for a marker is a filler, so that it goes at every level."""
    return draft.labels[at] == "D"


def set_off_crutch(reading: Reading, draft: Draft, at: int) -> int:
    """那个，请把文件发给我。"""
    size = reading.known.set_off_crutches.starting_at(reading.words, at, reading.size)
    goes = size and draft.labels[at] == "O" and at + size < reading.size and reading.is_set_off(at, at + size)
    return size if goes else 0


def unlisted_filler(reading: Reading, draft: Draft, at: int) -> int:
    """Corpora count "oh" and 那个 as filled pauses; the levels count them as markers."""
    return draft.labels[at] == "F" and bool(reading.known.fillers)


def answer_as_repair(reading: Reading, draft: Draft, at: int) -> int:
    """Left, I mean right; no, sorry, yes. After an editing term it is the repair, though it can also be a marker."""
    known, labels, start = reading.known, draft.labels, at
    while start > 0 and labels[start - 1] in "DF" and at - start < limits.LONGEST_TERM:
        start -= 1
    ends_terms = start > 0 and labels[start - 1] == "E" and labels[at + 1 : at + 2] != ["D"]
    if not ends_terms or han.is_han(reading.words[at]) or reading.words[at : at + 1] in known.editing_terms:
        return False
    return any(known.editing_terms.starting_at(reading.words, each, at) for each in range(start, at))


def suspended_hyphen(reading: Reading, draft: Draft, at: int) -> int:
    """Pre- and post-war; Ein-, Um- und Ausbau."""
    stem, following, known = reading.words[at][:-1], at + 1, reading.known
    last = at + limits.LONGEST_ROW
    while reading.word(following).endswith("-") and following < last and reading.marks[following - 1] == ",":
        following += 1
    link, partner = reading.word(following), reading.word(following + 1)
    if reading.gap_after(at).strip()[:1] in ("/", "&"):
        return True
    if link not in known.conjunctions or link.startswith(stem) or partner.startswith(stem):
        return reading.marks[at] == "," and stem[-1:].isdigit()
    whole = len(stem) >= limits.SHORTEST_SUSPENDED or stem.isdigit() or stem in known.function_words
    return whole or reading.shapes[at] != "x" or "-" in partner[:-1]


def fragment(reading: Reading, draft: Draft, at: int) -> int:
    """A disc- discount."""
    word, following = reading.words[at], at + 1
    while reading.word(following) in reading.known.fillers:
        following += 1
    return reading.word(following).startswith(word[:-1]) and not word[0].isdigit()


def doubted_repeat(reading: Reading, draft: Draft, at: int) -> int:
    """A repeated phrase or function word needs only the engine's doubt: other rules know the meant ones."""
    words = reading.words
    for size in range(1 if words[at] in reading.known.function_words else 2, limits.LONGEST_REPEAT + 1):
        end = at + size
        if words[at:end] == words[end : end + size] and draft.labels[at : end + size] == ["O"] * 2 * size:
            return size if min(draft.confidence[at:end]) >= limits.DOUBT else 0
    return 0
