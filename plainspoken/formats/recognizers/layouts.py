"""Where each recognizer keeps its words, and every other copy of them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

from plainspoken.core.errors import InputError
from plainspoken.formats.json_source import Path, value_at
from plainspoken.formats.recognizers.json_fields import Field, reach, strings_at, times_of, with_channels
from plainspoken.formats.tables.records import as_name

_PARAGRAPH = re.compile(r"^(?:Channel (\d+): ?)?(?:Speaker \d+: ?)?(.+)", re.MULTILINE)
_BROKEN_BYTE = re.compile("[\udc80-\udcff]")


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
    copies: Iterable[Copy] = ()
    """Besides those two. They can be large, so they may be made one at a time, and only once."""
    language: Any = None
    word_counts: dict[Path, list[Path]] = field(default_factory=dict)
    """Numbers that count the words of some strings."""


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
    whole, loose_words = strings_at(data, "", "text"), strings_at(data, "words.*", "word", are_words=True)
    for pattern in lists:
        if segments := strings_at(data, pattern, "text"):
            words = strings_at(data, f"{pattern}.words.*", "word", "text", are_words=True)
            tokens = _whole_characters(strings_at(data, f"{pattern}.tokens.*", "text", are_words=True))
            listed = strings_at(data, "word_segments.*", "word", "text", are_words=True)
            first, *others = [fields for fields in (words, tokens, loose_words, listed) if fields] or [[]]
            return Layout(segments, first, [Copy(fields) for fields in (whole, *others)])
    is_silent = any(value_at(data, (key,)) == [] for key in ("segments", "transcription"))
    # A text beside a list of unknown objects may have a copy there that would fall out of step.
    has_others = isinstance(data, dict) and any(isinstance(value_at(value, (0,)), dict) for value in data.values())
    return Layout(whole, loose_words) if is_silent or (whole and (loose_words or not has_others)) else None


def _paragraph_lines(data: Any, pattern: str, channel: str | None) -> Copy:
    """Deepgram's formatted transcript has labels that are not speech."""
    return Copy(
        [
            Field(whole.path, line[2], channel=channel or line[1] or "0", offset=line.start(2))
            for whole in strings_at(data, pattern, "transcript")
            for line in _PARAGRAPH.finditer(whole.text)
        ]
    )


def _bare_words(data: Any, words: list[Field]) -> Copy:
    """Deepgram spells each word a second time, in lower case and without punctuation."""
    paths = (((*word.element, "word"), word.channel) for word in words if word.path[-1] == "punctuated_word")
    found = (Field(path, value_at(data, path), channel=channel) for path, channel in paths)
    return Copy([word for word in found if isinstance(word.text, str)], is_cased=False)


def _deepgram(data: Any) -> Layout | None:
    channels = value_at(data, ("results", "channels"))
    if not isinstance(channels, list):
        return None
    layout, copies = Layout([], [], language=value_at(channels, (0, "detected_language"))), []

    def add_paragraphs(pattern: str, channel: str | None) -> None:
        sentences = strings_at(data, f"{pattern}.paragraphs.*.sentences.*", "text", channel=channel)
        copies.append(Copy(sentences if channel else with_channels(data, sentences, 4, "channel")))
        copies.append(_paragraph_lines(data, pattern, channel))
        for sentence in sentences:
            layout.word_counts.setdefault((*sentence.path[:-3], "num_words"), []).append(sentence.path)

    def word_copies() -> Iterator[Copy]:
        yield _bare_words(data, layout.words)
        spoken = strings_at(data, "results.utterances.*.words.*", "punctuated_word", "word", are_words=True)
        spoken = with_channels(data, spoken, 3, "channel")
        yield Copy(spoken)
        yield _bare_words(data, spoken)

    for channel in map(str, range(len(channels))):
        best = f"results.channels.{channel}.alternatives.0"
        words = strings_at(data, f"{best}.words.*", "punctuated_word", "word", are_words=True, channel=channel)
        transcript = strings_at(data, best, "transcript", channel=channel)
        layout.words += words or transcript
        copies.append(Copy(transcript if words else []))
        add_paragraphs(f"{best}.paragraphs", channel)
    add_paragraphs("results.paragraphs", None)
    copies.append(Copy(with_channels(data, strings_at(data, "results.utterances.*", "transcript"), 3, "channel")))
    layout.copies = chain(copies, word_copies())
    return layout


