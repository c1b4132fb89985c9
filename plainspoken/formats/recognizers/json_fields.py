"""Find the strings that hold speech in parsed JSON, with their times and speakers."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from plainspoken.formats.json_source import Path, value_at
from plainspoken.formats.tables.records import as_name, as_seconds

_NOT_A_WORD = re.compile(r"\s*(?:\[_[A-Z]+_\d*\]|<\|.*\|>|\[\*\])")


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
    return found


def _first(item: dict[str, Any], *keys: str) -> Any:
    for key in keys:
        if (value := item.get(key)) is not None:
            return value
    return None


def times_of(item: dict[str, Any], unit: float) -> Sequence[float | None]:
    start, end = item.get("start"), item.get("end")
    if type(start) is type(end) is float and math.isfinite(start + end):
        return start / unit, end / unit
    if isinstance(item.get("offsets"), dict):
        raw, unit = [item["offsets"].get("from"), item["offsets"].get("to")], 1000
    elif isinstance(item.get("timestamp"), list | tuple) and len(item["timestamp"]) == 2:
        raw = item["timestamp"]
    else:
        raw = [_first(item, "start", "start_time"), _first(item, "end", "end_time")]
    return [None if (time := as_seconds(value)) is None else time / unit for value in raw]


def strings_at(
    data: Any, pattern: str, *keys: str, are_words: bool = False, unit: float = 1, channel: str | None = None
) -> list[Field]:
    """The string under the first of `keys` in each object that `pattern` reaches."""
    fields = []
    for path, item in reach(data, pattern):
        for key in keys if isinstance(item, dict) else ():
            if isinstance(text := item.get(key), str) and not (are_words and _NOT_A_WORD.fullmatch(text)):
                start, end = times_of(item, unit)
                speaker = as_name(_first(item, "speaker", "speaker_label", "speaker_id"))
                fields.append(Field((*path, key), text, start, end, speaker, channel, len(path) * are_words))
                break
    return fields


def with_channels(data: Any, fields: list[Field], depth: int, *keys: str) -> list[Field]:
    """Fields whose channel is a value of the object `depth` steps down their path."""
    channels = {path: as_name(_first(value_at(data, path), *keys)) for path in {found.path[:depth] for found in fields}}
    return [found._replace(channel=channels[found.path[:depth]]) for found in fields]
