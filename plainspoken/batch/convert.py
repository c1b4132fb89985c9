"""One input's way from bytes to bytes."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from pathlib import PurePath
from typing import TYPE_CHECKING, BinaryIO

from plainspoken.core.errors import InputError, OptionError
from plainspoken.core.notices import each_about
from plainspoken.core.results import apply_edits
from plainspoken.formats.base import Document, Request
from plainspoken.formats.cleaned import Analyzer, Cleaned, clean_parts
from plainspoken.formats.compression import packed
from plainspoken.formats.detect import Transcript, open_transcript
from plainspoken.pipeline.pipeline import Pipeline

if TYPE_CHECKING:
    from plainspoken.reports.decisions import Decisions

TARGETS = {"same": "", "tracked": "", "diff": ".diff", "json": ".json", "html": ".html", "cuts": ".cuts.txt"}
"""What can be written, and what it adds to a file's name in an output folder."""

Spread = Callable[[Iterable[Callable[[], bytes]]], Iterator[bytes]]
"""Runs tasks elsewhere, and yields their results in order."""


@dataclass(frozen=True)
class Job:
    cleaner: Analyzer
    request: Request
    to: str = "same"
    colour: bool = False
    shows_names: bool = False
    """Whether a diff says which file it is of."""
    decisions: Decisions | None = None
    """A reviewer's. They take the place of `cleaner` and `request`."""

    def __post_init__(self) -> None:
        if self.to not in TARGETS:
            raise OptionError(f"cannot write {self.to!r}; choose from {', '.join(TARGETS)}")


@contextmanager
def naming(name: str) -> Iterator[None]:
    """Put the file's name on whatever goes wrong with reading it."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{name}: {error}") from None
    except OSError as error:
        raise InputError(f"{name}: cannot be read ({error.strerror}); check the path and its permissions") from error


def _clean_part(document: Document, cleaner: Analyzer, language: str | None) -> bytes:
    return document.to_bytes(Cleaned(document, cleaner, language).text)


def _same_format(
    transcript: Transcript, parts: Iterable[Cleaned], cleaner: Analyzer, spread: Spread | None
) -> Iterator[bytes]:
    start = transcript.byte_order_mark
    for part in parts:
        yield start + part.document.to_bytes(part.text)
        start = b""
        # The first words settle the language, so that every worker is told the same.
        if spread and part.language and part.document.is_independent and (second := next(transcript.documents, None)):
            rest = chain([second], transcript.documents)
            yield from spread(partial(_clean_part, document, cleaner, part.language) for document in rest)


def _tracked(part: Cleaned) -> bytes:
    from plainspoken.formats.word.docx import Docx

    if not isinstance(part.document, Docx):
        raise InputError("is not a Word file, so it cannot hold tracked changes; try --to html")
    return part.document.to_bytes(apply_edits(part.document.source, part.document.patches(part.analyses, tracked=True)))


def _open(job: Job, stream: BinaryIO, name: str) -> tuple[Transcript, Iterator[Cleaned]]:
    if not job.decisions:
        transcript = open_transcript(stream, name, job.request)
        return transcript, clean_parts(transcript.documents, job.cleaner)
    from plainspoken.reports.decided import decided_parts

    data = stream.read()
    job.decisions.check(name, data)
    transcript = open_transcript(io.BytesIO(data), name, job.decisions.origin.request)
    return transcript, decided_parts(transcript.documents, job.decisions, job.cleaner)


def _review_page(job: Job, data: bytes, name: str) -> bytes:
    from plainspoken.reports.decisions import Origin
    from plainspoken.reports.review import review_page

    transcript, parts = _open(job, io.BytesIO(data), name)
    if job.decisions:
        return review_page(replace(job.decisions.origin, file=PurePath(name).name), parts, job.decisions)
    # The format is noted, since it may have been told from a name that the file will not keep.
    origin = Origin.of(name, data, replace(job.request, format=transcript.format))
    if isinstance(job.cleaner, Pipeline):
        settings = job.cleaner.settings
        origin = replace(origin, engine=settings.engine, model=str(settings.model) if settings.model else None)
    return review_page(origin, parts)


def convert(
    job: Job, stream: BinaryIO, name: str, spread: Spread | None = None, packs: bool | None = None
) -> Iterator[bytes]:
    """`packs` says whether to write gzip. If it is None, a transcript goes out as it came in."""
    chunks = each_about(name, _converted(job, stream, name, spread, keeps_gzip=packs is None))
    return packed(chunks) if packs else chunks


def _converted(job: Job, stream: BinaryIO, name: str, spread: Spread | None, keeps_gzip: bool) -> Iterator[bytes]:
    with naming(name):
        if job.to == "html":
            yield _review_page(job, stream.read(), name)
            return
        transcript, parts = _open(job, stream, name)
        as_it_came = packed if keeps_gzip and transcript.is_packed else iter
        if job.to == "same":
            yield from as_it_came(_same_format(transcript, parts, job.cleaner, None if job.decisions else spread))
        elif job.to == "tracked":
            yield from as_it_came(map(_tracked, parts))
        elif job.to == "diff":
            from plainspoken.reports.diff import diff

            yield from diff(name if job.shows_names else None, parts, job.colour)
        elif job.to == "json":
            from plainspoken.reports.record import record

            yield record(name, transcript, parts)
        else:
            from plainspoken.reports.cuts import cuts

            yield cuts(parts)


def convert_bytes(job: Job, data: bytes, name: str, packs: bool | None = None) -> bytes:
    return b"".join(convert(job, io.BytesIO(data), name, packs=packs))
