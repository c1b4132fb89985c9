"""Deepgram: a whole response, or one message of a live stream."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import accumulate
from typing import Any

from plainspoken.formats.json_source import Path, Revision, value_at
from plainspoken.formats.recognizers.json_fields import Field, on_channel, reach, strings_at, with_channels
from plainspoken.formats.recognizers.layout import Copy, Layout
from plainspoken.formats.tables.records import as_name

_PARAGRAPH = re.compile(r"^(?:Channel (\d+): ?)?(?:Speaker \d+: ?)?(.+)", re.MULTILINE)
_ANALYSES = ("sentiments", "topics", "intents")


def _words(data: Any, pattern: str) -> list[Field]:
    return strings_at(data, f"{pattern}.words.*", "punctuated_word", "word", are_words=True)


def _bare_words(data: Any, words: list[Field]) -> Copy:
    """Each word is spelled a second time, in lower case and without punctuation."""
    paths = (((*word.element, "word"), word.channel) for word in words if word.path[-1] == "punctuated_word")
    found = (Field(path, value_at(data, path), channel=channel) for path, channel in paths)
    return Copy([word for word in found if isinstance(word.text, str)], is_cased=False)


class _Response:
    def __init__(self, data: Any, channels: list[str]) -> None:
        """`channels` are the patterns of their objects."""
        self._data = data
        self._best = {str(number): f"{channel}.alternatives.0" for number, channel in enumerate(channels)}
        self._words: dict[str, list[Field]] = {}
        self.spoken: list[Field] = []
        for (name, best), channel in zip(self._best.items(), channels, strict=True):
            language = next((as_name(value) for _, value in reach(data, f"{channel}.detected_language")), None)
            words = [each._replace(channel=name, language=each.language or language) for each in _words(data, best)]
            transcript = [each._replace(channel=name, language=language) for each in self._transcript(best)]
            self._words[name] = words
            self.spoken += words or transcript

    def _transcript(self, pattern: str) -> list[Field]:
        return strings_at(self._data, pattern, "transcript")

    def _paragraphs(self) -> Iterator[tuple[str, str | None, list[Field]]]:
        """Each place that has paragraphs, with its channel and its sentences."""
        places: list[tuple[str | None, str]] = [*self._best.items(), (None, "results")]
        for channel, place in places:
            found = strings_at(self._data, f"{place}.paragraphs.paragraphs.*.sentences.*", "text")
            found = on_channel(found, channel) if channel else with_channels(self._data, found, 4, "channel")
            yield f"{place}.paragraphs", channel, found

    def _spans(self) -> Iterator[tuple[str, Path, int, int, int]]:
        """What points at words: its channel and path, `start_word`, `end_word`, and 1 if that word is included."""
        places = [
            (channel, f"{best}.{name}.*", 0)
            for channel, best in self._best.items()
            for name in ("entities", "summaries", "topics")
        ]
        places += [("0", f"results.{name}.segments.*", 1) for name in _ANALYSES]
        for channel, pattern, included in places:
            for path, item in reach(self._data, pattern):
                first, last = value_at(item, ("start_word",)), value_at(item, ("end_word",))
                if type(first) is type(last) is int and 0 <= first <= last <= len(self._words[channel]):
                    yield channel, path, first, last, included

    def copies(self) -> Iterator[Copy]:
        data = self._data
        for channel, best in self._best.items():
            if self._words[channel]:
                yield Copy(on_channel(self._transcript(best), channel))
        for pattern, own, sentences in self._paragraphs():
            yield Copy(sentences)
            lines = [(whole, line) for whole in self._transcript(pattern) for line in _PARAGRAPH.finditer(whole.text)]
            yield Copy(
                [Field(at.path, line[2], channel=own or line[1] or "0", offset=line.start(2)) for at, line in lines]
            )
        yield Copy(with_channels(data, self._transcript("results.utterances.*"), 3, "channel"))
        yield _bare_words(data, self.spoken)
        uttered = with_channels(data, _words(data, "results.utterances.*"), 3, "channel")
        yield Copy(uttered)
        yield _bare_words(data, uttered)
        for channel, path, first, last, included in self._spans():
            quotes = [Field((*path, key), value_at(data, (*path, key))) for key in ("text", "value")]
            words = self._words[channel][first : last + included]
            yield Copy([quote for quote in quotes if isinstance(quote.text, str)], quotes=words)

    def mend(self, revision: Revision) -> None:
        lost: dict[Path, int] = {}
        for _, _, sentences in self._paragraphs():
            for path, text, *_ in sentences:
                count = (*path[:-3], "num_words")
                lost[count] = lost.get(count, 0) + len(text.split()) - len(revision.revised(path, text).split())
        for path, fewer in lost.items():
            if fewer and isinstance(before := value_at(self._data, path), int):
                revision.numbers[path] = max(0, before - fewer)
        kept_before = {
            channel: [0, *accumulate(int(revision.keeps(word.path)) for word in words)]
            for channel, words in self._words.items()
        }
        for channel, path, first, last, included in self._spans():
            places = kept_before[channel]
            end = max(0, places[min(last + included, len(places) - 1)] - included)
            revision.numbers[*path, "start_word"], revision.numbers[*path, "end_word"] = min(places[first], end), end


def layouts(data: Any) -> list[Layout]:
    channels = [".".join(map(str, path)) for path, _ in reach(data, "results.channels.*")] or ["channel"]
    found = [reach(data, f"{channel}.alternatives") for channel in channels]
    if value_at(data, ("results", "channels")) == []:
        return [Layout([], [])]
    if not all(each and isinstance(each[0][1], list) for each in found):
        return []
    response = _Response(data, channels)
    return [Layout([], response.spoken, response.copies, mend=response.mend)]
