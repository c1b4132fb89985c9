"""CSV and TSV with a text column. Only that column's cells change, and every row stays."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice
from typing import Any

from plainspoken.core.errors import InputError
from plainspoken.core.results import Analysis, Edit, apply_edits
from plainspoken.formats.base import PART_SIZE, Document, Request, parts
from plainspoken.formats.leftovers import warn_of_leftovers
from plainspoken.formats.slots import Slot
from plainspoken.formats.tables.records import Records, find_fields, no_text_field

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_DELIMITERS = "\t,;|，"
_DOUBLED_QUOTE = re.compile('""')
_SAMPLE_ROWS = 20
_MOST_ROWS = 0.8
_TOO_LONG_FOR_A_NAME = 40

Row = list[re.Match[str]]


def _cell_pattern(delimiter: str) -> str:
    # Many programs write TSV without quoting, so there an opening quote does not reach over the next row.
    inside = r'(?:(?:[^"\t]|"")*+|(?:[^"\r\n]|"")*+)' if delimiter == "\t" else r'(?:[^"]|"")*+'
    return rf'(?> *"({inside})(?:" *(?![^{delimiter}\r\n])|\Z)|[^{delimiter}\r\n]*+)'


def _rows(text: str, delimiter: str, at: int = 0) -> Iterator[Row]:
    row: Row = []
    for cell in re.compile(rf"{_cell_pattern(delimiter)}([{delimiter}]|\r\n?|\n|\Z)").finditer(text, at):
        row.append(cell)
        if cell[2] != delimiter:
            yield row
            row = []


def _value(cell: re.Match[str]) -> str:
    return cell.string[cell.start() : cell.start(2)] if cell[1] is None else cell[1].replace('""', '"')


@dataclass(frozen=True)
class Header:
    delimiter: str
    fields: dict[str, int]
    end: int
    """Where the rows of data begin."""
    is_regular: bool
    """There are several columns, and the rows below agree on how many."""
    names: Sequence[str] = ()


def find_header(text: str, delimiters: str = _DELIMITERS, column: str | None = None) -> Header | None:
    """The first row that names a text column. Titles and notes may come before it."""
    found = []
    for delimiter in delimiters:
        rows = [[_value(cell).strip() for cell in row] for row in islice(_rows(text, delimiter), 2 * _SAMPLE_ROWS)]
        for index, row in enumerate(islice(_rows(text, delimiter), _SAMPLE_ROWS)):
            names = rows[index]
            fields = find_fields(names, column)
            # Under a row that is just as full, "message" is a value and not a name.
            is_data = index and sum(map(bool, rows[index - 1])) >= max(2, sum(map(bool, names)))
            if "text" in fields and not is_data:
                below = [len(other) == len(row) for other in rows[index + 1 :] if any(other)]
                rows_agree = sum(below) >= max(1, _MOST_ROWS * len(below))
                is_regular = len(row) > 1 and rows_agree and max(map(len, names)) < _TOO_LONG_FOR_A_NAME
                rank = (sum(map(bool, names)) > 1, is_regular, len(fields), -row[0].start())
                found.append((rank, Header(delimiter, fields, row[-1].end(), is_regular, names)))
    return max(found, key=lambda candidate: candidate[0])[1] if found else None


def _header(text: str, request: Request) -> Header:
    delimiters = "\t" if request.format == "tsv" and "\t" in text else _DELIMITERS
    number = int(request.column) if request.column and re.fullmatch("[1-9][0-9]{0,5}", request.column) else 0
    header = find_header(text, delimiters, None if number else request.column)
    if header and not number:
        return header
    samples = {delimiter: list(islice(_rows(text, delimiter), _SAMPLE_ROWS)) for delimiter in delimiters}
    delimiter = max(samples, key=lambda key: sorted(map(len, samples[key]))[len(samples[key]) // 2])
    widest = max(samples[delimiter], key=len)
    if 0 < number <= len(widest) or not text.strip():
        header = header or Header(delimiter, {}, 0, False)
        return replace(header, fields={**header.fields, "text": max(0, number - 1)})
    line = text.count("\n", 0, widest[0].start()) + 1
    raise no_text_field(line, [_value(cell) for cell in widest], request.column)


class Table(Records):
    def __init__(self, source: str, first_line: int, header: Header) -> None:
        super().__init__(source, first_line)
        self._header = header
        self._unquoted: set[Slot] = set()

    def _rows(self) -> Iterator[Row]:
        return _rows(self.source, self._header.delimiter, self._header.end if self.first_line == 1 else 0)

    def _other_columns(self) -> Iterator[tuple[str, list[str]]]:
        """Those that have no role, and so may repeat the text."""
        names = self._header.names
        others = set(range(len(names))) - set(self._header.fields.values())
        rows = list(self._rows()) if others else []
        for index in others:
            yield names[index], [_value(row[index]) for row in rows if index < len(row)]

    def records(self) -> list[tuple[Slot, Mapping[str, Any]]]:
        records: list[tuple[Slot, Mapping[str, Any]]] = []
        fields = self._header.fields
        for row in self._rows():
            if row[-1].end(1) == len(self.source) and self._header.delimiter != "\t":
                line = self.line_at(row[-1].start())
                raise InputError(f"line {line}: a quote is never closed, so the file may be cut short; mend it")
            if fields["text"] < len(row):
                values = {role: _value(row[index]) for role, index in fields.items() if index < len(row)}
                records.append((self._slot(row[fields["text"]]), values))
        return records

    def _slot(self, cell: re.Match[str]) -> Slot:
        if cell[1] is not None and cell.end(1) < len(self.source):
            return Slot.read(cell[1], cell.start(1), _DOUBLED_QUOTE, lambda _: ('"', ""))
        slot = Slot(self.source[cell.start() : cell.start(2)], cell.start())
        self._unquoted.add(slot)
        return slot

    def patches(self, analyses: Sequence[Analysis]) -> list[Edit]:
        patches = []
        for cell, edits in self.changes(analyses).items():
            text = apply_edits(cell.text, edits)
            # A deletion must not turn speech into a spreadsheet formula.
            guard = "'" * (text.lstrip(" ").startswith(FORMULA_STARTS) and not cell.text.startswith(FORMULA_STARTS))
            end = cell.start + len(cell.text)
            if cell not in self._unquoted:
                patches += cell.patches([Edit(0, 0, guard), *edits] if guard else edits, _doubled)
            elif self._needs_quotes(cell, text):
                patches.append(Edit(cell.start, end, f'"{guard}{_doubled(text)}"'))
            else:
                patches += [Edit(cell.start, end, guard + text)] if guard else cell.patches(edits)
        warn_of_leftovers(analyses, self._other_columns())
        return sorted(patches)

    def _needs_quotes(self, cell: Slot, text: str) -> bool:
        if self._header.delimiter in text or (text.lstrip()[:1] == '"' != cell.text.lstrip()[:1]):
            return True
        # Readers would skip a row that is a blank line.
        end = cell.start + len(cell.text)
        return not text and self._header.fields["text"] == 0 and self.source[end : end + 1] != self._header.delimiter


def _doubled(text: str) -> str:
    return text.replace('"', '""')


def read(blocks: Iterable[str], request: Request) -> Iterator[Document]:
    blocks = iter(blocks)
    head = next(blocks, "")
    header = _header(head[: PART_SIZE // 4], request)
    cell = _cell_pattern(header.delimiter).replace('"((', '"(?:(')
    whole_rows = re.compile(rf"(?:{cell}(?:[{header.delimiter}]{cell})*+(?:\r?\n|\r(?=[^\n])))*+")

    def cut(text: str) -> int:
        rows = whole_rows.match(text)
        return rows.end() if rows else 0

    return (Table(text, line, header) for text, line in parts(chain([head], blocks), cut))
