"""Google Cloud Speech-to-Text, versions 1 and 2, with its keys in either spelling."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from plainspoken.formats.json_source import Path, value_at
from plainspoken.formats.recognizers.json_fields import Field, reach
from plainspoken.formats.recognizers.layout import Copy, Layout
from plainspoken.formats.tables.records import as_name, as_seconds, plain_name

_BEST: Path = ("alternatives", 0)
_WRAPPERS = ("response", "result", "transcript", "inlineresult")
_DEEPEST_WRAPPER = 6


def _by_plain_name(item: Any) -> dict[str, Any]:
    return {plain_name(str(key)): value for key, value in item.items()} if isinstance(item, dict) else {}


def _time(word: dict[str, Any], edge: str) -> float | None:
    """`"1.5s"`, or `{"seconds": "1", "nanos": 500000000}` with zeros left out."""
    time = word.get(f"{edge}time", word.get(f"{edge}offset"))
    if isinstance(time, dict):
        return (as_seconds(time.get("seconds")) or 0) + (as_seconds(time.get("nanos")) or 0) / 1e9
    return as_seconds(time)


def _result(path: Path, result: Any) -> tuple[list[Field], list[Field]]:
    """Its transcript and its words."""
    about, best = _by_plain_name(result), value_at(result, _BEST)
    text, channel = value_at(best, ("transcript",)), as_name(about.get("channeltag"))
    words = []
    for place, item in reach(best, "words.*"):
        word = _by_plain_name(item)
        if isinstance(spelled := value_at(item, ("word",)), str):
            element, end = (*path, *_BEST, *place), _time(word, "end")
            start = None if end is None else _time(word, "start") or 0
            speaker = as_name(word.get("speakerlabel") or word.get("speakertag") or None)
            words.append(Field((*element, "word"), spelled, start, end, speaker, channel, len(element)))
    transcript = Field(
        (*path, *_BEST, "transcript"), text, channel=channel, language=as_name(about.get("languagecode"))
    )
    return [transcript] if isinstance(text, str) else [], words


def _is_same(word: Field, other: Field) -> bool:
    return (word.text, word.start, word.end) == (other.text, other.start, other.end)


def _layout(root: Path, data: Any) -> Layout | None:
    listed = reach(data, "results.*")
    results = [_result(*each) for each in listed]
    if value_at(data, ("results",)) == [] and {"totalbilledtime", "requestid"} & _by_plain_name(data).keys():
        return Layout([], [], root=root)
    # IBM Watson's results look the same, but have their words in other lists.
    if not any(map(any, results)) or any(value_at(each, (*_BEST, "timestamps")) for _, each in listed):
        return None
    segments = [transcript for transcripts, _ in results for transcript in transcripts]
    words = [word for _, own in results[:-1] for word in own]
    last_transcript, last = results[-1]
    # With diarization, a last result lists all the words again, now with their speakers.
    if last and last[0].speaker and (_is_same(words[0], last[0]) if words else segments[:1] != last_transcript):
        if words and words[0].channel != last[0].channel:
            last = [word._replace(channel=None) for word in last]
        is_all_again = len(segments) > 1 and any(len(each.text.split()) == len(last) for each in last_transcript)
        copies = [Copy(words), Copy([segments.pop()] if is_all_again else [])]
        return Layout(segments, last, lambda: copies, root=root)
    return Layout(segments, words + last, root=root)


def _responses(path: Path, data: Any) -> Iterator[tuple[Path, Any]]:
    """An operation wraps its response, and a batch has one under the address of each recording."""
    yield path, data
    if isinstance(data, dict) and len(path) < _DEEPEST_WRAPPER:
        for key, inner in data.items():
            is_wrapper = key == "results" or path[-1:] == ("results",) or plain_name(str(key)) in _WRAPPERS
            if is_wrapper and isinstance(inner, dict):
                yield from _responses((*path, key), inner)


def layouts(data: Any) -> list[Layout]:
    return list(filter(None, (_layout(*response) for response in _responses((), data))))
