"""The text of a Word file as its reader sees it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from plainspoken.formats import xml_source
from plainspoken.formats.slots import Mark, Slot, as_code
from plainspoken.formats.word.styles import Styles, value_of
from plainspoken.formats.xml_source import Element

_SIGNS = {"br": "\n", "cr": "\n", "tab": "\t", "ptab": "\t"}
_UNSEEN = frozenset({"del", "moveFrom", "pPr", "rPr", "sdtPr", "sectPr"})
_OBJECTS = {
    "sym": "symbol",
    "oMath": "formula",
    "oMathPara": "formula",
    "ruby": "ruby",
    "object": "object",
    "drawing": "picture",
    "pict": "picture",
    "AlternateContent": "picture",
}
"""What stands among the words, and what the cleaner is shown in its place."""
_TEXT_MARKUP = re.compile(r"&#?\w+;|[\r\n]")


class Written(NamedTuple):
    """A `w:t` or `w:noBreakHyphen` element, and the properties of the run that it is in."""

    start: int
    end: int
    properties: str
    is_hyphen: bool


class Body:
    def __init__(self, source: str, root: Element, styles: Styles) -> None:
        self._source, self._styles = source, styles
        self.written: dict[Slot, Written] = {}
        """The pieces that may change."""
        self.twins: dict[Slot, Slot] = {}
        """Word keeps a second copy of a text box for older programs."""
        self.pieces = list(self._blocks(root))

    def _blocks(self, element: Element) -> Iterator[Slot]:
        for child in element.children:
            if child.name == "p":
                objects: list[Element] = []
                if not self._styles.is_heading(child):
                    yield from self._inline(child, value_of(child, "pPr", "pStyle"), "", objects)
                yield Slot("\n\n", child.inner_end)
                for each in objects:
                    yield from self._text_boxes(each)
            elif child.name not in _UNSEEN and child.name != "Fallback":
                yield from self._blocks(child)

    def _inline(self, element: Element, style: str | None, properties: str, objects: list[Element]) -> Iterator[Slot]:
        for child in element.children:
            name = child.name
            if name in ("t", "noBreakHyphen"):
                slot = self._text(child) if name == "t" else _stand_in("-", child)
                if slot.text:
                    self.written[slot] = Written(child.start, child.end, properties, name != "t")
                    yield slot
            elif name in _SIGNS:
                yield Slot(_SIGNS[name], child.start)
            elif name in _OBJECTS:
                objects.append(child)
                floats = any(child.find_all("anchor")) or any(child.find_all("txbxContent"))
                if not floats:
                    yield _stand_in(as_code(_OBJECTS[name]), child)
            elif name == "r":
                if not self._styles.is_hidden(child, style):
                    own = child.child("rPr")
                    yield from self._inline(child, style, self._source[own.start : own.end] if own else "", objects)
            elif name not in _UNSEEN:
                yield from self._inline(child, style, properties, objects)

    def _text(self, element: Element) -> Slot:
        raw = self._source[element.inner_start : element.inner_end]
        return Slot.read(raw, element.inner_start, _TEXT_MARKUP, lambda markup: (xml_source.shown(markup), ""))

    def _text_boxes(self, element: Element) -> list[Slot]:
        """A box's text comes after the paragraph that holds it."""
        versions = element.children if element.name == "AlternateContent" else [element]
        found: list[Slot] = []
        for version in versions:
            pieces = [piece for box in version.find_all("txbxContent") for piece in self._blocks(box)]
            if found and [piece.text for piece in pieces] == [piece.text for piece in found]:
                self.twins.update(zip(found, pieces, strict=True))
            else:
                found += pieces
        return found


def _stand_in(text: str, element: Element) -> Slot:
    return Slot(text, element.start, marks=[Mark(0, len(text), element.start, element.end)])
