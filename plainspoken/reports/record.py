"""`--to json`: the cleaned file, every removal, and the edits that give the original back."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterable
from typing import Any

from plainspoken.formats.cleaned import Cleaned
from plainspoken.formats.detect import Transcript
from plainspoken.reports.findings import Finding, located

VERSION = 1


def _removal(start: int, end: int, finding: Finding) -> dict[str, Any]:
    speech, removal, time, cluster = finding
    return {
        "start": start,
        "end": end,
        "text": removal.text,
        "kind": removal.kind,
        "confidence": round(float(removal.confidence), 4),
        "start_time": time and time.start,
        "end_time": time and time.end,
        "time_is_estimated": time and time.is_estimated,
        "speaker": speech.passage.speaker,
        "cluster": cluster,
    }


def record(name: str, transcript: Transcript, parts: Iterable[Cleaned]) -> bytes:
    """One line, so that the records of several files are JSON Lines."""
    texts, removals, edits = [], [], []
    clusters: Counter[tuple[str | None, str | None]] = Counter()
    at, language, encoding = 0, None, "utf-8"
    for part in parts:
        source = part.document.source
        texts.append(part.text)
        removals += [_removal(at + start, at + end, finding) for (start, end), finding in located(part)]
        edits += [
            {"start": at + start, "end": at + end, "original": source[start:end], "replacement": text}
            for start, end, text in part.patches
        ]
        for speech, analysis in zip(part.document.speeches, part.analyses, strict=True):
            if analysis.word_count:
                clusters[speech.passage.speaker, analysis.cluster] += analysis.word_count
        at, language, encoding = at + len(source), part.language, part.document.encoding
    content = {
        "version": VERSION,
        "file": name,
        "format": transcript.format,
        "encoding": encoding,
        "byte_order_mark": bool(transcript.byte_order_mark),
        "language": language,
        "speakers": [
            {"speaker": who, "cluster": cluster, "words": words} for (who, cluster), words in clusters.items()
        ],
        "text": "".join(texts),
        "removals": removals,
        "edits": edits,
    }
    # For a byte that was not valid UTF-8, Python's escape is JSON's too.
    return (json.dumps(content, ensure_ascii=False) + "\n").encode("utf-8", "backslashreplace")
