"""Disfluencies per 100 words, by speaker and kind."""

from __future__ import annotations

import csv
import io
import json
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from plainspoken.core.results import KINDS
from plainspoken.formats.cleaned import Cleaned
from plainspoken.formats.speech import speaker_key
from plainspoken.formats.tables.delimited import FORMULA_STARTS
from plainspoken.reports.findings import printable

NO_SPEAKER = "(unnamed)"
_SENTENCE_BREAK = re.compile(r"(?<!\.)[.!?][\"”’)]*\s+\S|[。！？]+[^。！？”」]")


@dataclass
class Tally:
    file: str
    speaker: str
    words: int = 0
    utterances: int = 0
    kinds: Counter[str] = field(default_factory=Counter)

    def per_100_words(self, kind: str | None = None) -> float:
        return round(100 * (self.kinds[kind] if kind else self.kinds.total()) / max(1, self.words), 2)


def tally(name: str, parts: Iterable[Cleaned]) -> list[Tally]:
    """An utterance is a sentence, or a passage where there is no punctuation."""
    tallies: dict[str | None, Tally] = {}
    for part in parts:
        for speech, analysis in zip(part.document.speeches, part.analyses, strict=True):
            if analysis.word_count:
                speaker = speech.passage.speaker or NO_SPEAKER
                found = tallies.setdefault(speaker_key(speaker), Tally(name, speaker))
                found.words += analysis.word_count
                found.utterances += 1 + len(_SENTENCE_BREAK.findall(analysis.original))
                found.kinds.update(removal.kind for removal in analysis.removals)
    return list(tallies.values())


def _total(tallies: Sequence[Tally]) -> Tally:
    words, utterances = sum(found.words for found in tallies), sum(found.utterances for found in tallies)
    return Tally("", "(all)", words, utterances, sum((found.kinds for found in tallies), Counter()))


def _rows(tallies: Sequence[Tally]) -> list[list[str]]:
    rows = [["file", "speaker", "words", "utterances", *KINDS, "total"]]
    for found in (*tallies, _total(tallies)):
        rates = [f"{found.per_100_words(kind):.2f}" for kind in (*KINDS, None)]
        rows.append([printable(found.file), printable(found.speaker), str(found.words), str(found.utterances), *rates])
    return rows


def as_table(tallies: Sequence[Tally]) -> str:
    from rich.cells import cell_len

    first = 0 if len({found.file for found in tallies}) > 1 else 1
    rows = [row[first:] for row in _rows(tallies)]
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    lines = ["Disfluencies per 100 words"]
    for row in rows:
        gaps = [" " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True)]
        lines.append("  ".join(row[i] + gap if i + first < 2 else gap + row[i] for i, gap in enumerate(gaps)))
    return "\n".join(lines) + "\n"


def as_csv(tallies: Sequence[Tally]) -> str:
    """An apostrophe keeps a spreadsheet from taking a name for a formula."""
    buffer = io.StringIO()
    rows = [["'" * cell.lstrip().startswith(FORMULA_STARTS) + cell for cell in row] for row in _rows(tallies)]
    csv.writer(buffer, lineterminator="\n").writerows(rows)
    return buffer.getvalue()


def as_json(tallies: Sequence[Tally]) -> str:
    def figures(found: Tally) -> dict[str, Any]:
        return {
            "words": found.words,
            "utterances": found.utterances,
            "counts": {**{kind: found.kinds[kind] for kind in KINDS}, "total": found.kinds.total()},
            "per_100_words": {kind or "total": found.per_100_words(kind) for kind in (*KINDS, None)},
        }

    speakers = [{"file": found.file, "speaker": found.speaker, **figures(found)} for found in tallies]
    return json.dumps({"speakers": speakers, "all": figures(_total(tallies))}, ensure_ascii=False, indent=1) + "\n"
