"""A JSON file with a recognizer's result."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from plainspoken.core.results import Analysis, Edit, apply_edits
from plainspoken.formats.base import Document, Request, whole
from plainspoken.formats.json_source import load
from plainspoken.formats.leftovers import strings_by_place, warn_of_leftovers
from plainspoken.formats.recognizers.layouts import find_layouts
from plainspoken.formats.recognizers.result import Result
from plainspoken.formats.speech import Speech, merged
from plainspoken.formats.tables.jsonl import JsonSeries

_END_AND_START = re.compile(r"\n\}\s*\{")


class RecognizerJson(Document):
    def __init__(self, source: str, column: str | None) -> None:
        super().__init__(source)
        self._column = column

    def parse(self) -> list[Speech]:
        data = load(self.source)
        self._result = Result(data, find_layouts(data, self._column))
        return self._result.speeches

    def language_of(self, speech: Speech) -> str | None:
        return speech.passage.language

    def patches(self, analyses: Sequence[Analysis]) -> list[Edit]:
        patches = merged(self._result.revision(analyses).patches(self.source))
        if patches:
            warn_of_leftovers(analyses, strings_by_place([load(apply_edits(self.source, patches))]))
        return patches

    def locate(self, spans: Sequence[tuple[Speech, int, int]]) -> list[tuple[int, int]]:
        return self._result.locate(self.source, spans)


def read(blocks: Iterable[str], request: Request) -> Iterator[Document]:
    source = whole(blocks)
    # Vosk's examples print one indented result after another.
    is_series = source.lstrip()[:1] == "{" and _END_AND_START.search(source)
    yield JsonSeries(source, 1, request.column) if is_series else RecognizerJson(source, request.column)
