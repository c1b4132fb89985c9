"""The Switchboard Dialog Act Corpus: a CSV file a call, with repairs marked up in the `text` column."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator
from functools import cache
from itertools import groupby
from pathlib import Path

from plainspoken.core.textfiles import read_text
from plainspoken.text.record import Record, as_reparandum

_NOT_SPEECH = re.compile(r"\*.*|<<.*?>>|<[^>]*>|\(\(|\)\)|#|--", re.DOTALL)
_PIECE = re.compile(r"\{[A-Z]|-?/|[\[\]+}{]|(?:(?!-/)[^\s\[\]+{}/])+")
_BRACES = {"{F": "F", "{D": "D", "{E": "D"}


@cache
def _callers(metadata: Path) -> dict[tuple[str, str], str]:
    return {
        (row["conversation_no"], side): row[column]
        for row in csv.DictReader(io.StringIO(read_text(metadata)))
        for side, column in (("A", "from_caller"), ("B", "to_caller"))
    }


def _side(rows: list[tuple[int, str]]) -> list[tuple[int, int, str, str]]:
    """One caller's words as (turn, unit, word, label). Brackets run across rows and across the other caller."""
    words: list[tuple[int, int, str]] = []
    labels: list[str] = []
    brackets: list[list[int]] = []
    unit = 0
    for turn, text in rows:
        braces: list[str] = []
        for piece in _PIECE.findall(_NOT_SPEECH.sub(" ", text)):
            if piece in ("[", "+"):
                if piece == "[":
                    brackets.append([])
                if brackets:
                    brackets[-1].append(len(words))
            elif piece == "]":
                # Only a bracket that closes marks a reparandum, so one left open cannot swallow the call.
                if brackets and len(places := brackets.pop()) > 1:
                    span = slice(places[0], places[-1])
                    labels[span] = as_reparandum(labels[span])
            elif piece[0] == "{":
                braces.append(_BRACES.get(piece, "O"))
            elif piece == "}":
                del braces[-1:]
            elif piece[-1] == "/":
                unit += 1
            elif piece != "-":
                words.append((turn, unit, piece))
                label = next((label for label in reversed(braces) if label != "O"), "O")
                labels.append("E" if label == "O" and piece.rstrip(",.?").endswith("-") else label)
    return [(*word, label) for word, label in zip(words, labels, strict=True)]


def read(path: Path, language: str, whole_turns: bool = False) -> Iterator[Record]:
    """A record for each slash unit, or for each turn; one caller after the other."""
    rows = list(csv.DictReader(io.StringIO(read_text(path))))
    if not rows:
        return
    call = rows[0]["conversation_no"]
    metadata = [file for folder in path.resolve().parents[:2] if (file := folder / "swda-metadata.csv").exists()]
    callers = _callers(metadata[0]) if metadata else {}
    for side in "AB":
        words = _side([(int(row["utterance_index"]), row["text"]) for row in rows if row["caller"] == side])
        for _, group in groupby(words, lambda word: word[0 if whole_turns else 1]):
            record = Record(speaker=callers.get((call, side), call + side), conversation=call)
            for _, _, word, label in group:
                record.add(word, label)
            yield record
