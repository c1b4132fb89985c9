"""JSON Lines: a record a line, with its text in one field or in a recognizer's layout. Every record stays."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

from plainspoken.core.errors import InputError
from plainspoken.core.results import Analysis, Edit, apply_edits
from plainspoken.formats.base import LINE, Document, Request, parts
from plainspoken.formats.json_source import load, members, series, string_patches, string_slot
from plainspoken.formats.leftovers import strings_by_place, warn_of_leftovers
from plainspoken.formats.recognizers.layout import Layout
from plainspoken.formats.recognizers.layouts import record_layouts, under
from plainspoken.formats.recognizers.result import Result
from plainspoken.formats.slots import Slot, Span
from plainspoken.formats.speech import Speech, merged
from plainspoken.formats.tables.records import Records, find_fields, no_text_field

_fields_of = lru_cache(maxsize=64)(find_fields)
_FLAT_LAYOUT_KEYS = frozenset(("pred_text", "partial"))


def _layouts(record: dict[str, Any], column: str | None, text_key: str | None) -> list[Layout]:
    """Empty for a plain record, whose speech is the one string under `text_key`."""
    if _FLAT_LAYOUT_KEYS.isdisjoint(record) and not any(isinstance(value, dict | list) for value in record.values()):
        return []
    found = record_layouts(record, column, text_key)
    fields = [field for layout in found for field in (*layout.segments[:2], *layout.words[:1])]
    return [] if [field.path for field in fields] == [(text_key,)] and not (found[0].root or found[0].mend) else found


class JsonLines(Records):
    def __init__(self, source: str, first_line: int, column: str | None) -> None:
        super().__init__(source, first_line)
        self._column = column

    def values(self) -> Iterator[tuple[int, Span, Any]]:
        """Each with the number of its line and its span."""
        number, counted = self.first_line, 0
        for line in LINE.finditer(self.source):
            number, counted = number + self.source.count("\n", counted, line.start()), line.start()
            if not line[0].isspace():
                yield number, line.span(), load(line[0], number)

    def records(self) -> list[tuple[Slot, Mapping[str, Any]]]:
        """The plain records. The others become `_result`."""
        records: list[tuple[Slot, Mapping[str, Any]]] = []
        results: list[Any] = []
        layouts: list[Layout] = []
        self._lines: list[Span] = []
        without_text = None
        for number, span, record in self.values():
            if not isinstance(record, dict):
                raise InputError(f"line {number}: is not a JSON object; give one object a line, or try --format text")
            names = tuple(record)
            fields = _fields_of(names, self._column)
            text_key = names[fields["text"]] if "text" in fields else None
            if found := _layouts(record, self._column, text_key):
                layouts += under(len(results), found)
                results.append(record)
                self._lines.append(span)
            elif text_key is None:
                without_text = without_text or no_text_field(number, names, self._column)
            elif isinstance(record[text_key], str):
                spans = {key: (start, end) for key, start, end in members(self.source, span[0])}
                values = {role: record[names[index]] for role, index in fields.items()}
                records.append((string_slot(self.source, *spans[text_key]), values))
        if without_text and not records and not results and self.first_line == 1:
            raise without_text
        self._result, self._cells = Result(results, layouts), {cell for cell, _ in records}
        return records

    def parse(self) -> list[Speech]:
        self._plain = super().parse()
        return self._plain + self._result.speeches

    def language_of(self, speech: Speech) -> str | None:
        return speech.passage.language or super().language_of(speech)

    def patches(self, analyses: Sequence[Analysis]) -> list[Edit]:
        patches = merged(self._result.revision(analyses[len(self._plain) :]).patches(self.source, self._lines))
        for cell, edits in self.changes(analyses).items():
            if cell in self._cells:
                patches += string_patches(self.source, cell, edits)
        patches.sort()
        if patches:
            cleaned = type(self)(apply_edits(self.source, patches), self.first_line, None)
            warn_of_leftovers(analyses, strings_by_place([record for _, _, record in cleaned.values()]))
        return patches

    def locate(self, spans: Sequence[tuple[Speech, int, int]]) -> list[Span]:
        plain = set(self._plain)
        in_plain = iter(super().locate([span for span in spans if span[0] in plain]))
        in_others = iter(
            self._result.locate(self.source, [span for span in spans if span[0] not in plain], self._lines)
        )
        return [next(in_plain if speech in plain else in_others) for speech, _, _ in spans]


class JsonSeries(JsonLines):
    """Records that each take several lines."""

    def values(self) -> Iterator[tuple[int, Span, Any]]:
        return series(self.source)


def read(blocks: Iterable[str], request: Request) -> Iterator[Document]:
    return (JsonLines(text, line, request.column) for text, line in parts(blocks))
