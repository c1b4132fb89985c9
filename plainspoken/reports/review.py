"""`--to html`: one self-contained page on which removals are reviewed, and which saves the decisions."""

from __future__ import annotations

import base64
import hashlib
import json
import re
import shlex
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import pairwise
from pathlib import Path, PurePath
from typing import Any

from plainspoken.core.results import KINDS, Passage
from plainspoken.core.speech import Utterance
from plainspoken.formats.cleaned import Cleaned
from plainspoken.reports.decisions import SUFFIX, DecidedPassage, Decisions, Origin
from plainspoken.reports.findings import time_of
from plainspoken.text.tokens import Tokens, tokenize

_PAGE = Path(__file__).parent / "page"
_SCRIPTS = ("decisions.js", "transcript.js", "recording.js", "controls.js")
_SHORTEST_LINE, _LONG_LINE, _LONGEST_LINE = 8, 25, 40
"""The words that a line needs to end at a sentence's end, at any pause, and anywhere."""


def _tokens(passage: DecidedPassage) -> Tokens:
    """Each stretch is split as it was for cleaning, so that every removal is whole words."""
    languages = {(start, end): language for start, end, language in passage.stretches}
    whole = Tokens(Utterance([], "", ""), [], [])
    for start, end in pairwise(sorted({0, len(passage.text)}.union(*languages))):
        part = tokenize(passage.text[start:end], languages.get((start, end), passage.language))
        whole.starts += [start + at for at in part.starts]
        whole.ends += [start + at for at in part.ends]
        whole.utterance.words += part.utterance.words
        whole.utterance.marks += part.utterance.marks
        whole.utterance.shapes += part.utterance.shapes
    return whole


def _lines(utterance: Utterance, proposed: set[int]) -> Iterator[range]:
    """What is ticked as reviewed, and then trained on. A removal shares its line with the word that follows it."""
    start = 0
    for end, (mark, shape) in enumerate(zip(utterance.marks, utterance.shapes, strict=True), 1):
        needed = _SHORTEST_LINE if mark in ".?" else _LONGEST_LINE if mark == " " else _LONG_LINE
        may_end = end - start >= needed and end - 1 not in proposed and shape not in "bm"
        if may_end or end == len(utterance.words):
            yield range(start, end)
            start = end


def layout(passage: Passage, decided: DecidedPassage) -> dict[str, Any]:
    """A passage as the page's script takes it: in words, to which its lines and removals refer by place."""
    tokens = _tokens(decided)
    proposals = [
        (words, choice, is_restored)
        for choices, is_restored in ((decided.removed, False), (decided.restored, True))
        for choice in choices
        if choice.kind and (words := tokens.places(choice.start, choice.end))
    ]

    def is_reviewed(line: range) -> bool:
        at = bisect_right(decided.reviewed, tokens.starts[line.start], key=lambda span: span[0])
        return at > 0 and tokens.ends[line[-1]] <= decided.reviewed[at - 1][1]

    lines = _lines(tokens.utterance, {at for words, _, _ in proposals for at in words})
    times = [time_of(passage, *word) for word in zip(tokens.starts, tokens.ends, strict=True)] if passage.times else []
    return {
        "saved": decided.fixed_fields(),
        "starts": tokens.starts,
        "ends": tokens.ends,
        "times": [time and (round(time.start, 2), round(time.end, 2)) for time in times],
        "lines": [(line.start, line.stop, is_reviewed(line)) for line in lines],
        "proposals": [(words.start, words.stop, each.kind, each.confidence, back) for words, each, back in proposals],
        "added": [
            at for choice in decided.removed if not choice.kind for at in tokens.places(choice.start, choice.end)
        ],
    }


def _names(file: str) -> dict[str, str]:
    """What the page calls its download, and the command that carries it out."""
    path = PurePath("transcript.txt" if file == "<stdin>" else file)
    names = (path.name, path.name + SUFFIX, f"{path.stem}.reviewed{path.suffix}")
    source, download, output = (shlex.quote("./" * name.startswith("-") + name) for name in names)
    return {"download": names[1], "command": f"plainspoken clean {source} --decisions {download} -o {output}"}


def _digest(text: str) -> str:
    return base64.b64encode(hashlib.sha256(text.encode("utf-8", "backslashreplace")).digest()).decode()


def review_page(origin: Origin, parts: Iterable[Cleaned], earlier: Decisions | None = None) -> bytes:
    """With `earlier` decisions, the page goes on from where they were saved."""
    pairs = [pair for part in parts for pair in zip(part.document.speeches, part.analyses, strict=True)]
    proposed = (DecidedPassage.proposed(analysis, speech.passage.speaker) for speech, analysis in pairs)
    decided = zip(pairs, earlier.passages if earlier else proposed, strict=True)
    data = {"heading": origin.heading(), "passages": [layout(speech.passage, each) for (speech, _), each in decided]}
    # The browser stores actions by the places of words, which mean something only beside the same proposals.
    data |= {"storage_key": f"plainspoken {_digest(json.dumps(data))}", "kinds": KINDS, **_names(origin.file)}
    fillings = {
        "css": (_PAGE / "page.css").read_text("utf-8"),
        "js": "\n".join(['"use strict";', *((_PAGE / name).read_text("utf-8") for name in _SCRIPTS)]),
    }
    fillings |= {f"{kind}_hash": _digest(code) for kind, code in fillings.items()}
    fillings["data"] = json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")
    page = re.sub(r"\{\{(\w+)\}\}", lambda slot: fillings[slot[1]], (_PAGE / "page.html").read_text("utf-8"))
    return page.encode("utf-8", "backslashreplace")
