# cython: annotation_typing=False
"""What kind of repair a reparandum is, and whether removing it could change the meaning.

`said` holds the places of the reparandum's words, `terms` those of its editing terms, and `repair` those that follow.
"""

from __future__ import annotations

from plainspoken.core.results import Kind
from plainspoken.policy.protections import Reading
from plainspoken.text import han

SURE = 0.9
"""The confidence that a repair needs before it may take a negation, a number, or what could be a parallel phrase."""
_SURE_WHEN_ANNOUNCED = 0.7
UNCUED = 0.85
"""What a correction or crutch needs in text that reads as edited prose, when only its wording gives it away."""
LIKELY, _VERY_SURE, _NEVER = 0.5, 0.95, 2.0
_LONG_PROSE = 14
"""The more words pass without another sign of speech, the likelier it is prose."""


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


def name_repair(reading: Reading, said: list[int], terms: list[int], repair: list[int]) -> Kind:
    words, following = [reading.words[at] for at in said], [reading.words[at] for at in repair]
    if {word[-1] for word in words} == {"-"}:
        return "fragment"
    if _is_retraced(words, following):
        return "repetition"
    if _is_announced(reading, terms) or not set(words).isdisjoint(following[: len(words) + 2]):
        return "correction"
    return "false_start" if len(words) > 1 or reading.mark_before(said[0]) in ".?" else "correction"


def _is_announced(reading: Reading, terms: list[int]) -> bool:
    """Whether an editing term follows. One that is also an ordinary word, such as "or", must be set off."""
    known, words = reading.known, reading.words
    if terms and [words[at] for at in terms] in known.weak_editing_terms:
        return reading.mark_before(terms[0]) != " " and reading.marks[terms[-1]] != " "
    sizes = [known.editing_terms.starting_at(words, at, terms[-1] + 1) for at in terms]
    return any(sizes) or (bool(terms) and not known.markers)


def _split_off_terms(reading: Reading, said: list[int]) -> tuple[list[int], list[int]]:
    """Engines often count an editing term and what follows it into the reparandum: `the north no, tell me`."""
    known = reading.known
    for count in range(max(1, len(said) - 6), len(said)):
        at = said[count]
        size = known.editing_terms.starting_at(reading.words, at, said[-1] + 1)
        if size and reading.words[at : at + size] not in known.weak_editing_terms:
            return said[:count], said[count:]
    return said, []


def _loses_fact(reading: Reading, said: list[int], repair: list[int]) -> bool:
    following = [reading.words[at] for at in repair]
    for at in said:
        word = reading.words[at]
        whole = word[-1] != "-" or word[0].isdigit()
        if whole and word not in following and (word in reading.known.negations or reading.is_number(at)):
            return True
    return False


def _reads_as_complete(reading: Reading, said: list[int], repair: list[int]) -> bool:
    """Whether it says something that the repair does not, and could end where it does: `from outside, from inside`."""
    words, known = reading.words, reading.known
    following = [words[at] for at in repair]
    lost = [words[at] for at in said if words[at] not in following and words[at] not in known.function_words]
    if words[said[-1]] in known.function_words:
        return not known.answers.isdisjoint(lost)
    return len(lost) > 1 if han.is_han(words[said[-1]]) else bool(lost)


def _is_dictated(reading: Reading, said: list[int], repair: list[int]) -> bool:
    """Digits and spelled letters repeat by right, so none is cut out of a row of them."""
    last = said[-1]
    if not reading.is_number(last) or (reading.words[last][-1] == "-" and not reading.words[last][0].isdigit()):
        return False
    return reading.is_number(repair[0]) and all([reading.is_number(at) for at in said])


def _needed_without_cue(reading: Reading, said: list[int], repair: list[int]) -> float:
    """The confidence that a correction needs when only its wording gives it away."""
    words, known, first, last = reading.words, reading.known, said[0], said[-1]
    if reading.cuts_word(first) or (first == last and reading.is_inside(known.literal, last, last + 1)):
        return _NEVER
    needed = LIKELY
    if _reads_as_complete(reading, said, repair):
        needed = _NEVER if words[first] in known.list_ends and words[first] == words[repair[0]] else SURE
    dangles = reading.marks[last] == "," and words[last] in known.function_words
    if reading.punctuated and not reading.spontaneous and not dangles:
        return max(needed, _VERY_SURE if reading.size > _LONG_PROSE else UNCUED)
    return needed


def _needed_unannounced(
    reading: Reading, said: list[int], terms: list[int], repair: list[int], kind: Kind, confidence: float
) -> float:
    known, first, last = reading.known, said[0], said[-1]
    if any([reading.is_separated(at) for at in said]):
        return _NEVER
    if terms:
        size = known.markers.starting_at(reading.words, terms[0], reading.size)
        if not size or reading.words[terms[0] : terms[0] + size] in known.weak_editing_terms:
            return SURE  # Ordinary words would go as its editing term.
    # Prose has dashes too, but with a space before them.
    breaks_off = reading.marks[last] == "-" and (reading.spontaneous or not reading.gap_after(last)[:1].isspace())
    if repair[0] > last + 1 or last - first >= len(said) or breaks_off:
        return 0.0  # The speaker hesitates.
    if kind == "repetition":
        if reading.is_meant_twice(first, last + 1, confidence):
            return _NEVER
        return LIKELY if first == last and reading.words[last] not in known.function_words else 0.0
    return 0.0 if reading.words[last][-1] == "-" else _needed_without_cue(reading, said, repair)


def _needed_announced(reading: Reading, said: list[int], terms: list[int], repair: list[int]) -> float:
    """A term that ends its clause may be that clause's own last words: "the sum is wrong, ..."."""
    last = said[-1]
    if (
        len(said) == 1
        and reading.words[last] == reading.words[repair[0]]
        and reading.words[last] not in reading.known.function_words
    ):
        return _NEVER if reading.marks[terms[-1]] == " " and reading.punctuated else 0.0  # "By now, I mean now."
    if terms[0] > said[-1] + 1 or reading.marks[said[-1]] != " " or reading.marks[terms[-1]] == " ":
        return 0.0
    return UNCUED if reading.words[said[0]] == reading.words[repair[0]] else _VERY_SURE


def is_harmful(
    reading: Reading, said: list[int], terms: list[int], repair: list[int], kind: Kind, confidence: float
) -> bool:
    first = said[0]
    if not repair and reading.annotating:
        return _loses_fact(reading, said, []) or reading.words[first] in reading.known.backchannels
    if not repair:
        # Nothing replaces it. A short fragment says nothing; a whole word that was cut off may.
        return kind != "fragment" or len(reading.words[said[-1]]) > 5 or reading.is_number(said[-1])
    if not terms and kind == "correction":
        said, terms = _split_off_terms(reading, said)
    announced = _is_announced(reading, terms)
    if confidence < (_SURE_WHEN_ANNOUNCED if announced else SURE) and _loses_fact(reading, said, repair):
        return True
    after_number = kind == "correction" and reading.mark_before(first) == " " and reading.is_number(first - 1)
    if after_number and reading.is_number(repair[0]) and not reading.is_number(first):
        return True  # Two numbers would meet, and read as one.
    if announced:
        return confidence < _needed_announced(reading, said, terms, repair)
    if _is_dictated(reading, said, repair):
        return True
    if kind == "fragment" or reading.annotating:
        return False
    return confidence < _needed_unannounced(reading, said, terms, repair, kind, confidence)
