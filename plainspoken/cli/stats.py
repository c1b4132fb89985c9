"""`plainspoken stats`."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from plainspoken.batch.convert import naming
from plainspoken.batch.plan import Task, check_inputs_survive, sources
from plainspoken.batch.run import write
from plainspoken.cli.files import Progress, file_options, paths_argument
from plainspoken.cli.options import cleaner_options, make_pipeline
from plainspoken.core.atomic import write_atomically
from plainspoken.core.errors import InputError, OptionError
from plainspoken.core.notices import about
from plainspoken.formats.base import Request
from plainspoken.formats.cleaned import clean_parts
from plainspoken.formats.detect import open_transcript
from plainspoken.reports import stats

_WRITERS = {"table": stats.as_table, "csv": stats.as_csv, "json": stats.as_json}


@click.command("stats")
@paths_argument
@click.option("--to", type=click.Choice(list(_WRITERS)), default="table", help="What to print; a table by default.")
@click.option(
    "--figure",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Draw utterances and disfluencies by speaker into this .svg or .png file.",
)
@cleaner_options
@file_options
def command(
    paths: Sequence[str],
    to: str,
    figure: Path | None,
    format: str | None,
    column: str | None,
    encoding: str | None,
    tiers: tuple[str, ...],
    **options: Any,
) -> None:
    """Count the disfluencies per 100 words, by speaker and kind."""
    if figure and figure.suffix.lower() not in (".svg", ".png"):
        raise OptionError(f"{figure}: a figure is SVG or PNG; end its name in .svg or .png")
    tasks = [Task(source, figure) for source, _ in sources(paths)]
    check_inputs_survive(tasks)
    pipeline, request, tallies = make_pipeline(**options), Request(format, column, encoding, tiers), []
    with Progress(tasks, writes_meanwhile=False) as progress:
        for task in tasks:
            try:
                with task.open() as stream, naming(task.name), about(task.name, set()):
                    documents = open_transcript(stream, task.name, request).documents
                    tallies += stats.tally(task.name, clean_parts(documents, pipeline))
            except InputError as error:
                progress.finish(task, error)
            else:
                progress.finish(task, None)
    if not tallies:
        progress.exit_if_failed()
    write(Task(None), [_WRITERS[to](tallies).encode(errors="backslashreplace")])
    if figure:
        from plainspoken.reports.figure import figure as draw

        write_atomically(figure, [draw(tallies, figure.suffix.lower()[1:])])
    progress.exit_if_failed()
