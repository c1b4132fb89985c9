"""Turn bytes into text a block at a time, and remember how to write it back."""

from __future__ import annotations

import codecs
import re
from collections import deque
from collections.abc import Iterator
from typing import BinaryIO

from plainspoken.core.errors import InputError, OptionError
from plainspoken.core.textfiles import GZIP_MARK

BLOCK = 1 << 17
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    b"\x841\x953": "gb18030",
}
_OTHER_FILES = {
    b"%PDF-": "a PDF file; export its text",
    b"{\\rtf": "an RTF file; save it as .docx or plain text",
    b"\xd0\xcf\x11\xe0": "an old or encrypted Office file; save it as .docx or CSV without a password",
    GZIP_MARK: "compressed with gzip twice; unpack it",
    b"ooBinaryFile": "a binary Praat file; save it as a text file",
}
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_DECLARED = rb"""(?:<\?xml [^>]*?encoding|<meta [^>]*?charset)=["']?([\w-]{3,20})"""
_LONGEST_CHARACTER = 4
_BINARY = "is a binary file, not a transcript; give the text that a recognizer made of it"


def _other_case(error: UnicodeError) -> tuple[str, int]:
    """A code page may lack the capital of a letter that it has."""
    assert isinstance(error, UnicodeEncodeError)
    return error.object[error.start : error.end].swapcase(), error.end


codecs.register_error("plainspoken.case", _other_case)


Spellings = dict[str, list[bytes]]
"""Big5 and Shift JIS have two codes for some characters: for such a character, the code of each occurrence."""


def encode(text: str, encoding: str, spellings: Spellings | None = None) -> bytes:
    if not spellings:
        return text.encode(encoding, "surrogateescape" if encoding == "utf-8" else "plainspoken.case")
    codes = {character: iter(own) for character, own in spellings.items()}
    pieces = re.split(f"([{re.escape(''.join(codes))}])", text)
    return b"".join([(piece in codes and next(codes[piece], None)) or encode(piece, encoding) for piece in pieces])


def _unusual_codes(data: bytes, text: str, encoding: str) -> Iterator[tuple[int, bytes]]:
    """The offsets in `text` of characters that `data` writes otherwise than the encoder would, with their bytes."""
    at = 0
    for offset, character in enumerate(text):
        code = character.encode(encoding, "ignore")
        if not code or not data.startswith(code, at):
            candidates = (data[at : at + size] for size in range(1, _LONGEST_CHARACTER + 1))
            code = next((each for each in candidates if each.decode(encoding, "ignore") == character), b"")
            if not code:  # An encoding with shift states has no code for a character alone.
                return
            yield offset, code
        at += len(code)


def check_encoding(name: str) -> str:
    try:
        b"\0\0\0\0".decode(name)
    except (LookupError, ValueError):
        raise OptionError(f"--encoding {name}: no such encoding; try utf-8, utf-16, cp1252, gb18030 or big5") from None
    return codecs.lookup(name).name.removesuffix("-sig")


def read_block(stream: BinaryIO) -> bytes:
    """`read` would do, but it misses a Ctrl-C that comes between two pieces of a slow pipe."""
    block, read = bytearray(), getattr(stream, "read1", stream.read)
    while len(block) < BLOCK and (piece := read(BLOCK - len(block))):
        block += piece
    return bytes(block)


