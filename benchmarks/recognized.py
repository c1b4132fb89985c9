"""The recognizer's output for Switchboard calls, beside their annotated manual transcripts."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import groupby
from operator import attrgetter
from pathlib import Path

from plainspoken.core.textfiles import json_objects, read_lines
from plainspoken.text.record import Record, parse_words
from plainspoken.training.corpora import read_records

FOLDS = 5


@dataclass(frozen=True)
class Side:
    """One caller's half of a call."""

    call: str
    fold: int
    manual: list[Record]
    recognized: list[Record]
    hypotheses: list[list[str]]
    """The n-best list of each recognized record."""


def sides(corpora: Path) -> list[Side]:
    files = sorted((corpora / "swda-asr" / "dev").glob("*.jsonl"))
    calls = sorted({file.stem[:-1] for file in files})
    found = []
    for file in files:
        call, side = file.stem[:-1], "AB".index(file.stem[-1])
        records = read_records(next((corpora / "swda" / "dev").rglob(f"*_{call}.utt.csv")), "en")
        manual = [list(own) for _, own in groupby(records, attrgetter("speaker"))][side]
        rows = list(json_objects(read_lines(file), file))
        heard = [replace(parse_words(row, place), speaker=manual[0].speaker, conversation=call) for place, row in rows]
        found.append(Side(call, calls.index(call) % FOLDS, manual, heard, [row["hypotheses"] for _, row in rows]))
    return found
