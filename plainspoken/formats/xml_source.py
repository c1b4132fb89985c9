"""Find the elements of XML text with their places, so that their text can change and every other character stay."""

from __future__ import annotations

import html
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from xml.parsers import expat

from plainspoken.core.errors import InputError

TEXT_MARKUP = r"&#?\w+;|<!--(?s:.*?)-->|<\?(?s:.*?)\?>|<!\[CDATA\[|\]\]>|(?<![ \t])[ \t]*+[\r\n]\s*"
"""What is not shown as it is written, between two tags."""

_TAG = re.compile(
    r"""<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>|<(/?)(?:[^\s:<>/!]+:)?([^\s<>/!]+)((?:[^<>"']++|"[^"]*"|'[^']*')*+)>""",
    re.DOTALL,
)
_ATTRIBUTE = re.compile(r"""(?:[^\s:=]+:)?([^\s:=]+)\s*=\s*(["'])(.*?)\2""", re.DOTALL)
_DEEPEST = 200


@lru_cache(maxsize=64)
def _attributes(written: str) -> dict[str, str]:
    return {name: html.unescape(value) for name, _, value in _ATTRIBUTE.findall(written)}


@dataclass(slots=True, eq=False)
class Element:
    """Names have no prefix. `start:end` is the element with its tags, and `inner_start:inner_end` its content."""

    name: str
    written_attributes: str
    start: int
    inner_start: int
    inner_end: int
    end: int
    children: list[Element] = field(default_factory=list)

    def get(self, attribute: str) -> str:
        """Empty if there is none."""
        return _attributes(self.written_attributes).get(attribute, "")

    def child(self, name: str) -> Element | None:
        return next((child for child in self.children if child.name == name), None)

    def find_all(self, name: str) -> Iterator[Element]:
        for child in self.children:
            if child.name == name:
                yield child
            elif child.children:
                yield from child.find_all(name)


def shown(markup: str) -> str:
    """The text that a match of `TEXT_MARKUP` stands for."""
    if markup[0] == "&":
        return re.sub(r"[\r\n]", " ", html.unescape(markup))
    return " " if markup.isspace() else ""


def escape(text: str) -> str:
    return html.escape(text, quote=False)


def _check(source: str, cure: str) -> None:
    def refuse(_name: str, _system: str | None, _public: str | None, has_definitions: int) -> None:
        if has_definitions:
            raise expat.ExpatError("it declares a document type")

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = refuse
    try:
        parser.Parse(source.lstrip(), True)
    except (expat.ExpatError, ValueError, LookupError) as error:
        raise InputError(f"has damaged XML ({error}); {cure}") from None


def parse(source: str, root: str, format: str, cure: str = "export it again, or try --format text") -> Element:
    """The root element of a file in a format, where it must have the name `root`."""
    _check(source, cure)
    opened = [Element("", "", 0, 0, 0, 0)]
    for tag in _TAG.finditer(source):
        is_closing, name, rest = tag.groups()
        if is_closing:
            element = opened.pop()
            element.inner_end, element.end = tag.span()
        elif name:
            element = Element(sys.intern(name), rest, tag.start(), tag.end(), tag.end(), tag.end())
            opened[-1].children.append(element)
            if not rest.endswith("/"):
                opened.append(element)
            if len(opened) > _DEEPEST:
                raise InputError("is XML nested too deeply for a transcript; check the file")
    found = opened[0].children[0]
    if found.name != root:
        raise InputError(f"is not {format} but other XML (<{found.name}>); {cure}")
    return found
