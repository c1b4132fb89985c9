"""What all subtitles share: speech runs on across cues, and a line that is emptied goes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from plainspoken.core.results import Analysis, Edit, apply_edits
from plainspoken.formats.base import Document
from plainspoken.formats.slots import Slot
from plainspoken.formats.speech import Changes, Speech, Turns, is_emptied, merged
from plainspoken.formats.subtitles.cues import Cue, Line, Piece

_FLASH = 0.05
"""Seconds: a cue this short only holds the screen between two steps of rolling captions."""


@dataclass
class Carried:
    """What one part of a file hands to the next."""

    speaker: str | None = None
    dropped: int = 0
    last_number: int | None = None
    last_cue: list[Line] = field(default_factory=list)
    changes: Changes = field(default_factory=dict)


def _overlap(previous: Sequence[Line], lines: Sequence[Line]) -> int:
    """How many of a cue's first lines were the last of the cue before."""
    before, now = ([line.shown.text.strip() for line in cue[-4:]] for cue in (previous, lines[:4]))
    return next((size for size in range(len(now), 0, -1) if before[-size:] == now[:size]), 0)


def _highlights(lines: Sequence[Line]) -> list[int]:
    return [mark.at for line in lines for mark in line.shown.marks if not mark.width]


class Captions(Document):
    is_independent = False

    def __init__(self, source: str, carried: Carried | None = None) -> None:
        super().__init__(source)
        self._carried = carried or Carried()
        self._cues: list[Cue] = []
        self._languages: dict[Slot, str | None] = {}

    def cues(self) -> list[Cue]:
        raise NotImplementedError

    def escape(self, text: str) -> str:
        """Text as the source would write it."""
        return text

    def parse(self) -> list[Speech]:
        self._cues = self.cues()
        self._find_echoes()
        turns, speaker = Turns(), self._carried.speaker
        for cue in self._cues:
            cue.set_clocks()
            previous: Piece | None = None
            for line in cue.lines:
                # A voice holds for its own cue only, a label until the next.
                if line.lead.speaker or line.lead.is_item:
                    speaker = None if line.voice else line.lead.speaker
                fresh = line.lead.is_item
                for piece in () if line.echoes else line.pieces:
                    slot, aside, language = piece
                    track = (cue.track, language) if cue.track or language else None
                    # Without times, nothing says that a cue continues the one before.
                    fresh = fresh or bool(aside) or (previous.language != language if previous else not cue.end)
                    run = turns.run_for(aside or line.voice or speaker, cue.start, cue.end, fresh, track)
                    run.add(slot, line.times(slot) if cue.end else ())
                    self._languages[slot], previous, fresh = language, piece, False
        self._carried.speaker = speaker
        return turns.speeches()

    def language_of(self, speech: Speech) -> str | None:
        return self._languages[speech.slots[0]] or self.language

    def _find_echoes(self) -> None:
        """Rolling captions show a line again in the next cue, and so do moving highlights and stacked layers.

        It was said once, and its copies follow it.
        """
        cues = [cue for cue in self._cues if cue.lines]
        previous = [Cue(0, 0, self._carried.last_cue), *cues]
        sizes = [_overlap(before.lines, cue.lines) for before, cue in zip(previous, cues, strict=False)]
        evidence = sum(
            size < len(cue.lines)
            or 0 < cue.end < cue.start + _FLASH
            or _highlights(cue.lines) != _highlights(before.lines)
            for size, before, cue in zip(sizes, previous, cues, strict=False)
            if size
        )
        for size, before, cue in zip(sizes, previous, cues, strict=False):
            if evidence * 4 >= len(cues) or (cue.end and (cue.start, cue.end) == (before.start, before.end)):
                for line, earlier in zip(cue.lines[:size], before.lines[-size:], strict=False):
                    line.echoes = earlier.echoes or earlier
        self._carried.last_cue = previous[-1].lines

    def patches(self, analyses: Sequence[Analysis]) -> list[Edit]:
        changes = self._carried.changes | self.changes(analyses)
        originals = [(line.echoes or line).shown for line in self._carried.last_cue]
        self._carried.changes = {shown: changes[shown] for shown in originals if shown in changes}
        patches: list[Edit] = []
        label = ""
        for cue in self._cues:
            edits = [_edits_of(line, changes) for line in cue.lines]
            gone = [_is_gone(line, own, cue) for line, own in zip(cue.lines, edits, strict=True)]
            line_patches = _line_breaks(cue.lines, gone)
            for line, line_edits, is_gone in zip(cue.lines, edits, gone, strict=True):
                # Lines without a label count as the last speaker's, so an emptied line hands its label on.
                own_label = line.shown.text[: line.lead.size].lstrip()
                if is_gone:
                    label, line_edits = own_label or label, [Edit(0, len(line.shown.text))]
                elif label:
                    line_edits = line_edits if own_label or line.voice else _with_label(label, line_edits)
                    label = ""
                line_patches += line.shown.patches(line_edits, self.escape)
            if label.strip() in ("-", "–", "—"):
                label = ""
            if cue.span and gone and all(gone):
                patches.append(Edit(*cue.span))
                self._count_dropped(cue)
            else:
                patches += [*self._renumbered(cue), *line_patches]
        return merged(patches)

    def _count_dropped(self, cue: Cue) -> None:
        self._carried.dropped += 1
        if cue.number and self._carried.last_number is None:
            self._carried.last_number = int(self.source[slice(*cue.number)]) - 1

    def _renumbered(self, cue: Cue) -> list[Edit]:
        """Once a cue is dropped, the later numbers close the gap, and each is higher than the last."""
        if not cue.number:
            return []
        carried, old = self._carried, int(self.source[slice(*cue.number)])
        least = 0 if carried.last_number is None else carried.last_number + 1
        carried.last_number = max(least, old - carried.dropped) if carried.dropped else old
        return [] if carried.last_number == old else [Edit(*cue.number, str(carried.last_number))]


