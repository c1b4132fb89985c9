"""Join slots into passages, and share a passage's edits out among its slots again."""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Hashable, Iterable, Sequence
from functools import lru_cache

from plainspoken.core.results import Edit, Passage, TimedSpan, apply_edits
from plainspoken.formats.slots import Slot

LONGEST_PAUSE = 5.0
"""Seconds of silence that a repair may cross."""
LONGEST_INTERRUPTION = 1.0
"""Likewise when someone else speaks meanwhile: enough for overlapping speech, too little for a turn."""

_LONGEST_STEP_BACK = 60
"""Seconds by which a speaker's times may run backwards before they count as another recording's."""
_STRANDED_CLOSERS = re.compile(r"\s*(?:([,.;:!?…)”’“»«\"']++(?!\w)|[，。！？；：、）」』》”’]+)\s*)?")
_OPENERS = "“„‘‚«»(（「『《\"'"

Changes = dict[Slot, list[Edit]]


def is_wide(character: str) -> bool:
    """Of a script that is written without spaces."""
    return "\u2e80" <= character <= "\uffef" or "\U00020000" <= character <= "\U0003ffff"


def ends_sentence(text: str) -> bool:
    text = text[-12:].rstrip(" \t\"'”’“»«)）」』*_")
    return text.endswith((".", "!", "?", "。", "！", "？")) and not text.endswith("..")


@lru_cache(maxsize=1024)
def speaker_key(name: str | None) -> str | None:
    """The same for every way in which one name is typed."""
    return name and unicodedata.normalize("NFKC", name).casefold().rstrip(".: ")


def joint(left: str, right: str) -> str:
    last, first = left[-1:], right[:1]
    if " " < last < "\x7f" and " " < first < "\x7f":
        return " "
    return "" if is_wide(last) or is_wide(first) or last.isspace() or first.isspace() else " "


class Speech:
    """A passage, and where in it each of its slots begins."""

    __slots__ = ("offsets", "passage", "slots")

    def __init__(self, passage: Passage, slots: Sequence[Slot], offsets: Sequence[int] = (0,)) -> None:
        self.passage = passage
        self.slots = slots
        self.offsets = offsets

    def index_at(self, offset: int, is_start: bool) -> int:
        return max(0, bisect_right(self.offsets, offset if is_start else offset - 1) - 1)

    def slot_at(self, offset: int, is_start: bool) -> tuple[Slot, int]:
        """The slot in which a span of the passage starts or ends, and the offset in it."""
        index = self.index_at(offset, is_start)
        return self.slots[index], min(offset - self.offsets[index], len(self.slots[index].text))

    def cut(self, edits: Iterable[Edit]) -> dict[int, list[Edit]]:
        """Each slot's part of the edits, by the slot's index. What falls on a joint is dropped."""
        shares: dict[int, list[Edit]] = {}
        for start, end, text in edits:
            for index in range(max(0, bisect_right(self.offsets, start) - 1), bisect_right(self.offsets, end - 1)):
                at = self.offsets[index]
                low, high = max(start, at), min(end, at + len(self.slots[index].text))
                if low < high:
                    shares.setdefault(index, []).append(Edit(low - at, high - at, text[low - start : high - start]))
        return shares

    def share(self, edits: list[Edit], changes: Changes) -> None:
        """Add each slot's edits to `changes`, leaving no slot with a stray space or mark at its edge."""
        if len(self.slots) == 1:
            changes[self.slots[0]] = edits
            return
        shares = self.cut(edits)
        moved: list[tuple[int, int, str]] = []
        for index, share in shares.items():
            shares[index], closers, openers = _trim(self.slots[index].text, share)
            moved += [(index, step, marks) for step, marks in ((-1, closers), (1, openers)) if marks]
        nearest: dict[tuple[int, int], int] = {}
        for origin, step, marks in moved:
            index = origin + step
            while 0 <= index < len(self.slots) and is_emptied(self.slots[index], shares.get(index)):
                index = nearest.get((index, step), index + step)
            nearest[origin, step] = index
            if 0 <= index < len(self.slots):
                share, end = shares.setdefault(index, []), len(self.slots[index].text)
                share.insert(*((0, Edit(0, 0, marks)) if step > 0 else (len(share), Edit(end, end, marks))))
        changes.update((self.slots[index], share) for index, share in shares.items())


def is_emptied(slot: Slot, edits: list[Edit] | None) -> bool:
    return edits is not None and not apply_edits(slot.text, edits).strip()