class Decoder:
    """The text of a stream. Plain ASCII fits every code page, so the choice waits for the first other byte."""

    def __init__(self, stream: BinaryIO, head: bytes, encoding: str | None = None) -> None:
        self._stream = stream
        self.byte_order_mark = next((mark for mark in _BYTE_ORDER_MARKS if head.startswith(mark)), b"")
        self._head = head[len(self.byte_order_mark) :]
        self._chosen = _BYTE_ORDER_MARKS.get(self.byte_order_mark) or (check_encoding(encoding) if encoding else None)
        self._errors = "strict"
        self._unusual: deque[tuple[int, bytes]] = deque()
        self._decoded = self._handed_out = 0
        for magic, cause in _OTHER_FILES.items():
            if head.startswith(magic):
                raise InputError(f"is {cause} first")
        if self._chosen in ("utf-16", "utf-32"):  # Python would add a byte-order mark to every block.
            self._chosen += "-be" if head[::2].count(0) > head[1::2].count(0) else "-le"
        elif not self._chosen and b"\0" in head.rstrip(b"\0"):
            from plainspoken.formats.code_pages import unmarked_wide_encoding

            self._chosen = unmarked_wide_encoding(head)
        elif head.startswith(b"{") and b'"transcription"' in head:
            self._errors = "surrogateescape"  # whisper.cpp cuts characters in half between its tokens.

    @property
    def encoding(self) -> str:
        return self._chosen or "utf-8"

    def __iter__(self) -> Iterator[str]:
        block, decoder, line = self._head, None, 1
        while block:
            if not self._chosen and not block.isascii():
                block += self._after(block)
                self._chosen = self._choose(block, line)
            if self._chosen and not decoder:
                decoder = codecs.getincrementaldecoder(self._chosen)(self._errors)
            following = self._after(block)
            held_over = decoder.getstate()[0] if decoder else b""
            try:
                text = decoder.decode(block, not following) if decoder else block.decode("ascii")
            except UnicodeDecodeError as error:
                line += error.object[: error.start].decode(self.encoding, "ignore").count("\n")
                raise InputError(
                    f"line {line}: byte 0x{error.object[error.start]:02X} is not valid {self.encoding}, so the file is "
                    "cut short, mixes encodings or has another; save it again as UTF-8, or give --encoding"
                ) from None
            if line == 1 and _is_binary(text):
                raise InputError(_BINARY)
            self._note_unusual_codes(held_over + block, text)
            yield text
            line += text.count("\n")
            block = following

    def _note_unusual_codes(self, data: bytes, text: str) -> None:
        if not self.encoding.startswith(("utf", "iso2022")) and not data.startswith(
            text.encode(self.encoding, "replace")
        ):
            self._unusual += [(self._decoded + at, code) for at, code in _unusual_codes(data, text, self.encoding)]
        self._decoded += len(text)

    def spellings(self, part: str) -> Spellings:
        """For the next part of the text."""
        start, self._handed_out = self._handed_out, self._handed_out + len(part)
        unusual = {}
        while self._unusual and self._unusual[0][0] < self._handed_out:
            offset, code = self._unusual.popleft()
            unusual[offset - start] = code
        return {
            sign: [
                unusual.get(found.start()) or encode(sign, self.encoding)
                for found in re.finditer(re.escape(sign), part)
            ]
            for sign in {part[offset] for offset in unusual}
        }

    def _after(self, block: bytes) -> bytes:
        """A short block was the last: a terminal reports its end only once."""
        is_full = len(block) % BLOCK in (0, BLOCK - len(self.byte_order_mark))
        return read_block(self._stream) if is_full else b""

    def _choose(self, sample: bytes, line: int) -> str:
        text = codecs.getincrementaldecoder("utf-8")("surrogateescape").decode(sample)
        beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
        invalid = len(text) - len(text.encode("utf-8", "ignore").decode())
        if self._errors != "strict" or (beyond_ascii and invalid * 4 <= beyond_ascii):
            return "utf-8"
        if _is_binary(text):
            raise InputError(_BINARY)
        from plainspoken.formats.code_pages import code_page

        return self._declared(sample) or code_page(sample, line)

    def _declared(self, sample: bytes) -> str | None:
        """The code page that XML or HTML names, if the bytes bear it out."""
        if not (declared := re.search(_DECLARED, self._head[:1000])):
            return None
        try:
            name = check_encoding(declared[1].decode())
            codecs.getincrementaldecoder(name)().decode(sample)
        except (OptionError, UnicodeError):
            return None
        return None if name.startswith("utf") else name


def _is_binary(text: str) -> bool:
    sample = text[:4096]
    return len(_CONTROL.findall(sample)) > max(2, len(sample) // 50)
