"""Turn removed words into edits, mending the commas, spaces and capitals around them. Nothing is ever added."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence

from plainspoken.core.punctuation import Punctuator
from plainspoken.core.results import Analysis, Edit, Removal, apply_edits
from plainspoken.policy.cuts import Cut
from plainspoken.policy.gaps import Comma, join
from plainspoken.policy.reading import clause_start
from plainspoken.policy.seams import Seam, gaps_of, judged, seams_of
from plainspoken.text.lexicon import Lexicon, lexicon
from plainspoken.text.tokens import Tokens

_CODE_SIGNS = frozenset("./@_`\\=#")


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


def _recased(text: str, start: int, end: int, upper: bool) -> list[Edit]:
    """The word with its first letter in the other case, unless it is a name such as `iPad`, or code."""
    written = text[start:end]
    letter = written[0].upper() if upper else written[0].lower()
    is_plain = written[1:] == written[1:].lower() and _CODE_SIGNS.isdisjoint(written)
    return [Edit(start, start + 1, letter)] if is_plain and len(letter) == 1 and letter != written[0] else []


def _mend_seam(text: str, tokens: Tokens, known: Lexicon, seam: Seam) -> list[Edit]:
    starts, ends, utterance = tokens.starts, tokens.ends, tokens.utterance
    first, last, gaps = seam.first, seam.last, gaps_of(text, tokens, seam)
    at_start, at_end = first == 0, last == len(starts)
    inside = not at_start and not at_end
    floor, ceiling = 0 if at_start else ends[first - 1], len(text) if at_end else starts[last]
    offsets = [floor, *ends[first:last]]
    kept, opener, mid_sentence = join(
        gaps,
        (
            at_start,
            at_end,
            not at_start and gaps[0][:1] == "." and utterance.marks[first - 1] not in ".?-",
            seam.repair - first,
            seam.ends_in_reparandum,
            _comma(tokens, known, first, last) if inside and seam.repair > first else Comma.YES,
            inside and utterance.shapes[last] == "X" and len(utterance.words[last].partition("'")[0]) > 1,
            inside and utterance.words[first - 1] < "\u3000" and utterance.words[last] < "\u3000",
            seam.ruling,
        ),
    )
    edits = []
    for gap, start, end in kept:
        if offsets[gap] + start > floor:
            edits.append(Edit(floor, offsets[gap] + start, ""))
        floor = offsets[gap] + end
    if ceiling > floor:
        edits.append(Edit(floor, ceiling, ""))
    if opener is not None and not at_end and text[starts[first + opener]].isupper():
        edits += _recased(text, ceiling, ends[last], upper=True)
    elif seam.lowers and mid_sentence:
        edits += _recased(text, ceiling, ends[last], upper=False)
    return edits


def mend(text: str, tokens: Tokens, cuts: Sequence[Cut], known: Lexicon, punctuator: Punctuator | None) -> list[Edit]:
    """Without a `punctuator`, the word lists decide on commas, and full stops and capitals stay."""
    seams = judged(text, tokens, cuts, punctuator) if punctuator else seams_of(cuts)
    return [edit for seam in seams for edit in _mend_seam(text, tokens, known, seam)]


def cuts_of(tokens: Tokens, removals: Iterable[Removal]) -> list[Cut]:
    """The words that the removals touch, in order. A word that two of them touch belongs to the first."""
    cuts, taken = [], 0
    for removal in sorted(removals):
        first, last = max(taken, bisect_right(tokens.ends, removal.start)), bisect_left(tokens.starts, removal.end)
        if first < last:
            cuts.append(Cut(first, last, removal.kind, removal.confidence))
            taken = last
    return cuts


def analysis_of(
    text: str,
    tokens: Tokens,
    cuts: Sequence[Cut],
    language: str,
    cluster: str | None,
    punctuator: Punctuator | None = None,
) -> Analysis:
    starts, ends = tokens.starts, tokens.ends
    if not cuts:
        return Analysis(text, text, [], [], language, len(starts), cluster)
    began, ended = tokens.utterance.start, tokens.utterance.end
    removals = []
    for first, last, kind, confidence in cuts:
        start, end = starts[first], ends[last - 1]
        times = (began[first], ended[last - 1]) if began and ended else (None, None)
        removals.append(Removal(start, end, text[start:end], kind, confidence, *times))
    edits = mend(text, tokens, cuts, lexicon(language), punctuator)
    return Analysis(text, apply_edits(text, edits), removals, edits, language, len(starts), cluster)
