"""Write the same speech in every supported format, as the programs that make them do."""

from __future__ import annotations

import csv
import html
import io
import json
import textwrap
import zipfile
from collections.abc import Callable, Iterable, Sequence
from itertools import groupby
from typing import Any, NamedTuple

WORD_SECONDS = 0.25


class Word(NamedTuple):
    text: str
    start: float
    end: float


class Segment(NamedTuple):
    speaker: str
    text: str
    words: list[Word]
    start: float
    end: float


Segments = Sequence[Segment]


def timed(lines: Iterable[tuple[str, str]]) -> list[Segment]:
    """Pairs of a speaker and a text, spoken one after the other at an even pace."""
    segments, clock = [], 0.0
    for speaker, text in lines:
        words = [
            Word(word, clock + i * WORD_SECONDS, clock + (i + 1) * WORD_SECONDS) for i, word in enumerate(text.split())
        ]
        segments.append(Segment(speaker, text, words, clock, words[-1].end))
        clock = words[-1].end
    return segments


def _stamp(time: float, point: str = ".") -> str:
    return f"{int(time // 3600):02}:{int(time // 60 % 60):02}:{time % 60:06.3f}".replace(".", point)


def _all_text(segments: Iterable[Segment]) -> str:
    return " ".join(segment.text for segment in segments)


def _json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)


def _text(segments: Segments) -> str:
    return "".join(f"{s.speaker}: {s.text}\n" for s in segments)


def _markdown(segments: Segments) -> str:
    turns = [f"**{speaker}:** {_all_text(turn)}" for speaker, turn in groupby(segments, lambda s: s.speaker)]
    return "# Minutes\n\n" + "".join(textwrap.fill(turn, 60, break_on_hyphens=False) + "\n\n" for turn in turns)


def _srt(segments: Segments) -> str:
    return "".join(
        f"{number}\n{_stamp(s.start, ',')} --> {_stamp(s.end, ',')}\n{s.speaker}: {textwrap.fill(s.text, 40)}\n\n"
        for number, s in enumerate(segments, 1)
    )


def _vtt(segments: Segments) -> str:
    def cue(s: Segment) -> str:
        first, *rest = [html.escape(word.text, quote=False) for word in s.words]
        later = "".join(f"<{_stamp(word.start)}><c> {text}</c>" for word, text in zip(s.words[1:], rest, strict=True))
        return f"{_stamp(s.start)} --> {_stamp(s.end)} align:start\n<v {s.speaker}>{first}{later}</v>\n\n"

    return "WEBVTT\n\nNOTE um, a note\n\n" + "".join(map(cue, segments))


def _ctm(segments: Segments) -> str:
    return "".join(f"call {s.speaker} {w.start:.2f} {WORD_SECONDS} {w.text} 0.90\n" for s in segments for w in s.words)


def _table(delimiter: str) -> Callable[[Segments], str]:
    def write(segments: Segments) -> str:
        buffer = io.StringIO()
        rows = [(s.start, s.end, s.speaker, s.text) for s in segments]
        csv.writer(buffer, delimiter=delimiter, lineterminator="\n").writerows(
            [("start", "end", "speaker", "text"), *rows]
        )
        return buffer.getvalue()

    return write


def _jsonl(segments: Segments) -> str:
    return "".join(
        json.dumps({"speaker": s.speaker, "start": s.start, "end": s.end, "text": s.text}) + "\n" for s in segments
    )


def _whisper(key: str, space: str) -> Callable[[Segments], str]:
    def segment(number: int, s: Segment) -> dict[str, Any]:
        words = [{key: space + w.text, "start": w.start, "end": w.end} for w in s.words]
        return {"id": number, "start": s.start, "end": s.end, "text": f" {s.text}", "words": words}

    return lambda segments: _json(
        {"text": f" {_all_text(segments)}", "segments": [segment(*s) for s in enumerate(segments)]}
    )


def _whisperx(segments: Segments) -> str:
    words = [
        [{"word": w.text, "start": w.start, "end": w.end, "speaker": s.speaker} for w in s.words] for s in segments
    ]
    parts = [
        {"start": s.start, "end": s.end, "text": s.text, "words": own} for s, own in zip(segments, words, strict=True)
    ]
    return _json({"segments": parts, "word_segments": [word for own in words for word in own]})


def _whisper_cpp(segments: Segments) -> str:
    def piece(text: str, time: Word | Segment) -> dict[str, Any]:
        return {"text": text, "offsets": {"from": int(time.start * 1000), "to": int(time.end * 1000)}}

    def tokens(s: Segment) -> list[dict[str, Any]]:
        pieces = [piece(text, w) for w in s.words for text in (f" {w.text[:4]}", w.text[4:]) if text]
        return [piece("[_BEG_]", s), *pieces]

    return _json({"transcription": [{**piece(f" {s.text}", s), "tokens": tokens(s)} for s in segments]})