def _edits_of(line: Line, changes: Changes) -> list[Edit]:
    said = (line.echoes or line).shown
    edits = changes.get(said, [])
    if not edits or said.text == line.shown.text:
        return edits
    # A copy may be padded differently.
    shift = len(said.text.lstrip()) - len(said.text) + len(line.shown.text) - len(line.shown.text.lstrip())
    size = len(line.shown.text)
    return [Edit(min(size, max(0, start + shift)), min(size, max(0, end + shift)), text) for start, end, text in edits]


def _with_label(label: str, edits: list[Edit]) -> list[Edit]:
    opening = "".join(edit.text for edit in edits if edit.end == 0)
    return [Edit(0, 0, label + opening), *(edit for edit in edits if edit.end)]


def _is_gone(line: Line, edits: list[Edit], cue: Cue) -> bool:
    if not line.lead.size:
        return is_emptied(line.shown, edits or None)
    if not cue.span and (line.lead.speaker or line.lead.time):  # A cue that stays keeps its label.
        return False
    return bool(edits) and not apply_edits(line.shown.text, edits)[line.lead.size :].strip()


def _line_breaks(lines: Sequence[Line], gone: Sequence[bool]) -> list[Edit]:
    """One break less for each emptied line, since a blank line would end the cue."""
    last_kept = max((index for index, is_gone in enumerate(gone) if not is_gone), default=0)
    breaks, shares_row = [], False
    for index, (line, is_gone) in enumerate(zip(lines, gone, strict=True)):
        # Two voices in one row have no break between them, and the row's break stays with the one that is left.
        shares_row = index > 0 and line.before[0] == line.before[1] and (shares_row or not gone[index - 1])
        if is_gone and not shares_row and (index < last_kept or index):
            breaks.append(line.after if index < last_kept else line.before)
    return [Edit(start, end) for start, end in breaks if start < end]
