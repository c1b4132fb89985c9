"""Plain text and Markdown. Every line stays a line, even if it is emptied."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from plainspoken.core.results import Passage
from plainspoken.formats.base import Document, Request, last_line_end, last_match, parts, seconds
from plainspoken.formats.slots import Slot
from plainspoken.formats.speech import Run, Speech, Turns, ends_sentence
from plainspoken.formats.text.lines import COLOUR, NO_LEAD, STAMP, Lead, lead_of, voices
from plainspoken.formats.text.wrapping import soft_breaks

_LINE_END = re.compile(r"(\r\n?|\n)")
_FENCE = re.compile(r"^ {0,3}(?:```[^`\r\n]*|~~~[^~\r\n]*|`{4,}\w*|~{4,}\w*)\r?$", re.MULTILINE)
_FRONT_MATTER = re.compile(r"---\r?\n(?:[\w-]+:.*\n)(?:.*\n){0,100}?---\r?\n")
_NOT_SPEECH = re.compile(r"#{1,6} |\([^|]{1,99}\|.{1,500}\)\s*$|<!--|\[[^\]]+\]: +\S+://")
"""A heading, a row of settings in brackets, a comment, or the definition of a link."""
_CELL = re.compile(r"(?:\\.|[^|\s])(?:(?:\\.|[^|])*(?:\\.|[^|\s]))?")
_LOWER_CASE_LABEL = re.compile(r"\n([a-z]\w{1,20}): ")
_MAY_HOLD_MARKUP = re.compile(r"[*_(/\x1b]")
_EMPHASIS = r"(?<![\w*/])[*_]{1,3}(?=[^\s*_])|(?<=[^\s*_])[*_]{1,3}(?![\w*/])"
_PAUSE = rf"\((?:\.{{1,3}}|{STAMP}|\d+ (?:seconds?|Sekunden?) [Pp]ause)\) ?"
_EMPHASIZED = re.compile(r"(?<![\w*/])([*_]{1,3})[^\s*_][^*_]*+\1(?![\w/])")
_CUTS = [
    re.compile(r"\n\r?\n(?=[^\r\n])"),
    re.compile(r"\n(?=[^\s:：]{1,20}(?: \d+)?[:：])"),
    re.compile(r"[.!?。！？]\r?\n"),
]


def inline_slot(raw: str, start: int, outer: Slot | None) -> Slot:
    """A slot without its emphasis marks, pause notes and terminal colours."""
    if not _MAY_HOLD_MARKUP.search(raw):
        return Slot(raw, start, outer)
    opened: list[str] = []

    def meaning(markup: str) -> tuple[str, str]:
        if markup[0] in "(\x1b":
            return "", ""
        if opened and opened[-1] == markup[::-1]:
            return "", "/" + opened.pop()
        opened.append(markup)
        return "", markup

    markup = "|".join([_PAUSE, COLOUR, *([_EMPHASIS] if _EMPHASIZED.search(raw) else [])])
    return Slot.read(raw, start, re.compile(markup), meaning, outer)


def spoken(line: str, lead: Lead, at: int, outer: Slot | None) -> list[tuple[Slot, str | None]]:
    """The slots of a line that begins at `at`, each with a name if it is someone else's aside."""
    found = [(inline_slot(line[low:high], at + low, outer), name) for low, high, name in voices(line, lead.size)]
    return [(slot, name) for slot, name in found if slot.text]


class Prose:
    """Reads running text into passages: a line each, unless lines are wrapped or timed pieces of one speech."""

    def __init__(self, text: str, outer: Slot | None = None, is_markdown: bool = False, in_fence: bool = False) -> None:
        self._text, self._outer, self._is_markdown, self._in_fence = text, outer, is_markdown, in_fence
        counts = Counter(_LOWER_CASE_LABEL.findall("\n" + text) if ": " in text else ())
        is_dialogue = len(counts) > 1 and counts.total() * 2 > text.count("\n")
        self._lower_case_names = {name for name, count in counts.items() if count > 2 or is_dialogue}
        self._speeches: list[Speech] = []
        self._speaker: str | None = None

    def speeches(self) -> list[Speech]:
        blocks = list(self._blocks())
        # A stray "Note:" among a thousand lines does not name the speaker of all that follow.
        has_speakers = sum(leads[0].speaker is not None for _, _, leads in blocks) * 50 > self._text.count("\n")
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
            lead = lead_of(line, self._lower_case_names) if is_speech else NO_LEAD
            if lines and (not is_speech or (lead is not NO_LEAD and _opens_block(lead, leads[0], leads[-1]))):
                yield lines, starts, leads
                lines, starts, leads = [], [], []
            if is_speech:
                in_list = lead.is_item or (in_list and line[0].isspace())
                lines.append(line)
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
        for line, at, lead, runs_on in zip(
            lines, starts, leads, [*soft_breaks(lines, self._is_markdown), False], strict=False
        ):
            if line[0] == "|":
                for cell in _CELL.finditer(line):
                    slot = inline_slot(cell[0], at + cell.start(), outer)
                    speeches.append(Speech(Passage(slot.text), (slot,)))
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
    is_prose = True

    def __init__(self, source: str, is_markdown: bool, in_fence: bool) -> None:
        super().__init__(source)
        self._is_markdown, self._in_fence = is_markdown, in_fence

    def parse(self) -> list[Speech]:
        return Prose(self.source, None, self._is_markdown, self._in_fence).speeches()


def read(blocks: Iterable[str], request: Request) -> Iterator[Document]:
    in_fence = False
    for text, _ in parts(blocks, lambda text: last_match(_CUTS, text) or last_line_end(text)):
        yield Text(text, request.format == "markdown", in_fence)
        if "```" in text or "~~~" in text:
            in_fence ^= len(_FENCE.findall(text)) % 2 == 1
