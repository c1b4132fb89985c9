"""Kaldi's `text`: an utterance a line, after its id. An emptied utterance keeps its id."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from plainspoken.core.results import Analysis, Edit, Passage
from plainspoken.formats.base import LINE, Document, Request, parts
from plainspoken.formats.slots import Slot
from plainspoken.formats.speech import Speech, is_emptied, merged
from plainspoken.formats.text.lines import lead_of

_ID = re.compile(r"\s*\S+(\s+)(?=\S)")


class Kaldi(Document):
    def parse(self) -> list[Speech]:
        speeches = []
        self._gaps: dict[Slot, tuple[int, int]] = {}
        for row in LINE.finditer(self.source):
            if found := _ID.match(self.source, *row.span()):
                text = self.source[found.end() : row.end()].rstrip()
                lead = lead_of(text)
                slot = Slot(text[lead.size :], found.end() + lead.size)
                speeches.append(Speech(Passage(slot.text, lead.speaker), (slot,)))
                if not lead.size and found[1] == " ":
                    self._gaps[slot] = found.span(1)
        return speeches

    def patches(self, analyses: Sequence[Analysis]) -> list[Edit]:
        patches = []
        for slot, edits in self.changes(analyses).items():
            patches += slot.patches(edits)
            if slot in self._gaps and is_emptied(slot, edits):
                patches.append(Edit(*self._gaps[slot]))
        return merged(patches)


def read(blocks: Iterable[str], request: Request) -> Iterator[Document]:
    return (Kaldi(text) for text, _ in parts(blocks))
