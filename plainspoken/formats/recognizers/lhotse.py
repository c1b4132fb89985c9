"""Lhotse: a supervision with its aligned words, or a cut with its supervisions."""

from __future__ import annotations

from typing import Any

from plainspoken.formats.json_source import Path, value_at
from plainspoken.formats.recognizers.json_fields import Field, field_of, reach, strings_at
from plainspoken.formats.recognizers.layout import Layout


def _words(supervision: Any) -> list[Field]:
    """An item is `[symbol, start, duration, score]`, or in older manifests an object with those keys."""
    words = []
    for path, item in reach(supervision, "alignment.word.*") or reach(supervision, "alignment.words.*"):
        is_list = isinstance(item, list)
        named = dict(zip(("symbol", "start", "duration"), item, strict=False)) if is_list else item
        if isinstance(symbol := value_at(named, ("symbol",)), str):
            words.append(field_of((*path, 0 if is_list else "symbol"), symbol, named, len(path)))
    return words


def layouts(data: Any) -> list[Layout]:
    supervisions: list[tuple[Path, Any]] = reach(data, "supervisions.*") + reach(data, "tracks.*.cut.supervisions.*")
    found = []
    for root, supervision in supervisions or [((), data)]:
        if isinstance(supervision, dict) and {"recording_id", "start", "duration"} <= supervision.keys():
            text, words = strings_at(supervision, "", "text"), _words(supervision)
            if words or (text and root):
                found.append(Layout(text, words, root=root))
    return found
