"""Vosk: one result, with or without alternatives, or a partial one."""

from __future__ import annotations

from typing import Any

from plainspoken.formats.json_source import Path, value_at
from plainspoken.formats.recognizers.json_fields import strings_at
from plainspoken.formats.recognizers.layout import Layout


def layouts(data: Any) -> list[Layout]:
    root: Path = ("alternatives", 0) if value_at(data, ("alternatives", 0, "text")) is not None else ()
    best = value_at(data, root)
    for text_key, words_key in (("text", "result"), ("partial", "partial_result")):
        words = strings_at(best, f"{words_key}.*", "word", are_words=True)
        if words or root or text_key == "partial":
            text = strings_at(best, "", text_key)
            return [Layout(text, words, root=root)] if text or words else []
    return []
