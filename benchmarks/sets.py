"""Evaluation sets, `LANGUAGE-NAME.jsonl` in the native format, and how a cleaner is scored on one."""

from __future__ import annotations

import json
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from plainspoken import Cleaner
from plainspoken.core.results import Level, Passage
from plainspoken.pipeline.cleaner import pipeline_of
from plainspoken.text.record import Record, parse_words
from plainspoken.training.evaluation.metrics import Counts, count

_UNIT = re.compile(r"[\u3400-\u9fff]|(?:(?![\u3400-\u9fff_])\w)+")


def _units(text: str) -> list[str]:
    return _UNIT.findall(unicodedata.normalize("NFKC", text).casefold())


def _shared(first: Sequence[str], second: Sequence[str]) -> int:
    """The length of the longest common subsequence."""
    if first == second:
        return len(first)
    row = [0] * (len(second) + 1)
    for unit in first:
        above, row = row, [0]
        for at, other in enumerate(second):
            row.append(above[at] + 1 if unit == other else max(row[at], above[at + 1]))
    return row[-1]


@dataclass
class EvaluationSet:
    name: str
    rows: list[dict[str, Any]]

    @property
    def language(self) -> str:
        return self.name[:2]

    @property
    def has_words(self) -> bool:
        return "words" in self.rows[0]

    @property
    def level(self) -> Level:
        """Switchboard's annotation also removes openers."""
        return "thorough" if "swbd" in self.name else "standard"

    def records(self) -> list[Record]:
        return [parse_words(row, self.name) for row in self.rows]

    def word_figures(self, labels: Sequence[Sequence[str]]) -> dict[str, float]:
        gold, found = "".join("".join(row["labels"]) for row in self.rows), "".join(map("".join, labels))
        return {"F1": count(gold, found).f1, "edit F1": count(gold, found, "E").f1}

    def text_figures(self, cleaned: Sequence[str]) -> dict[str, float]:
        """Only the words that remain are compared, so either copy of a repeated word may go."""
        total, size = Counts(), 0
        for row, line in zip(self.rows, cleaned, strict=True):
            said, clean, got = _units(row["text"]), _units(row["clean"]), _units(line)
            removed, lost = len(said) - len(got), len(clean) - _shared(clean, got)
            total += Counts(max(0, removed - lost), removed, len(said) - len(clean))
            size += len(said)
        return {"F1": total.f1} if total.wanted else {"lost per 1,000": 1000 * total.found / size}

    def score(self, **settings: Any) -> dict[str, float]:
        cleaner = Cleaner(self.language, level=self.level, **settings)
        if self.has_words:
            return self.word_figures(
                [each.labels for each in pipeline_of(cleaner).label(self.records(), self.language)]
            )
        return self.text_figures(
            [each.text for each in pipeline_of(cleaner).analyze_passages([Passage(r["text"]) for r in self.rows])]
        )


def read_sets(folder: Path) -> list[EvaluationSet]:
    return [
        EvaluationSet(path.stem, [json.loads(line) for line in path.read_text("utf-8").split("\n") if line])
        for path in sorted(folder.glob("??-*.jsonl"))
    ]
