"""Rules that keep words which are said twice on purpose. Mandarin's are in `mandarin`."""

from __future__ import annotations

from plainspoken.policy import limits
from plainspoken.policy.candidates import Double
from plainspoken.policy.reading import Reading, clause_start


def emphasis(reading: Reading, double: Double) -> bool:
    """Very very; on and on and on."""
    unit, doubles = double.unit, reading.known.doubles
    return unit in doubles or (len(unit) == 2 and unit[::-1] in doubles)


def name(reading: Reading, double: Double) -> bool:
    """Bora Bora; New York, New York."""
    known, unit = reading.known, double.unit
    is_capitalized = reading.has_case and "x" not in reading.shapes[double.start : double.after]
    is_joined = reading.marks[double.end - 1] == " " or len(unit) > 1
    return is_capitalized and is_joined and not known.capitalizes_nouns and unit[0] not in known.function_words


def whole_clause(reading: Reading, double: Double) -> bool:
    """I know, I know."""
    closing = reading.marks[double.after - 1]
    marks = (reading.mark_before(double.start), reading.marks[double.end - 1], closing)
    if " " in marks or double.unit[-1] in reading.known.function_words:
        return False
    runs_on = reading.word(double.after) not in reading.known.fillers
    return closing in ".?" or (runs_on and double.confidence < limits.SURE)


def clause_boundary(reading: Reading, double: Double) -> bool:
    """If you want it, it is yours."""
    known, word = reading.known, double.unit[0]
    if len(double.unit) > 1 or reading.marks[double.end - 1] == " " or word in known.articles:
        return False
    opening = clause_start(reading.marks, double.start)
    ends_clause = not known.clause_enders.isdisjoint((word, "*")) and double.start - opening > 1
    return ends_clause and reading.words[opening] in known.subordinators


def grammar(reading: Reading, double: Double) -> bool:
    """I know that that is true; die Leute, die die Miete zahlen."""
    start, words, marks = double.start, reading.words, reading.marks
    before = reading.known.grammatical.get(double.unit[0])
    if not before or len(double.unit) > 1 or not start:
        return False
    if "," in before and words[start : start + 3] == double.unit * 3 and marks[start : start + 2] == ", ":
        return True  # Das sind die, die die Arbeit machen.
    if marks[double.end - 1] != " ":
        return False
    if marks[start - 1] != " ":
        return marks[start - 1] in before and words[start - 1] not in reading.known.fillers
    capital = reading.shapes[start - 1] == "X" and reading.mark_before(start - 1) == " "
    return "*" in before or words[start - 1] in before or (capital and "<capital>" in before)
