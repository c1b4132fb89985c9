"""The public functions for files and for recognizers' results."""

from __future__ import annotations

import copy
import os
from collections.abc import Iterable
from pathlib import Path
from typing import TypeVar

from plainspoken.pipeline.cleaner import Cleaner, pipeline_of

_Result = TypeVar("_Result")


def clean_file(
    path: str | os.PathLike[str],
    output: str | os.PathLike[str] | None = None,
    *,
    cleaner: Cleaner | None = None,
    to: str = "same",
    format: str | None = None,
    column: str | None = None,
    encoding: str | None = None,
    tier: str | Iterable[str] | None = None,
    decisions: str | os.PathLike[str] | None = None,
) -> bytes | None:
    """Clean a transcript in any supported format, as `plainspoken clean` does with the flags of the same names.

    The result is written atomically to `output`, which may not be the input, or returned if there is none.
    `decisions` is a file saved from the review page. It alone then says how the input is read and what is removed.
    """
    from plainspoken.batch.convert import Job, convert
    from plainspoken.batch.plan import Task, check_inputs_survive
    from plainspoken.core.atomic import write_atomically
    from plainspoken.formats.base import Request
    from plainspoken.reports.decisions import read_decisions

    decided = None if decisions is None else read_decisions(Path(decisions))
    request = Request(format, column, encoding, (tier,) if isinstance(tier, str) else tuple(tier or ()))
    job = Job(pipeline_of(cleaner or Cleaner()), request, to, decisions=decided)
    task = Task(Path(path), None if output is None else Path(output))
    with task.open() as stream:
        chunks = convert(job, stream, task.name, packs=None if output is None else task.packs)
        if output is None:
            return b"".join(chunks)
        check_inputs_survive(
            [Task(source, Path(output)) for source in (task.source, decided and decided.path) if source]
        )
        write_atomically(Path(output), chunks)
    return None


def clean_result(result: _Result, *, cleaner: Cleaner | None = None) -> _Result:
    """A cleaned copy of a recognizer's result, given as dicts and lists like those that Whisper returns.

    Text, segments and words stay in step, and the words that are kept keep their times.
    """
    from plainspoken.formats.leftovers import strings_by_place, warn_of_leftovers
    from plainspoken.formats.recognizers.layouts import find_layouts
    from plainspoken.formats.recognizers.result import Result

    cleaned = copy.deepcopy(result)
    parsed = Result(cleaned, find_layouts(cleaned, None))
    analyses = pipeline_of(cleaner or Cleaner()).analyze_passages([speech.passage for speech in parsed.speeches])
    parsed.revision(analyses).apply(cleaned)
    warn_of_leftovers(analyses, strings_by_place([cleaned]))
    return cleaned
