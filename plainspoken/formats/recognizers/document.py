"""Recognizers' JSON. The speech is cleaned once, and every copy of it in the file follows."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, pairwise
from typing import Any

from plainspoken.core.results import Analysis, Edit
from plainspoken.formats.base import LARGEST, Document, Request, too_large
from plainspoken.formats.copies import Reference, Tokenized, partners
from plainspoken.formats.json_source import Path, Revision, find, load, string_slot, value_at
from plainspoken.formats.recognizers.json_fields import Field
from plainspoken.formats.recognizers.layouts import Copy, Layout, copies_in_record, find_layout, records_layout
from plainspoken.formats.slots import Slot
from plainspoken.formats.speech import Changes, Run, Speech, Turns, is_emptied, joint, merged
from plainspoken.formats.tables.records import as_name
from plainspoken.policy.mending import apply_edits

_ATTACHED = ",.;:!?…%)"


def _trimmed(fields: Iterable[Field]) -> Iterator[tuple[Field, Slot, str]]:
    """Each line of each field without its outer spaces, and what separates it from the one before."""
    fields = list(fields)
    # Whisper's words carry their own spaces, and one without is a piece of the word before.
    own_spaces = any(field.element_depth and field.text.startswith(" ") for field in fields)
    last, last_field = "", None
    for field in fields:
        offset = field.offset
        for line in field.text.splitlines(keepends=True):
            if text := line.strip():
                indent = line.index(text)
                is_piece = own_spaces and last_field and field.path[:-2] == last_field.path[:-2]
                is_attached = field.element_depth and not indent and (is_piece or not text.lstrip(_ATTACHED))
                yield field, Slot(text, offset + indent), "" if is_attached else joint(last, text)
                last, last_field = text, field
            offset += len(line)


def _joined(pieces: Iterable[tuple[Field, Slot, str]]) -> Speech:
    run = Run()
    for _, slot, glue in pieces:
        run.add(slot, glue=glue)
    return run.speech()


def _timed_pieces(layout: Layout) -> list[tuple[Field, Slot, str]]:
    """The speech in the smallest pieces that have a time: segments are cut where their words begin."""
    if not layout.segments or not layout.words:
        return list(_trimmed(layout.segments or layout.words))
    segments, words = list(_trimmed(layout.segments)), list(_trimmed(layout.words))
    whole, listed = _joined(segments), _joined(words)
    ours, theirs = Tokenized(whole.passage.text), Tokenized(listed.passage.text)
    beginning = {offset: field for offset, (field, _, _) in zip(listed.offsets, words, strict=True)}
    cuts: dict[Slot, dict[int, Field]] = {}
    for start, partner in zip(ours.starts, partners(ours, theirs), strict=True):
        if partner >= 0 and theirs.tokens[partner][0].isalnum() and (word := beginning.get(theirs.starts[partner])):
            slot, offset = whole.slot_at(start, True)
            cuts.setdefault(slot, {})[offset] = word
    pieces = []
    for segment, slot, glue in segments:
        inside = cuts.get(slot, {})
        for low, high in pairwise([*sorted({0, *inside}), len(slot.text)]):
            word, text = inside.get(low), slot.text[low:high].rstrip()
            field = segment._replace(start=None, end=None) if inside else segment
            if word:
                field = segment._replace(start=word.start, end=word.end, speaker=word.speaker or segment.speaker)
            pieces.append((field, Slot(text, slot.start + low), glue))
            glue = slot.text[low + len(text) : high]
    return pieces


class Result:
    """A recognizer's result as plain dicts and lists."""

    def __init__(self, data: Any, column: str | None = None) -> None:
        self._data = data
        self._layout = (column and records_layout(data, column)) or find_layout(data)
        self.language = as_name(self._layout.language)
        self._pieces = _timed_pieces(self._layout)
        has_channels = len({field.channel for field, _, _ in self._pieces if field.channel != field.speaker}) > 1
        turns, last = Turns(), None
        for field, slot, glue in self._pieces:
            speaker = field.speaker
            if has_channels:
                speaker = f"channel {field.channel}" + (f", speaker {speaker}" if speaker else "")
            is_record = field.start is None and not self._layout.words
            is_new_line = bool(last and last.path == field.path and not self._layout.words)
            turns.add(slot, speaker, field.start, field.end, is_record or is_new_line, glue)
            last = field
        self.speeches = turns.speeches()
        for speech in self.speeches:
            speech.passage.language = self.language

    @cached_property
    def paths(self) -> dict[Slot, Path]:
        return {slot: field.path for field, slot, _ in self._pieces}

    def revision(self, analyses: Sequence[Analysis]) -> Revision:
        edits: Changes = {}
        for speech, analysis in zip(self.speeches, analyses, strict=True):
            edits.update((speech.slots[index], share) for index, share in speech.cut(analysis.edits).items())
        revision, layout = Revision(), self._layout
        if not edits:
            return revision
        known = {field.channel for field, _, _ in self._pieces}
        references: dict[str | None, Reference] = {}
        for copy in chain([Copy(layout.segments), Copy(layout.words)], layout.copies):
            by_channel: dict[str | None, list[Field]] = {}
            for field in copy.fields:
                by_channel.setdefault(field.channel if field.channel in known else None, []).append(field)
            for channel, fields in by_channel.items():
                if channel not in references:
                    references[channel] = self._reference(channel, edits)
                _revise(revision, self._data, Copy(fields, copy.is_cased), references[channel])
        for path, strings in layout.word_counts.items():
            texts = [(value_at(self._data, string), revision.strings.get(string, [])) for string in strings]
            lost = sum(len(text.split()) - len(apply_edits(text, changes).split()) for text, changes in texts)
            if lost and isinstance(count := value_at(self._data, path), int):
                revision.numbers[path] = max(0, count - lost)
        return revision

    def _reference(self, channel: str | None, edits: Changes) -> Reference:
        """The text of one channel, or of all, and its edits."""
        speech = _joined(
            (field, slot, glue if before[0].channel == field.channel else " ")
            for before, (field, slot, glue) in pairwise([self._pieces[0], *self._pieces])
            if channel in (None, field.channel)
        )
        shifted = [
            Edit(at + start, at + end, text)
            for slot, at in zip(speech.slots, speech.offsets, strict=True)
            for start, end, text in edits.get(slot, ())
        ]
        return Reference(speech.passage.text, shifted)


