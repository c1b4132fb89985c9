from __future__ import annotations

import gc
import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

import click

from plainspoken.cli.options import make_pipeline, model_options
from plainspoken.core.textfiles import input_name, json_objects, read_lines
from plainspoken.pipeline.pipeline import Pipeline
from plainspoken.text.record import parse_words

_BATCH_LINES = 20_000
_to_json = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A batch is many small objects that all live until its end, so looking for garbage in it is time lost."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def _label_batch(pipeline: Pipeline, batch: list[tuple[str, dict[str, Any]]], language: str | None) -> str:
    """Write the batch out, and give its language."""
    records = [parse_words(row, place) for place, row in batch]
    language = language or pipeline.language_of(" ".join(record.words) for record in records)
    for (_, row), labelled in zip(batch, pipeline.label(records, language), strict=True):
        row["labels"] = labelled.labels
    sys.stdout.write("".join([_to_json(row) + "\n" for _, row in batch]))
    return language


@click.command("label")
@click.argument("path", default="-")
@model_options
def command(path: str, **options: Any) -> None:
    """Read JSON Lines with "words", and write each object back with "labels".

    O stays, F is a filled pause, D a discourse marker or editing term, E a reparandum or fragment.
    """
    pipeline, language = make_pipeline(**options), None
    objects = json_objects(read_lines(path), input_name(path))
    while batch := list(islice(objects, _BATCH_LINES)):
        with _collector_paused():
            language = _label_batch(pipeline, batch, language)
            batch.clear()
