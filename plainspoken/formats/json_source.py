"""Change values in JSON text and leave every other character alone: layout, escapes, numbers and unknown fields."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from plainspoken.core.errors import InputError
from plainspoken.core.results import Edit, apply_edits
from plainspoken.formats.slots import Slot, Span

Path = tuple[str | int, ...]

_SPACE = re.compile(r"[ \t\r\n]*")
_SEPARATOR = re.compile(r"[ \t\r\n]*[:,]?[ \t\r\n]*")
ESCAPE = re.compile(r"\\u[dD][89abAB]..\\u[dD][c-fC-F]..|\\u....|\\.")
_decoder = json.JSONDecoder(strict=False)
_skimmer = json.JSONDecoder(strict=False, object_pairs_hook=bool)
"""Finds the end of a value without keeping what is in it."""


def load(text: str, first_line: int = 1) -> Any:
    try:
        return _decoder.decode(text)
    except json.JSONDecodeError as error:
        is_cut = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "the JSON is cut short" if is_cut else f"not valid JSON ({error.msg})"
        place = f"line {first_line + error.lineno - 1}, column {error.colno}"
        raise InputError(f"{place}: {cause}; export the file again") from None
    except RecursionError:
        raise InputError(f"line {first_line}: the JSON is nested too deeply for a transcript; check the file") from None
    except ValueError:
        raise InputError(f"line {first_line}: the JSON holds a number too long to read; check the file") from None


def series(source: str) -> Iterator[tuple[int, Span, Any]]:
    """Values that follow one another, each with the number of its first line and its span."""
    number, at = 1, 0
    while (start := _skip(_SPACE, source, at)) < len(source):
        number += source.count("\n", at, start)
        try:
            at = _skimmer.raw_decode(source, start)[1]
        except (ValueError, RecursionError):
            at = len(source)  # `load` says what is wrong.
        yield number, (start, at), load(source[start:at], number)
        number += source.count("\n", start, at)


def members(source: str, start: int) -> Iterator[tuple[str | int, int, int]]:
    """The key or index, start and end of each value in the valid object or array at or after `start`."""
    start = _skip(_SPACE, source, start)
    at, index = _skip(_SPACE, source, start + 1), 0
    while source[at] not in "]}":
        key: str | int = index
        if source[start] == "{":
            key, at = _decoder.raw_decode(source, at)
            at = _skip(_SEPARATOR, source, at)
        end = _skimmer.raw_decode(source, at)[1]
        yield key, at, end
        at, index = _skip(_SEPARATOR, source, end), index + 1


def _skip(pattern: re.Pattern[str], source: str, at: int) -> int:
    match = pattern.match(source, at)
    assert match
    return match.end()


def string_slot(source: str, start: int, end: int) -> Slot:
    return Slot.read(source[start + 1 : end - 1], start + 1, ESCAPE, lambda escape: (json.loads(f'"{escape}"'), ""))


def string_patches(source: str, slot: Slot, edits: list[Edit]) -> list[Edit]:
    """New characters are escaped if the string escapes its own."""
    is_ascii = source[slot.start : slot.locate(len(slot.text), False)].isascii()
    return slot.patches(edits, lambda text: json.dumps(text, ensure_ascii=is_ascii)[1:-1])


def _tree(paths: Iterable[Path]) -> dict[Any, Any]:
    tree: dict[Any, Any] = {}
    for path in paths:
        node = tree
        for key in path:
            node = node.setdefault(key, {})
    return tree


def find(source: str, paths: Iterable[Path], lines: Sequence[Span] = ()) -> dict[Path, list[Span]]:
    """For each path the span of its value; for a path to an array, the spans of its elements.

    In JSON Lines, a path starts with an index into `lines`, the spans of records.
    """
    spans: dict[Path, list[Span]] = {}
    wanted = set(paths)

    def visit(path: Path, start: int, tree: dict[Any, Any]) -> None:
        inside = {key: (low, high) for key, low, high in members(source, start)}
        if path in wanted:
            spans[path] = list(inside.values())
        for key, branch in tree.items():
            if source[inside[key][0]] in "[{":
                visit((*path, key), inside[key][0], branch)
            else:
                spans[*path, key] = [inside[key]]

    if lines:
        for index, branch in _tree(wanted).items():
            visit((index,), lines[index][0], branch)
    elif wanted:
        visit((), 0, _tree(wanted))
    return spans


@dataclass
class Revision:
    """Changes to a JSON value, which can be made in its source or in the value itself."""

    strings: dict[Path, list[Edit]] = field(default_factory=dict)
    numbers: dict[Path, int] = field(default_factory=dict)
    dropped: dict[Path, set[int]] = field(default_factory=dict)
    """The indices that go from each array. Nothing else is changed inside those elements."""

    def drop(self, element: Path) -> None:
        self.dropped.setdefault(element[:-1], set()).add(int(element[-1]))

    def absorb(self, root: Path, inner: Revision) -> None:
        """Add the changes to the value at `root`."""
        self.strings.update({root + path: edits for path, edits in inner.strings.items()})
        self.numbers.update({root + path: number for path, number in inner.numbers.items()})
        self.dropped.update({root + path: indices for path, indices in inner.dropped.items()})

    def keeps(self, path: Path) -> bool:
        return not any(key in self.dropped.get(path[:size], ()) for size, key in enumerate(path))

    def revised(self, path: Path, text: str) -> str:
        return apply_edits(text, self.strings.get(path, ()))

    def patches(self, source: str, lines: Sequence[Span] = ()) -> list[Edit]:
        """`lines` is as for `find`."""
        strings, arrays = list(filter(self.keeps, self.strings)), list(filter(self.keeps, self.dropped))
        spans = find(source, [*strings, *self.numbers, *arrays], lines)
        patches = [Edit(*spans[path][0], str(number)) for path, number in self.numbers.items()]
        for path in strings:
            patches += string_patches(source, string_slot(source, *spans[path][0]), self.strings[path])
        for path in arrays:
            elements, indices = spans[path], self.dropped[path]
            last_kept = max(set(range(len(elements))) - indices, default=-1)
            patches += [Edit(elements[i][0], elements[i + 1][0]) for i in indices if i < last_kept]
            if last_kept < 0:
                patches.append(Edit(source.rindex("[", 0, elements[0][0]) + 1, source.index("]", elements[-1][1])))
            elif last_kept < len(elements) - 1:
                patches.append(Edit(elements[last_kept][1], elements[-1][1]))
        return sorted(patches)

    def apply(self, value: Any) -> None:
        for path, edits in self.strings.items():
            value_at(value, path[:-1])[path[-1]] = apply_edits(value_at(value, path), edits)
        for path, number in self.numbers.items():
            value_at(value, path[:-1])[path[-1]] = number
        for path, indices in sorted(self.dropped.items(), key=lambda item: -len(item[0])):
            array = value_at(value, path)
            array[:] = [element for index, element in enumerate(array) if index not in indices]


def value_at(value: Any, path: Path) -> Any:
    """None where the path leads nowhere."""
    for key in path:
        if isinstance(value, dict):
            value = value.get(key)
        elif isinstance(value, list) and isinstance(key, int) and key < len(value):
            value = value[key]
        else:
            return None
    return value
