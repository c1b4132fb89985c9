"""AssemblyAI, and others that have borrowed its layout."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from plainspoken.formats.base import MILLISECONDS
from plainspoken.formats.recognizers.json_fields import Field, reach, strings_at
from plainspoken.formats.recognizers.layout import Copy, Layout, are_alike, opening

_GROUPS = ("utterances", "sentences", "paragraphs", "sentiment_analysis_results")
_PATTERNS = ("words.*", *(f"{group}.*.words.*" for group in _GROUPS), *(f"{group}.*" for group in _GROUPS))


def layouts(data: Any) -> list[Layout]:
    if not isinstance(data, dict) or "segments" in data:
        return []
    # It counts whole milliseconds, where the borrowers count seconds.
    ends = (end for pattern in _PATTERNS for _, end in reach(data, f"{pattern}.end"))
    unit = 1 if any(isinstance(end, float) and end % 1 for end in ends) else MILLISECONDS

    def lists(patterns: tuple[str, ...]) -> Iterator[tuple[int, list[Field]]]:
        for index, pattern in enumerate(patterns):
            if fields := strings_at(data, pattern, "text", are_words="words" in pattern, unit=unit):
                yield index, fields

    first, words = next(lists(_PATTERNS), (0, []))
    whole, has_groups = strings_at(data, "", "text"), any(data.get(group) for group in _GROUPS)
    has_speakers = all(word.speaker for word in words)
    # Where people overlap, the text may be in another order than the words.
    if not words or (whole and not (has_speakers and has_groups) and not are_alike(whole, words)):
        return []
    if whole and not has_groups and opening(whole).tokens[:-2] != opening(words).tokens[:-2] and not has_speakers:
        return [Layout(whole, words)]  # Only the text is punctuated.

    def by_speaker(fields: list[Field]) -> list[Field]:
        """Where people overlap, the list of all words interleaves what utterances keep apart."""
        is_known = has_speakers and all(found.speaker for found in fields)
        return [found._replace(channel=found.speaker) for found in fields] if is_known else fields

    def copies() -> Iterator[Copy]:
        yield Copy(whole)
        yield from (Copy(by_speaker(fields)) for _, fields in lists(_PATTERNS[first + 1 :]))

    return [Layout([], by_speaker(words), copies)]
