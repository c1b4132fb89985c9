from __future__ import annotations

import json
import sys
from itertools import islice
from typing import Any

import click

from plainspoken.cli.options import make_pipeline, model_options
from plainspoken.core.textfiles import input_name, json_objects, read_lines
from plainspoken.training.corpora.native import parse_words

_BATCH_LINES = 20_000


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
        records = [parse_words(row, place) for place, row in batch]
        language = language or pipeline.language_of(" ".join(record.words) for record in records)
        for (_, row), labelled in zip(batch, pipeline.label(records, language), strict=True):
            sys.stdout.write(json.dumps({**row, "labels": labelled.labels}, ensure_ascii=False) + "\n")
