from __future__ import annotations

import re
from pathlib import Path

import click

from plainspoken import InputError
from plainspoken.cli.corpus_output import output_option, write_corpus
from plainspoken.core.textfiles import json_objects, read_lines
from plainspoken.formats.base import Request
from plainspoken.formats.detect import open_transcript
from plainspoken.text.detect import language_code
from plainspoken.text.record import Record, parse_words
from plainspoken.text.tokens import tokenize
from plainspoken.training.corpora import read_records
from plainspoken.training.corpora.align import carry_labels

_LISTS_WORDS = re.compile(rb'\A[^\n]*"words"\s*:\s*\[\s*["\]]')
_FEWEST_MATCHES = 0.25
"""Unrelated speech in one language matches on about a tenth of its words."""


def _recognized(path: Path, language: str) -> list[Record]:
    with path.open("rb") as file:
        if _LISTS_WORDS.match(file.readline()):
            return [parse_words(row, place) for place, row in json_objects(read_lines(path), path)]
        file.seek(0)
        try:
            documents = open_transcript(file, path.name, Request()).documents
            passages = [speech.passage for document in documents for speech in document.speeches]
        except InputError as error:
            raise InputError(f"{path}: {error}") from error
    records = [Record(tokenize(each.text, language).written(each.text), speaker=each.speaker) for each in passages]
    return [record for record in records if record.words]


def _streams(manual: list[Record], recognized: list[Record]) -> list[tuple[list[Record], list[int]]]:
    """Each speaker apart if both sides name them alike, since transcripts order overlapping speech differently."""
    speakers = dict.fromkeys(record.speaker for record in recognized)
    if None in speakers or not {record.speaker for record in manual}.issuperset(speakers):
        return [(manual, list(range(len(recognized))))]
    return [
        ([each for each in manual if each.speaker == name], [i for i, r in enumerate(recognized) if r.speaker == name])
        for name in speakers
    ]


@click.command("align")
@click.argument("manual", type=click.Path(path_type=Path))
@click.argument("recognized", type=click.Path(path_type=Path))
@click.option("--lang", required=True, help="The language.")
@click.option("--speaker", metavar="NAME", help="Use only this speaker of MANUAL, for a recording of one channel.")
@output_option
def command(manual: Path, recognized: Path, lang: str, speaker: str | None, output: Path | None) -> None:
    """Carry the labels of MANUAL onto RECOGNIZED, and write a corpus that `train` and `evaluate` read.

    MANUAL is an annotated corpus of one recording. RECOGNIZED is JSON Lines with "words", or any transcript that
    `clean` reads. The word error rate goes to standard error.
    """
    if output and output.resolve() in (manual.resolve(), recognized.resolve()):
        raise click.UsageError(f"{output} is also an input; choose another file.")
    language = language_code(lang)
    annotated, records = list(read_records(manual, language)), _recognized(recognized, language)
    speakers = list(dict.fromkeys(record.speaker for record in annotated if record.speaker is not None))
    if speaker is not None:
        if speaker not in speakers:
            raise InputError(f"{manual}: has no speaker {speaker!r}; it names {', '.join(speakers[:9]) or 'none'}")
        annotated = [record for record in annotated if record.speaker == speaker]
        for record in records:
            record.speaker = speaker
    said = heard = matches = errors = 0
    for reference, places in _streams(annotated, records):
        labelled, alignment = carry_labels(reference, [records[place] for place in places], language)
        for place, record in zip(places, labelled, strict=True):
            records[place] = record
        said += alignment.matches + alignment.errors - alignment.sources.count(None)
        heard, matches, errors = heard + len(alignment.sources), matches + alignment.matches, errors + alignment.errors
    if not heard:
        raise InputError(f"{recognized}: has no words; give a recognizer's output")
    if matches < _FEWEST_MATCHES * heard:
        raise InputError(f"{recognized}: only {matches} of {heard} words match {manual}; give the same recording twice")
    write_corpus(records, output)
    click.echo(f"{heard} words labelled from {said}; word error rate {100 * errors / said:.1f}%", err=True)
