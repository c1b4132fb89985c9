"""The strings of a layout as pieces of running speech."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from plainspoken.formats.copies import Tokenized, partners
from plainspoken.formats.recognizers.json_fields import Field
from plainspoken.formats.recognizers.layout import Layout
from plainspoken.formats.slots import Slot
from plainspoken.formats.speech import Run, Speech, joint

ATTACHED = ",.;:!?…%)"
"""Marks that follow a word without a space."""


class WordPiece(NamedTuple):
    field: Field
    slot: Slot
    glue: str
    """What separates it from the piece before."""


def trimmed(fields: Iterable[Field]) -> Iterator[WordPiece]:
    """Each line of each field without its outer spaces."""
    fields = list(fields)
    # Whisper's words carry their own spaces, and one without is a piece of the word before.
    own_spaces = any(field.element_depth and field.text.startswith(" ") and field.text.strip() for field in fields)
    last, last_field = "", None
    for field in fields:
        offset = field.offset
        for line in field.text.splitlines(keepends=True):
            if text := line.strip():
                indent = line.index(text)
                is_piece = own_spaces and last_field and field.path[:-2] == last_field.path[:-2]
                is_attached = field.element_depth and not indent and (is_piece or not text.lstrip(ATTACHED))
                is_attached = is_attached or (field.is_piece and offset == field.offset)
                yield WordPiece(field, Slot(text, offset + indent), "" if is_attached else joint(last, text))
                last, last_field = text, field
            offset += len(line)


def joined(pieces: Iterable[WordPiece]) -> Speech:
    run = Run()
    for _, slot, glue in pieces:
        run.add(slot, glue=glue)
    return run.speech()


def timed_pieces(layout: Layout) -> list[WordPiece]:
    """The speech in the smallest pieces that have a time: segments are cut where their words begin."""
    segments, words = list(trimmed(layout.segments)), list(trimmed(layout.words or layout.times))
    if not segments or not words:
        return segments or words
    whole, listed = joined(segments), joined(words)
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
                speaker, language = word.speaker or segment.speaker, word.language or segment.language
                field = segment._replace(start=word.start, end=word.end, speaker=speaker, language=language)
            pieces.append(WordPiece(field, Slot(text, slot.start + low), glue))
            glue = slot.text[low + len(text) : high]
    return pieces