def spare_space(slot: Slot, edits: list[Edit]) -> list[Edit]:
    """The second of the two spaces that meet in the outer text where a slot inside a line is emptied."""
    assert slot.outer
    end = slot.locate_in_outer(len(slot.text), True)
    is_between = slot.outer.text[end : end + 1] == " " and slot.outer.text[max(0, slot.start - 1) : slot.start] in " "
    return [Edit(end, end + 1)] if is_between and not apply_edits(slot.text, edits) else []


def _trim(text: str, edits: list[Edit]) -> tuple[list[Edit], str, str]:
    """The edits widened over what they expose at either edge, with the closing and opening marks among that."""
    left = apply_edits(text, edits)
    low, high, closers, openers = 0, len(left), "", ""
    if not edits[0].text and not text[: edits[0].start].strip():
        exposed = _STRANDED_CLOSERS.match(left)
        assert exposed
        low, closers = exposed.end(), exposed[1] or ""
    if not edits[-1].text and not text[edits[-1].end :].strip():
        words = left.rstrip(_OPENERS)
        if not words or words[-1].isspace() or left[-1] in "（「『《":
            openers = left[max(low, len(words)) :]
        high = max(low, len(left[: len(left) - len(openers)].rstrip()))
    wider = [Edit(0, _before_edits(low, edits))] if low else []
    if high < len(left):
        wider.append(Edit(_before_edits(high, edits), len(text)))
    return merged([*edits, *wider]), closers, openers


def _before_edits(offset: int, edits: list[Edit]) -> int:
    for start, end, text in edits:
        if start > offset:
            break
        offset += end - start - len(text)
    return offset


def merged(edits: Iterable[Edit]) -> list[Edit]:
    """In order, with deletions that touch or overlap made one."""
    result: list[Edit] = []
    for edit in sorted(edits):
        if result and not edit.text and not result[-1].text and edit.start <= result[-1].end:
            result[-1] = Edit(result[-1].start, max(edit.end, result[-1].end))
        else:
            result.append(edit)
    return result


class Run:
    """A passage in the making."""

    def __init__(self, speaker: str | None = None) -> None:
        self.speaker = speaker
        self._slots: list[Slot] = []
        self._offsets: list[int] = []
        self._pieces: list[str] = []
        self._times: list[TimedSpan] = []
        self._size = 0

    def add(self, slot: Slot, times: Iterable[tuple[int, int, float, float]] = (), glue: str | None = None) -> None:
        """`times` count from the start of the slot. `glue` is the space before it, where the file says."""
        if not self._slots:
            glue = ""
        elif glue is None:
            glue = joint(self._slots[-1].text, slot.text)
        at = self._size + len(glue)
        self._slots.append(slot)
        self._offsets.append(at)
        self._pieces += [glue, slot.text]
        for low, high, start, end in times:
            self._times.append(TimedSpan(at + low, at + high, start, end))
        self._size = at + len(slot.text)

    def speech(self) -> Speech:
        return Speech(Passage("".join(self._pieces), self.speaker, self._times), self._slots, self._offsets)


class Turns:
    """Sorts timed pieces of a conversation into passages, each a speaker's speech up to a turn or a long pause."""

    def __init__(self) -> None:
        self._runs: list[Run] = []
        self._open: dict[Hashable, tuple[Run, float | None]] = {}
        self._last: Run | None = None

    def run_for(
        self, speaker: str | None, start: float | None, end: float | None, fresh: bool = False, track: Hashable = None
    ) -> Run:
        """The passage that speech from `start` to `end` continues, or a new one. No passage is on two tracks."""
        key = (speaker_key(speaker), track)
        run, last_end = self._open.get(key, (None, None))
        if run and not fresh:
            if start is None or last_end is None:
                fresh = run is not self._last
            elif run is self._last:
                fresh = not -_LONGEST_STEP_BACK < start - last_end <= LONGEST_PAUSE
            else:
                fresh = key == (None, None) or abs(start - last_end) > LONGEST_INTERRUPTION
        if not run or fresh:
            run = Run(run.speaker if run else speaker)
            self._runs.append(run)
        self._open[key] = (run, last_end if end is None else end)
        self._last = run
        return run

    def add(
        self,
        slot: Slot,
        speaker: str | None,
        start: float | None,
        end: float | None,
        fresh: bool = False,
        glue: str | None = None,
    ) -> None:
        times = () if start is None or end is None else [(0, len(slot.text), start, end)]
        self.run_for(speaker, start, end, fresh).add(slot, times, glue)

    def speeches(self) -> list[Speech]:
        return [run.speech() for run in self._runs]