def _deepgram(segments: Segments) -> str:
    utterances: list[dict[str, Any]] = []
    paragraphs, numbers = [], {}  # type: ignore[var-annotated]
    for s in segments:
        who = {"speaker": numbers.setdefault(s.speaker, len(numbers))}
        words = [
            {"word": w.text.lower().strip(".,?"), "start": w.start, "end": w.end, **who, "punctuated_word": w.text}
            for w in s.words
        ]
        utterances.append({"channel": 0, "transcript": s.text, "words": words, **who})
        paragraphs.append({"sentences": [{"text": s.text, "start": s.start, "end": s.end}], "num_words": len(words)})
    formatted = "\n".join(f"\nSpeaker {numbers[s.speaker]}: {s.text}" for s in segments)
    best = {
        "transcript": _all_text(segments),
        "words": [word for utterance in utterances for word in utterance["words"]],
        "paragraphs": {"transcript": formatted, "paragraphs": paragraphs},
    }
    return _json({"results": {"channels": [{"alternatives": [best]}], "utterances": utterances}})


def _assemblyai(segments: Segments) -> str:
    def words(s: Segment) -> list[dict[str, Any]]:
        return [{"text": w.text, "start": w.start * 1000, "end": w.end * 1000, "speaker": s.speaker} for w in s.words]

    utterances = [{"speaker": s.speaker, "text": s.text, "words": words(s)} for s in segments]
    return _json(
        {"text": _all_text(segments), "words": [w for s in segments for w in words(s)], "utterances": utterances}
    )


def _aws(segments: Segments) -> str:
    items: list[dict[str, Any]] = []
    labelled, audio = [], []
    for s in segments:
        first, times = len(items), []
        for w in s.words:
            word = w.text.rstrip(".,?") or w.text
            times.append({"start_time": str(w.start), "end_time": str(w.end), "speaker_label": s.speaker})
            items.append({"id": len(items), "type": "pronunciation", "alternatives": [{"content": word}], **times[-1]})
            if marks := w.text[len(word) :]:
                items.append({"id": len(items), "type": "punctuation", "alternatives": [{"content": marks}]})
        labelled.append({"speaker_label": s.speaker, "items": times})
        audio.append({"transcript": s.text, "items": list(range(first, len(items)))})
    results = {"transcripts": [{"transcript": _all_text(segments)}], "speaker_labels": {"segments": labelled}}
    return _json({"results": {**results, "items": items, "audio_segments": audio}})


def _docx(segments: Segments) -> bytes:
    def run(text: str, properties: str = "") -> str:
        return f'<w:r>{properties}<w:t xml:space="preserve">{html.escape(text)}</w:t></w:r>'

    bold, italic = "<w:rPr><w:b/></w:rPr>", "<w:rPr><w:i/></w:rPr>"
    body = "".join(
        f"<w:p>{run(f'{s.speaker}: ', bold)}{run(s.text[:9])}{run(s.text[9:], italic)}</w:p>" for s in segments
    )
    schemas, main = "http://schemas.openxmlformats.org", "word/document.xml"
    files = {
        "[Content_Types].xml": f'<Types xmlns="{schemas}/package/2006/content-types"><Override PartName="/{main}" '
        'ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml"/></Types>',
        "_rels/.rels": f'<Relationships xmlns="{schemas}/package/2006/relationships"><Relationship Id="rId1" '
        f'Type="{schemas}/officeDocument/2006/relationships/officeDocument" Target="{main}"/></Relationships>',
        main: f'<w:document xmlns:w="{schemas}/wordprocessingml/2006/main"><w:body>{body}</w:body></w:document>',
    }
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


WRITERS: dict[str, Callable[[Segments], str | bytes]] = {
    "talk.txt": _text,
    "one-line.txt": lambda segments: _all_text(segments) + "\n",
    "talk.md": _markdown,
    "talk.srt": _srt,
    "talk.vtt": _vtt,
    "talk.ctm": _ctm,
    "talk.csv": _table(","),
    "talk.tsv": _table("\t"),
    "talk.jsonl": _jsonl,
    "whisper.json": _whisper("word", " "),
    "whisper-timestamped.json": _whisper("text", ""),
    "whisperx.json": _whisperx,
    "whisper-cpp.json": _whisper_cpp,
    "deepgram.json": _deepgram,
    "assemblyai.json": _assemblyai,
    "aws.json": _aws,
    "talk.docx": _docx,
}


def written(name: str, lines: Iterable[tuple[str, str]]) -> bytes:
    content = WRITERS[name](timed(lines))
    return content.encode() if isinstance(content, str) else content
