"""The zip archive around a Word file's XML."""

from __future__ import annotations

import io
import re
import zipfile
import zlib

from plainspoken.core.errors import InputError
from plainspoken.formats.base import LARGEST

CURE = "open it in Word and save it again as .docx"
MAIN_PART = re.compile(r"word/document\d*\.xml")
_MOST_ENTRIES = 10_000
_HIGHEST_RATIO = 200
_HARMLESS_SIZE = 1 << 25
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError, OSError)


def unpack(data: bytes) -> dict[zipfile.ZipInfo, bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = archive.infolist()
            if not any(MAIN_PART.fullmatch(entry.filename) for entry in entries):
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
        raise InputError(f"is a damaged Word file ({error}); {CURE}") from None


def pack(entries: dict[zipfile.ZipInfo, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for entry, content in entries.items():
            archive.writestr(zipfile.ZipInfo(entry.filename, entry.date_time), content, entry.compress_type)
    return buffer.getvalue()