def _revise(revision: Revision, data: Any, copy: Copy, reference: Reference) -> None:
    """Add to `revision` what makes one copy follow the edits of `reference`."""
    pieces = list(_trimmed(copy.fields))
    speech = _joined(pieces)
    changes: Changes = {}
    speech.share(reference.follow(speech.passage.text, copy.is_cased), changes)
    owes_space = False
    for field, slot, glue in pieces:
        share = changes.get(slot)
        if share and slot.text == field.text.strip() and is_emptied(slot, share):
            if field.element:
                owes_space = owes_space or field.text.startswith(" ")
                for element in (field.element, *field.also):
                    revision.drop(element)
            else:
                revision.strings.setdefault(field.path, []).append(Edit(field.offset, field.offset + len(field.text)))
            continue
        if owes_space and not glue and not field.text.startswith((" ", *_ATTACHED)):
            share = [Edit(0, 0, " "), *(share or ())]
        owes_space = False
        if share and (not field.also or value_at(data, field.path) == field.text):  # Else several tokens hold it.
            revision.strings.setdefault(field.path, []).extend(slot.patches(share))


def other_copies(source: str, text: str, edits: list[Edit]) -> list[Edit]:
    """The patches that keep the segments and words of a record in step with the edits of its text."""
    revision, reference, record = (
        Revision(),
        Reference(text, [edit for edit in edits if edit.start < edit.end]),
        load(source),
    )
    for copy in copies_in_record(record):
        _revise(revision, record, copy, reference)
    return revision.patches(source)


class RecognizerJson(Document):
    def __init__(self, source: str, column: str | None) -> None:
        super().__init__(source)
        self._column = column

    def parse(self) -> list[Speech]:
        self._result = Result(load(self.source), self._column)
        self.language = self._result.language
        return self._result.speeches

    def patches(self, analyses: Sequence[Analysis]) -> list[Edit]:
        return merged(self._result.revision(analyses).patches(self.source))

    def locate(self, spans: Sequence[tuple[Speech, int, int]]) -> list[tuple[int, int]]:
        ends = [(speech.slot_at(start, True), speech.slot_at(end, False)) for speech, start, end in spans]
        paths: set[Path] = {self._result.paths[slot] for pair in ends for slot, _ in pair}
        strings = {path: string_slot(self.source, *found[0]) for path, found in find(self.source, paths).items()}

        def place(slot: Slot, offset: int, is_start: bool) -> int:
            return strings[self._result.paths[slot]].locate(slot.start + offset, is_start)

        return [(place(*first, True), place(*last, False)) for first, last in ends]


def read(blocks: Iterable[str], request: Request) -> Iterator[Document]:
    held, size = [], 0
    for block in blocks:
        held.append(block)
        size += len(block)
        if size > LARGEST:
            raise too_large("the JSON")
    source = "".join(held)
    held.clear()
    yield RecognizerJson(source, request.column)
