"""Rules that keep a reparandum, where removing it could change the meaning."""

from __future__ import annotations

from plainspoken.policy import limits
from plainspoken.policy.candidates import Repair
from plainspoken.policy.reading import Reading
from plainspoken.text import han


def _loses_fact(reading: Reading, repair: Repair) -> bool:
    following = [reading.words[at] for at in repair.after]
    # A term that announces nothing may have its plain meaning: 这是茶，不是咖啡。
    for at in repair.said if repair.announced else repair.said + repair.terms:
        word = reading.words[at]
        whole = word[-1] != "-" or word[0].isdigit()
        if whole and word not in following and (word in reading.known.negations or reading.is_number(at)):
            return True
    return False


def unrepaired(reading: Reading, repair: Repair) -> bool:
    """Nothing replaces it. A short fragment says nothing; a whole word that was cut off may."""
    is_idle = repair.kind == "fragment" and len(reading.words[repair.last]) <= limits.LONGEST_IDLE_FRAGMENT
    return not repair.after and (not is_idle or reading.is_number(repair.last))


def unfinished(reading: Reading, repair: Repair) -> bool:
    """The same, but words that trail off and state no fact may go: "and then I just…"."""
    trails_off = reading.marks[repair.last] == "-" and repair.confidence >= limits.UNCUED
    return unrepaired(reading, repair) and (not trails_off or _loses_fact(reading, repair))


def unrepaired_fact(reading: Reading, repair: Repair) -> bool:
    """Corpora cut speech into units, and the repair may be in the next: only a fact or a backchannel stays."""
    is_backchannel = reading.words[repair.first] in reading.known.backchannels
    return not repair.after and (is_backchannel or _loses_fact(reading, repair))


def fact(reading: Reading, repair: Repair) -> bool:
    """A negation or a number that the repair does not say again."""
    needed = limits.SURE_WHEN_ANNOUNCED if repair.announced else limits.SURE
    return repair.confidence < needed and _loses_fact(reading, repair)


def numbers_meet(reading: Reading, repair: Repair) -> bool:
    """Two numbers would meet, and read as one."""
    first = repair.first
    follows_number = repair.kind == "correction" and reading.mark_before(first) == " " and reading.is_number(first - 1)
    return follows_number and bool(repair.after) and reading.is_number(repair.after[0]) and not reading.is_number(first)


def dictation(reading: Reading, repair: Repair) -> bool:
    """Four four seven. Digits and spelled letters repeat by right, so none is cut out of a row of them."""
    last = reading.words[repair.last]
    if repair.announced or not reading.is_number(repair.last) or (last[-1] == "-" and not last[0].isdigit()):
        return False
    return bool(repair.after) and all(map(reading.is_number, (*repair.said, repair.after[0])))


def before_lookalike(reading: Reading, repair: Repair) -> bool:
    """Urgent care, the ER, or home. The engine heard a hesitation in what another rule has since found to be a word."""
    return repair.kind not in ("repetition", "fragment") and reading.words[repair.after[0]] in reading.known.fillers


def _says_word_again(reading: Reading, repair: Repair) -> bool:
    word = reading.words[repair.last]
    return len(repair.said) == 1 and word == reading.words[repair.after[0]] and word not in reading.known.function_words


def definition(reading: Reading, repair: Repair) -> bool:
    """By now, I mean now."""
    runs_on = repair.announced and reading.punctuated and reading.marks[repair.terms[-1]] == " "
    return runs_on and _says_word_again(reading, repair)


def term_ends_clause(reading: Reading, repair: Repair) -> bool:
    """The term may be its clause's own last words: 他说得不对，…"""
    if not repair.announced or repair.terms[0] > repair.last + 1 or _says_word_again(reading, repair):
        return False
    needed = limits.UNCUED if reading.words[repair.first] == reading.words[repair.after[0]] else limits.VERY_SURE
    return reading.marks[repair.last] == " " and reading.marks[repair.terms[-1]] != " " and repair.confidence < needed


def _is_silent(repair: Repair) -> bool:
    """Whole words, with no editing term to announce that they were a slip."""
    return not repair.announced and repair.kind != "fragment"


def sentence_end(reading: Reading, repair: Repair) -> bool:
    """I said no. No one came."""
    return _is_silent(repair) and any(map(reading.is_separated, repair.said))


def new_sentence(reading: Reading, repair: Repair) -> bool:
    """The same, but only where a capital follows a content word: recognizers also put full stops at pauses."""
    is_whole = reading.words[repair.last] not in reading.known.function_words
    return is_whole and reading.shapes[repair.after[0]] == "X" and sentence_end(reading, repair)


def ordinary_term(reading: Reading, repair: Repair) -> bool:
    """Ordinary words would go as its editing term."""
    if not (repair.terms and _is_silent(repair) and repair.confidence < limits.SURE):
        return False
    start = repair.terms[0]
    size = reading.known.markers.starting_at(reading.words, start, reading.size)
    return not size or reading.words[start : start + size] in reading.known.weak_editing_terms


def unlikely_repeat(reading: Reading, repair: Repair) -> bool:
    """One content word, said twice."""
    is_lone = repair.kind == "repetition" and len(repair.said) == 1 and not (repair.announced or repair.hesitates)
    return (
        repair.confidence < limits.LIKELY and is_lone and reading.words[repair.last] not in reading.known.function_words
    )


def is_uncued(reading: Reading, repair: Repair) -> bool:
    """A correction or false start that only its wording gives away."""
    is_cued = repair.announced or repair.hesitates or reading.words[repair.last][-1] == "-"
    return not is_cued and repair.kind in ("correction", "false_start")


def literal(reading: Reading, repair: Repair) -> bool:
    """Ich weiß, dass das stimmt."""
    is_lone = len(repair.said) == 1 and is_uncued(reading, repair)
    return is_lone and reading.is_inside(reading.known.literal, repair.last, repair.last + 1)


def _reads_as_complete(reading: Reading, repair: Repair) -> bool:
    """Whether it says something that the repair does not, and could end where it does."""
    words, known = reading.words, reading.known
    following = [words[at] for at in repair.after]
    lost = [words[at] for at in repair.said if words[at] not in following and words[at] not in known.function_words]
    if words[repair.last] in known.function_words:
        return not known.answers.isdisjoint(lost)
    return len(lost) > 1 if han.is_han(words[repair.last]) else bool(lost)


def parallel_phrase(reading: Reading, repair: Repair) -> bool:
    """From outside, from inside."""
    if not is_uncued(reading, repair):
        return False
    first = reading.words[repair.first]
    is_list = first in reading.known.list_ends and first == reading.words[repair.after[0]]
    return (is_list or repair.confidence < limits.SURE) and _reads_as_complete(reading, repair)


def correction_in_prose(reading: Reading, repair: Repair) -> bool:
    """Punctuated text with no other sign of speech seldom holds a correction."""
    if reading.spontaneous or not reading.punctuated or not is_uncued(reading, repair):
        return False
    dangles = reading.marks[repair.last] == "," and reading.words[repair.last] in reading.known.function_words
    return not dangles and repair.confidence < (limits.VERY_SURE if reading.size > limits.LONG_PROSE else limits.UNCUED)


def unlikely(reading: Reading, repair: Repair) -> bool:
    return repair.confidence < limits.LIKELY and is_uncued(reading, repair)


def unsure(reading: Reading, repair: Repair) -> bool:
    is_stumble = repair.kind in ("repetition", "fragment")
    return repair.confidence < (limits.TRUSTED_STUMBLE if is_stumble else limits.TRUSTED)
