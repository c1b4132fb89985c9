"""`--to diff`: the speech with its removals in colour, or between `[-` and `-]` where there is no colour."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from plainspoken.core.results import Analysis, Kind
from plainspoken.formats.cleaned import Cleaned
from plainspoken.reports.findings import printable

_COLOURS: dict[Kind | None, int] = {
    "filler": 33,
    "fragment": 35,
    "repetition": 34,
    "correction": 31,
    "false_start": 32,
    "discourse": 36,
    None: 2,
}


def _struck(text: str, kind: Kind | None) -> str:
    return f"\x1b[9;{_COLOURS[kind]}m{printable(text)}\x1b[0m" if text else ""


def _marked(analysis: Analysis, colour: bool) -> str:
    text, pieces, at = analysis.original, [], 0
    removals = analysis.removals[::-1]
    for start, end, replacement in analysis.edits:
        pieces.append(printable(text[at:start]))
        if replacement:
            pieces.append(replacement if colour else f"[-{text[start:end]}-]{{+{replacement}+}}")
        elif colour:
            while removals and removals[-1].start < end:
                removal = removals[-1]
                low, high = max(start, removal.start), min(end, removal.end)
                pieces += [_struck(text[start:low], None), _struck(text[low:high], removal.kind)]
                start = max(start, high)
                if removal.end > end:
                    break
                removals.pop()
            pieces.append(_struck(text[start:end], None))
        else:
            pieces.append(f"[-{printable(text[start:end])}-]")
        at = end
    return "".join([*pieces, printable(text[at:])])


def diff(name: str | None, parts: Iterable[Cleaned], colour: bool) -> Iterator[bytes]:
    if name:
        yield f"--- {printable(name)}\n".encode()
    for part in parts:
        lines = []
        for speech, analysis in zip(part.document.speeches, part.analyses, strict=True):
            label = f"{printable(speech.passage.speaker)}: " if speech.passage.speaker else ""
            lines.append(f"{label}{_marked(analysis, colour)}\n")
        yield "".join(lines).encode()
