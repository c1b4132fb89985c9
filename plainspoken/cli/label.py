from __future__ import annotations

import json
import sys
from collections.abc import Iterator
from contextlib import nullcontext
from itertools import islice
from typing import IO, Any

import click

from plainspoken import InputError
from plainspoken.cli.options import make_cleaner, model_options
from plainspoken.corpora.native import parse_words
from plainspoken.corpora.record import json_objects

_BATCH_LINES = 20_000


def _decoded(file: IO[bytes], name: str) -> Iterator[str]:
    for number, line in enumerate(file, 1):
        try:
            yield line.decode("utf-8-sig")
        except UnicodeDecodeError as error:
            raise InputError(f"{name}, line {number}: not UTF-8; save the file as UTF-8") from error


@click.command("label")
@click.argument("path", default="-")
@model_options
def command(path: str, **options: Any) -> None:
    """Read JSON Lines with "words", and write each object back with "labels".

    O stays, F is a filled pause, D a discourse marker or editing term, E a reparandum or fragment.
    """
    cleaner = make_cleaner(level="thorough", **options)
    name, language = "standard input" if path == "-" else path, None
    with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
        objects = json_objects(_decoded(file, name), name)
        while batch := list(islice(objects, _BATCH_LINES)):
            records = [parse_words(row, place) for place, row in batch]
            language = language or cleaner._language_of(" ".join(record.words) for record in records)
            for (_, row), labelled in zip(batch, cleaner._label(records, language), strict=True):
                sys.stdout.write(json.dumps({**row, "labels": labelled.labels}, ensure_ascii=False) + "\n")
