"""Recognize a transcript's format, by its content first and its name second, and open it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from importlib import import_module
from itertools import chain
from pathlib import Path, PurePath
from typing import BinaryIO

from plainspoken.core.errors import InputError, OptionError
from plainspoken.core.textfiles import GZIP_MARK
from plainspoken.formats import signatures
from plainspoken.formats.base import LARGEST, Document, Request
from plainspoken.formats.compression import unpacked
from plainspoken.formats.decoding import Decoder, read_block
from plainspoken.formats.foreign import foreign_structure

FORMATS = {
    "text": "text.plain",
    "markdown": "text.plain",
    "srt": "subtitles.srt_vtt",
    "vtt": "subtitles.srt_vtt",
    "ass": "subtitles.ass",
    "sbv": "subtitles.sbv",
    "lrc": "subtitles.lrc",
    "ttml": "subtitles.ttml",
    "json3": "subtitles.json3",
    "srv3": "subtitles.srv3",
    "json": "recognizers.document",
    "jsonl": "tables.jsonl",
    "ctm": "annotation.ctm",
    "stm": "annotation.stm",
    "kaldi": "annotation.kaldi",
    "textgrid": "annotation.textgrid",
    "eaf": "annotation.elan",
    "noscribe": "annotation.noscribe",
    "court": "text.court",
    "csv": "tables.delimited",
    "tsv": "tables.delimited",
    "docx": "word.docx",
}
"""Each format and its module."""
EXTENSIONS = {f".{name}": name for name in FORMATS if name not in ("kaldi", "noscribe", "court")} | {
    ".txt": "text",
    ".md": "markdown",
    ".ssa": "ass",
    ".dfxp": "ttml",
    ".itt": "ttml",
    ".ndjson": "jsonl",
}

_OTHER_FILES_TOO = (".html", ".htm", ".xml")
"""Extensions of transcripts and of much else."""
_MAY_NAME_TEXT = (
    r"(?i)text|trans[ck]ript|utterance|sentence|speech|content|caption|dialogue|message|erung|aussage|inhalt|[文容写寫]"
)


@dataclass
class Transcript:
    format: str
    documents: Iterator[Document]
    byte_order_mark: bytes = b""
    is_packed: bool = False
    """Whether it came in gzip."""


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


def _unpacked_name(name: str) -> PurePath:
    return PurePath(name.lower().removesuffix(".gz"))


def recognize(head: str, name: str, column: str | None) -> str:
    path = _unpacked_name(name)
    by_name, announced = EXTENSIONS.get(path.suffix), signatures.announced(head)
    if announced == "json" and by_name != "json3":
        is_lines = (by_name == "jsonl" and head.lstrip()[0] == "{") or signatures.is_json_lines(head)
        return "jsonl" if is_lines else "json"
    if announced and announced != "json":
        return "vtt" if (announced, by_name) == ("srt", "vtt") else announced
    if by_name in ("csv", "tsv"):
        return by_name
    if by_name != "stm" and signatures.is_ctm(head):
        return "ctm"
    if table := _table_format(head[: signatures.HEAD], column):
        return table
    if not head.strip():
        return "text"
    if by_name not in (None, "text"):
        return by_name
    return "csv" if column is not None else _kind_of_text(head, path)


def _kind_of_text(head: str, path: PurePath) -> str:
    if kind := foreign_structure(head, path.suffix):
        raise InputError(
            f"seems to be {kind}, which we cannot clean safely; to treat it as plain text, give --format text"
        )
    if signatures.is_stm(head):
        return "stm"
    if signatures.is_lrc(head):
        return "lrc"
    if signatures.is_court(head):
        return "court"
    if signatures.is_kaldi(head, is_so_named=path.name == "text"):
        return "kaldi"
    return "markdown" if signatures.is_markdown(head) else "text"


def is_transcript(path: Path) -> bool:
    """Whether a file that is found in a folder should be cleaned. Where its name leaves doubt, its start decides."""
    name = _unpacked_name(path.name)
    if name.suffix in EXTENSIONS:
        return True
    if not (name.suffix in _OTHER_FILES_TOO or name.name == "text") or not path.is_file():
        return False
    try:
        with path.open("rb") as stream:
            return open_transcript(stream, path.name, Request()).format in ("noscribe", "ttml", "srv3", "eaf", "kaldi")
    except (InputError, OSError):
        return False


def open_transcript(stream: BinaryIO, name: str, request: Request) -> Transcript:
    if request.format not in (None, *FORMATS):
        raise OptionError(f"no format {request.format!r}; choose from {', '.join(FORMATS)}")
    head = read_block(stream)
    if is_packed := head.startswith(GZIP_MARK):
        stream = unpacked(head, stream)
        head = read_block(stream)
    if request.format == "docx" or head.startswith(b"PK\x03\x04"):
        from plainspoken.formats.word.docx import Docx

        data = head + stream.read(LARGEST)
        if len(data) > LARGEST:
            raise InputError(f"is over the limit of {LARGEST:,} bytes for a Word file; split it")
        return Transcript("docx", iter([Docx(data)]), is_packed=is_packed)
    decoder = Decoder(stream, head, request.encoding)
    blocks = iter(decoder)
    first = next(blocks, "")
    format = request.format or recognize(first, name, request.column)
    if format == "docx":
        raise InputError("is not a Word file, whatever its name; try --format text")
    read = import_module(f"plainspoken.formats.{FORMATS[format]}").read

    def documents() -> Iterator[Document]:
        for document in read(chain([first], blocks), replace(request, format=format)):
            document.encoding, document.spellings = decoder.encoding, decoder.spellings(document.source)
            yield document

    return Transcript(format, documents(), decoder.byte_order_mark, is_packed)
