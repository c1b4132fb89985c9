"""Recognize a transcript's format, by its content first and its name second, and open it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from importlib import import_module
from itertools import chain
from pathlib import PurePath
from typing import BinaryIO

from plainspoken.core.errors import InputError, OptionError
from plainspoken.formats.base import LARGEST, LINE, Document, Request
from plainspoken.formats.decoding import Decoder, read_block

FORMATS = {
    "text": "text.plain",
    "markdown": "text.plain",
    "srt": "subtitles.srt_vtt",
    "vtt": "subtitles.srt_vtt",
    "json": "recognizers.document",
    "jsonl": "tables.jsonl",
    "ctm": "annotation.ctm",
    "csv": "tables.delimited",
    "tsv": "tables.delimited",
    "docx": "word.docx",
}
"""Each format and its module."""
EXTENSIONS = {f".{name}": name for name in FORMATS} | {".txt": "text", ".md": "markdown", ".ndjson": "jsonl"}

_HEAD = 1 << 14
_SRT = r"\s*(?:\d+[ \t]*(?:\r\n?|\n))?(?:\d+:)?\d+:\d+[,.]\d+ *--> *[\d:,.]+(?: +(?:[XY]\d|\w+:)[^\r\n]*)?[ \t]*[\r\n]"
_JSON = r'\s*(?:\{\s*(?:"(?:[^"\\\n]|\\.)*"\s*:|\}\s*$)|\[\s*(?:\{\s*"|\[\s*[\[{]|\]\s*$))'
_CTM = r"\s*\S+\s+\S+\s+\d+(?:\.\d+)?\s+\d*\.\d+\s+\S+(?:\s+(?:[-+\d.e]+|NA)(?:\s+\S+){0,2})?\s*"
_MARKDOWN = r"(?m)^(?:#{1,6} \S|```|\*\*[^*\n]{1,60}\*\*)"
_MAY_NAME_TEXT = (
    r"(?i)text|trans[ck]ript|utterance|sentence|speech|content|caption|dialogue|message|erung|aussage|inhalt|[文容写寫]"
)


@dataclass
class Transcript:
    format: str
    documents: Iterator[Document]
    byte_order_mark: bytes = b""


def _is_json_lines(head: str) -> bool:
    return bool(re.match(r"\s*\{[^\r\n]*\}[ \t]*[\r\n]\s*\{", head))


def _is_ctm(head: str) -> bool:
    lines = [line for line in LINE.findall(head[:2000])[:12] if line.strip() and not line.startswith((";;", "#"))]
    whole = lines[:-1] if len(head) > 2000 and len(lines) > 1 else lines
    return bool(whole) and all(re.fullmatch(_CTM, line) for line in whole)


def _table_format(head: str, column: str | None) -> str | None:
    """A header that names a text column, over rows of the same width."""
    if column is None and not re.search(_MAY_NAME_TEXT, head[:1000]):
        return None
    from plainspoken.formats.tables.delimited import find_header

    header = find_header(head, column=column)
    # "Text, um, me" is a sentence: a header has a second known name, or no space after its delimiters.
    if header and header.is_regular and (len(header.fields) > 1 or f"{header.delimiter} " not in head[: header.end]):
        return "tsv" if header.delimiter == "\t" else "csv"
    return None


def recognize(head: str, name: str, column: str | None) -> str:
    by_name = EXTENSIONS.get(PurePath(name).suffix.lower())
    if head.lstrip().startswith("WEBVTT"):
        return "vtt"
    if "-->" in head and re.match(_SRT, head):
        return "vtt" if by_name == "vtt" else "srt"
    if head.lstrip()[:1] in ("{", "[") and re.match(_JSON, head):
        return "jsonl" if (by_name == "jsonl" and head.lstrip()[0] == "{") or _is_json_lines(head) else "json"
    head = head[:_HEAD]
    if by_name in ("csv", "tsv"):
        return by_name
    if _is_ctm(head):
        return "ctm"
    if table := _table_format(head, column):
        return table
    if by_name not in (None, "text") and head.strip():
        return by_name
    if column is not None and head.strip():
        return "csv"
    return "markdown" if re.search(_MARKDOWN, head) else "text"


def open_transcript(stream: BinaryIO, name: str, request: Request) -> Transcript:
    if request.format not in (None, *FORMATS):
        raise OptionError(f"no format {request.format!r}; choose from {', '.join(FORMATS)}")
    head = read_block(stream)
    if request.format == "docx" or head.startswith(b"PK\x03\x04"):
        from plainspoken.formats.word.docx import Docx

        data = head + stream.read(LARGEST)
        if len(data) > LARGEST:
            raise InputError(f"is over the limit of {LARGEST:,} bytes for a Word file; split it")
        return Transcript("docx", iter([Docx(data)]))
    decoder = Decoder(stream, head, request.encoding)
    blocks = iter(decoder)
    first = next(blocks, "")
    format = request.format or recognize(first, name, request.column)
    if format == "docx":
        raise InputError("is not a Word file, whatever its name; try --format text")
    read = import_module(f"plainspoken.formats.{FORMATS[format]}").read

    def documents() -> Iterator[Document]:
        for document in read(chain([first], blocks), replace(request, format=format)):
            document.encoding = decoder.encoding
            yield document

    return Transcript(format, documents(), decoder.byte_order_mark)
