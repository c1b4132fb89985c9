"""Where each recognizer keeps its words, and every other copy of them."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from plainspoken._errors import InputError
from plainspoken.formats.json_source import Path, value_at
from plainspoken.formats.records import as_name, as_seconds

_PARAGRAPH = re.compile(r"^(?:Channel (\d+): ?)?(?:Speaker \d+: ?)?(.+)", re.MULTILINE)
_BROKEN_BYTE = re.compile("[\udc80-\udcff]")
_NOT_A_WORD = re.compile(r"\s*(?:\[_[A-Z]+_\d*\]|<\|.*\|>|\[\*\])")


class Field(NamedTuple):
    """A string that holds speech, or its part from `offset` on."""

    path: Path
    text: str
    start: float | None = None
    end: float | None = None
    speaker: str | None = None
    channel: str | None = None
    element: Path | None = None
    """The array element that goes if the string is emptied."""
    offset: int = 0
    also: tuple[Path, ...] = ()
    """Further elements that go with `element`."""


@dataclass
class Copy:
    """Strings that, read in order, hold all the speech of their channels."""

    fields: list[Field]
    is_cased: bool = True


@dataclass
class Layout:
    segments: list[Field]
    """The text as it is punctuated and spaced. Empty if the words say that themselves."""
    words: list[Field]
    copies: list[Copy] = field(default_factory=list)
    """Besides those two."""
    language: Any = None
    word_counts: dict[Path, list[Path]] = field(default_factory=dict)
    """Numbers that count the words of some strings."""


def _each(data: Any, pattern: str) -> list[tuple[Path, Any]]:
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


def _times(item: dict[str, Any], unit: float) -> Sequence[float | None]:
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


def _fields(
    data: Any, pattern: str, *keys: str, are_words: bool = False, unit: float = 1, channel: str | None = None
) -> list[Field]:
    """The string under the first of `keys` in each object that `pattern` reaches."""
    fields = []
    for path, item in _each(data, pattern):
        for key in keys if isinstance(item, dict) else ():
            if isinstance(text := item.get(key), str) and not (are_words and _NOT_A_WORD.fullmatch(text)):
                start, end = _times(item, unit)
                speaker = as_name(_first(item, "speaker", "speaker_label", "speaker_id"))
                fields.append(Field((*path, key), text, start, end, speaker, channel, path if are_words else None))
                break
    return fields


def _inherit(data: Any, fields: list[Field], depth: int, *keys: str) -> list[Field]:
    """Fields whose channel is a value of the object `depth` steps down their path."""
    channels = {path: as_name(_first(value_at(data, path), *keys)) for path in {found.path[:depth] for found in fields}}
    return [found._replace(channel=channels[found.path[:depth]]) for found in fields]


def _whole_characters(tokens: list[Field]) -> list[Field]:
    """whisper.cpp spreads the bytes of a character over several tokens, which can only go together."""
    fields: list[Field] = []
    for token in tokens:
        if fields and token.element and _BROKEN_BYTE.match(token.text) and _BROKEN_BYTE.match(fields[-1].text[-1:]):
            first = fields.pop()
            text = (first.text + token.text).encode("utf-8", "surrogateescape").decode("utf-8", "surrogateescape")
            token = first._replace(text=text, end=token.end, also=(*first.also, token.element))
        fields.append(token)
    return fields


def _whisper(data: Any) -> Layout | None:
    """Whisper and its descendants, which differ only in the names of things."""
    lists = ("*",) if isinstance(data, list) else ("segments.*", "transcription.*", "chunks.*")
    whole, loose_words = _fields(data, "", "text"), _fields(data, "words.*", "word", are_words=True)
    for pattern in lists:
        if segments := _fields(data, pattern, "text"):
            words = _fields(data, f"{pattern}.words.*", "word", "text", are_words=True)
            tokens = _whole_characters(_fields(data, f"{pattern}.tokens.*", "text", are_words=True))
            listed = _fields(data, "word_segments.*", "word", "text", are_words=True)
            first, *others = [fields for fields in (words, tokens, loose_words, listed) if fields] or [[]]
            return Layout(segments, first, [Copy(fields) for fields in (whole, *others)])
    is_silent = any(value_at(data, (key,)) == [] for key in ("segments", "transcription"))
    return Layout(whole, loose_words) if whole or is_silent else None


def _paragraph_lines(data: Any, pattern: str, channel: str | None) -> Copy:
    """Deepgram's formatted transcript has labels that are not speech."""
    return Copy(
        [
            Field(whole.path, line[2], channel=channel or line[1] or "0", offset=line.start(2))
            for whole in _fields(data, pattern, "transcript")
            for line in _PARAGRAPH.finditer(whole.text)
        ]
    )


