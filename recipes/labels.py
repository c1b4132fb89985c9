"""Model-made labels for public speech. The speech is not ours to copy, so a row holds only where it lies.

A row of `recipes/text/labels/LANGUAGE-PART.tsv` has a file below `speech/`, a line number, the passage's first and last
offset in that line, its CRC-32, and its markings, such as `F0-2 E4-6`.
"""

from __future__ import annotations

import zlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from plainspoken.core.textfiles import read_text
from plainspoken.text.record import Record
from plainspoken.training.corpora.marked import marked_record

TEXT = Path(__file__).with_name("text")


def labelled_speech(corpora: Path, language: str, part: str) -> Iterator[Record]:
    """The passages of those files that the corpus folder has."""
    lines = cache(lambda name: read_text(corpora / "speech" / name).split("\n"))
    for row in read_text(TEXT / "labels" / f"{language}-{part}.tsv").splitlines():
        name, number, start, end, checksum, spans = row.split("\t")
        if (corpora / "speech" / name).exists():
            text = lines(name)[int(number) - 1][int(start) : int(end)]
            if f"{zlib.crc32(text.encode()):08x}" != checksum:
                raise ValueError(f"{name}, line {number}: is not the text that was labelled")
            bounds = [(span[0], *span[1:].split("-")) for span in spans.split() if span != "-"]
            record = marked_record(text, [(label, int(first), int(last)) for label, first, last in bounds], language)
            record.conversation = name
            yield record
