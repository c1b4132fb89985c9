"""What a Word file's styles say: which paragraphs are headings, and which text is hidden."""

from __future__ import annotations

import re
from collections.abc import Iterator

from plainspoken.formats.xml_source import Element

_HEADING = re.compile(r"Title|Subtitle|Heading|Titel|berschrift|TOC", re.IGNORECASE)
"""Matches a built-in style's name, which is English in any Word, or else its id."""
_LONGEST_ANCESTRY = 20
_BODY_LEVEL = "9"


def value_of(element: Element | None, *path: str) -> str | None:
    """The `w:val` at the end of a path of children: empty if it has none, and None if the path leads nowhere."""
    for name in path:
        element = element and element.child(name)
    return element.get("val") if element else None


class Styles:
    def __init__(self, root: Element | None) -> None:
        self._styles = {style.get("styleId"): style for style in root.find_all("style")} if root else {}

    def _ancestry(self, name: str | None) -> Iterator[Element]:
        for _ in range(_LONGEST_ANCESTRY):
            if not name or not (style := self._styles.get(name)):
                return
            yield style
            name = value_of(style, "basedOn")

    def is_heading(self, paragraph: Element) -> bool:
        name = value_of(paragraph, "pPr", "pStyle")
        styles = list(self._ancestry(name))
        if any(_HEADING.match(each or "") for each in [name, *(value_of(style, "name") for style in styles)]):
            return True
        levels = (value_of(element, "pPr", "outlineLvl") for element in [paragraph, *styles])
        return next(filter(None, levels), _BODY_LEVEL) != _BODY_LEVEL

    def is_hidden(self, run: Element, paragraph_style: str | None) -> bool:
        for element in [run, *self._ancestry(value_of(run, "rPr", "rStyle")), *self._ancestry(paragraph_style)]:
            if (value := value_of(element, "rPr", "vanish")) is not None:
                return value not in ("0", "false", "off")
        return False
