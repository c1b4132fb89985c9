"""CTM: a word a line, as `recording channel start duration word [confidence ...]`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from plainspoken.core.errors import InputError
from plainspoken.core.results import Analysis, Edit
from plainspoken.formats.base import PART_SIZE, Document, Request, last_line_end, parts
from plainspoken.formats.slots import Slot
from plainspoken.formats.speech import Speech, Turns, is_emptied

_ROW = re.compile(r"([^\r\n]+)(?:\r\n?|\n)?")
# SCTK writes tags after a semicolon. Kaldi's and NIST's later columns are confidence, type and speaker.
_WORD = re.compile(
    r"\s*(?P<recording>\S+)\s+(?P<channel>\S+)\s+(?P<start>[-+\d.e*]+)\s+(?P<duration>[-+\d.e*]+)\s+"
    r"(?P<word>(?:\\.|[^\s;])+|;)\S*(?:\s+\S+\s+\S+\s+(?P<speaker>\S+))?"
)


def _times(row: re.Match[str]) -> tuple[float, float] | tuple[None, None]:
    try:
        return float(row["start"]), round(float(row["start"]) + float(row["duration"]), 6)
    except ValueError:
        return None, None


class Ctm(Document):
    def __init__(self, source: str, first_line: int) -> None:
        super().__init__(source, first_line)
        self._rows: dict[Slot, tuple[int, int]] = {}

    def parse(self) -> list[Speech]:
        turns = Turns()
        for line in _ROW.finditer(self.source):
            if line[1].isspace() or line[1].lstrip().startswith((";;", "#")):
                continue
            row = _WORD.match(self.source, *line.span(1))
            if not row:
                number = self.line_at(line.start())
                raise InputError(f"line {number}: is not `recording channel start duration word`; mend or remove it")
            slot = Slot(row["word"], row.start("word"))
            self._rows[slot] = line.span()
            speaker = row["speaker"] if row["speaker"] not in (None, "null", "<NA>") else row["channel"]
            start, end = _times(row)
            # Alternatives for one stretch of sound do not repeat each other.
            turns.add(slot, f"{row['recording']} {speaker}", start, end, fresh=slot.text.startswith("<ALT"))
        return turns.speeches()

    def patches(self, analyses: Sequence[Analysis]) -> list[Edit]:
        patches = []
        for slot, edits in self.changes(analyses).items():
            patches += [Edit(*self._rows[slot])] if is_emptied(slot, edits) else slot.patches(edits)
        return sorted(patches)


def _longest_pause(text: str) -> int:
    """The line start, near the end, that a repair is least likely to cross."""
    end = last_line_end(text)
    rows = [_WORD.match(text, *line.span(1)) for line in _ROW.finditer(text, max(0, end - PART_SIZE // 32), end)][1:]
    pauses = [
        (abs((_times(row)[0] or 0) - (_times(before)[1] or 0)), row.start())
        for before, row in pairwise(rows)
        if before and row
    ]
    return max(pauses, default=(0, end))[1]


def read(blocks: Iterable[str], request: Request) -> Iterator[Document]:
    return (Ctm(text, line) for text, line in parts(blocks, _longest_pause))
