"""Recognizers' results as plain dicts and lists. The speech is cleaned once, and every copy of it follows."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from plainspoken.core.results import Analysis
from plainspoken.formats.json_source import Path, Revision, find, string_slot, value_at
from plainspoken.formats.recognizers.following import revision_of
from plainspoken.formats.recognizers.json_fields import roles_of
from plainspoken.formats.recognizers.layout import Layout
from plainspoken.formats.recognizers.pieces import WordPiece, timed_pieces
from plainspoken.formats.slots import Slot, Span
from plainspoken.formats.speech import Changes, Speech, Turns
from plainspoken.formats.tables.records import as_name
from plainspoken.text.detect import declared_code

_OVERLAP = 0.1
"""Seconds by which a result may begin before the end of the one that it continues."""


class Result:
    """Each passage of `speeches` bears the language that is declared for it."""

    def __init__(self, data: Any, layouts: Sequence[Layout]) -> None:
        self._data = data
        self._parts = [(layout, timed_pieces(layout)) for layout in layouts]
        self._turns = Turns()
        self._languages: dict[Slot, str | None] = {}
        self._last_languages: dict[str | None, str | None] = {}
        last_recording, last_end = None, None
        for layout, pieces in self._parts:
            root = value_at(data, layout.root)
            about = roles_of(root)
            recording = (about.get("recording"), value_at(root, ("key",)))
            start = pieces[0].field.start if pieces else None
            goes_on = recording == last_recording and start is not None and last_end and start > last_end - _OVERLAP
            if not goes_on:
                self._last_languages.clear()
            self._add(layout, pieces, about)
            if pieces:
                last_recording, last_end = recording, pieces[-1].field.end
        self.speeches = self._turns.speeches()
        for speech in self.speeches:
            speech.passage.language = self._languages[speech.slots[0]]

    def _add(self, layout: Layout, pieces: list[WordPiece], about: dict[str, Any]) -> None:
        has_channels = len({field.channel for field, _, _ in pieces if field.channel != field.speaker}) > 1
        has_words = bool(layout.words or layout.times)
        usual_speaker = as_name(about.get("speaker")) if layout.root else None
        usual_language = declared_code(as_name(layout.language or about.get("language")))
        last = None
        for field, slot, glue in pieces:
            speaker, language = field.speaker or usual_speaker, declared_code(field.language) or usual_language
            if has_channels:
                speaker = f"channel {field.channel}" + (f", speaker {speaker}" if speaker else "")
            language = language or (self._last_languages.get(speaker) if has_words else None)
            is_new_line = bool(last and last.path == field.path)
            stands_alone = not has_words and not field.is_piece and (field.start is None or is_new_line)
            fresh = stands_alone or self._last_languages.get(speaker, "") != language
            self._turns.add(slot, speaker, field.start, field.end, fresh, glue if last else None)
            self._languages[slot] = self._last_languages[speaker] = language
            last = field

    def revision(self, analyses: Sequence[Analysis]) -> Revision:
        edits: Changes = {}
        for speech, analysis in zip(self.speeches, analyses, strict=True):
            edits.update((speech.slots[index], share) for index, share in speech.cut(analysis.edits).items())
        revision = Revision()
        for layout, pieces in self._parts:
            if any(piece.slot in edits for piece in pieces):
                revision.absorb(layout.root, revision_of(value_at(self._data, layout.root), layout, pieces, edits))
        return revision

    @cached_property
    def _paths(self) -> dict[Slot, Path]:
        return {slot: (*layout.root, *field.path) for layout, pieces in self._parts for field, slot, _ in pieces}

    def locate(self, source: str, spans: Sequence[tuple[Speech, int, int]], lines: Sequence[Span] = ()) -> list[Span]:
        """Where spans of passages are in the source of the data. `lines` is as for `json_source.find`."""
        ends = [(speech.slot_at(start, True), speech.slot_at(end, False)) for speech, start, end in spans]
        paths = {self._paths[slot] for pair in ends for slot, _ in pair}
        strings = {path: string_slot(source, *found[0]) for path, found in find(source, paths, lines).items()}

        def place(slot: Slot, offset: int, is_start: bool) -> int:
            return strings[self._paths[slot]].locate(slot.start + offset, is_start)

        return [(place(*first, True), place(*last, False)) for first, last in ends]
