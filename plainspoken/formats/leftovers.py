"""Notice a second copy of the speech that cleaning did not reach."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from plainspoken.core.notices import warn
from plainspoken.core.results import Analysis

_NOT_LETTERS = re.compile(r"[\W_]+")
_CONTEXT = 12
"""Characters on either side of a removal."""
_FEWEST_BYTES = 5
_MOST_TRACES = 24
_SHOWN_PLACES = 3
_SHOWN_LETTERS = 60


def _letters(text: str) -> str:
    """The same however a copy is spaced, punctuated or cut into pieces."""
    return _NOT_LETTERS.sub("", text).casefold()


def _traces(analyses: Sequence[Analysis]) -> list[str]:
    """A sample of the removals with what is around them, which only an uncleaned copy holds."""
    spans = [(analysis.original, removal) for analysis in analyses for removal in analysis.removals]
    sample = spans[:: len(spans) // _MOST_TRACES + 1]
    traces = {_letters(text[max(0, removal.start - _CONTEXT) : removal.end + _CONTEXT]) for text, removal in sample}
    cleaned = _letters("".join([analysis.text for analysis in analyses])) if traces else ""
    return [trace for trace in traces if len(trace.encode()) >= _FEWEST_BYTES and trace not in cleaned]


def strings_by_place(values: list[Any]) -> Iterator[tuple[str, list[str]]]:
    """The strings of JSON values in order, gathered by the keys that lead to them."""
    pending = [("", values)]
    while pending:
        place, found = pending.pop()
        yield place.removeprefix("."), [value for value in found if isinstance(value, str)]
        if elements := [element for value in found if isinstance(value, list) for element in value]:
            pending.append((place, elements))
        by_key: dict[Any, list[Any]] = {}
        for value in found:
            for key, inner in value.items() if isinstance(value, dict) else ():
                if isinstance(inner, str | list | dict):
                    by_key.setdefault(key, []).append(inner)
        pending += [(f"{place}.{key}", inner) for key, inner in by_key.items()]


def warn_of_leftovers(analyses: Sequence[Analysis], cleaned: Iterable[tuple[str, list[str]]]) -> None:
    """`cleaned` has the strings of each field or column as they are written out."""
    if not (traces := _traces(analyses)):
        return
    texts = ((place, _letters("".join(strings))) for place, strings in cleaned if strings)
    if places := sorted({place for place, text in texts if any(trace in text for trace in traces)}):
        shown = ", ".join(repr(place[-_SHOWN_LETTERS:]) for place in places[:_SHOWN_PLACES])
        warn(f"the removed words are still in {shown}{' and elsewhere' * (len(places) > _SHOWN_PLACES)}")
