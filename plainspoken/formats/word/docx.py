"""Word files. Only the text inside runs changes, so formatting, fields, comments and pictures stay."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import count

from plainspoken.core.errors import InputError
from plainspoken.core.results import Analysis, Edit, apply_edits
from plainspoken.formats import xml_source
from plainspoken.formats.base import Document
from plainspoken.formats.slots import Mark, Slot
from plainspoken.formats.speech import Run, Speech
from plainspoken.formats.text.plain import Prose
from plainspoken.formats.word.archive import CURE, MAIN_PART, pack, unpack
from plainspoken.formats.word.body import Body, Written
from plainspoken.formats.word.styles import Styles

_NAMESPACE = re.compile(r"""xmlns:(\w+)=["'][^"']*/wordprocessingml(?:/2006)?/main["']""")


def _decoded(xml: bytes) -> str:
    try:
        return xml.decode()
    except UnicodeError as error:
        raise InputError(f"has damaged XML ({error}); {CURE}") from None


class Docx(Document):
    """`source` is the XML of the document's body."""

    def __init__(self, data: bytes) -> None:
        self._data, self._entries = data, unpack(data)
        self._main = next(entry for entry in self._entries if MAIN_PART.fullmatch(entry.filename))
        super().__init__(_decoded(self._entries[self._main]))

    def _styles(self) -> Styles:
        found = next((content for entry, content in self._entries.items() if entry.filename == "word/styles.xml"), None)
        return Styles(xml_source.parse(_decoded(found), "styles", "a Word file", CURE) if found else None)

    def parse(self) -> list[Speech]:
        root, namespace = xml_source.parse(self.source, "document", "a Word file", CURE), _NAMESPACE.search(self.source)
        if not namespace:
            raise InputError(f"has no Word text in {self._main.filename}; {CURE}")
        self._w, self._body, run = namespace[1], Body(self.source, root, self._styles()), Run()
        for slot in self._body.pieces:
            run.add(slot, glue="")
        self._text = run.speech()
        marks = []
        for slot, at in zip(self._text.slots, self._text.offsets, strict=True):
            marks += [Mark(at, 0, slot.start, slot.start), *(mark._replace(at=at + mark.at) for mark in slot.marks)]
        self._whole = Slot(self._text.passage.text, 0, marks=marks)
        return Prose(self._whole.text, self._whole).speeches()

    def _shares(self, analyses: Sequence[Analysis]) -> Iterator[tuple[Slot, list[Edit]]]:
        """The edits of each piece of text."""
        edits = self.changes(analyses).get(self._whole, [])
        shares = self._text.cut(edit for edit in edits if edit.start < edit.end)
        for start, _, text in (edit for edit in edits if edit.start == edit.end):
            is_opening = self._whole.text[start - 1 : start].isspace()
            _, offset = self._text.slot_at(start, is_opening)
            shares.setdefault(self._text.index_at(start, is_opening), []).append(Edit(offset, offset, text))
        for index, share in sorted(shares.items()):
            slot = self._text.slots[index]
            yield from ((copy, sorted(share)) for copy in (slot, self._body.twins.get(slot)) if copy)

    def patches(self, analyses: Sequence[Analysis], tracked: bool = False) -> list[Edit]:
        shares = list(self._shares(analyses))
        taken = re.findall(rf"""{self._w}:id=["'](\d{{1,9}})["']""", self.source) if tracked else ()
        ids = count(max(map(int, taken), default=0) + 1)
        patches = []
        for slot, edits in shares:
            if written := self._body.written.get(slot):
                if tracked:
                    new = self._tracked(slot.text, edits, written, ids)
                else:
                    new = self._element("t", apply_edits(slot.text, edits), written)
                patches.append(Edit(written.start, written.end, new))
        return sorted(patches)

    def _element(self, name: str, text: str, written: Written) -> str:
        w = self._w
        if written.is_hyphen and "-" in text:
            return f"<{w}:noBreakHyphen/>".join(self._element(name, part, written) for part in text.split("-"))
        return f'<{w}:{name} xml:space="preserve">{xml_source.escape(text)}</{w}:{name}>' if text else ""

    def _tracked(self, text: str, edits: list[Edit], written: Written, ids: Iterator[int]) -> str:
        """The run is closed before each change, and opened again after it with the same properties."""
        w, pieces, at = self._w, [], 0

        def opening() -> str:
            # A tracked change of formatting has an id, which each copy needs for itself.
            return f"<{w}:r>" + re.sub(rf"""(?<={w}:id=["'])\d+""", lambda _: str(next(ids)), written.properties)

        for start, end, new in edits:
            pieces += [self._element("t", text[at:start], written), f"</{w}:r>"]
            for change, content in (
                ("del", self._element("delText", text[start:end], written)),
                ("ins", self._element("t", new, written)),
            ):
                if content:
                    attributes = f'{w}:id="{next(ids)}" {w}:author="Plainspoken"'
                    pieces.append(f"<{w}:{change} {attributes}>{opening()}{content}</{w}:r></{w}:{change}>")
            pieces.append(opening())
            at = end
        return "".join([*pieces, self._element("t", text[at:], written)])

    def to_bytes(self, text: str) -> bytes:
        return self._data if text == self.source else pack(self._entries | {self._main: text.encode()})
