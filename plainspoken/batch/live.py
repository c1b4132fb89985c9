"""Clean plain text from a pipe as it arrives."""

from __future__ import annotations

import codecs
import re
from collections.abc import Callable, Iterator

from plainspoken.batch.convert import naming
from plainspoken.core.errors import InputError
from plainspoken.formats.decoding import BLOCK
from plainspoken.formats.text.lines import lead_of
from plainspoken.pipeline.pipeline import Pipeline

_LAST_WORD_END = re.compile(r".*[\s\u2e80-\uffef]", re.DOTALL)


def _whole_words(read: Callable[[int], bytes], encoding: str) -> Iterator[str]:
    """What has arrived, less a last word that may not be complete."""
    decoder, pending = codecs.getincrementaldecoder(encoding)(), ""
    try:
        while block := read(BLOCK):
            arrived = decoder.decode(block)
            if whole := _LAST_WORD_END.match(arrived):
                yield pending + whole[0]
                pending, arrived = "", arrived[whole.end() :]
            pending += arrived
        yield pending + decoder.decode(b"", True)
    except UnicodeError:
        raise InputError(f"is not valid {encoding}; name its encoding with --encoding") from None


def live(pipeline: Pipeline, read: Callable[[int], bytes], encoding: str) -> Iterator[bytes]:
    """`read` returns as soon as it has any bytes. A label that arrives with the start of its line passes through."""
    stream, encoder, at_line_start = pipeline.stream(), codecs.getincrementalencoder(encoding)("plainspoken.case"), True
    with naming("<stdin>"):
        for text in _whole_words(read, encoding):
            for piece in re.findall(r"[^\n]*\n|[^\n]+", text):
                size = lead_of(piece.rstrip("\r\n")).size if at_line_start else 0
                yield encoder.encode(piece[:size] + stream.feed(piece[size:]))
                at_line_start = piece.endswith("\n") or (at_line_start and size == len(piece))
        yield encoder.encode(stream.flush())