def _assemblyai(data: Any) -> Layout | None:
    if not isinstance(data, dict) or "segments" in data:
        return None
    # It counts whole milliseconds. Others have borrowed the layout and count seconds.
    unit = 1 if any(isinstance(end, float) and end % 1 for _, end in reach(data, "words.*.end")) else 1000
    groups = ("utterances", "sentences", "paragraphs", "sentiment_analysis_results")
    patterns = ["words.*", *(f"{group}.*.words.*" for group in groups), *(f"{group}.*" for group in groups)]
    lists = filter(None, (strings_at(data, each, "text", are_words="words" in each, unit=unit) for each in patterns))
    words = next(lists, [])
    has_speakers = all(word.speaker for word in words)

    def by_speaker(fields: list[Field]) -> list[Field]:
        """Where people overlap, the list of all words interleaves what utterances keep apart."""
        is_known = has_speakers and all(found.speaker for found in fields)
        return [found._replace(channel=found.speaker) for found in fields] if is_known else fields

    copies = chain([Copy(strings_at(data, "", "text"))], map(Copy, map(by_speaker, lists)))
    return Layout([], by_speaker(words), copies) if words else None


def _aws_items(data: Any, pattern: str) -> list[Field]:
    fields = []
    for path, item in reach(data, pattern):
        content: Path = ("content",) if value_at(item, ("content",)) else ("alternatives", 0, "content")
        if isinstance(text := value_at(item, content), str):
            start, end = times_of(item, 1)
            label = as_name(item.get("channel_label"))
            fields.append(
                Field((*path, *content), text, start, end, as_name(item.get("speaker_label")), label, len(path))
            )
    return fields


def _aws(data: Any) -> Layout | None:
    if value_at(data, ("results", "transcripts")) is None:
        return None
    transcripts = strings_at(data, "results.transcripts.0", "transcript")
    layout = Layout([], [], language=value_at(data, ("results", "language_code")))
    channels = with_channels(data, _aws_items(data, "results.channel_labels.channels.*.items.*"), 4, "channel_label")
    channel_at = {(word.start, word.end, word.text): word.channel for word in channels}
    timed: dict[Any, tuple[Path, str | None]] = {
        tuple(times_of(item, 1)): (path, as_name(item.get("speaker_label")))
        for path, item in reach(data, "results.speaker_labels.segments.*.items.*")
        if isinstance(item, dict)
    }
    numbered = {item: path for path, item in reach(data, "results.audio_segments.*.items.*") if isinstance(item, int)}
    speaker = channel = None
    for word in _aws_items(data, "results.items.*"):
        path, label = timed.get((word.start, word.end), (None, None))
        if word.start is not None:  # Punctuation has no time, and belongs to the word before it.
            speaker, channel = word.speaker or label, word.channel or channel_at.get((word.start, word.end, word.text))
        number = value_at(data, (*word.element, "id"))
        pointers = filter(None, [path, numbered.get(number) if isinstance(number, int) else None])
        layout.words.append(word._replace(speaker=speaker, channel=channel, also=tuple(pointers)))
    if not layout.words:
        return Layout(transcripts, [], language=layout.language)
    others = [
        with_channels(data, strings_at(data, "results.audio_segments.*", "transcript"), 3, "channel_label"),
        strings_at(data, "results.segments.*.alternatives.0", "transcript"),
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
    fields = strings_at(data, "*" if isinstance(data, list) else "", column)
    return Layout(fields, []) if fields else None


def copies_in_record(record: Any) -> list[Copy]:
    """The segments and words that a line of JSON Lines may hold beside its text."""
    words = [
        strings_at(record, pattern, "word", "text", are_words=True) for pattern in ("words.*", "segments.*.words.*")
    ]
    return [Copy(fields) for fields in (strings_at(record, "segments.*", "text"), *words) if fields]
