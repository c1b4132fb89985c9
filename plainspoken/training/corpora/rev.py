"""Rev's speech datasets: `verbatim/NAME.nlp` beside an edited, unaligned `nonverbatim/NAME.nlp`."""

from __future__ import annotations

from collections.abc import Iterator
from difflib import SequenceMatcher
from pathlib import Path

from plainspoken.core.textfiles import read_text
from plainspoken.text.deletions import name_deletions
from plainspoken.text.lexicon import lexicon
from plainspoken.text.record import Record
from plainspoken.text.tokens import from_words
from plainspoken.training.corpora.pairs import kept_places

_LONGEST_DELETION = 20
"""Editors also cut advertisements and crosstalk, which are not disfluencies."""
_RECORD_WORDS = 40


def _tokens(path: Path, language: str) -> list[tuple[str, str, str]]:
    """(as written, normalized, speaker) for each word."""
    header, *lines = read_text(path).splitlines()
    tokens = []
    for line in filter(None, lines):
        row = dict(zip(header.split("|"), line.split("|"), strict=False))
        written = row["token"] + row.get("punctuation", "")
        if words := from_words([written], language)[0].words:
            tokens.append((written, " ".join(words), row["speaker"]))
    return tokens


def _edited_sides(said: list[str], clean: list[str], language: str) -> list[str | None]:
    """For each spoken word, what the edited text has in its place: itself, nothing (""), or None if that is unclear."""
    fillers = lexicon(language).fillers
    sides: list[str | None] = list(said)
    # The editors punctuate an interrupted word in their own way, so "and-" matches "and".
    before, after = ([word.rstrip("-") for word in side] for side in (said, clean))
    matcher = SequenceMatcher(None, before, after, autojunk=False)
    for change, start, end, clean_start, clean_end in matcher.get_opcodes():
        if change == "delete" and end - start <= _LONGEST_DELETION:
            sides[start:end] = [""] * (end - start)
        elif change == "replace" and max(end - start, clean_end - clean_start) <= 2:
            # A respelling: "gonna" became "going to". The words were kept.
            sides[start:end] = ["" if word in fillers else word for word in said[start:end]]
        elif change in ("delete", "replace"):
            sides[start:end] = [None] * (end - start)
    return sides


def read(path: Path, language: str) -> Iterator[Record]:
    """Runs of one speaker's sentences. Sentences that the editors reworded are left out."""
    tokens = _tokens(path, language)
    said = [word for _, word, _ in tokens]
    edited = [word for _, word, _ in _tokens(path.resolve().parent.parent / "nonverbatim" / path.name, language)]
    sides = _edited_sides(said, edited, language)
    record, start = Record(), 0
    for end, (written, _, speaker) in enumerate(tokens, 1):
        turn_ends = end == len(tokens) or tokens[end][2] != speaker
        if not turn_ends and (written[-1] not in ".?!" or written.endswith("..")):
            continue
        usable = None not in sides[start:end]
        if usable:
            kept = kept_places(said[start:end], [word for word in sides[start:end] if word]) or []
            record.words += [token[0] for token in tokens[start:end]]
            record.labels += name_deletions(said[start:end], kept, language)
        if turn_ends or not usable or len(record.words) >= _RECORD_WORDS:
            record.speaker, record.conversation = f"{path.stem}-{speaker}", path.stem
            yield record
            record = Record()
        start = end
