"""Word files. Only the text inside runs changes, so formatting, fields, comments and pictures stay."""

from __future__ import annotations

import html
import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple
from xml.parsers import expat

from plainspoken.core.errors import InputError
from plainspoken.core.results import Analysis, Edit
from plainspoken.formats.base import LARGEST, Document
from plainspoken.formats.slots import Mark, Slot
from plainspoken.formats.speech import Run, Speech
from plainspoken.formats.text.plain import Prose
from plainspoken.policy.mending import apply_edits

_MOST_ENTRIES = 10_000
_HIGHEST_RATIO = 200
_HARMLESS_SIZE = 1 << 25
_CURE = "open it in Word and save it again as .docx"
_MAIN_PART = re.compile(r"word/document\d*\.xml")
_NAMESPACE = re.compile(r"""xmlns:(\w+)=["'][^"']*/wordprocessingml(?:/2006)?/main["']""")
_ENTITY = re.compile(r"&#?\w+;|[\r\n]")
_HEADING = re.compile(r"""val=["'](?:Title|Subtitle|Heading|Titel|berschrift|TOC)""", re.IGNORECASE)
_SIGNS = {"p": "\n\n", "br": "\n", "cr": "\n", "tab": "\t", "noBreakHyphen": "-"}
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError, OSError)


class _Text(NamedTuple):
    """A `w:t` element, and the properties of the run that it is in."""

    start: int
    end: int
    properties: str


