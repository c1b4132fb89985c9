# cython: annotation_typing=False
"""Turn removed words into edits, mending the commas, spaces and capitals around them. Nothing is ever added."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence

from plainspoken.core.results import Analysis, Edit, Removal
from plainspoken.policy.gaps import Comma, join
from plainspoken.policy.policy import Span
from plainspoken.policy.protections import clause_start
from plainspoken.text.lexicon import Lexicon, lexicon
from plainspoken.text.tokens import Tokens

_INTERJECTIONS = ("filler", "discourse")
_CODE_SIGNS = frozenset("./@_`\\=#")


def apply_edits(text: str, edits: Iterable[Edit], start: int = 0, end: int | None = None) -> str:
    """`text[start:end]` after those of the edits that lie inside it."""
    end = len(text) if end is None else end
    pieces = []
    for edit in edits:
        if edit[0] >= start and edit[1] <= end:
            pieces.append(text[start : edit[0]])
            pieces.append(edit[2])
            start = edit[1]
    pieces.append(text[start:end])
    return "".join(pieces)


def _comma(tokens: Tokens, known: Lexicon, first: int, last: int) -> Comma:
    words, marks = tokens.utterance.words, tokens.utterance.marks
    before, after = words[first - 1], words[last]
    if before in known.introductory or (before[0].isdigit() and after[0].isdigit()) or before == after:
        return Comma.YES
    if before in known.binding:
        return Comma.YES if after in known.subordinators and after in known.clause_starters else Comma.NO
    if after in known.clause_starters or not known.drops_commas:
        return Comma.YES
    following = words[last + 1] if last + 1 < len(words) else ""
    # In a list, the next item ends at once.
    in_list = following in known.list_ends or (marks[last] == "," and following not in known.fillers)
    return Comma.YES if in_list or words[clause_start(marks, first - 1)] in known.subordinators else Comma.UNLIKELY


def _mend_run(
    edits: list[Edit], text: str, tokens: Tokens, known: Lexicon, first: int, last: int, repair: int, open_ended: bool
) -> None:
    """Remove the words `first:last`, of which `repair` is the first in a reparandum."""
    starts, ends, utterance = tokens.starts, tokens.ends, tokens.utterance
    at_start, at_end = first == 0, last == len(starts)
    floor, ceiling = 0 if at_start else ends[first - 1], len(text) if at_end else starts[last]
    offsets = [floor, *ends[first:last]]
    gaps = tuple([text[offsets[i] : ceiling if first + i == last else starts[first + i]] for i in range(len(offsets))])
    inside = not at_start and not at_end
    kept, opener = join(
        gaps,
        (
            at_start,
            at_end,
            not at_start and gaps[0][:1] == "." and utterance.marks[first - 1] not in ".?-",
            repair - first,
            open_ended,
            _comma(tokens, known, first, last) if inside and repair > first else Comma.YES,
            inside and utterance.shapes[last] == "X" and len(utterance.words[last].partition("'")[0]) > 1,
            inside and utterance.words[first - 1] < "\u3000" and utterance.words[last] < "\u3000",
        ),
    )
    for gap, start, end in kept:
        if offsets[gap] + start > floor:
            edits.append(Edit(floor, offsets[gap] + start, ""))
        floor = offsets[gap] + end
    if ceiling > floor:
        edits.append(Edit(floor, ceiling, ""))
    if opener is not None and not at_end and text[starts[first + opener]].isupper():
        written = text[ceiling : ends[last]]
        capital = written[0].upper()
        if written.islower() and len(capital) == 1 and capital != written[0] and _CODE_SIGNS.isdisjoint(written):
            edits.append(Edit(ceiling, ceiling + 1, capital))


def mend(text: str, tokens: Tokens, spans: Sequence[Span], known: Lexicon) -> list[Edit]:
    edits: list[Edit] = []
    at, count = 0, len(spans)
    while at < count:
        first = last = spans[at][0]
        repair = -1
        while at < count and spans[at][0] == last:
            is_reparandum = spans[at][2] not in _INTERJECTIONS
            if is_reparandum and repair < 0:
                repair = last
            last = spans[at][1]
            at += 1
        _mend_run(edits, text, tokens, known, first, last, last if repair < 0 else repair, is_reparandum)
    return edits


def spans_of(tokens: Tokens, removals: Iterable[Removal]) -> list[Span]:
    """The words that the removals touch, in order. A word that two of them touch belongs to the first."""
    spans, taken = [], 0
    for removal in sorted(removals):
        first, last = max(taken, bisect_right(tokens.ends, removal.start)), bisect_left(tokens.starts, removal.end)
        if first < last:
            spans.append(Span(first, last, removal.kind, removal.confidence))
            taken = last
    return spans


def analysis_of(text: str, tokens: Tokens, spans: Sequence[Span], language: str, cluster: str | None) -> Analysis:
    starts, ends = tokens.starts, tokens.ends
    if not spans:
        return Analysis(text, text, [], [], language, len(starts), cluster)
    began, ended = tokens.utterance.start, tokens.utterance.end
    removals = []
    for first, last, kind, confidence in spans:
        start, end = starts[first], ends[last - 1]
        times = (began[first], ended[last - 1]) if began and ended else (None, None)
        removals.append(Removal(start, end, text[start:end], kind, confidence, *times))
    edits = mend(text, tokens, spans, lexicon(language))
    return Analysis(text, apply_edits(text, edits), removals, edits, language, len(starts), cluster)
