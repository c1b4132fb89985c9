"""Read transcripts back with code that shares nothing with the product: other people's parsers where there are any."""

import csv
import html
import io
import json
import re
import tempfile
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

import docx
import pympi
import pysubs2
from praatio import textgrid

LABEL = r"(?:MR\. )?(?:ANNA|BEN):"


class Parsed(NamedTuple):
    copies: list
    """Each copy of the speech."""
    frame: object = None
    """All that is not speech, and must not change."""
    cues: tuple = ()
    """What is not speech, but goes with the cue or word that it belongs to."""


def _lines(lines):
    speech = [re.sub(f"{LABEL}|# Minutes", "", line) for line in lines]
    return Parsed([" ".join(speech)], [re.findall(f"^\\**{LABEL}\\**|# Minutes", line) for line in lines])


def _text(data):
    return _lines(data.decode().split("\n"))


def _docx(data):
    paragraphs = docx.Document(io.BytesIO(data)).paragraphs
    parsed = _lines([paragraph.text for paragraph in paragraphs])
    return parsed._replace(frame=(parsed.frame, [[(run.bold, run.italic) for run in p.runs] for p in paragraphs]))


def _blocks(text):
    return [block.split("\n") for block in text.split("\n\n") if block and not block.startswith(("WEBVTT", "NOTE"))]


def _events(events, frame=None):
    speech = " ".join(re.sub(LABEL, "", html.unescape(re.sub("<[^>]*>", "", event.plaintext))) for event in events)
    return Parsed([speech], frame, [(event.start, event.end) for event in events])


def _srt(data):
    cues = _blocks(data.decode())
    assert [cue[0] for cue in cues] == [str(number + 1) for number in range(len(cues))]
    assert all("-->" in cue[1] and re.match(LABEL, cue[2]) for cue in cues)
    return _events(pysubs2.SSAFile.from_string(data.decode(), "srt"))


def _vtt(data):
    text, cues = data.decode(), _blocks(data.decode())
    assert all("-->" in cue[0] and len(cue) > 1 for cue in cues)
    assert text.count("<c>") == text.count("</c>")
    # pysubs2 takes inline times for cues.
    return _events(pysubs2.SSAFile.from_string(re.sub("<[^>]*>", "", text), "vtt"), text.split("\n\n")[:2])


def _sbv(data):
    cues = _blocks(data.decode())
    assert all(re.fullmatch(r"[\d:.]+,[\d:.]+", cue[0]) and len(cue) > 1 for cue in cues)
    return Parsed([" ".join(line for cue in cues for line in cue[1:])], None, [cue[0] for cue in cues])


def _ass(data):
    file = pysubs2.SSAFile.from_string(data.decode(), "ass")
    frame = [e.as_dict() | ({} if e.is_comment else {"text": re.findall("{.*?}", e.text)}) for e in file]
    return _events([event for event in file if not event.is_comment], (file.info, file.styles, frame))


def _lrc(data):
    tag = r"\[.*?\]|<.*?>"
    return Parsed([re.sub(tag, "", data.decode())], [re.findall(tag, line) for line in data.decode().split("\n")])


def _ttml(data):
    root = ElementTree.fromstring(data)
    frame = [(each.tag, each.attrib) for each in root.iter() if not each.tag.endswith(("}span", "}br"))]
    # pysubs2 trims the text on either side of a span, so it reads the times and ElementTree the words.
    times = [(event.start, event.end) for event in pysubs2.SSAFile.from_string(data.decode(), "ttml")]
    speech = " ".join(" ".join(paragraph.itertext()) for paragraph in root.findall(".//{*}p"))
    return Parsed([speech], (frame, times, root.findtext(".//{*}title")))


def _timed_words(cues):
    """Of cues, each its times and its words with theirs."""
    assert all(text for _, words in cues for text, _ in words)
    speech = " ".join("".join(text for text, _ in words) for _, words in cues)
    return Parsed([speech], [times for times, _ in cues], [(times, at) for times, words in cues for _, at in words])


def _json3(data):
    events = json.loads(data)["events"]
    return _timed_words([(e | {"segs": 0}, [(seg["utf8"], seg["tOffsetMs"]) for seg in e["segs"]]) for e in events])


def _srv3(data):
    return _timed_words([(p.attrib, [(s.text, s.get("t")) for s in p]) for p in ElementTree.fromstring(data).iter("p")])


def _ctm(data):
    rows = [line.split() for line in data.decode().splitlines()]
    return Parsed([" ".join(word for _, _, _, _, word, _ in rows)], None, [row[:4] + row[5:] for row in rows])


def _fields(count):
    def read(data):
        rows = [[line] if line.startswith(";;") else line.split() for line in data.decode().split("\n")]
        return Parsed([" ".join(word for row in rows for word in row[count:])], [row[:count] for row in rows])

    return read


def _tiers(tiers):
    def speech(kind):
        return " ".join(text for *_, text in sorted(e for name in tiers if name.endswith(kind) for e in tiers[name]))

    frame = {name: [(start, end) for start, end, _ in entries] for name, entries in tiers.items()}
    return Parsed([speech("utterances"), speech("words")], (frame, tiers["notes"]))


def _opened(data, parser):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "file").write_bytes(data)
        return parser(str(Path(folder, "file")))


def _textgrid(data):
    grid = _opened(data, lambda path: textgrid.openTextgrid(path, includeEmptyIntervals=True))
    return _tiers({tier.name: list(map(tuple, tier.entries)) for tier in grid.tiers})


def _eaf(data):
    file = _opened(data, lambda path: pympi.Eaf(path, suppress_version_warning=True))
    return _tiers({name: file.get_annotation_data_for_tier(name) for name in file.get_tier_names()})


def _noscribe(data):
    root, label = ElementTree.fromstring(data), rf"{LABEL} \[[\d:]+\]"
    title, *turns = ("".join(paragraph.itertext()) for paragraph in root.iter("p"))
    frame = [title, *(re.match(label, turn)[0] for turn in turns), *((each.tag, each.attrib) for each in root.iter())]
    return Parsed([re.sub(label, "", " ".join(turns))], frame)


def _court(data):
    rows = [re.fullmatch(rf"([ \d]\d   (?: +{LABEL}|DAY DAY ONE)?|.*)(.*)", line) for line in data.decode().split("\n")]
    return Parsed([" ".join(row[2] for row in rows)], [row[1] for row in rows])


def _records(records):
    return Parsed([" ".join(record.pop("text") for record in records)], records)


def _table(delimiter):
    return lambda data: _records(list(csv.DictReader(io.StringIO(data.decode()), delimiter=delimiter, strict=True)))


READERS = {
    "kaldi.txt": _fields(1),
    "court.txt": _court,
    ".txt": _text,
    ".md": _text,
    ".docx": _docx,
    ".srt": _srt,
    ".vtt": _vtt,
    ".sbv": _sbv,
    ".ass": _ass,
    ".lrc": _lrc,
    ".ttml": _ttml,
    ".json3": _json3,
    ".srv3": _srv3,
    ".ctm": _ctm,
    ".stm": _fields(6),
    ".TextGrid": _textgrid,
    ".eaf": _eaf,
    ".html": _noscribe,
    ".csv": _table(","),
    ".tsv": _table("\t"),
    ".jsonl": lambda data: _records(list(map(json.loads, data.splitlines()))),
}


def read_back(name, data):
    return (READERS.get(name) or READERS[Path(name).suffix])(data)
