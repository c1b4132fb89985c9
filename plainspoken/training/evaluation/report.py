"""Score a cleaner's labels against an annotated corpus: overall, by kind and by speaker."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Any

from plainspoken.core.results import KINDS, Kind
from plainspoken.core.speech import UNSURE
from plainspoken.pipeline.labelling import Labelled
from plainspoken.policy.candidates import name_repair
from plainspoken.policy.reading import Reading
from plainspoken.text.lexicon import lexicon
from plainspoken.text.record import Record
from plainspoken.training.evaluation.boundaries import count_boundaries
from plainspoken.training.evaluation.metrics import Counts, count


@dataclass
class KindCounts:
    """Precision is over the words that we gave a kind, and recall over those that have it by the annotation."""

    found: int = 0
    found_right: int = 0
    wanted: int = 0
    wanted_found: int = 0

    def figures(self) -> dict[str, float]:
        precision, recall = 100 * self.found_right / max(self.found, 1), 100 * self.wanted_found / max(self.wanted, 1)
        f1 = 2 * precision * recall / (precision + recall or 1)
        errors = self.found - self.found_right + self.wanted - self.wanted_found
        return _figures(precision, recall, f1, 100 * errors / max(self.wanted, 1), self.wanted)


def _figures(precision: float, recall: float, f1: float, nist_error: float, wanted: int) -> dict[str, float]:
    rates = {"precision": precision, "recall": recall, "f1": f1, "nist_error": nist_error}
    return {**{name: round(rate, 2) for name, rate in rates.items()}, "wanted": wanted}


def _of(counts: Counts) -> dict[str, float]:
    return _figures(counts.precision, counts.recall, counts.f1, counts.nist_error, counts.wanted)


def _annotated_kinds(record: Record, language: str) -> dict[int, Kind]:
    """Corpora give no kinds, so reparanda are named by the rule that names our own."""
    tokens, owners = record.tokens(language)
    reading, labels = Reading(" ".join(record.words), tokens, lexicon(language)), tokens.utterance.labels
    kinds: dict[int, Kind] = {}
    for goes, group in groupby(range(len(labels)), lambda at: labels[at] != "O"):
        run = list(group) if goes else []
        if said := [at for at in run if labels[at] == "E"]:
            terms = [at for at in run if at > said[-1] and labels[at] == "D"]
            following = range(run[-1] + 1, min(run[-1] + len(said) + 9, len(labels)))
            kind = name_repair(reading, said, terms, [at for at in following if labels[at] != "F"])
            kinds |= {owners[at]: kind for at in said}
        kinds |= {owners[at]: "filler" if labels[at] == "F" else "discourse" for at in run if labels[at] != "E"}
    return kinds


def _without_unsure(record: Record, decided: Labelled) -> tuple[Record, Labelled]:
    """A word on which editors differ is scored as one that rightly stayed, whatever became of it."""
    sure = [label != UNSURE for label in record.labels]
    gold, found = (
        [label if counts else "O" for label, counts in zip(each.labels, sure, strict=True)]
        for each in (record, decided)
    )
    kinds = [kind if counts else None for kind, counts in zip(decided.kinds, sure, strict=True)]
    return replace(record, labels=gold), decided._replace(labels=found, kinds=kinds)


@dataclass
class Report:
    words: int = 0
    totals: defaultdict[str, Counts] = field(default_factory=lambda: defaultdict(Counts))
    speakers: defaultdict[str, Counts] = field(default_factory=lambda: defaultdict(Counts))
    kinds: dict[Kind, KindCounts] = field(default_factory=lambda: {kind: KindCounts() for kind in KINDS})

    def add(self, record: Record, decided: Labelled, language: str) -> None:
        if UNSURE in record.labels:
            record, decided = _without_unsure(record, decided)
        gold, found = "".join(record.labels), "".join(decided.labels)
        overall = count(gold, found)
        self.words += len(gold)
        for name, counts in {
            "overall": overall,
            "edits": count(gold, found, "E"),
            **count_boundaries(gold, found),
        }.items():
            self.totals[name] += counts
        if record.speaker is not None:
            self.speakers[record.speaker] += overall
        for truth, kind in zip(gold, decided.kinds, strict=True):
            if kind:
                self.kinds[kind].found += 1
                self.kinds[kind].found_right += truth != "O"
        for at, kind in _annotated_kinds(record, language).items() if overall.wanted else ():
            self.kinds[kind].wanted += 1
            self.kinds[kind].wanted_found += found[at] != "O"

    def figures(self) -> dict[str, Any]:
        return {
            "words": self.words,
            "overall": _of(self.totals["overall"]),
            "edits": _of(self.totals["edits"]),
            "boundaries": {name: _of(self.totals[name]) for name in ("BE", "IP")},
            "by_kind": {kind: counts.figures() for kind, counts in self.kinds.items()},
            "by_speaker": {speaker: _of(counts) for speaker, counts in sorted(self.speakers.items())},
        }


def report(records: Sequence[Record], decided: Sequence[Labelled], language: str) -> dict[str, Any]:
    result = Report()
    for record, labelled in zip(records, decided, strict=True):
        result.add(record, labelled, language)
    return result.figures()


def as_table(figures: dict[str, Any]) -> str:
    sections = {
        "": {"overall": figures["overall"], "edits": figures["edits"], **figures["boundaries"]},
        "kind": figures["by_kind"],
        "speaker": figures["by_speaker"],
    }
    lines = [f"{figures['signature']}  words:{figures['words']}"]
    for title, rows in sections.items():
        if rows:
            lines += ["", f"{title:16}{'precision':>10}{'recall':>8}{'F1':>8}{'NIST error':>12}{'wanted':>8}"]
        for name, row in rows.items():
            shown = "".join(letter if letter.isprintable() else "?" for letter in name)
            lines.append(
                f"{shown:16}{row['precision']:10.1f}{row['recall']:8.1f}{row['f1']:8.1f}{row['nist_error']:12.1f}{row['wanted']:8}"
            )
    return "\n".join(lines)
