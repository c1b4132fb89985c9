"""Evaluation sets, `LANGUAGE-NAME.jsonl` or `LANGUAGE-NAME.marked.txt`, and how a cleaner is scored on one."""

from __future__ import annotations

import json
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from plainspoken import Cleaner
from plainspoken.core.results import Level, Passage
from plainspoken.pipeline.cleaner import pipeline_of
from plainspoken.text.record import Record, parse_words
from plainspoken.training.corpora.marked import Marking, passages
from plainspoken.training.evaluation.metrics import Counts, count

HELD_OUT = Path(__file__).parents[1] / "recipes" / "text" / "held-out"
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


class Errors(NamedTuple):
    """Numbers of words."""

    lost: int
    missed: int
    wanted: int
    size: int


def errors(row: dict[str, Any], cleaned: str) -> Errors:
    """Only the words that remain are compared, so either copy of a repeated word may go.

    `clean` holds the words that must stay. `fullest`, in marked text, also holds those that may.
    """
    said, clean, fullest, got = map(_units, (row["text"], row["clean"], row.get("fullest", row["clean"]), cleaned))
    return Errors(
        len(clean) - _shared(clean, got), len(got) - _shared(fullest, got), len(said) - len(fullest), len(said)
    )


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
        rows = [errors(row, line) for row, line in zip(self.rows, cleaned, strict=True)]
        lost, missed, wanted, size = map(sum, zip(*rows, strict=True))
        right = max(0, wanted - missed)
        figures = {"F1": Counts(right, right + lost, wanted).f1} if wanted else {}
        if not wanted or "fullest" in self.rows[0]:
            figures["lost per 1,000"] = 1000 * lost / size
        if "fullest" in self.rows[0]:
            figures["lines right"] = 100 * sum(not (row.lost or row.missed) for row in rows) / len(rows)
            figures["lines harmed"] = 100 * sum(row.lost > 0 for row in rows) / len(rows)
        return figures

    def score(self, **settings: Any) -> dict[str, float]:
        cleaner = Cleaner(self.language, level=self.level, **settings)
        if self.has_words:
            return self.word_figures(
                [each.labels for each in pipeline_of(cleaner).label(self.records(), self.language)]
            )
        return self.text_figures(
            [each.text for each in pipeline_of(cleaner).analyze_passages([Passage(r["text"]) for r in self.rows])]
        )


def _without(text: str, markings: Sequence[Marking], labels: str) -> str:
    for label, start, end in markings:
        if label in labels:
            text = text[:start] + " " * (end - start) + text[end:]
    return text


def _rows(path: Path) -> list[dict[str, Any]]:
    if path.suffix == ".jsonl":
        return [json.loads(line) for line in path.read_text("utf-8").split("\n") if line]
    return [
        {"text": text, "clean": _without(text, markings, "FED?"), "fullest": _without(text, markings, "FED")}
        for text, markings in passages(path)
    ]


def read_sets(folder: Path, suffix: str = ".jsonl") -> list[EvaluationSet]:
    return [EvaluationSet(path.name.removesuffix(suffix), _rows(path)) for path in sorted(folder.glob(f"??-*{suffix}"))]


def marked_sets(folder: Path) -> list[EvaluationSet]:
    """The folder's marked text, and the contrast sentences that are kept out of training."""
    return [*read_sets(folder, ".marked.txt"), *read_sets(HELD_OUT, ".marked.txt")]


def read_cases(path: Path) -> list[tuple[str, str, list[str]]]:
    """Each case's language, its text, and the outputs that are right."""
    rows = [row.replace("\\n", "\n").split("\t") for row in path.read_text("utf-8").split("\n")[1:-1]]
    return [(language, text, [text] if right == "=" else right.split(" || ")) for language, _, text, right in rows]
