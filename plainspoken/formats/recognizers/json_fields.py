"""Find the strings that hold speech in parsed JSON, with their times, speakers and languages."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from plainspoken.formats.base import MILLISECONDS
from plainspoken.formats.json_source import Path, value_at
from plainspoken.formats.tables.records import as_name, as_seconds, find_fields, time_unit

_NOT_A_WORD = re.compile(r"\s*(?:\[_[A-Z]+_\d*\]|<\|.*\|>|\[\*\])")
_SLOWEST_PACE = 20
"""Seconds a character. Beyond it, the times must be milliseconds."""
_PIECE_MARK = "▁"


class Field(NamedTuple):
    """A string that holds speech, or its part from `offset` on."""

    path: Path
    text: str
    start: float | None = None
    end: float | None = None
    speaker: str | None = None
    channel: str | None = None
    element_depth: int = 0
    offset: int = 0
    also: tuple[Path, ...] = ()
    """Further elements that go with `element`."""
    language: str | None = None
    is_piece: bool = False
    """Whether it continues the word before it."""

    @property
    def element(self) -> Path:
        """The array element that goes if the string is emptied: a word's object, and nothing for longer text."""
        return self.path[: self.element_depth]


def reach(data: Any, pattern: str) -> list[tuple[Path, Any]]:
    """The values that a dotted pattern reaches, where `*` is every element of an array."""
    found: list[tuple[Path, Any]] = [((), data)]
    for key in filter(None, pattern.split(".")):
        if key == "*":
            found = [
                ((*path, i), each) for path, value in found if isinstance(value, list) for i, each in enumerate(value)
            ]
        else:
            step = (int(key) if key.isdecimal() else key,)
            found = [(path + step, inner) for path, value in found if (inner := value_at(value, step)) is not None]
        if not found:
            break
    return found


@lru_cache(maxsize=256)
def _keys_by_role(keys: tuple[Any, ...]) -> dict[str, Any]:
    return {role: keys[index] for role, index in find_fields(list(map(str, keys)), None).items()}


def roles_of(item: Any) -> dict[str, Any]:
    """An object's speaker, start, end, language and so on, by their usual names."""
    return {role: item[key] for role, key in _keys_by_role(tuple(item)).items()} if isinstance(item, dict) else {}


def times_of(item: dict[str, Any], roles: dict[str, Any], unit: float = 1) -> Sequence[float | None]:
    raw: Sequence[Any] = (roles.get("start"), roles.get("end"))
    if type(raw[0]) is type(raw[1]) is float and math.isfinite(raw[0] + raw[1]):
        return raw[0] / unit, raw[1] / unit
    if isinstance(item.get("offsets"), dict):
        raw, unit = (item["offsets"].get("from"), item["offsets"].get("to")), MILLISECONDS
    elif isinstance(item.get("timestamp"), list | tuple) and len(item["timestamp"]) == 2 and raw[0] is None:
        raw = item["timestamp"]
    start, end = (None if (time := as_seconds(value)) is None else time / unit for value in raw)
    if end is None and start is not None and (duration := as_seconds(item.get("duration"))) is not None:
        end = start + duration / unit
    return start, end


def field_of(path: Path, text: str, item: Any, element_depth: int = 0, unit: float = 1) -> Field:
    """A string, with what the object `item` says of it."""
    roles = roles_of(item)
    start, end = times_of(item, roles, unit) if isinstance(item, dict) else (None, None)
    speaker, language = as_name(roles.get("speaker")), as_name(roles.get("language"))
    return Field(path, text, start, end, speaker, None, element_depth, language=language)


def strings_at(data: Any, pattern: str, *keys: str, are_words: bool = False, unit: float = 1) -> list[Field]:
    """The string under the first of `keys` in each object that `pattern` reaches."""
    fields = []
    for path, item in reach(data, pattern):
        for key in keys if isinstance(item, dict) else ():
            if isinstance(text := item.get(key), str) and not (are_words and _NOT_A_WORD.fullmatch(text)):
                fields.append(field_of((*path, key), text, item, len(path) * are_words, unit))
                break
    return fields


def words_at(data: Any, pattern: str, unit: float = 1) -> list[Field]:
    return strings_at(data, pattern, "word", "text", are_words=True, unit=unit)


def letters_at(data: Any, pattern: str, key: str) -> list[Field]:
    """Letters or pieces of words. SentencePiece marks a space before one, and NeMo may put it in a list."""
    fields = []
    for path, item in reach(data, pattern):
        place: Path = (key, 0) if isinstance(value_at(item, (key,)), list) else (key,)
        if isinstance(text := value_at(item, place), str):
            offset = int(text.startswith(_PIECE_MARK))
            fields.append(Field((*path, *place), text[offset:], element_depth=len(path), offset=offset))
    return fields


def on_channel(fields: list[Field], channel: str | None) -> list[Field]:
    return [found._replace(channel=channel) for found in fields]


def with_channels(data: Any, fields: list[Field], depth: int, key: str) -> list[Field]:
    """Fields whose channel is a value of the object `depth` steps down their path."""
    channels = {path: as_name(value_at(data, (*path, key))) for path in {found.path[:depth] for found in fields}}
    return [found._replace(channel=channels[found.path[:depth]]) for found in fields]


def in_seconds(fields: list[Field]) -> list[Field]:
    """For layouts that leave the unit of time open."""
    unit = time_unit(((each.text, each.start, each.end) for each in fields), _SLOWEST_PACE)
    if unit == 1:
        return fields
    return [each._replace(start=each.start and each.start / unit, end=each.end and each.end / unit) for each in fields]
