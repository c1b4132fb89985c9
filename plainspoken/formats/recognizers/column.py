"""Any JSON, with its text in a field that the user names."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from plainspoken.formats.json_source import Path
from plainspoken.formats.recognizers.json_fields import Field, field_of, in_seconds
from plainspoken.formats.recognizers.layout import Copy, Layout, are_alike
from plainspoken.formats.tables.records import plain_name

_ANY = -1
"""Stands for every index in a pattern of paths."""
_WORD_LISTS = ("words", "tokens")
_USUAL_COPIES = {("words", "word"), ("words", "text"), ("segments", "text")}
_NEAREST = 3
"""So many groups of one owner are tried as the original of a copy."""


def is_named(path: Path, column: str) -> bool:
    """`text` names that key at any depth, `turns.text` only under `turns`, and `.text` only at the top."""
    keys = [key for key in path if isinstance(key, str)]
    if keys[-1:] == [column]:
        return True
    wanted = [plain_name(key) or key for key in column.removeprefix(".").split(".")]
    return [plain_name(key) or key for key in (keys if column[:1] == "." else keys[-len(wanted) :])] == wanted


def _strings(data: Any) -> Iterator[tuple[Path, Path, str, Any]]:
    """Each string in order, with its pattern and its path before it, and after it the object or array that holds it."""
    pending: list[tuple[Path, Path, Any, Any]] = [((), (), data, None)]
    while pending:
        pattern, path, value, holder = pending.pop()
        if isinstance(value, str):
            yield pattern, path, value, holder
        elif isinstance(value, dict | list):
            members = value.items() if isinstance(value, dict) else enumerate(value)
            pending += [
                ((*pattern, key if isinstance(value, dict) else _ANY), (*path, key), inner, value)
                for key, inner in members
                if isinstance(inner, str | dict | list)
            ][::-1]


def _groups(data: Any, column: str) -> dict[Path, list[Field]]:
    """By their patterns, the named strings and those that usually repeat them."""
    groups: dict[Path, list[Field]] = {}
    is_wanted: dict[Path, bool] = {}
    for pattern, path, text, holder in _strings(data):
        if pattern not in is_wanted:
            is_wanted[pattern] = is_named(pattern, column) or pattern[-3::2] in _USUAL_COPIES
        if is_wanted[pattern]:
            is_word = pattern[-2:-1] == (_ANY,) and _are_words(pattern)
            groups.setdefault(pattern, []).append(field_of(path, text, holder, (len(path) - 1) * is_word))
    return groups


def _are_words(pattern: Path) -> bool:
    return plain_name(str(pattern[-1])) == "word" or (len(pattern) > 2 and plain_name(str(pattern[-3])) in _WORD_LISTS)


@dataclass
class _Versions:
    """The groups that hold the same speech, the shallowest first."""

    groups: list[list[Field]] = field(default_factory=list)

    def layout(self) -> Layout:
        texts = [group for group in self.groups if not group[0].element]
        lists = [group for group in self.groups if group[0].element]
        segments = texts.pop() if texts else []  # The deepest has the most speakers and times.
        words = lists.pop(0) if lists else []
        return Layout(in_seconds(segments), in_seconds(words), lambda: map(Copy, texts + lists))


def layouts(data: Any, column: str) -> list[Layout]:
    groups = _groups(data, column)
    speeches: list[_Versions] = []
    by_owner: dict[Path, list[_Versions]] = {}
    for pattern in sorted(groups, key=lambda pattern: (not is_named(pattern, column), len(pattern))):
        # A copy lies beside its original, or below it.
        nearby = (each for size in range(len(pattern)) for each in by_owner.get(pattern[:size], [])[-_NEAREST:])
        speech = next((each for each in nearby if are_alike(each.groups[0], groups[pattern])), None)
        if not speech and is_named(pattern, column):
            speeches.append(speech := _Versions())
            is_in_list = _ANY in pattern[-2:]
            by_owner.setdefault(pattern[: -3 if is_in_list else -1], []).append(speech)
        if speech:
            speech.groups.append(groups[pattern])
    return [speech.layout() for speech in speeches]
