"""Plain text and Markdown. Every line stays a line, even if it is emptied."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from plainspoken.core.results import Passage
from plainspoken.formats.base import Document, Request, last_line_end, last_match, parts, seconds
from plainspoken.formats.slots import CODE, Slot, as_code
from plainspoken.formats.speech import Run, Speech, Turns, ends_sentence
from plainspoken.formats.text.lines import COLOUR, NO_LEAD, STAMP, Lead, voices
from plainspoken.formats.text.margins import Margins, margins_of
from plainspoken.formats.text.wrapping import soft_breaks

_LINE_END = re.compile(r"(\r{0,2}\n|\r)")
_FENCE = re.compile(r"^ {0,3}(?:```[^`\r\n]*|~~~[^~\r\n]*|`{4,}\w*|~{4,}\w*)\r?$", re.MULTILINE)
_FRONT_MATTER = re.compile(r"---\r?\n(?:[\w-]+:.*\n)(?:.*\n){0,100}?---\r?\n")
_NOT_SPEECH = re.compile(r"#{1,6} |\([^|]{1,99}\|.{1,500}\)\s*$|<!--|\[[^\]]+\]: +\S+://|\s*\d+\s*$")
"""A heading, a row of settings in brackets, a comment, the definition of a link, or the number of a page or cue."""
_CELLS = {
    "|": re.compile(r"(?:\\.|[^|\s])(?:(?:\\.|[^|])*(?:\\.|[^|\s]))?"),
    "\t": re.compile(r"\S(?:[^\t]*\S)?"),
}
_MAY_HOLD_MARKUP = re.compile(r"[*_(/\x1b:=&]")
_EMPHASIS = r"(?<![\w*/])[*_]{1,3}(?=[^\s*_])|(?<=[^\s*_])[*_]{1,3}(?![\w*/])"
_PAUSE = rf"\((?:\.{{1,3}}|{STAMP}|\d+ (?:seconds?|Sekunden?) [Pp]ause)\) ?"
_TAG = r"""<[A-Za-z][\w:-]*+(?:\s+[\w:-]+=(?:"[^"<>]*+"|'[^'<>]*+'))++\s*/?>"""
_CODE = r"(?<![\w:\[(#])\d\d?:\d\d:\d\d(?:[.,]\d+)?(?![\w:])|&(?:[a-z]{2,8}|#\d{2,7});"
"""A time in the recording, or an entity of HTML."""
_EMPHASIZED = re.compile(r"(?<![\w*/])([*_]{1,3})[^\s*_][^*_]*+\1(?![\w/])")
_LINES_TO_A_LABEL = 50
_MAY_BE_SAID = re.compile(r"[A-Z][a-z]+: |\d\d?:\d\d ")
"""A word before a colon, or a time of day: speech, if no other line of a long text has a label or a time."""
_CUTS = [
    re.compile(r"\n\r?\n(?=[^\r\n])"),
    re.compile(r"\n(?=[^\s:：]{1,20}(?: \d+)?[:：])"),
    re.compile(r"[.!?。！？]\r?\n"),
]


def inline_slot(raw: str, start: int, outer: Slot | None) -> Slot:
    """A slot without its emphasis marks, pause notes, terminal colours and tags with attributes."""
    if not _MAY_HOLD_MARKUP.search(raw):
        return Slot(raw, start, outer)
    opened: list[str] = []

    def meaning(markup: str) -> tuple[str, str]:
        if markup[0] in "(\x1b<":
            return "", ""
        if markup[0] not in "*_":
            return as_code(markup), CODE
        if opened and opened[-1] == markup[::-1]:
            return "", "/" + opened.pop()
        opened.append(markup)
        return "", markup

    markup = "|".join([_PAUSE, COLOUR, _TAG, _CODE, *([_EMPHASIS] if _EMPHASIZED.search(raw) else [])])
    return Slot.read(raw, start, re.compile(markup), meaning, outer)


def spoken(line: str, lead: Lead, at: int, outer: Slot | None) -> list[tuple[Slot, str | None]]:
    """The slots of a line that begins at `at`, each with a name if it is someone else's aside."""
    found = [(inline_slot(line[low:high], at + low, outer), name) for low, high, name in voices(line, lead.size)]
    return [(slot, name) for slot, name in found if slot.text]


class Prose:
    """Reads running text into passages: a line each, unless lines are wrapped or timed pieces of one speech."""

    def __init__(
        self,
        text: str,
        outer: Slot | None = None,
        is_markdown: bool = False,
        in_fence: bool = False,
        margins: Margins | None = None,
    ) -> None:
        self._text, self._outer, self._is_markdown, self._in_fence = text, outer, is_markdown, in_fence
        self._margins = margins or margins_of(text) or Margins()
        self._speeches: list[Speech] = []
        self._speaker: str | None = None

    def speeches(self) -> list[Speech]:
        blocks = list(self._blocks())
        marked = [(lines, leads) for lines, _, leads in blocks if leads[0].speaker or leads[0].time]
        size = self._text.count("\n")
        if len(marked) == 1 and size > _LINES_TO_A_LABEL and marked[0][1] is not blocks[0][2]:
            lines, leads = marked[0]
            if _MAY_BE_SAID.match(lines[0]):
                leads[0] = NO_LEAD
        # A stray "Note:" among a thousand lines does not name the speaker of all that follow.
        has_speakers = sum(leads[0].speaker is not None for _, leads in marked) * _LINES_TO_A_LABEL > size
        for lines, starts, leads in blocks:
            if leads[0].speaker or not has_speakers:
                self._speaker = leads[0].speaker
            if leads[0].time and leads[-1].time:
                self._add_segments(lines, starts, leads)
            else:
                self._add_paragraphs(lines, starts, leads, has_speakers)
        return self._speeches

    def _blocks(self) -> Iterator[tuple[list[str], list[int], list[Lead]]]:
        """Runs of lines that nothing separates: no blank line, new label or list item."""
        front_matter = _FRONT_MATTER.match(self._text) if self._is_markdown else None
        at = front_matter.end() if front_matter else 0
        pieces = [*_LINE_END.split(self._text[at:]), ""]
        lines: list[str] = []
        starts: list[int] = []
        leads: list[Lead] = []
        in_list = False
        for line, ending in zip(pieces[::2], pieces[1::2], strict=True):
            if not line[:1].isalpha() or self._in_fence:
                is_speech = self._is_speech(line, may_be_code=not lines and not in_list)
            else:
                is_speech = True
            lead = self._margins.lead(line) if is_speech else NO_LEAD
            if lines and (not is_speech or (lead is not NO_LEAD and _opens_block(lead, leads[0], leads[-1]))):
                yield lines, starts, leads
                lines, starts, leads = [], [], []
            if is_speech:
                in_list = lead.is_item or (in_list and line[0].isspace())
                lines.append(self._margins.without_right(line, lead))
                starts.append(at)
                leads.append(lead)
                if lead is NO_LEAD and leads[0].time and len(leads) > 2 and leads[-2].time:
                    # The last segment is wrapped: it becomes a paragraph of its own.
                    yield lines[:-2], starts[:-2], leads[:-2]
                    lines, starts, leads = lines[-2:], starts[-2:], leads[-2:]
            at += len(line) + len(ending)
        if lines:
            yield lines, starts, leads

    def _is_speech(self, line: str, may_be_code: bool) -> bool:
        if _FENCE.match(line):
            self._in_fence = not self._in_fence
            return False
        if self._is_markdown and may_be_code and line.startswith(("    ", "\t")):
            return False
        return bool(line.strip()) and not self._in_fence and not _NOT_SPEECH.match(line)

    def _add_paragraphs(self, lines: list[str], starts: list[int], leads: list[Lead], has_speakers: bool) -> None:
        if leads[0].size == len(lines[0]):  # A label on a line of its own.
            lines, starts, leads = lines[1:], starts[1:], leads[1:]
        run: Run | None = None
        outer, speeches = self._outer, self._speeches
        unnumbered = [line[lead.number_size :] or line for line, lead in zip(lines, leads, strict=True)]
        breaks = [*soft_breaks(unnumbered, self._is_markdown), False]
        for line, at, lead, runs_on in zip(lines, starts, leads, breaks, strict=False):
            if divider := "|" if line[0] == "|" else self._margins.divider:
                for cell in _CELLS[divider].finditer(line, lead.size):
                    slot = inline_slot(cell[0], at + cell.start(), outer)
                    speeches.append(Speech(Passage(slot.text, lead.speaker), (slot,)))
            elif not run and not runs_on and not _MAY_HOLD_MARKUP.search(line, lead.size):
                if text := line[lead.size :].rstrip():
                    speeches.append(Speech(Passage(text, self._speaker), (Slot(text, at + lead.size, outer),)))
            else:
                run = run or Run(self._speaker)
                for slot, name in spoken(line, lead, at, outer):
                    if name:
                        speeches.append(Speech(Passage(slot.text, name), (slot,)))
                    else:
                        run.add(slot)
            if not runs_on:
                if run:
                    speeches.append(run.speech())
                    run = None
                if not has_speakers:
                    self._speaker = None

    def _add_segments(self, lines: list[str], starts: list[int], leads: list[Lead]) -> None:
        """Lines that each begin with a time, as recognizers print them."""
        turns, fresh = Turns(), True
        for line, at, lead in zip(lines, starts, leads, strict=True):
            stamps = [seconds(stamp) for stamp in re.findall(rf"{STAMP}|\d+\.\d+", lead.time or "")]
            start, end = stamps if len(stamps) == 2 else (None, None)
            for slot, name in spoken(line, lead, at, self._outer):
                turns.add(slot, name or self._speaker, start, end, fresh)
                fresh = start is None and ends_sentence(slot.text)
        self._speeches += turns.speeches()


def _opens_block(lead: Lead, first: Lead, last: Lead) -> bool:
    if lead.time and last.time and not lead.is_item:
        return lead.speaker not in (None, first.speaker)
    return bool(lead.speaker or lead.is_item or lead.time)


class Text(Document):
    def __init__(self, source: str, is_markdown: bool, in_fence: bool, margins: Margins) -> None:
        super().__init__(source)
        self._is_markdown, self._in_fence, self._margins = is_markdown, in_fence, margins

    def parse(self) -> list[Speech]:
        return Prose(self.source, None, self._is_markdown, self._in_fence, self._margins).speeches()


def read(blocks: Iterable[str], request: Request) -> Iterator[Document]:
    in_fence, margins = False, Margins()
    for text, _ in parts(blocks, lambda text: last_match(_CUTS, text) or last_line_end(text)):
        margins = margins_of(text) or margins
        yield Text(text, request.format == "markdown", in_fence, margins)
        if "```" in text or "~~~" in text:
            in_fence ^= len(_FENCE.findall(text)) % 2 == 1
