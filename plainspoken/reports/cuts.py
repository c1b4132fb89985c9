"""`--to cuts`: the removals as Audacity labels, `start TAB end TAB text`."""

from __future__ import annotations

from collections.abc import Iterable

from plainspoken.core.errors import InputError
from plainspoken.formats.cleaned import Cleaned
from plainspoken.reports.findings import findings, printable


def cuts(parts: Iterable[Cleaned]) -> bytes:
    labels, has_words, has_times = [], False, False
    for part in parts:
        has_words = has_words or bool(part.analyses)
        has_times = has_times or any(speech.passage.times for speech in part.document.speeches)
        for speech, removal, time, _ in findings(part):
            if time:
                notes = [speech.passage.speaker, "estimated" if time.is_estimated else None]
                note = f" ({', '.join(filter(None, notes))})" if any(notes) else ""
                labels.append((time.start, time.end, printable(f"{removal.kind}: {removal.text}{note}")))
    if has_words and not has_times:
        raise InputError("has no times to cut at; give --to cuts a recognizer's JSON or CTM, or subtitles")
    return "".join(f"{start:.6f}\t{end:.6f}\t{text}\n" for start, end, text in sorted(labels)).encode()
