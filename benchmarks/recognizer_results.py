"""Write the same speech as more recognizers do, and each recognizer's result as JSON Lines too."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from typing import Any

from benchmarks.transcripts import WRITERS, Segment, Segments, Word

Json = dict[str, Any]


def _said(segments: Segments) -> str:
    return " ".join(segment.text for segment in segments if segment.text)


def _words(segments: Segments) -> list[Word]:
    return [word for segment in segments for word in segment.words]


def _timed(each: Word | Segment, key: str, space: str = "") -> Json:
    return {key: space + each.text, "start": each.start, "end": each.end}


def _with_marks(segment: Segment) -> Iterator[tuple[Word, str, str]]:
    for word in segment.words:
        bare = word.text.rstrip(".,?")
        yield word, bare, word.text[len(bare) :]


def _elevenlabs(segments: Segments) -> Json:
    items: list[Json] = []
    for s in segments:
        for w in s.words:
            if items:
                items.append({**items[-1], "text": " ", "type": "spacing", "start": items[-1]["end"]})
            items.append({**_timed(w, "text"), "type": "word", "speaker_id": s.speaker})
    return {"language_code": "eng", "text": _said(segments), "words": items}


def _speechmatics(segments: Segments) -> Json:
    def items(s: Segment) -> Iterator[Json]:
        for w, bare, marks in _with_marks(s):
            best = {"content": bare, "language": "en", "speaker": s.speaker}
            yield {"alternatives": [best], "start_time": w.start, "end_time": w.end, "type": "word"}
            if marks:
                yield {"alternatives": [{**best, "content": marks}], "attaches_to": "previous", "type": "punctuation"}

    return {"format": "2.9", "metadata": {}, "results": [item for s in segments for item in items(s)]}


def _google(segments: Segments) -> Json:
    def words(s: Segment, **more: str) -> list[Json]:
        return [{"startTime": f"{w.start}s", "endTime": f"{w.end}s", "word": w.text, **more} for w in s.words]

    results = [{"alternatives": [{"transcript": s.text, "words": words(s)}], "languageCode": "en-us"} for s in segments]
    again = [word for s in segments for word in words(s, speakerLabel=s.speaker)]
    return {"name": "1", "response": {"results": [*results, {"alternatives": [{"words": again}]}]}}


def _revai(segments: Segments) -> Json:
    def elements(s: Segment) -> Iterator[Json]:
        for index, (w, bare, marks) in enumerate(_with_marks(s)):
            if index:
                yield {"type": "punct", "value": " "}
            yield {"type": "text", "value": bare, "ts": w.start, "end_ts": w.end}
            if marks:
                yield {"type": "punct", "value": marks}

    return {"monologues": [{"speaker": s.speaker, "elements": list(elements(s))} for s in segments]}


def _gladia(segments: Segments) -> Json:
    def listed(key: str) -> list[Json]:
        return [
            {**_timed(s, key), "channel": 0, "speaker": s.speaker, "words": [_timed(w, "word", " ") for w in s.words]}
            for s in segments
        ]

    cues = "".join(f"{n}\n{s.start} --> {s.end}\n{s.text}\n\n" for n, s in enumerate(segments, 1))
    transcription = {
        "full_transcript": _said(segments),
        "utterances": listed("text"),
        "sentences": listed("sentence"),
        "subtitles": [{"format": "srt", "subtitles": cues}],
    }
    return {"status": "done", "result": {"transcription": transcription}}


def _vosk(segments: Segments) -> list[Json]:
    return [{"result": [_timed(w, "word") for w in s.words], "text": s.text} for s in segments]


def _funasr(segments: Segments) -> list[Json]:
    def stamps(words: list[Word]) -> list[list[float]]:
        return [[w.start * 1000, w.end * 1000] for w in words]

    sentences = [
        {"text": s.text, "start": s.start * 1000, "end": s.end * 1000, "timestamp": stamps(s.words), "spk": s.speaker}
        for s in segments
    ]
    return [{"key": "a", "text": _said(segments), "timestamp": stamps(_words(segments)), "sentence_info": sentences}]


def _nemo(segments: Segments) -> Json:
    pieces = [
        {"char": [piece], "start": w.start if piece == bare else None}
        for s in segments
        for w, bare, marks in _with_marks(s)
        for piece in filter(None, (bare, marks))
    ]
    words = [_timed(w, "word") for w in _words(segments)]
    stamps = {"word": words, "segment": [_timed(s, "segment") for s in segments], "char": pieces}
    return {"text": _said(segments), "timestamp": stamps}


def _nemo_manifest(segments: Segments) -> list[Json]:
    return [{"audio_filepath": f"{s.start}.wav", "text": "", "pred_text": s.text} for s in segments]


def _parakeet_mlx(segments: Segments) -> Json:
    sentences = [{**_timed(s, "text"), "tokens": [_timed(w, "text", " ") for w in s.words]} for s in segments]
    return {"text": _said(segments), "sentences": sentences}


def _lhotse(segments: Segments) -> list[Json]:
    return [
        {
            "recording_id": "r",
            "start": s.start,
            "duration": s.end - s.start,
            "text": s.text,
            "speaker": s.speaker,
            "alignment": {"word": [[w.text, w.start, w.end - w.start, None] for w in s.words]},
        }
        for s in segments
    ]


def _unknown(segments: Segments) -> Json:
    """For `--column body`."""
    turns = [{**_timed(s, "body"), "who": s.speaker, "words": [_timed(w, "word") for w in s.words]} for s in segments]
    return {"data": {"call": {"body": _said(segments), "turns": turns}}}


def _parsed(write: Callable[[Segments], str | bytes]) -> Callable[[Segments], Any]:
    return lambda segments: json.loads(write(segments))


RESULTS: dict[str, Callable[[Segments], Any]] = {
    **{name.removesuffix(".json"): _parsed(write) for name, write in WRITERS.items() if name.endswith(".json")},
    "elevenlabs": _elevenlabs,
    "speechmatics": _speechmatics,
    "google": _google,
    "revai": _revai,
    "gladia": _gladia,
    "vosk": _vosk,
    "funasr": _funasr,
    "nemo": _nemo,
    "nemo-manifest": _nemo_manifest,
    "parakeet-mlx": _parakeet_mlx,
    "lhotse": _lhotse,
    "lhotse-cut": lambda segments: {"id": "c", "type": "MonoCut", "supervisions": _lhotse(segments)},
    "unknown": _unknown,
}
COLUMNS = {"unknown": "body"}


def as_lines(result: Any) -> str:
    """An array's elements a line each, or else the result as the only line."""
    return "".join(json.dumps(record) + "\n" for record in (result if isinstance(result, list) else [result]))
