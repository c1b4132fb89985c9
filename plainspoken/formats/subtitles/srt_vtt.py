"""SRT and WebVTT. An emptied cue is dropped, and SRT is renumbered."""

from __future__ import annotations

import html
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from plainspoken.core.errors import InputError
from plainspoken.core.results import Analysis, Edit
from plainspoken.formats.base import Document, Request, last_match, parts
from plainspoken.formats.speech import Changes, Speech, Turns, is_emptied, merged
from plainspoken.formats.subtitles.cues import TIMING, Cue, Line, read_cues
from plainspoken.policy.mending import apply_edits

_LANGUAGE = re.compile(r"WEBVTT.*\n(?:\S.*\n)*?Language: *([\w-]+)")
_BEFORE_CUE = r"\r?\n(?:[ \t]*\r?\n){1,9}(?=(?:[^\r\n]{1,200}\r?\n)?[\d:.,]+ *--> )"
_CUTS = [re.compile(r"[.!?。！？](?:</\w+>)?" + _BEFORE_CUE), re.compile(_BEFORE_CUE)]
_FLASH = 0.05
"""Seconds: a cue this short only holds the screen between two steps of rolling captions."""


@dataclass
class _Carried:
    """What one part of a file hands to the next."""

    speaker: str | None = None
    dropped: int = 0
    last_cue: list[Line] = field(default_factory=list)
    changes: Changes = field(default_factory=dict)


def _overlap(previous: Sequence[Line], lines: Sequence[Line]) -> int:
    """How many of a cue's first lines were the last of the cue before."""
    before, now = ([line.shown.text.strip() for line in cue[-4:]] for cue in (previous, lines[:4]))
    return next((size for size in range(len(now), 0, -1) if before[-size:] == now[:size]), 0)


class Subtitles(Document):
    is_independent = False

    def __init__(self, source: str, is_srt: bool, carried: _Carried) -> None:
        super().__init__(source)
        self._is_srt, self._carried = is_srt, carried
        self._cues: list[Cue] = []

    def parse(self) -> list[Speech]:
        self._cues = read_cues(self.source, self._is_srt)
        self._find_echoes()
        turns, speaker = Turns(), self._carried.speaker
        for cue in self._cues:
            voice = None  # A voice tag holds for its own cue only, a label until the next.
            for line in cue.lines:
                voice = line.voice or voice
                if line.lead.speaker or line.lead.is_item:
                    speaker = None if voice else line.lead.speaker
                fresh = line.lead.is_item
                for slot, aside in () if line.echoes else line.slots:
                    run = turns.run_for(aside or voice or speaker, cue.start, cue.end, fresh or bool(aside))
                    run.add(slot, line.times(slot))
                    fresh = False
        self._carried.speaker = speaker
        return turns.speeches()

    def _find_echoes(self) -> None:
        """Rolling captions show each line again in the next cue. It was said once, and its copies follow it."""
        cues = [cue for cue in self._cues if cue.lines]
        previous = [self._carried.last_cue, *(cue.lines for cue in cues)]
        sizes = [_overlap(before, cue.lines) for before, cue in zip(previous, cues, strict=False)]
        evidence = sum(
            size < len(cue.lines) or cue.end - cue.start < _FLASH or "<u>" in self.source[cue.begin : cue.finish]
            for size, cue in zip(sizes, cues, strict=True)
            if size
        )
        if evidence * 4 >= len(cues):
            for size, before, cue in zip(sizes, previous, cues, strict=False):
                for line, earlier in zip(cue.lines[:size], before[-size:], strict=False):
                    line.echoes = earlier.echoes or earlier
        self._carried.last_cue = previous[-1]

    def patches(self, analyses: Sequence[Analysis]) -> list[Edit]:
        changes = self._carried.changes | self.changes(analyses)
        originals = [(line.echoes or line).shown for line in self._carried.last_cue]
        self._carried.changes = {shown: changes[shown] for shown in originals if shown in changes}
        patches: list[Edit] = []
        label = ""
        for cue in self._cues:
            edits = [_edits_of(line, changes) for line in cue.lines]
            gone = [_is_gone(line, line_edits) for line, line_edits in zip(cue.lines, edits, strict=True)]
            line_patches = _line_breaks(cue.lines, gone)
            for line, line_edits, is_gone in zip(cue.lines, edits, gone, strict=True):
                # Lines without a label count as the last speaker's, so an emptied line hands its label on.
                own_label = line.shown.text[: line.lead.size].lstrip()
                if is_gone:
                    label, line_edits = own_label or label, [Edit(0, len(line.shown.text))]
                elif label:
                    line_edits = line_edits if own_label or line.voice else _with_label(label, line_edits)
                    label = ""
                line_patches += line.shown.patches(line_edits, self._escape)
            if label.strip() in ("-", "–", "—"):
                label = ""
            if gone and all(gone):
                patches.append(Edit(cue.begin, cue.finish))
                self._carried.dropped += 1
            else:
                patches += [*self._renumbered(cue), *line_patches]
        return merged(patches)

    def _renumbered(self, cue: Cue) -> list[Edit]:
        number = cue.identifier
        if not (self._is_srt and self._carried.dropped and number.isdecimal() and len(number) < 10):
            return []
        return [Edit(cue.begin, cue.begin + len(number), str(max(1, int(number) - self._carried.dropped)))]

    def _escape(self, text: str) -> str:
        return text if self._is_srt else html.escape(text, quote=False)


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


def _is_gone(line: Line, edits: list[Edit]) -> bool:
    if not line.lead.size:
        return is_emptied(line.shown, edits or None)
    return bool(edits) and not apply_edits(line.shown.text, edits)[line.lead.size :].strip()


def _line_breaks(lines: Sequence[Line], gone: Sequence[bool]) -> list[Edit]:
    """One break less for each emptied line, since a blank line would end the cue."""
    last_kept = max((index for index, is_gone in enumerate(gone) if not is_gone), default=0)
    pairs = [(index, index + 1) if index < last_kept else (index - 1, index) for index in range(len(lines))]
    return [
        Edit(lines[left].end, lines[right].shown.start)
        for (left, right), is_gone in zip(pairs, gone, strict=True)
        if is_gone and left >= 0
    ]


def read(blocks: Iterable[str], request: Request) -> Iterator[Document]:
    carried, language = _Carried(), None
    for text, line in parts(blocks, lambda text: last_match(_CUTS, text)):
        if line == 1:
            if text.strip() and not text.lstrip().startswith("WEBVTT") and not TIMING.search(text):
                raise InputError("line 1: has no cue times (00:00:01,000 --> 00:00:02,000); try --format text")
            language = declared[1] if (declared := _LANGUAGE.match(text)) else None
        document = Subtitles(text, request.format == "srt", carried)
        document.language = language
        yield document
