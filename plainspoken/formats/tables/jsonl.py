"""JSON Lines: a record a line, with its text in one field. Every record stays."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

from plainspoken.core.errors import InputError
from plainspoken.core.results import Analysis, Edit
from plainspoken.formats.base import LINE, Document, Request, parts
from plainspoken.formats.json_source import load, members, string_patches, string_slot
from plainspoken.formats.slots import Slot
from plainspoken.formats.tables.records import Records, find_fields, no_text_field

_fields_of = lru_cache(maxsize=64)(find_fields)


class JsonLines(Records):
    def __init__(self, source: str, first_line: int, column: str | None) -> None:
        super().__init__(source, first_line)
        self._column = column
        self._with_words: dict[Slot, tuple[int, int]] = {}

    def records(self) -> list[tuple[Slot, Mapping[str, Any]]]:
        records: list[tuple[Slot, Mapping[str, Any]]] = []
        without_text = None
        number, counted = self._first_line, 0
        for line in LINE.finditer(self.source):
            number, counted = number + self.source.count("\n", counted, line.start()), line.start()
            if line[0].isspace():
                continue
            record = load(line[0], number)
            if not isinstance(record, dict):
                raise InputError(f"line {number}: is not a JSON object; give one object a line, or try --format text")
            names = tuple(record)
            fields = _fields_of(names, self._column)
            values = {role: record[names[index]] for role, index in fields.items()}
            if "text" not in values:
                without_text = without_text or no_text_field(number, names, self._column)
            elif isinstance(values["text"], str):
                spans = {key: (start, end) for key, start, end in members(self.source, line.start())}
                cell = string_slot(self.source, *spans[names[fields["text"]]])
                records.append((cell, values))
                if isinstance(record.get("words"), list) or isinstance(record.get("segments"), list):
                    self._with_words[cell] = line.span()
        if without_text and not records and self._first_line == 1:
            raise without_text
        return records

    def patches(self, analyses: Sequence[Analysis]) -> list[Edit]:
        patches = []
        for cell, edits in self.changes(analyses).items():
            patches += string_patches(self.source, cell, edits)
            if cell in self._with_words:
                from plainspoken.formats.recognizers.document import other_copies

                start, end = self._with_words[cell]
                patches += Slot("", start).patches(other_copies(self.source[start:end], cell.text, edits))
        return sorted(patches)


def read(blocks: Iterable[str], request: Request) -> Iterator[Document]:
    return (JsonLines(text, line, request.column) for text, line in parts(blocks))
