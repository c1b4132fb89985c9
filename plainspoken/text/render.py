# cython: annotation_typing=False
"""Turn removed words into edits, mending the commas, spaces and capitals around them. Nothing is ever added."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from plainspoken._results import Analysis, Edit, Removal
from plainspoken.text.lexicon import Lexicon, lexicon
from plainspoken.text.policy import Span
from plainspoken.text.tokens import Tokens

_PAUSE = r"(?:[,，、;；…–—]|\.{2,}|。{2,}|-+)"
_STOP = r"[.!?。！？．]"
# What follows a word: a unit sign, its pause or stop, and space. Quotes, brackets and tags come after that.
_TRAIL = re.compile(rf"[%°]?(?P<pause>(?:\s*{_PAUSE})*)(?P<stop>(?:\s*{_STOP})*)(?P<space>\s*)")
_LEAD = re.compile(rf"(?P<pause>(?:\s?{_PAUSE}){{0,4}})(?P<space>\s*)$")
_OPENS_SENTENCE = re.compile(rf"(?<![.。]){_STOP}(?![.。])|[:：]|[\"“„«‘'(（「『]$").search
_CLOSES = re.compile(r"[)）」』”»]|[\"“’'](?!\w)").match
_PAIRS = {"(": ")", "（": "）", "*": "*", "_": "_"}
_CURRENCY = "$€£¥"
_LONGEST_GAP = 200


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


def _comma_belongs(tokens: Tokens, known: Lexicon, first: int, last: int) -> bool:
    """Whether the sentence needs a comma where the words `first:last` stood, had they not been said."""
    words, marks = tokens.utterance.words, tokens.utterance.marks
    before, after = words[first - 1], words[last]
    if before in known.introductory or (before[0].isdigit() and after[0].isdigit()) or before == after:
        return True
    if before in known.binding:
        return after in known.subordinators and after in known.clause_starters
    if after in known.clause_starters or not known.drops_commas:
        return True
    opening = first - 1
    while opening and marks[opening - 1] == " " and first - opening < 30:
        opening -= 1
    if words[opening] in known.subordinators:
        return True
    # In a list, the next item ends at once.
    following = words[last + 1] if last + 1 < len(words) else ""
    return following in known.list_ends or (marks[last] == "," and following not in known.fillers)


class _Mender:
    def __init__(self, text: str, tokens: Tokens, known: Lexicon) -> None:
        self.text, self.tokens, self.known = text, tokens, known
        self.edits: list[Edit] = []

    def _delete(self, start: int, end: int) -> None:
        edits = self.edits
        if edits and edits[-1][1] >= start and not edits[-1][2]:
            start = edits.pop()[0]
        if end > start:
            edits.append(Edit(start, end, ""))

    def _capitalize(self, at: int) -> None:
        start = self.tokens.starts[at]
        written = self.text[start : self.tokens.ends[at]]
        capital = written[0].upper()
        plain = written.replace("-", "").replace("'", "").replace("’", "")
        if written.islower() and len(capital) == 1 and capital != written[0] and not set(plain) & set("./@_`\\=#"):
            self.edits.append(Edit(start, start + 1, capital))

    def mend(self, first: int, last: int, opens_with_reparandum: bool, has_reparandum: bool) -> None:
        """Remove the words `first:last`."""
        text, starts, ends = self.text, self.tokens.starts, self.tokens.ends
        size = len(starts)
        floor = ends[first - 1] if first else 0
        ceiling = starts[last] if last < size else len(text)
        begin, finish = starts[first], ends[last - 1]
        if begin > floor and text[begin - 1] in _CURRENCY:
            begin -= 1
        if ceiling - finish > 1 and text[ceiling - 1] in "-." and text[ceiling - 2] == " " and last < size:
            ceiling -= 1  # It belongs to the next word: -5, .com.
        trail = _TRAIL.match(text, finish, ceiling)
        assert trail
        while (
            begin > floor and text[trail.end() : trail.end() + 1] == _PAIRS.get(text[begin - 1]) and not trail["space"]
        ):
            begin, finish = begin - 1, trail.end() + 1
            trail = _TRAIL.match(text, finish, ceiling)
            assert trail
        if (
            has_reparandum
            and begin > floor
            and text[begin - 1] in "'’\"“„("
            and text[trail.end() : ceiling] == text[begin - 1]
        ):
            begin -= 1  # The repair brings its own: 'cause, 'cause.
        left = text[max(floor, begin - _LONGEST_GAP) : begin]
        at_start = not first or (left != " " and self._opens_sentence(first, left))
        capital = at_start and text[starts[first]].isupper()

        # Between the removed words, tags and quotes stay, and so does the stop that ends the kept sentence.
        survivors = []
        for at in range(first, last - 1):
            if starts[at + 1] - ends[at] > 1 or text[ends[at] : starts[at + 1]] not in " ":
                inner = _TRAIL.match(text, ends[at], starts[at + 1])
                assert inner
                if inner["stop"] and not at_start and not survivors and not has_reparandum:
                    survivors.append((inner.start("stop"), starts[at + 1]))
                    at_start, capital = True, text[starts[at + 1]].isupper()
                    begin -= self._lead_size(left, True)
                elif text[inner.end() : starts[at + 1]].strip(_CURRENCY):
                    survivors.append((inner.end(), starts[at + 1]))

        end = trail.end()
        closing = (last == size and end == ceiling) or (_CLOSES(text, end) is not None and not trail["space"])
        if survivors:
            if closing:
                start, stop = survivors.pop()
                survivors.append((start, start + len(text[start:stop].rstrip())))
            elif trail["stop"] and not at_start:
                end = trail.start("stop")
        elif at_start:
            if closing:
                begin -= len(left) - len(left.rstrip())
                end = trail.start("space") if first and last == size else end
        elif trail["stop"] or closing or text[end : end + 1] in (":", "："):
            begin, end = begin - self._lead_size(left, True), trail.start("stop")
        elif left != " " or trail["pause"] or not trail["space"]:
            begin, end = self._around_pause(first, last, begin, left, trail, opens_with_reparandum, has_reparandum)
        for start, stop in survivors:
            self._delete(begin, start)
            begin = stop
        self._delete(begin, end)
        if capital and last < size:
            self._capitalize(last)

    def _opens_sentence(self, first: int, left: str) -> bool:
        abbreviation = left[:1] == "." and self.tokens.utterance.marks[first - 1] not in ".?"
        return _OPENS_SENTENCE(left, abbreviation) is not None

    @staticmethod
    def _lead_size(left: str, with_pause: bool) -> int:
        lead = _LEAD.search(left)
        assert lead
        return len(lead[0] if with_pause else lead["space"])

    def _around_pause(
        self,
        first: int,
        last: int,
        begin: int,
        left: str,
        trail: re.Match[str],
        opens_with_reparandum: bool,
        has_reparandum: bool,
    ) -> tuple[int, int]:
        """In mid-sentence: which of the pauses and spaces on either side stay."""
        space, lead = self._lead_size(left, False), self._lead_size(left, True)
        before, after = left[len(left) - lead : len(left) - space], trail["pause"]
        belongs = last == len(self.tokens.starts) or _comma_belongs(self.tokens, self.known, first, last)
        if (
            not before
            and after
            and not has_reparandum
            and (";" in after or (belongs and self.known.drops_commas and "," in after))
        ):
            return begin - space, trail.start("pause")
        if before and after and not (opens_with_reparandum or belongs or ";" in before or "；" in before):
            # One space must be left to keep two Latin words apart.
            if trail["space"] or (not space and self.text[begin - lead - 1] > "\u3000"):
                return begin - lead, trail.start("space")
            if space:
                self._delete(begin - lead, begin - space)
        return begin, trail.end() if space or before else trail.start("space")


def mend(text: str, tokens: Tokens, spans: Sequence[Span], known: Lexicon) -> list[Edit]:
    mender = _Mender(text, tokens, known)
    at, count = 0, len(spans)
    while at < count:
        first, last = spans[at][0], spans[at][1]
        opens = has = spans[at][2] not in ("filler", "discourse")
        at += 1
        while at < count and spans[at][0] == last:
            last, has = spans[at][1], has or spans[at][2] not in ("filler", "discourse")
            at += 1
        mender.mend(first, last, opens, has)
    return mender.edits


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
