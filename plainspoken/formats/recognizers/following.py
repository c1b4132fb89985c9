"""Make every copy of a layout's speech follow the edits of its pieces."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain, pairwise
from typing import Any

from plainspoken.core.results import Edit
from plainspoken.formats.copies import Reference
from plainspoken.formats.json_source import Path, Revision, value_at
from plainspoken.formats.recognizers.json_fields import Field
from plainspoken.formats.recognizers.layout import Copy, Layout
from plainspoken.formats.recognizers.pieces import ATTACHED, WordPiece, joined, trimmed
from plainspoken.formats.speech import Changes, is_emptied


def revision_of(data: Any, layout: Layout, pieces: list[WordPiece], edits: Changes) -> Revision:
    """`data` is what lies at the layout's root."""
    revision, known = Revision(), {piece.field.channel for piece in pieces}
    references: dict[str | None, Reference] = {}
    by_path: dict[Path, WordPiece] = {}
    for copy in chain([Copy(layout.segments), Copy(layout.words)], layout.copies()):
        if copy.quotes is not None:
            by_path = by_path or {piece.field.path: piece for piece in pieces}
            quoted = [by_path[word.path] for word in copy.quotes if word.path in by_path]
            _follow(revision, data, copy, copy.fields, _reference(quoted, edits))
            continue
        by_channel: dict[str | None, list[Field]] = {}
        for field in copy.fields:
            by_channel.setdefault(field.channel if field.channel in known else None, []).append(field)
        for channel, fields in by_channel.items():
            if channel not in references:
                references[channel] = _reference(pieces, edits, channel)
            _follow(revision, data, copy, fields, references[channel])
        _drop_spare_spaces(revision, data, copy.fields)
    if layout.mend:
        layout.mend(revision)
    return revision


def _reference(pieces: Sequence[WordPiece], edits: Changes, channel: str | None = None) -> Reference:
    """The text of one channel, or of all, and its edits."""
    speech = joined(
        piece if before.field.channel == piece.field.channel else piece._replace(glue=" ")
        for before, piece in pairwise([*pieces[:1], *pieces])
        if channel in (None, piece.field.channel)
    )
    shifted = [
        Edit(at + start, at + end, text)
        for slot, at in zip(speech.slots, speech.offsets, strict=True)
        for start, end, text in edits.get(slot, ())
    ]
    return Reference(speech.passage.text, shifted)


def _spaced_like(text: str, letters: list[WordPiece]) -> list[WordPiece]:
    """Letters with the spaces that `text` has between them, or none if they spell something else."""
    spaced, at = [], 0
    for piece in letters:
        before = at
        while text[at : at + 1].isspace():
            at += 1
        if text[at : at + len(piece.slot.text)].lower() != piece.slot.text.lower():
            return []
        spaced.append(piece._replace(glue=text[before:at]))
        at += len(piece.slot.text)
    return spaced


def _follow(revision: Revision, data: Any, copy: Copy, fields: list[Field], reference: Reference) -> None:
    """Add to `revision` what makes some fields of a copy follow the edits of `reference`."""
    pieces = list(trimmed(fields))
    if copy.is_spelled:
        pieces = _spaced_like(reference.text, pieces)
    speech = joined(pieces)
    changes: Changes = {}
    speech.share(reference.follow(speech.passage.text, copy.is_cased), changes)
    owes_space = False
    for field, slot, glue in pieces:
        share = changes.get(slot)
        if share and slot.text == field.text.strip() and is_emptied(slot, share):
            owes_space = owes_space or field.text.startswith(" ")
            if field.element:
                for element in (field.element, *field.also):
                    revision.drop(element)
            else:
                revision.strings.setdefault(field.path, []).append(Edit(field.offset, field.offset + len(field.text)))
            continue
        may_be_piece = field.element or field.is_piece
        if owes_space and may_be_piece and not glue and not field.text.startswith((" ", *ATTACHED)):
            share = [Edit(0, 0, " "), *(share or ())]
        owes_space = False
        if share and (not field.also or value_at(data, field.path) == field.text):  # Else several tokens hold it.
            revision.strings.setdefault(field.path, []).extend(slot.patches(share))


def _drop_spare_spaces(revision: Revision, data: Any, fields: list[Field]) -> None:
    """Where a list has elements for the spaces too, a word that goes takes one of them along."""
    texts: dict[Path, dict[Any, str]] = {}
    for field in fields:
        if field.element_depth and not field.text.strip(ATTACHED).strip():
            texts.setdefault(field.element[:-1], {})[field.element[-1]] = field.text
    for array, wordless in texts.items():
        dropped, spaces = revision.dropped.get(array), {index for index, text in wordless.items() if text.isspace()}
        if not dropped or not spaces:
            continue
        kept: list[int] = []
        follows_gap = False
        for index in range(len(value_at(data, array))):
            is_unwanted = follows_gap and (not kept or kept[-1] in spaces)
            if index in dropped or (is_unwanted and index in spaces):
                dropped.add(index)
                follows_gap = True
                continue
            if is_unwanted and kept and index in wordless:
                dropped.add(kept.pop())
            kept.append(index)
            follows_gap = False
        while kept and kept[-1] in spaces:
            dropped.add(kept.pop())
