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
COURT_PAGE = 25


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


def _sbv(segments: Segments) -> str:
    return "".join(f"{_stamp(s.start)[1:]},{_stamp(s.end)[1:]}\n{textwrap.fill(s.text, 40)}\n\n" for s in segments)


def _ass(segments: Segments) -> str:
    def event(s: Segment) -> str:
        text = r"\N".join(rf"{{\k25}}{line}" for line in textwrap.wrap(s.text, 40, break_on_hyphens=False))
        return f"Dialogue: 0,{_stamp(s.start)[1:-1]},{_stamp(s.end)[1:-1]},Default,{s.speaker},0,0,0,,{{\\an8}}{text}\n"

    return (
        "[Script Info]\nTitle: um, a talk\nScriptType: v4.00+\n\n[V4+ Styles]\nFormat: Name, Fontname, Fontsize\n"
        "Style: Default,Arial,20\n\n[Events]\n"
        "Format: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text\n"
        "Comment: 0,0:00:00.00,0:00:01.00,Default,,0,0,0,,um, a note\n" + "".join(map(event, segments))
    )


def _lrc(segments: Segments) -> str:
    def stamp(time: float) -> str:
        return f"{int(time // 60):02}:{time % 60:05.2f}"

    lines = [f"[{stamp(s.start)}]" + " ".join(f"<{stamp(w.start)}>{w.text}" for w in s.words) for s in segments]
    return "\n".join(["[ti:um, a talk]", *lines, ""])


def _ttml(segments: Segments) -> str:
    def paragraph(number: int, s: Segment) -> str:
        first, *rest = map(html.escape, textwrap.wrap(s.text, 40, break_on_hyphens=False))
        text = "\n    <br/>".join([f'<span tts:fontStyle="italic">{first}</span>', *rest])
        times = f'begin="{_stamp(s.start)}" end="{_stamp(s.end)}"'
        return f'  <p xml:id="c{number}" {times} ttm:agent="{s.speaker}">{text}</p>\n'

    ttml = "http://www.w3.org/ns/ttml"
    return (
        f'<tt xmlns="{ttml}" xmlns:tts="{ttml}#styling" xmlns:ttm="{ttml}#metadata">\n'
        "<head><metadata><ttm:title>um, a talk</ttm:title></metadata></head>\n"
        f"<body><div>\n{''.join(paragraph(*each) for each in enumerate(segments))}</div></body>\n</tt>\n"
    )


def _youtube_cues(segments: Segments) -> list[tuple[int, int, list[tuple[str, int]]]]:
    """Each cue's start and length, and its words with their offsets, in milliseconds."""
    return [
        (
            int(s.start * 1000),
            int((s.end - s.start) * 1000),
            [(" " * bool(i) + w.text, int((w.start - s.start) * 1000)) for i, w in enumerate(s.words)],
        )
        for s in segments
    ]


def _json3(segments: Segments) -> str:
    events = [
        {"tStartMs": start, "dDurationMs": length, "segs": [{"utf8": text, "tOffsetMs": at} for text, at in words]}
        for start, length, words in _youtube_cues(segments)
    ]
    return json.dumps({"wireMagic": "pb3", "events": events}, indent=1)


def _srv3(segments: Segments) -> str:
    cues = [
        f'<p t="{start}" d="{length}">' + "".join(f'<s t="{at}">{html.escape(text)}</s>' for text, at in words) + "</p>"
        for start, length, words in _youtube_cues(segments)
    ]
    return "\n".join(
        ['<?xml version="1.0" encoding="utf-8" ?><timedtext format="3"><body>', *cues, "</body></timedtext>"]
    )


def _stm(segments: Segments) -> str:
    return ";; um, a note\n" + "".join(f"call 1 {s.speaker} {s.start} {s.end} <o,f0> {s.text}\n" for s in segments)


def _kaldi(segments: Segments) -> str:
    return "".join(f"{s.speaker}-{number:06} {s.text}\n" for number, s in enumerate(segments))


def _tiers(segments: Segments) -> dict[str, list[Word]]:
    """For each speaker a tier of utterances and one of their words, and a tier that is not speech."""
    tiers: dict[str, list[Word]] = {}
    for s in segments:
        tiers.setdefault(f"{s.speaker} utterances", []).append(Word(s.text, s.start, s.end))
        tiers.setdefault(f"{s.speaker} words", []).extend(s.words)
    return tiers | {"notes": [Word("um, a a note", 0, segments[-1].end)]}


