"""Gzip, around any format."""

from __future__ import annotations

import gzip
import io
import zlib
from collections.abc import Iterable, Iterator
from typing import Any, BinaryIO

from plainspoken.core.errors import InputError
from plainspoken.formats.decoding import BLOCK, read_block

_GZIP_WRAPPER = zlib.MAX_WBITS | 16


class _Rewound:
    """A stream of which `head` has been read already. A pipe cannot seek."""

    def __init__(self, head: bytes, stream: BinaryIO) -> None:
        self._block, self._stream, self._is_last = io.BytesIO(head), stream, len(head) < BLOCK

    def read(self, size: int) -> bytes:
        data = self._block.read(size)
        if len(data) < size and not self._is_last:
            block = read_block(self._stream)
            self._block, self._is_last = io.BytesIO(block), len(block) < BLOCK
            data += self.read(size - len(data))
        return data


class _Unpacked(io.RawIOBase):
    def __init__(self, packed: Any) -> None:
        self._file = gzip.GzipFile(fileobj=packed, mode="rb")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            return self._file.readinto(buffer)
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise InputError(f"is a damaged or incomplete gzip file ({error}); copy or pack it again") from None


def unpacked(head: bytes, stream: BinaryIO) -> BinaryIO:
    return io.BufferedReader(_Unpacked(_Rewound(head, stream)))


def packed(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """With no name or time in the header, so that the same text gives the same bytes."""
    packer = zlib.compressobj(wbits=_GZIP_WRAPPER)
    yield from map(packer.compress, chunks)
    yield packer.flush()
