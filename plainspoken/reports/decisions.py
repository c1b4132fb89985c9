"""The decisions that the review page saves: their form, and reading them back."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path, PurePath
from types import UnionType
from typing import Any, NamedTuple

from plainspoken.core.catalog import check_engine
from plainspoken.core.errors import InputError
from plainspoken.core.results import KINDS, Analysis, Kind
from plainspoken.core.textfiles import read_text
from plainspoken.formats.base import Request
from plainspoken.formats.decoding import check_encoding
from plainspoken.formats.detect import FORMATS

VERSION = 1
SIGNATURE = "plainspoken_decisions"
"""The first key of the file. Its value is the version."""
SUFFIX = ".decisions.json"


class Choice(NamedTuple):
    """Characters of a passage that were removed, or restored."""

    start: int
    end: int
    kind: Kind | None
    """None for words that the reviewer removed unprompted."""
    confidence: float


@dataclass
class DecidedPassage:
    text: str
    speaker: str | None
    language: str
    cluster: str | None
    stretches: Sequence[tuple[int, int, str]]
    """The characters that were cleaned in one piece, and in which language. What lies between was left alone."""
    removed: list[Choice]
    restored: list[Choice] = field(default_factory=list)
    reviewed: list[tuple[int, int]] = field(default_factory=list)
    """The lines that the reviewer changed or ticked. The rest holds the model's own decisions, unread."""

    @classmethod
    def proposed(cls, analysis: Analysis, speaker: str | None) -> DecidedPassage:
        removed = [Choice(each.start, each.end, each.kind, float(each.confidence)) for each in analysis.removals]
        whole = [(0, len(analysis.original), analysis.language)]
        stretches = whole if analysis.stretches is None else analysis.stretches
        return cls(analysis.original, speaker, analysis.language, analysis.cluster, stretches, removed)

    def fixed_fields(self) -> dict[str, Any]:
        """What a review does not change, as the file holds it."""
        stretches = [{"start": start, "end": end, "language": language} for start, end, language in self.stretches]
        return {key: getattr(self, key) for key in ("text", "speaker", "language", "cluster")} | {
            "stretches": stretches
        }


@dataclass(frozen=True)
class Origin:
    """The file that was reviewed, how it was read, and the engine and model, which have a say in mending."""

    file: str
    sha256: str
    request: Request
    engine: str | None = None
    model: str | None = None

    @classmethod
    def of(cls, name: str, data: bytes, request: Request) -> Origin:
        return cls(PurePath(name).name, hashlib.sha256(data).hexdigest(), request)

    def heading(self) -> dict[str, Any]:
        fields = {key: value for key, value in vars(self).items() if key != "request"}
        return {SIGNATURE: VERSION, **fields, **vars(self.request)}


@dataclass(frozen=True)
class Decisions:
    path: Path
    origin: Origin
    passages: list[DecidedPassage]

    def check(self, name: str, data: bytes) -> None:
        """Refuse any content but the one that was reviewed. A copy under another name will do."""
        given, reviewed = Origin.of(name, data, self.origin.request), self.origin
        if given.sha256 == reviewed.sha256:
            return
        if given.file == reviewed.file:
            raise InputError(
                f"has changed since the decisions in {self.path} were made; give the file as it was, or review it again"
            )
        raise InputError(f"the decisions in {self.path} were made for another file, {reviewed.file}; give that file")


def _field(row: Any, key: str, kind: type | UnionType) -> Any:
    if not isinstance(row, dict) or not isinstance(row.get(key), kind):
        raise ValueError(f'"{key}" is missing or of the wrong type')
    return row.get(key)


def _spans(row: Any, key: str) -> list[tuple[int, int]]:
    spans = [(_field(each, "start", int), _field(each, "end", int)) for each in _field(row, key, list)]
    if any(low > high for low, high in pairwise([0, *(at for span in spans for at in span), len(row["text"])])):
        raise ValueError(f'"{key}" is out of order, or outside the text')
    return spans


def _choices(row: Any, key: str) -> list[Choice]:
    choices = []
    for (start, end), each in zip(_spans(row, key), row[key], strict=True):
        kind, confidence = each.get("kind"), _field(each, "confidence", int | float)
        if kind not in KINDS and (kind is not None or key == "restored"):
            raise ValueError(f"unknown kind {kind!r}")
        if not 0 <= confidence <= 1:
            raise ValueError("a confidence is not between 0 and 1")
        if start == end or each.get("text") != row["text"][start:end]:
            raise ValueError(f"characters {start} to {end} are not {each.get('text')!r}")
        choices.append(Choice(start, end, kind, float(confidence)))
    return choices


def _stretches(row: Any) -> list[tuple[int, int, str]]:
    spans = _spans(row, "stretches")
    return [(*span, _field(each, "language", str)) for span, each in zip(spans, row["stretches"], strict=True)]


def _passage(row: Any, number: int) -> DecidedPassage:
    try:
        return DecidedPassage(
            _field(row, "text", str),
            _field(row, "speaker", str | None),
            _field(row, "language", str),
            _field(row, "cluster", str | None),
            _stretches(row),
            _choices(row, "removed"),
            _choices(row, "restored"),
            _spans(row, "reviewed"),
        )
    except ValueError as error:
        raise ValueError(f"passage {number}: {error}") from None


def _request(content: dict[str, Any]) -> Request:
    format, column, encoding = (_field(content, key, str | None) for key in ("format", "column", "encoding"))
    request = Request(format, column, encoding, tuple(map(str, _field(content, "tiers", list | None) or ())))
    if request.format not in (None, *FORMATS):
        raise ValueError(f"unknown format {request.format!r}")
    if request.encoding:
        check_encoding(request.encoding)
    return request


def read_decisions(path: Path) -> Decisions:
    text = read_text(path)
    if f'"{SIGNATURE}"' not in text or not text.lstrip().startswith("{"):
        raise InputError(f"{path}: holds no decisions; give the file that the review page saves, *{SUFFIX}")
    try:
        content = json.loads(text)
        if _field(content, SIGNATURE, int) > VERSION:
            raise InputError(f"{path}: was saved by a newer release; upgrade Plainspoken")
        engine, model = _field(content, "engine", str | None), _field(content, "model", str | None)
        check_engine(engine)
        origin = Origin(_field(content, "file", str), _field(content, "sha256", str), _request(content), engine, model)
        rows = _field(content, "passages", list)
        return Decisions(path, origin, [_passage(row, number) for number, row in enumerate(rows, 1)])
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: the decisions are damaged ({error}); save them again from the page") from None
