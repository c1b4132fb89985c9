"""Court transcripts: numbered lines, often double-spaced, with headers between the pages.

A turn runs from its label across lines and pages. The caption, headings, notes in brackets and all that has no line
number are left alone.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from plainspoken.core.errors import InputError
from plainspoken.formats.base import Document, Request, whole
from plainspoken.formats.slots import Slot
from plainspoken.formats.speech import Run, Speech, ends_sentence
from plainspoken.formats.text.lines import lead_of

_CLOCK = r"\d\d?:\d\d(?::\d\d)?(?: ?[AP]M)?"
_SPACE = r"[ \t\f\xa0·]"
"""Some reporters' programs print spaces as dots."""
_ROW = re.compile(r"([^\r\n]*)(?:\r{0,2}\n|\r|\Z)")
_NUMBER = re.compile(
    rf"{_SPACE}*(?:{_CLOCK}{_SPACE}+)?(?:\d{{1,5}}:)??(\d{{1,5}})(?:{_SPACE}+\|?|\|?$)"
    rf"(?:{_SPACE}*{_CLOCK}{_SPACE}{{2}})?{_SPACE}*"
)
_LAST_CLOCK = re.compile(rf"(?:{_SPACE}{{2}}|\t){_CLOCK}$")
_LABEL = re.compile(
    r"(?:(?P<side>[QA])(?:[.:](?![A-Z]\.)|(?=\t| {2})|$)"
    r"|(?:BY )?(?P<name>[A-Z][A-Za-z.'’-]*(?: [A-Z\d][\w.'’#-]*){0,4})(?<![a-z]{3}):(?!\S))"
    rf"{_SPACE}*(?:(?:\((?i:by) [^()]{{1,40}}\):?|BY [A-Z. '-]{{3,40}}:){_SPACE}*)?"
)
_BARE_SIDE = re.compile(r"(?P<side>[QA]) ")
_OF_THE_COURT = re.compile(r"[QA]$|(?:THE|MR|MRS|MS|DR|JUDGE|(?:CHIEF )?JUSTICE)\b")
_SHORTEST_HEADING = 6
_WIDEST_INDENT = 8
"""How much further in than a turn's label a new paragraph may begin. A heading is centred beyond that."""


class _Row(NamedTuple):
    line: int
    """Among all the lines of the file."""
    number: int
    text: str
    start: int
    column: int


def _numbered_rows(source: str) -> list[_Row]:
    """The lines whose numbers count on. A page number, or a header that begins with a digit, does not."""
    rows = []
    for index, line in enumerate(_ROW.finditer(source)):
        if found := _NUMBER.match(source, *line.span(1)):
            text = _LAST_CLOCK.sub("", source[found.end() : line.end(1)].rstrip()).rstrip()
            rows.append(_Row(index, int(found[1]), text, found.end(), len(found[0].expandtabs())))
    counts_on = [False, *(after.number == row.number + 1 for row, after in pairwise(rows)), False]
    return [
        row for row, follows, is_followed in zip(rows, counts_on, counts_on[1:], strict=False) if follows or is_followed
    ]


def _label(text: str, has_bare_sides: bool) -> tuple[str | None, int]:
    """The speaker that a line names, and where the speech begins."""
    text = re.sub("[\xa0·]", " ", text)
    if found := _LABEL.match(text) or (has_bare_sides and _BARE_SIDE.match(text)):
        return found["side"] or found["name"], found.end()
    lead = lead_of(text)
    return (lead.speaker, lead.size) if lead.speaker else (None, 0)


def looks_like_court(head: str) -> bool:
    """Nearly every line is numbered, and the lines are double-spaced or labelled as in court."""
    rows, lines = _numbered_rows(head), [line[1].strip() for line in _ROW.finditer(head)]
    neighbours = [(row, after) for row, after in pairwise(rows) if after.number == row.number + 1]
    # Headers stand between pages. Text between two lines of a page is speech that this reader would miss.
    strays = sum(any(lines[row.line + 1 : after.line]) for row, after in neighbours)
    if len(rows) < 3 or strays * 5 > len(neighbours) or len(rows) * 3 < sum(map(bool, lines)):
        return False
    speakers = [speaker for row in rows if (speaker := _label(row.text, row.text.startswith("Q "))[0])]
    is_double_spaced = sum(after.line - row.line > 1 for row, after in neighbours) * 2 > len(neighbours)
    return any(map(_OF_THE_COURT.match, speakers)) or (is_double_spaced and bool(speakers))


def _running_heads(rows: Sequence[_Row]) -> set[str]:
    """Some reporters put the witness's name on line 1 of every page."""
    counts = Counter(row.text for row in rows if row.number == 1 and not ends_sentence(row.text))
    return {text for text, count in counts.items() if count > 1}


class Court(Document):
    def parse(self) -> list[Speech]:
        rows = _numbered_rows(self.source)
        if not rows and self.source.strip():
            raise InputError("has no numbered lines, as a court transcript has; try --format text")
        heads = _running_heads(rows)
        return [run.speech() for run in _turns([row for row in rows if row.text and row.text not in heads])]


def _labelled(rows: Sequence[_Row]) -> list[tuple[_Row, str | None, int]]:
    """The rows from the first turn on, each with the speaker that it names and the size of that label."""
    # "A man came" is an answer only where it stands in the column of a bare Q.
    columns = {row.column for row in rows if re.match("Q [^ ]", row.text)}
    labelled, last = [], "."
    for row in rows:
        is_bare = row.column in columns and (row.text[0] == "Q" or ends_sentence(last) or last.endswith("-"))
        labelled.append((row, *_label(row.text, is_bare)))
        last = row.text
    named = [index for index, (_, speaker, _) in enumerate(labelled) if speaker]
    of_the_court = (index for index in named if _OF_THE_COURT.match(labelled[index][1] or ""))
    return labelled[next(of_the_court, named[0] if named else 0) :]


def _turns(rows: Sequence[_Row]) -> list[Run]:
    labelled = _labelled(rows)
    has_lower_case = sum(not row.text.isupper() for row, _, _ in labelled) * 2 > len(labelled)
    indent = max((row.column + size for row, speaker, size in labelled if speaker), default=_WIDEST_INDENT)
    runs: list[Run] = []
    run: Run | None = None
    speaker, last, is_note, is_heard = None, ".", False, True
    for row, named, size in labelled:
        text, is_new = row.text[size:], bool(named) or ends_sentence(last) or last.endswith(("--", ")"))
        if named:
            speaker, is_note, is_heard, run = named, False, True, None
        elif is_new and not is_note and _is_heading(row, indent, has_lower_case) and text[0] not in "([":
            is_heard = False
        is_note = is_note or (is_new and text[:1] in ("(", "[") and not re.search(r"[)\]] +\w", text))
        if is_note or not is_heard:
            is_note, run = is_note and not re.search(r"[)\]]", text), None
        elif text:
            if not run:
                runs.append(run := Run(speaker))
            run.add(Slot(text, row.start + size))
        last = row.text if text else "."
    return runs


def _is_heading(row: _Row, indent: int, has_lower_case: bool) -> bool:
    if has_lower_case:
        return row.text.isupper() and len(row.text) >= _SHORTEST_HEADING
    return row.column > indent + _WIDEST_INDENT


def read(blocks: Iterable[str], request: Request) -> Iterator[Document]:
    yield Court(whole(blocks))