def _unpack(data: bytes) -> dict[zipfile.ZipInfo, bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = archive.infolist()
            if not any(_MAIN_PART.fullmatch(entry.filename) for entry in entries):
                raise InputError("is a zip archive but not a Word file; unpack it, or save a spreadsheet as CSV")
            size = sum(entry.file_size for entry in entries)
            if len(entries) > _MOST_ENTRIES or size > min(LARGEST, max(_HARMLESS_SIZE, _HIGHEST_RATIO * len(data))):
                raise InputError(
                    f"would unpack to {size:,} bytes in {len(entries):,} parts, which is too large or a zip bomb; "
                    "save the text alone, or split it"
                )
            if any(entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for entry in entries):
                raise zipfile.BadZipFile("unusual compression")
            # Asking for the declared size keeps an entry that lies about it from being inflated.
            return {entry: archive.open(entry).read(entry.file_size + 1) for entry in entries}
    except _ZIP_ERRORS as error:
        raise InputError(f"is a damaged Word file ({error}); {_CURE}") from None


def _checked(xml: bytes) -> str:
    def refuse(*_: object) -> None:
        raise expat.ExpatError("it declares a document type")

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = refuse
    try:
        parser.Parse(xml, True)
        return xml.decode()
    except (expat.ExpatError, ValueError, LookupError) as error:
        raise InputError(f"has damaged XML ({error}); {_CURE}") from None


class Docx(Document):
    """`source` is the XML of the document's body."""

    def __init__(self, data: bytes) -> None:
        self._data, self._entries = data, _unpack(data)
        self._main = next(entry for entry in self._entries if _MAIN_PART.fullmatch(entry.filename))
        super().__init__(_checked(self._entries[self._main]))
        namespace = _NAMESPACE.search(self.source)
        if not namespace:
            raise InputError(f"has no Word text in {self._main.filename}; {_CURE}")
        self._w = namespace[1]
        self._texts: dict[Slot, _Text] = {}
        self._signs: dict[Slot, tuple[int, int]] = {}

    def _pieces(self) -> Iterator[Slot]:
        """The visible text in order: the content of `w:t` elements, and the breaks between them."""
        w, properties, is_heading, depth, opened = self._w, "", False, 0, 0
        tags = rf"<(/?){w}:(t|r|p|br|cr|tab|noBreakHyphen|rPr|pPr|pStyle)(?:\s[^<>]*?)?(/?)>(?:([^<]*)</{w}:t>)?"
        for tag in re.finditer(tags, self.source):
            is_closing, name, is_empty, content = tag.groups()
            if name in ("rPr", "pPr"):
                opened = tag.start() if not depth else opened
                depth += 0 if is_empty else -1 if is_closing else 1
                properties = self.source[opened : tag.end()] if name == "rPr" and not depth else properties
            elif name == "pStyle":
                is_heading = bool(_HEADING.search(tag[0]))
            elif name == "r":
                properties = ""
            elif name == "t" and content and not is_heading:
                slot = Slot.read(
                    content, tag.start(4), _ENTITY, lambda raw: (re.sub(r"\s", " ", html.unescape(raw)), "")
                )
                self._texts[slot] = _Text(tag.start(), tag.end(), properties)
                yield slot
            elif name in _SIGNS and not depth and not is_closing:
                is_heading = is_heading and name != "p"
                slot = Slot(_SIGNS[name], tag.start())
                if name == "noBreakHyphen" and is_empty:
                    self._signs[slot] = tag.span()
                yield slot

    def parse(self) -> list[Speech]:
        run = Run()
        for slot in self._pieces():
            run.add(slot, glue="")
        self._body = run.speech()
        marks = []
        for slot, at in zip(self._body.slots, self._body.offsets, strict=True):
            marks += [Mark(at, 0, slot.start, slot.start), *(mark._replace(at=at + mark.at) for mark in slot.marks)]
        self._whole = Slot(self._body.passage.text, 0, marks=marks)
        return Prose(self._whole.text, self._whole).speeches()

    def patches(self, analyses: Sequence[Analysis], tracked: bool = False) -> list[Edit]:
        edits = self.changes(analyses).get(self._whole, [])
        shares = self._body.cut(edit for edit in edits if edit.start < edit.end)
        for start, _, text in (edit for edit in edits if edit.start == edit.end):
            is_opening = self._whole.text[start - 1 : start].isspace()
            slot, offset = self._body.slot_at(start, is_opening)
            shares.setdefault(self._body.index_at(start, is_opening), []).append(Edit(offset, offset, text))
        taken = re.findall(rf"""{self._w}:id=["'](\d{{1,9}})["']""", self.source) if tracked else ()
        ids = count(max(map(int, taken), default=0) + 1)
        patches = []
        for index, share in sorted(shares.items()):
            slot = self._body.slots[index]
            if element := self._texts.get(slot):
                share.sort()
                new = self._tracked(slot, share, ids) if tracked else self._element("t", apply_edits(slot.text, share))
                patches.append(Edit(element.start, element.end, new))
            elif slot in self._signs and not tracked:
                patches.append(Edit(*self._signs[slot]))
        return patches

    def _element(self, name: str, text: str) -> str:
        w = self._w
        return f'<{w}:{name} xml:space="preserve">{html.escape(text, quote=False)}</{w}:{name}>' if text else ""

    def _tracked(self, slot: Slot, edits: list[Edit], ids: Iterator[int]) -> str:
        """The run is closed before each change, and opened again after it with the same properties."""
        w, pieces, at = self._w, [], 0
        opening = f"<{w}:r>{self._texts[slot].properties}"
        for start, end, text in edits:
            pieces += [self._element("t", slot.text[at:start]), f"</{w}:r>"]
            for change, content in (
                ("del", self._element("delText", slot.text[start:end])),
                ("ins", self._element("t", text)),
            ):
                if content:
                    attributes = f'{w}:id="{next(ids)}" {w}:author="Plainspoken"'
                    pieces.append(f"<{w}:{change} {attributes}>{opening}{content}</{w}:r></{w}:{change}>")
            pieces.append(opening)
            at = end
        return "".join([*pieces, self._element("t", slot.text[at:])])

    def to_bytes(self, text: str) -> bytes:
        if text == self.source:
            return self._data
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as archive:
            for entry, content in self._entries.items():
                copy = zipfile.ZipInfo(entry.filename, entry.date_time)
                archive.writestr(copy, text.encode() if entry is self._main else content, entry.compress_type)
        return buffer.getvalue()