def _deepgram(data: Any) -> Layout | None:
    channels = value_at(data, ("results", "channels"))
    if not isinstance(channels, list):
        return None
    layout = Layout([], [], language=value_at(channels, (0, "detected_language")))

    def add_words(pattern: str, place: Callable[[list[Field]], list[Field]]) -> list[Field]:
        words = place(_fields(data, pattern, "punctuated_word", "word", are_words=True))
        bare = [
            Field((*word.element, "word"), text, channel=word.channel)
            for word in words
            if word.element
            and word.path[-1] != "word"
            and isinstance(text := value_at(data, (*word.element, "word")), str)
        ]
        layout.copies.append(Copy(bare, is_cased=False))
        return words

    def add_paragraphs(pattern: str, channel: str | None) -> None:
        sentences = _fields(data, f"{pattern}.paragraphs.*.sentences.*", "text", channel=channel)
        layout.copies.append(Copy(sentences if channel else _inherit(data, sentences, 4, "channel")))
        layout.copies.append(_paragraph_lines(data, pattern, channel))
        for sentence in sentences:
            layout.word_counts.setdefault((*sentence.path[:-3], "num_words"), []).append(sentence.path)

    for index in range(len(channels)):
        best = f"results.channels.{index}.alternatives.0"
        words = add_words(f"{best}.words.*", lambda found: [word._replace(channel=str(word.path[2])) for word in found])
        transcript = _fields(data, best, "transcript", channel=str(index))
        layout.words += words or transcript
        layout.copies.append(Copy(transcript if words else []))
        add_paragraphs(f"{best}.paragraphs", str(index))
    add_paragraphs("results.paragraphs", None)
    spoken = add_words("results.utterances.*.words.*", lambda found: _inherit(data, found, 3, "channel"))
    utterances = _inherit(data, _fields(data, "results.utterances.*", "transcript"), 3, "channel")
    layout.copies += [Copy(spoken), Copy(utterances)]
    return layout


def _assemblyai(data: Any) -> Layout | None:
    if not isinstance(data, dict) or "segments" in data:
        return None
    words = _fields(data, "words.*", "text", are_words=True, unit=1000)
    copies = []
    for group in ("utterances", "sentences", "paragraphs", "sentiment_analysis_results"):
        inner = _fields(data, f"{group}.*.words.*", "text", are_words=True, unit=1000)
        outer = _fields(data, f"{group}.*", "text", unit=1000)
        if not words:
            words, inner = (inner, []) if inner else (outer, [])
            outer = [] if words is outer else outer
        # Where people overlap, the list of all words interleaves what these keep apart.
        by_speaker = all(found.speaker for found in (*words, *inner, *outer))
        for fields in (inner, outer):
            copies.append(Copy([found._replace(channel=found.speaker) for found in fields] if by_speaker else fields))
    words = [word._replace(channel=word.speaker) for word in words]
    return Layout([], words, [Copy(_fields(data, "", "text")), *copies]) if words else None


def _aws_items(data: Any, pattern: str, channel: str | None = None) -> list[Field]:
    fields = []
    for path, item in _each(data, pattern):
        content: Path = ("content",) if value_at(item, ("content",)) else ("alternatives", 0, "content")
        if isinstance(text := value_at(item, content), str):
            start, end = _times(item, 1)
            label = as_name(item.get("channel_label")) or channel
            fields.append(Field((*path, *content), text, start, end, as_name(item.get("speaker_label")), label, path))
    return fields


def _aws(data: Any) -> Layout | None:
    if value_at(data, ("results", "transcripts")) is None:
        return None
    transcripts = _fields(data, "results.transcripts.0", "transcript")
    layout = Layout([], [], language=value_at(data, ("results", "language_code")))
    channels = _inherit(data, _aws_items(data, "results.channel_labels.channels.*.items.*"), 4, "channel_label")
    channel_at = {(word.start, word.end, word.text): word.channel for word in channels}
    timed: dict[Any, tuple[Path, str | None]] = {
        tuple(_times(item, 1)): (path, as_name(item.get("speaker_label")))
        for path, item in _each(data, "results.speaker_labels.segments.*.items.*")
        if isinstance(item, dict)
    }
    numbered = {item: path for path, item in _each(data, "results.audio_segments.*.items.*") if isinstance(item, int)}
    speaker = channel = None
    for word in _aws_items(data, "results.items.*"):
        assert word.element
        path, label = timed.get((word.start, word.end), (None, None))
        if word.start is not None:  # Punctuation has no time, and belongs to the word before it.
            speaker, channel = word.speaker or label, word.channel or channel_at.get((word.start, word.end, word.text))
        number = value_at(data, (*word.element, "id"))
        pointers = filter(None, [path, numbered.get(number) if isinstance(number, int) else None])
        layout.words.append(word._replace(speaker=speaker, channel=channel, also=tuple(pointers)))
    if not layout.words:
        return Layout(transcripts, [], language=layout.language)
    others = [
        _inherit(data, _fields(data, "results.audio_segments.*", "transcript"), 3, "channel_label"),
        _fields(data, "results.segments.*.alternatives.0", "transcript"),
        _aws_items(data, "results.segments.*.alternatives.0.items.*"),
    ]
    layout.copies = [Copy(fields) for fields in (transcripts, channels, *others)]
    return layout


def find_layout(data: Any) -> Layout:
    for reader in (_deepgram, _aws, _assemblyai, _whisper):
        if layout := reader(data):
            for path in (("language",), ("language_code",), ("result", "language")):
                layout.language = layout.language or value_at(data, path)
            return layout
    keys = ", ".join(repr(str(key)[:30]) for key in list(data)[:8]) if isinstance(data, dict) else ""
    raise InputError(
        f"unknown JSON layout{f' (keys: {keys})' if keys else ''}; Plainspoken reads Whisper, faster-whisper, "
        "WhisperX, whisper-timestamped, whisper.cpp, Deepgram, AssemblyAI and AWS Transcribe; "
        "for other JSON, name the text field with --column"
    )


def records_layout(data: Any, column: str) -> Layout | None:
    """Any object, or array of objects, with the text under a key that the user names."""
    fields = _fields(data, "*" if isinstance(data, list) else "", column)
    return Layout(fields, []) if fields else None


def copies_in_record(record: Any) -> list[Copy]:
    """The segments and words that a line of JSON Lines may hold beside its text."""
    words = [_fields(record, pattern, "word", "text", are_words=True) for pattern in ("words.*", "segments.*.words.*")]
    return [Copy(fields) for fields in (_fields(record, "segments.*", "text"), *words) if fields]
