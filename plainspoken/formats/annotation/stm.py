"""STM: a segment a line, as `recording channel speaker start end [<labels>] words`. An emptied segment stays."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from plainspoken.core.errors import InputError
from plainspoken.formats.base import LINE, Document, Request, parts
from plainspoken.formats.signatures import STM_FIELDS
from plainspoken.formats.slots import CODE, Slot, as_code
from plainspoken.formats.speech import Speech, Turns
from plainspoken.formats.text.vocabulary import is_filler

_SEGMENT = re.compile(rf"{STM_FIELDS}(?:<[^<>\s]*>\s*)?")
_MARKUP = re.compile(
    r"\{(?:[^{}]++|\{[^{}]*+\})*+\}"  # Alternatives: { um / uh }.
    r"|(?<!\S)\([^\s()]+\)(?!\S)"  # A word that a recognizer may leave out: (uh).
    r"|(?<!\S)[^\s;\\{]*+[;\\]\S+"  # A word with tags or escapes: word;tag.
    r"|(?<!\S)(?i:ignore_time_segment_in_scoring)"
)


def _meaning(markup: str) -> tuple[str, str]:
    """A filler goes with the marks around it. Any other word in such marks stays."""
    words = [word for word in re.findall(r"[^\s{}()/]+", markup.partition(";")[0]) if word != "@"]
    return (words[0], "") if words and all(map(is_filler, words)) else (as_code(markup), CODE)


class Stm(Document):
    def parse(self) -> list[Speech]:
        turns = Turns()
        for row in LINE.finditer(self.source):
            if row[0].isspace() or row[0].lstrip().startswith(";"):
                continue
            segment = _SEGMENT.match(self.source, *row.span())
            if not segment:
                number = self.line_at(row.start())
                raise InputError(
                    f"line {number}: is not `recording channel speaker start end words`; mend or remove it"
                )
            if words := self.source[segment.end() : row.end()].rstrip():
                slot = Slot.read(words, segment.end(), _MARKUP, _meaning)
                start, end = float(segment["start"]), float(segment["end"])
                run = turns.run_for(segment["speaker"], start, end, track=(segment["recording"], segment["channel"]))
                run.add(slot, [(0, len(slot.text), start, end)])
        return turns.speeches()


def read(blocks: Iterable[str], request: Request) -> Iterator[Document]:
    return (Stm(text, line) for text, line in parts(blocks))