def _textgrid(is_long: bool) -> Callable[[Segments], str]:
    def write(segments: Segments) -> str:
        tiers, span = _tiers(segments), [("xmin =", 0), ("xmax =", segments[-1].end)]
        rows: list[tuple[str, object]] = [*span, ("tiers?", "<exists>"), ("size =", len(tiers)), ("item []:", "")]
        for number, (name, intervals) in enumerate(tiers.items(), 1):
            rows += [(f"item [{number}]:", ""), ("class =", '"IntervalTier"'), ("name =", f'"{name}"'), *span]
            rows.append(("intervals: size =", len(intervals)))
            for index, (text, start, end) in enumerate(intervals, 1):
                quoted = '"' + text.replace('"', '""') + '"'
                rows += [(f"intervals [{index}]:", ""), ("xmin =", start), ("xmax =", end), ("text =", quoted)]
        lines = [f"{key} {value}" if is_long else str(value) for key, value in rows if is_long or value != ""]
        return "\n".join(['File type = "ooTextFile"', 'Object class = "TextGrid"', "", *lines, ""])

    return write


def _eaf(segments: Segments) -> str:
    slots: list[str] = []
    tiers = []
    for name, intervals in _tiers(segments).items():
        tiers.append(f'<TIER LINGUISTIC_TYPE_REF="default" TIER_ID="{name}">')
        for text, *times in intervals:
            at = len(slots)
            slots += [
                f'<TIME_SLOT TIME_SLOT_ID="ts{at + i}" TIME_VALUE="{int(t * 1000)}"/>' for i, t in enumerate(times)
            ]
            tiers.append(
                f'<ANNOTATION><ALIGNABLE_ANNOTATION ANNOTATION_ID="a{at}" TIME_SLOT_REF1="ts{at}" '
                f'TIME_SLOT_REF2="ts{at + 1}"><ANNOTATION_VALUE>{html.escape(text)}</ANNOTATION_VALUE>'
                "</ALIGNABLE_ANNOTATION></ANNOTATION>"
            )
        tiers.append("</TIER>")
    head = (
        '<?xml version="1.0" encoding="UTF-8"?>\n<ANNOTATION_DOCUMENT VERSION="3.0" '
        'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" '
        'xsi:noNamespaceSchemaLocation="http://www.mpi.nl/tools/elan/EAFv3.0.xsd"><HEADER/><TIME_ORDER>'
    )
    tail = '<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="default" TIME_ALIGNABLE="true"/></ANNOTATION_DOCUMENT>\n'
    return "\n".join([head, *slots, "</TIME_ORDER>", *tiers, tail])


def _noscribe(segments: Segments) -> str:
    def paragraph(speaker: str, turn: Iterable[Segment]) -> str:
        anchors: list[str] = []
        for s in turn:
            label = "" if anchors else f'{speaker}: <span style="color: #78909C" >[{_stamp(s.start)[:8]}]</span>'
            name = f"ts_{int(s.start * 1000)}_{int(s.end * 1000)}_{speaker}"
            anchors.append(f'<a name="{name}" >{label} {html.escape(s.text)}</a>')
        return f"<p >{''.join(anchors)}</p>"

    body = "".join(paragraph(*turn) for turn in groupby(segments, lambda s: s.speaker))
    return f"<html >\n<head ></head>\n<body ><div ><p >um, a talk</p>{body}</div></body>\n</html>\n"


def _court(segments: Segments) -> str:
    turns = [f"     MR. {speaker}:  {_all_text(turn)}" for speaker, turn in groupby(segments, lambda s: s.speaker)]
    rows = [row for turn in turns for row in textwrap.wrap(turn, 40, break_on_hyphens=False)]
    pages = [["DAY DAY ONE", "", *rows][at : at + COURT_PAGE] for at in range(0, len(rows) + 2, COURT_PAGE)]
    return "\f".join(
        f"Doe v. v. Roe{number:>40}\n\n" + "".join(f"{line:>2}   {row}\n\n" for line, row in enumerate(page, 1))
        for number, page in enumerate(pages, 1)
    )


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
    "talk.sbv": _sbv,
    "talk.ass": _ass,
    "talk.lrc": _lrc,
    "talk.ttml": _ttml,
    "talk.json3": _json3,
    "talk.srv3": _srv3,
    "talk.ctm": _ctm,
    "talk.stm": _stm,
    "kaldi.txt": _kaldi,
    "long.TextGrid": _textgrid(is_long=True),
    "short.TextGrid": _textgrid(is_long=False),
    "talk.eaf": _eaf,
    "noscribe.html": _noscribe,
    "court.txt": _court,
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
